"""What a run reports: while it lasts, and at its end."""

from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Any, Self

from lcs2dimacs._basics.errors import InputError
from lcs2dimacs._core import __version__
from lcs2dimacs._input.saved import RECORD_FORMAT_VERSION
from lcs2dimacs._model.check import Checked
from lcs2dimacs._model.instance import Instance
from lcs2dimacs._model.solution import Solution
from lcs2dimacs._results.lazy import LazyFields
from lcs2dimacs._results.patterns import tightest_places
from lcs2dimacs._results.record import ResultRecord, absence, similarity_of
from lcs2dimacs._results.view import View

_OF_A_SOLUTION = ("length", "subsequence", "positions", "solver_length", "solver_seconds_to_best")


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


class Result(ResultRecord):
    """A checked solution and a proved bound. The fields are those of the result record.

    Unless ``feasible`` is true, there is no solution, and ``length``, ``positions`` and
    ``subsequence`` are None. It prints as the summary of ``lcs-run`` does.
    """

    __slots__ = ("_instance", "_solution")
    _instance: Instance
    _solution: Solution

    @classmethod
    def _of(
        cls,
        instance: Instance,
        found: Checked,
        bound: int,
        why_impossible: str | None,
        options: Callable[[], dict[str, Any]],
        run: dict[str, Any],
    ) -> Self:
        """`run` has the fields that tell how the run went, and its own warnings."""
        solution, letters, orientations = found
        contain, length = instance._constraints.contain, len(solution)
        read_as = [report.recorded() for report in instance._reports]
        if read_as:
            read_as[-1]["notes"] += instance._matching_notes
        values = {
            "problem": instance.problem,
            "inputs": list(instance._inputs),
            "names": list(instance.names),
            "length": length,
            "upper_bound": None if why_impossible else bound,
            "optimal": bound == length,
            "feasible": True,
            "why_impossible": why_impossible,
            "solver_upper_bound": None,
            "known_besides": None,
            "reading": dict(instance._reading),
            "read_as": read_as,
            "constraints": instance._constraints.recorded(),
            "contained_at": tightest_places(contain, letters) if contain and length else None,
            "orientation": [own._asdict() for own in orientations] or None,
            "chromosomes": None,
            "subsequence": letters,
            **run,
            "warnings": [*instance._warnings, *run["warnings"]],
        }
        if not instance._stands_for_solution(solution):
            values |= dict.fromkeys(_OF_A_SOLUTION)
            values.update(optimal=False, feasible=False if why_impossible else None)
        result = cls._lazily(values, {"positions": solution.positions, "options": options})
        object.__setattr__(result, "_instance", instance)
        object.__setattr__(result, "_solution", solution)
        return result

    def __repr__(self) -> str:
        if not self.feasible:
            return f"<Result {self.problem}: {absence(self)}, {self.seconds:.3g} s>"
        state = "optimal" if self.optimal else f"upper bound {self.upper_bound}, {self.stop_reason}"
        return f"<Result {self.problem} of length {self.length}, {state}, {self.seconds:.3g} s>"

    def __str__(self) -> str:
        # A result that a program put together itself has no sequences to show.
        return self._summary(full=False) if hasattr(self, "_instance") else repr(self)

    def _repr_html_(self) -> str | None:
        """What a notebook shows."""
        from lcs2dimacs._results.notebook import html_of

        return html_of(self._instance, self, self._solution) if hasattr(self, "_instance") else None

    @property
    def similarity(self) -> float | None:
        """The length over the mean length of the sequences; None without a solution."""
        sizes = list(map(len, self._instance.sequences))
        return None if self.length is None else similarity_of(self.length, sizes)

    def opcodes(self) -> list[tuple[str, int, int, int, int]]:
        """How to turn the first of two sequences into the second, as difflib's ``get_opcodes``.

        Bases that match by structure but differ are replaced.
        """
        from lcs2dimacs._results.stretches import opcodes_of

        if not self.feasible:
            raise InputError(f"there are no opcodes, since {absence(self)}")
        return opcodes_of(View(self._instance, self._solution, self.orientation))

    def _summary(self, full: bool) -> str:
        from lcs2dimacs._results.summary import summary

        return summary(self._instance, self, self._solution, full)

    def to_dict(self) -> dict[str, Any]:
        """The result record, ready for JSON."""
        return self._record(self.positions)

    def _compact_record(self) -> dict[str, Any]:
        """For `json_pieces`, which needs no list for each match."""
        return self._record(self._solution if self.feasible else None)

    def _record(self, positions: object) -> dict[str, Any]:
        names = (field.name for field in fields(self) if field.name != "positions")
        values = {name: getattr(self, name) for name in names} | {"positions": positions}
        return {"format_version": RECORD_FORMAT_VERSION, "version": __version__, **values}
