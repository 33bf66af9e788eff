"""The lines that our clique programs and our workers print; third_party/README.md has them."""

import re
from typing import TYPE_CHECKING

from runners._solvers.base import Adapter, Answers, SolverError, Task, whole_numbers

if TYPE_CHECKING:
    from runners._processes.program import Exit


class ProtocolAdapter(Adapter):
    takes_start = True
    status: tuple[str, int] | None = None

    def read_line(self, line: str, answers: Answers) -> None:
        if line.startswith("v "):
            answers.clique(whole_numbers(line))
        elif bound := re.fullmatch(r"b ([0-9]{1,9})", line):
            answers.bound(int(bound[1]))
        elif nodes := re.fullmatch(r"c nodes ([0-9]{1,19})", line):
            answers.nodes(int(nodes[1]))
        elif status := re.fullmatch(r"s (OPTIMAL|STOPPED) ([0-9]{1,9})", line):
            self.status = (status[1], int(status[2]))

    def conclude(self, task: Task, ended: "Exit", answers: Answers, stopped: bool) -> bool:
        if self.status is None or ended.code != 0:
            if stopped:
                return False
            raise SolverError(f"gave no complete answer; it {ended.describe()}")
        word, size = self.status
        if size != answers.size:
            raise SolverError(f"announced {size} vertices, but listed {answers.size}")
        if word == "OPTIMAL":
            answers.bound(size)
        return word == "OPTIMAL" or self.stops_at_bound(task, size)

    def stops_at_bound(self, task: Task, size: int) -> bool:
        return False
