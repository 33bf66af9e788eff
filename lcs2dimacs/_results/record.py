"""The fields of a result record."""

from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True, kw_only=True)
class ResultRecord:
    problem: str
    solver: str
    inputs: list[str]
    names: list[str]
    length: int | None
    upper_bound: int | None
    optimal: bool
    feasible: bool | None = True
    why_impossible: str | None = None
    stop_reason: str
    error: str | None
    warnings: list[str]
    solver_length: int | None
    solver_proved: bool
    solver_upper_bound: int | None = None
    known_besides: dict[str, int] | None = None
    seconds: float
    seconds_to_best: float
    solver_seconds_to_best: float | None
    peak_memory: int
    nodes: int = 0
    graph: dict[str, int] | None
    options: dict[str, Any]
    reading: dict[str, Any]
    read_as: list[dict[str, Any]] = field(default_factory=list)
    constraints: dict[str, Any] | None = None
    contained_at: list[list[int]] | None = None
    orientation: list[dict[str, Any]] | None = None
    chromosomes: list[str] | None = None
    subsequence: str | list[str | int] | None
    positions: list[list[int]] | None


def is_only_the_solution(reduce: str, graph: dict[str, int], length: int | None) -> bool:
    """Whether our search had solved the instance, and left the named solver just that solution."""
    return reduce == "strong" and length == graph["vertices"] < graph["matches"]
