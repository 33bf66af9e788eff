"""What a run reports: while it lasts, and at its end."""

from dataclasses import dataclass, fields
from typing import Any, Self

from lcs2dimacs._core import __version__
from lcs2dimacs._input.saved import RECORD_FORMAT_VERSION
from lcs2dimacs._model.check import orientation_of
from lcs2dimacs._model.instance import Instance
from lcs2dimacs._model.options import Options
from lcs2dimacs._model.orientation import Orientation
from lcs2dimacs._results.patterns import tightest_places
from lcs2dimacs._results.record import ResultRecord
from lcs2dimacs._results.summary import absence, summary


@dataclass(frozen=True, kw_only=True)
class Progress:
    """A run so far. `positions` is a checked solution, and `upper_bound` is proved."""

    length: int
    upper_bound: int
    positions: list[list[int]]
    seconds: float
    memory: int
    phase: str


class Result(ResultRecord):
    """A checked solution and a proved bound. The fields are those of the result record.

    Unless ``feasible`` is true, there is no solution, and ``length``, ``positions`` and
    ``subsequence`` are None. It prints as the summary of ``lcs-run`` does.
    """

    # In a slot, so that vars() gives the fields alone.
    __slots__ = ("_instance",)
    _instance: Instance

    @classmethod
    def _of(
        cls,
        instance: Instance,
        options: Options,
        positions: list[list[int]],
        bound: int,
        why_impossible: str | None,
        warnings: list[str],
        **others: Any,
    ) -> Self:
        letters, contain = instance._subsequence(positions), instance._constraints.contain
        answer: dict[str, Any] = {
            "length": len(positions),
            "feasible": True,
            "contained_at": tightest_places(contain, letters) if contain and positions else None,
            "subsequence": letters,
            "positions": positions,
        }
        if instance._allowed:
            ways = (Orientation(), orientation_of(instance, list(positions)))
            answer["orientation"] = [way._asdict() for way in ways]
        if not instance._stands_for_solution(positions):
            answer = {**dict.fromkeys(answer), "feasible": False if why_impossible else None}
            others.update(solver_length=None, solver_seconds_to_best=None)
        read_as = [report.recorded() for report in instance._reports]
        if read_as:
            read_as[-1]["notes"] += instance._matching_notes
        result = cls(
            problem=instance.problem,
            solver=options.solver,
            inputs=list(instance._inputs),
            names=list(instance.names),
            upper_bound=None if why_impossible else bound,
            optimal=bound == answer["length"],
            why_impossible=why_impossible,
            constraints=instance._constraints.recorded(),
            options=options.recorded(),
            reading=dict(instance._reading),
            read_as=read_as,
            warnings=[*instance._warnings, *warnings],
            **answer,
            **others,
        )
        result._instance = instance
        return result

    def __repr__(self) -> str:
        if not self.feasible:
            return f"<Result {self.problem}: {absence(self)}, {self.seconds:.3g} s>"
        state = "optimal" if self.optimal else f"upper bound {self.upper_bound}, {self.stop_reason}"
        return f"<Result {self.problem} of length {self.length}, {state}, {self.seconds:.3g} s>"

    def __str__(self) -> str:
        # A result that a program put together itself has no sequences to show.
        return summary(self._instance, self, False) if hasattr(self, "_instance") else repr(self)

    def to_dict(self) -> dict[str, Any]:
        """The result record, ready for JSON."""
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        return {"format_version": RECORD_FORMAT_VERSION, "version": __version__, **values}
