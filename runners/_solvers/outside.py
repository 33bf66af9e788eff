"""cliquer, and any other program that the user names."""

import math
import os
import re
import shlex
from collections import deque
from typing import TYPE_CHECKING

from lcs2dimacs import InputError, InvalidSolutionError
from lcs2dimacs._input.loading import load_source
from lcs2dimacs._input.source import Source
from lcs2dimacs._model.options import Options
from runners._solvers.base import Adapter, Answers, SolverError, Task, find_program

if TYPE_CHECKING:
    from lcs2dimacs import Graph
    from runners._processes.program import Exit

# A vertex cover or a 0/1 vector takes a line for each vertex; older lines are chatter.
_MOST_KEPT_LINES = 1_000_000
# By convention, SAT and MaxSAT solvers exit with 10 to 30 on success, and LMC with 1.
_SUCCESS_CODES = (0, 1, 10, 20, 30)


class _Outside(Adapter):
    def __init__(self, options: Options) -> None:
        self.lines: deque[str] = deque(maxlen=_MOST_KEPT_LINES)

    def read_line(self, line: str, answers: Answers) -> None:
        self.lines.append(line)

    def hand_in(self, task: Task, text: str, answers: Answers) -> bool:
        from lcs2dimacs._graph.answers import read_answer

        try:
            answer = read_answer(Source(self.name, text), task.graph.vertices)
        except InvalidSolutionError as error:
            raise SolverError(f"gave a wrong answer: {error}") from None
        if answer:
            answers.clique(answer)
        return bool(answer)


class Cliquer(_Outside):
    """Östergård and Niskanen's exact solver. It prints its clique only once that is proved."""

    name = "cliquer"
    note = "exact clique solver"
    graph_format = "dimacs-binary"
    takes_path = True

    def __init__(self, options: Options) -> None:
        super().__init__(options)
        remedy = "install it (apt install cliquer), or give --solver-path"
        self.program = find_program(options.solver_path or "cliquer", remedy)

    def version(self) -> str:
        from runners._processes.program import first_line_of

        # Cliquer has no version option, but Debian knows.
        known = first_line_of(["dpkg-query", "--show", "--showformat=${Version}", "cliquer"])
        return known if known[:1].isdigit() else "unknown"

    def command(self, task: Task) -> list[str]:
        return [self.program, "-u", "-q", "-q", task.graph_path]

    def conclude(self, task: Task, ended: "Exit", answers: Answers, stopped: bool) -> bool:
        final = [line for line in self.lines if line.startswith("size=")]
        if ended.code == 0 and final and self.hand_in(task, final[-1], answers):
            answers.bound(answers.size)
            return True
        if stopped:
            return False
        raise SolverError(f"gave no complete answer; it {ended.describe()}")


class Command(_Outside):
    """Nothing is known of the program, so its clique is checked and no proof is believed."""

    name = "command"

    def __init__(self, options: Options) -> None:
        super().__init__(options)
        try:
            self.words = shlex.split(options.solver_command or "")
        except ValueError as error:
            raise InputError(f"--solver-command cannot be split into words: {error}") from None
        if not any("{graph}" in word for word in self.words[1:]):
            raise InputError("--solver-command needs a program and {graph}: 'prog {graph}'")
        self.words[0] = find_program(self.words[0], "check --solver-command")
        from lcs2dimacs._graph.writers import writer_class

        self.graph_format = writer_class(None, options.graph_format, options.minimize).name

    def version(self) -> str:
        return "unknown"

    def memory_needed(self, graph: "Graph") -> int:
        return 0

    def command(self, task: Task) -> list[str]:
        values = {
            "graph": task.graph_path,
            "solution": os.path.join(task.folder, "answer.sol"),
            # Rounded down, so that the program can answer before it is stopped.
            "seconds": str(max(1, math.floor(task.seconds))),
            "threads": str(task.options.threads),
            "seed": str(task.options.seed),
        }
        placeholder = re.compile(r"\{(" + "|".join(values) + r")\}")
        return [placeholder.sub(lambda found: values[found[1]], word) for word in self.words]

    def conclude(self, task: Task, ended: "Exit", answers: Answers, stopped: bool) -> bool:
        if not stopped and ended.code not in _SUCCESS_CODES:
            raise SolverError(ended.describe())
        # A program that we stopped may have been cut off in the middle of a line.
        text = "\n".join([*self.lines, "" if stopped else ended.unfinished_line])
        solution = os.path.join(task.folder, "answer.sol")
        try:
            if os.path.exists(solution):
                text = load_source(solution).text
        except InputError as error:
            raise SolverError(f"wrote an answer that cannot be read: {error}") from None
        if not self.hand_in(task, text, answers) and not stopped:
            raise SolverError(f"printed no clique in a form that we read; it {ended.describe()}")
        return not stopped
