"""What a run reports: while it lasts, and at its end."""

from dataclasses import dataclass
from typing import Any, NamedTuple, Self

from lcs2dimacs._model.check import Checked
from lcs2dimacs._model.options import NATIVE
from lcs2dimacs._model.solution import Solution
from lcs2dimacs._results.lazy import LazyFields


@dataclass(frozen=True, kw_only=True)
class Progress(LazyFields):
    """A run so far. `positions` is a checked solution, and `upper_bound` is proved."""

    length: int
    upper_bound: int
    positions: list[list[int]]
    seconds: float
    memory: int
    phase: str

    @classmethod
    def _of(cls, solution: Solution, **others: Any) -> Self:
        return cls._lazily({"length": len(solution), **others}, {"positions": solution.positions})


class RunRecord(NamedTuple):
    """How a run went. Each member becomes the field of a result that has its name."""

    stop_reason: str
    seconds: float
    seconds_to_best: float
    peak_memory: int
    nodes: int
    solver_length: int | None
    solver_proved: bool
    solver_seconds_to_best: float | None
    cpu_seconds: float | None
    solver_cpu_seconds: float | None
    solver_nodes: int | None
    solver: str = NATIVE
    solver_upper_bound: int | None = None
    known_besides: dict[str, int] | None = None
    graph: dict[str, int] | None = None
    error: str | None = None
    warnings: tuple[str, ...] = ()


class Outcome(NamedTuple):
    """All that a run adds to its instance."""

    found: Checked
    bound: int
    run: RunRecord
    why_impossible: str | None = None

    @property
    def length(self) -> int:
        return len(self.found.solution)

    @property
    def is_proved(self) -> bool:
        return self.length == self.bound
