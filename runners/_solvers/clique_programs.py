"""lmc and lscc-bms: our builds, or others given by --solver-path."""

import re
from pathlib import Path
from typing import TYPE_CHECKING

from lcs2dimacs import _core
from lcs2dimacs._model.options import Options
from runners._solvers.base import Answers, SolverError, Task, find_program, whole_numbers
from runners._solvers.protocol import ProtocolAdapter

if TYPE_CHECKING:
    from lcs2dimacs import Graph
    from runners._processes.program import Exit

# Our programs have this in their version line. The original LMC cannot be asked for its version,
# since it crashes on any option.
_OUR_MARK = b" (lcs2dimacs) "
_MOST_VERTICES = 200_000  # as in third_party/common/dimacs.hpp
_MOST_PROGRAM_BYTES = 64 * 1024**2


class _CliqueProgram(ProtocolAdapter):
    takes_path = True

    def __init__(self, options: Options) -> None:
        super().__init__(options)
        if options.solver_path is None:
            built = Path(_core.__file__).parent / "_programs" / self.name
            self.program = find_program(str(built), "run 'make solvers' or install the package")
        else:
            self.program = find_program(options.solver_path, "check --solver-path")
        with open(self.program, "rb") as file:
            self.ours = options.solver_path is None or _OUR_MARK in file.read(_MOST_PROGRAM_BYTES)
        self.graph_format = "dimacs-binary" if self.ours else "dimacs"
        if self.ours:
            self.most_vertices = _MOST_VERTICES

    def version(self) -> str:
        from runners._processes.program import first_line_of

        return first_line_of([self.program, "--version"]).rpartition(" ")[2]


class Lmc(_CliqueProgram):
    """Also reads the authors' LMC and MoMC, which print 'M' and the clique once it is proved."""

    name = "lmc"
    note = "exact clique solver"
    announced: int | None = None

    def __init__(self, options: Options) -> None:
        super().__init__(options)
        self.takes_start = self.ours

    def memory_needed(self, graph: "Graph") -> int:
        # Ours holds the graph in two orders; the original holds lists of neighbours.
        return graph.vertices**2 // 4 if self.ours else 8 * graph._summary()["edges"]

    def command(self, task: Task) -> list[str]:
        if not self.ours:
            return [self.program, task.graph_path]
        limit = f"{task.seconds:.3f}"
        return [
            self.program,
            task.graph_path,
            "--time-limit",
            limit,
            "--start",
            self.start_file(task),
        ]

    def read_line(self, line: str, answers: Answers) -> None:
        if line.startswith("M "):
            answers.clique(whole_numbers(line))
        elif found := re.match(r"(?:>>|s Instance ).* Max_?CLQ ([0-9]{1,9}) ", line):
            self.announced = int(found[1])
            if nodes := re.search(r" (?:Tree|Branching) ([0-9]{1,19})\b", line):
                answers.nodes(int(nodes[1]))
        else:
            super().read_line(line, answers)

    def conclude(self, task: Task, ended: "Exit", answers: Answers, stopped: bool) -> bool:
        # The original exits with 1 on success.
        if self.announced is None or ended.code not in (0, 1):
            return super().conclude(task, ended, answers, stopped)
        if self.announced != answers.size:
            raise SolverError(f"announced {self.announced} vertices, but listed {answers.size}")
        answers.bound(self.announced)
        return True


class LsccBms(_CliqueProgram):
    name = "lscc-bms"
    note = "heuristic clique solver"
    takes_start = False  # it restarts all the time, so a start would only hide what it finds

    def command(self, task: Task) -> list[str]:
        return [
            *(self.program, task.graph_path),
            *("--time-limit", f"{task.seconds:.3f}"),
            *("--seed", str(task.options.seed)),
            *("--target", str(task.upper_bound)),
        ]

    def stops_at_bound(self, task: Task, size: int) -> bool:
        return size >= task.upper_bound
