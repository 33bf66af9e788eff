"""What an adapter is given, and what it must do."""

import os
import shutil
import sys
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Protocol

from lcs2dimacs import InputError
from lcs2dimacs._model.frozen import FrozenInstance
from lcs2dimacs._model.options import Options

if TYPE_CHECKING:
    from lcs2dimacs import Graph
    from lcs2dimacs._graph.writers.base import Writer
    from runners._processes.program import Exit


class SolverError(Exception):
    """The solver failed, or its answer is wrong. The message follows the solver's name."""


@dataclass(frozen=True)
class Task:
    graph: "Graph"
    variables: int  # of its model
    graph_path: str
    folder: str  # temporary
    start: list[int]
    upper_bound: int
    seconds: float
    options: Options


class Answers(Protocol):
    """Where an adapter hands in what it reads. A wrong claim raises SolverError."""

    @property
    def size(self) -> int: ...

    def clique(self, vertices: list[int]) -> None: ...

    def bound(self, bound: int) -> None: ...

    def nodes(self, count: int) -> None: ...


class Adapter(ABC):
    """Made in the supervisor, where it raises InputError if it cannot run; used in the worker."""

    name: str
    note = ""  # for --list-solvers
    graph_format = "dimacs"
    conflict: bool | None = None  # the side of the graph, if not the format's usual one
    takes_start = False
    takes_path = False
    most_vertices = sys.maxsize

    def __init__(self, options: Options) -> None:
        self.model = options.model

    @abstractmethod
    def version(self) -> str: ...

    @abstractmethod
    def command(self, task: Task) -> list[str]: ...

    @abstractmethod
    def read_line(self, line: str, answers: Answers) -> None:
        """Takes each complete line of the solver's output, as it comes."""

    @abstractmethod
    def conclude(self, task: Task, ended: "Exit", answers: Answers, stopped: bool) -> bool:
        """Whether the solver finished its work. `stopped` says that we told it to stop."""

    def warnings(self) -> list[str]:
        return []

    def require_modelled(self, instance: FrozenInstance) -> None:
        from lcs2dimacs._graph.writers import WRITERS, require_modelled

        require_modelled(instance, WRITERS[self.graph_format], self.model)

    def start_file(self, task: Task) -> str:
        path = os.path.join(task.folder, "start.txt")
        with open(path, "w") as file:
            print(*task.start, file=file)
        return path

    def memory_needed(self, graph: "Graph") -> int:
        """The least that the solver takes: a bit matrix, for most."""
        return graph.vertices**2 // 8

    def require_size_allowed(self, writer: "Writer") -> None:  # noqa: B027
        """Raises SolverError before the export, if the solver would refuse the graph after it."""

    def solve(self, task: Task, answers: Answers, stopped: Callable[[], bool]) -> bool:
        from runners._processes.program import run_program

        # Many programs crash on a graph without edges, whose answer is plain.
        if not task.graph.edges:
            answers.clique([1] if task.graph.vertices else [])
            answers.bound(answers.size)
            return True
        try:
            ended = run_program(
                self.command(task), lambda line: self.read_line(line, answers), stopped
            )
        except OSError as error:
            raise SolverError(f"could not be started: {error}") from None
        return self.conclude(task, ended, answers, stopped())


def find_program(name: str, remedy: str) -> str:
    found = shutil.which(name) or shutil.which(os.path.join(".", name))
    if not found:
        cause = "is not executable" if os.path.exists(name) else "was not found"
        raise InputError(f"the program {name} {cause}; {remedy}")
    return os.path.abspath(found)


def whole_numbers(line: str) -> list[int]:
    """The numbers after a line's first word."""
    try:
        return [int(word) for word in line.split()[1:]]
    except ValueError:
        raise SolverError(f"printed a line that cannot be read: {line[:60]!r}") from None
