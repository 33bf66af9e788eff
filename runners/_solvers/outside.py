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
_PLACEHOLDER = re.compile(r"\{([A-Za-z][\w-]*)\}")
_PLACEHOLDERS = (
    "graph",
    "solution",
    "start",
    "lower_bound",
    "upper_bound",
    "seconds",
    "threads",
    "seed",
)


class _Outside(Adapter):
    def __init__(self, options: Options) -> None:
        super().__init__(options)
        self.lines: deque[str] = deque(maxlen=_MOST_KEPT_LINES)

    def read_line(self, line: str, answers: Answers) -> None:
        self.lines.append(line)

    def hand_in(self, task: Task, text: str, answers: Answers) -> bool:
        from lcs2dimacs._graph.answers import clique_test, read_answer

        is_clique = clique_test(task.graph._instance, task.graph.positions)
        try:
            answer = read_answer(
                Source(self.name, text), task.graph.vertices, task.variables, is_clique
            )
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
    """A user's program. Its clique is checked, and a proof is believed only by the agreed line."""

    name = "command"

    def __init__(self, options: Options) -> None:
        from lcs2dimacs._graph.writers import writer_class

        super().__init__(options)
        self.name, self.options = options.solver, options
        where = "--solver-command" if self.name == Command.name else f"the command of {self.name}"
        self.words = words_of(options.solver_command or "", where)
        self.words[0] = find_program(self.words[0], f"check {where}")
        self.graph_format = writer_class(None, options.graph_format, options.minimize).name
        self.conflict = None if options.solver_graph is None else options.solver_graph == "conflict"
        self.takes_start = not {"start", "lower_bound"}.isdisjoint(placeholders_in(self.words))
        self.note, self.is_proved = options.solver_command or "", False

    def version(self) -> str:
        return "unknown"

    def warnings(self) -> list[str]:
        return unknown_placeholders(self.words)

    def memory_needed(self, graph: "Graph") -> int:
        return 0

    def command(self, task: Task) -> list[str]:
        values = {
            "graph": task.graph_path,
            "solution": os.path.join(task.folder, "answer.sol"),
            "start": self.start_file(task),
            "lower_bound": len(task.start),
            "upper_bound": task.upper_bound,
            # Rounded down, so that the program can answer before it is stopped.
            "seconds": max(1, math.floor(task.seconds)),
            "threads": task.options.threads,
            "seed": task.options.seed,
        }
        return [
            _PLACEHOLDER.sub(lambda found: str(values.get(found[1], found[0])), word)
            for word in self.words
        ]

    def read_line(self, line: str, answers: Answers) -> None:
        super().read_line(line, answers)
        self._read_claims(line, answers)

    def _read_claims(self, line: str, answers: Answers) -> None:
        proved, nodes = self.options.proved_pattern, self.options.nodes_pattern
        self.is_proved |= bool(proved and re.search(proved, line))
        if nodes and (found := re.search(nodes, line)) and (found[1] or "").isdecimal():
            answers.nodes(int(found[1]))

    def conclude(self, task: Task, ended: "Exit", answers: Answers, stopped: bool) -> bool:
        if not stopped and ended.code not in _SUCCESS_CODES:
            raise SolverError(ended.describe())
        # A program that we stopped may have been cut off in the middle of a line.
        self.read_line("" if stopped else ended.unfinished_line, answers)
        text = "\n".join(self.lines)
        solution = os.path.join(task.folder, "answer.sol")
        try:
            if os.path.exists(solution):
                text = load_source(solution).text
                for line in text.splitlines():
                    self._read_claims(line.strip(), answers)
        except InputError as error:
            raise SolverError(f"wrote an answer that cannot be read: {error}") from None
        has_answer = self.hand_in(task, text, answers)
        # After a stop, the clique that a proof is of may be missing from the output.
        is_proved = self.is_proved and not stopped
        if not (has_answer or stopped or (is_proved and task.start)):
            raise SolverError(f"printed no clique in a form that we read; it {ended.describe()}")
        if is_proved:
            answers.clique(task.start)  # a solver that is told a length need not reach it again
            answers.bound(answers.size)
        return not stopped


def words_of(command: str, where: str) -> list[str]:
    try:
        words = shlex.split(command)
    except ValueError as error:
        raise InputError(f"{where} cannot be split into words: {error}") from None
    if "graph" not in placeholders_in(words[1:]):
        raise InputError(f"{where} needs a program and {{graph}}: 'prog {{graph}}'")
    return words


def placeholders_in(words: list[str]) -> list[str]:
    return [name for word in words for name in _PLACEHOLDER.findall(word)]


def unknown_placeholders(words: list[str]) -> list[str]:
    """Says of each that it is unknown. A shell's ${NAME} is none."""
    known = ", ".join(f"{{{name}}}" for name in _PLACEHOLDERS)
    names = (name for word in words for name in re.findall(rf"(?<!\$){_PLACEHOLDER.pattern}", word))
    return [
        f"{{{name}}} is no placeholder; those are {known}"
        for name in names
        if name not in _PLACEHOLDERS
    ]
