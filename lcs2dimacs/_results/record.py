"""The fields of a result record."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from lcs2dimacs._model.solution import Solution
from lcs2dimacs._results.lazy import LazyFields


@dataclass(frozen=True, kw_only=True)
class ResultRecord(LazyFields):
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


def similarity_of(length: int, sizes: Sequence[int]) -> float:
    """The length of a solution over the mean size of its sequences."""
    return length * len(sizes) / sum(sizes) if any(sizes) else 1.0


def absence(result: ResultRecord) -> str:
    """Of a result without a solution."""
    if result.feasible is None:
        return "no solution was found, though one may exist"
    return f"no solution exists: {result.why_impossible}"


def json_pieces(record: dict[str, Any]) -> Iterator[str]:
    """What json.dumps gives, for a record whose `positions` are still a Solution."""
    if not isinstance(solution := record.get("positions"), Solution):
        yield json.dumps(record)
        return
    yield json.dumps({key: record[key] for key in record if key != "positions"})[:-1]
    yield ', "positions": ['
    for number, text in enumerate(solution.texts(", ", "], [")):
        yield f"{', ' if number else ''}[{text}]"
    yield "]}"


def is_only_the_solution(reduce: str, graph: dict[str, int], length: int | None) -> bool:
    """Whether our search had solved the instance, and left the named solver just that solution."""
    return reduce == "strong" and length == graph["vertices"] < graph["matches"]
