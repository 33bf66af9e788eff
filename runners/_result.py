"""What a run reports: while it lasts, and at its end."""

from dataclasses import dataclass, fields
from typing import Any

from lcs2dimacs._core import __version__
from lcs2dimacs._saved import RECORD_FORMAT_VERSION


@dataclass(frozen=True, kw_only=True)
class Progress:
    """A run so far. `positions` is a checked solution, and `upper_bound` is proved."""

    length: int
    upper_bound: int
    positions: list[list[int]]
    seconds: float
    memory: int
    phase: str


@dataclass(frozen=True, kw_only=True)
class Result:
    """A checked solution and a proved bound. The fields are those of the result record."""

    problem: str
    solver: str
    inputs: list[str]
    names: list[str]
    length: int
    upper_bound: int
    optimal: bool
    stop_reason: str
    error: str | None
    warnings: list[str]
    solver_length: int | None
    solver_proved: bool
    seconds: float
    seconds_to_best: float
    solver_seconds_to_best: float | None
    peak_memory: int
    nodes: int = 0
    graph: dict[str, int] | None
    options: dict[str, Any]
    reading: dict[str, Any]
    subsequence: str | list[str | int]
    positions: list[list[int]]

    def to_dict(self) -> dict[str, Any]:
        """The result record, ready for JSON."""
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        return {"format_version": RECORD_FORMAT_VERSION, "version": __version__, **values}
