"""The fields of a result record."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, fields
from typing import Any

from lcs2dimacs._core import __version__
from lcs2dimacs._input.saved import RECORD_FORMAT_VERSION
from lcs2dimacs._model.frozen import FrozenInstance
from lcs2dimacs._model.solution import Solution
from lcs2dimacs._results.lazy import LazyFields


class _WithSolution(LazyFields):
    # A record that a program has put together itself lacks these.
    __slots__ = ("_instance", "_solution")
    _instance: FrozenInstance
    _solution: Solution


@dataclass(frozen=True, kw_only=True)
class ResultRecord(_WithSolution):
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
    cpu_seconds: float | None = None
    solver_cpu_seconds: float | None = None
    nodes: int = 0
    solver_nodes: int | None = None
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

    def _compact_record(self) -> dict[str, Any]:
        """Leaves the positions as runs, from which `json_pieces` writes them."""
        is_compact = self.feasible and hasattr(self, "_solution")
        return self._record(self._solution if is_compact else self.positions)

    def _record(self, positions: object) -> dict[str, Any]:
        names = (member.name for member in fields(self) if member.name != "positions")
        values = {name: getattr(self, name) for name in names} | {"positions": positions}
        return {"format_version": RECORD_FORMAT_VERSION, "version": __version__, **values}


def similarity_of(length: int, sizes: Sequence[int]) -> float:
    """The length of a solution over the mean size of its sequences."""
    return length * len(sizes) / sum(sizes) if any(sizes) else 1.0


def absence(result: ResultRecord) -> str:
    """Says why a result has no solution."""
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
