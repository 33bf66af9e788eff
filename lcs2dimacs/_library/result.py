"""A result as programs get it."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Self

from lcs2dimacs._basics.errors import InputError
from lcs2dimacs._basics.files import PathName
from lcs2dimacs._model.frozen import FrozenInstance
from lcs2dimacs._model.provenance import ReadingReport
from lcs2dimacs._results.patterns import tightest_places
from lcs2dimacs._results.record import ResultRecord, absence, similarity_of
from lcs2dimacs._results.run import Outcome
from lcs2dimacs._results.view import View

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_OF_A_SOLUTION = ("length", "subsequence", "positions", "solver_length", "solver_seconds_to_best")


class Result(ResultRecord):
    """A checked solution and a proved bound. The fields are those of the result record.

    Unless ``feasible`` is true, there is no solution, and ``length``, ``positions`` and
    ``subsequence`` are None. It prints as the summary of ``lcs-run`` does.
    """

    @classmethod
    def _of(
        cls,
        instance: FrozenInstance,
        outcome: Outcome,
        options: Callable[[], dict[str, Any]],
        chromosomes: list[str] | None = None,
    ) -> Self:
        (solution, letters, orientations), bound, run, why_impossible = outcome
        provenance = instance.provenance
        contain, length = instance.constraints.contain, len(solution)
        read_as = list(map(ReadingReport.recorded, provenance.reports))
        if read_as:
            read_as[-1]["notes"] += provenance.matching_notes
        values: dict[str, Any] = {
            "problem": instance.problem,
            "inputs": list(provenance.inputs),
            "names": list(instance.names),
            "length": length,
            "upper_bound": None if why_impossible else bound,
            "optimal": bound == length,
            "feasible": True,
            "why_impossible": why_impossible,
            "reading": dict(provenance.reading),
            "read_as": read_as,
            "constraints": None if instance.is_plain else instance.constraints.recorded(),
            "contained_at": tightest_places(contain, letters) if contain and length else None,
            "orientation": [turn._asdict() for turn in orientations] if orientations else None,
            "chromosomes": chromosomes,
            "subsequence": letters,
        }
        values.update(zip(run._fields, run))  # noqa: B905
        values["warnings"] = [*provenance.warnings, *run.warnings]
        if not length and not instance.stands_for_solution(solution):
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

    def save(self, path: PathName, format: str | None = None) -> None:
        """Writes any file that ``lcs-run`` writes for one solution. It never replaces an input.

        Parameters
        ----------
        path
            Its extension picks the format. A text is gzipped if the name ends in ``.gz``.
        format
            ``json`` for the record, ``tsv`` for the matched positions, and ``fasta`` or
            ``dot-bracket`` for the subsequence alone. The alignments are ``stockholm``,
            ``clustal``, ``afa`` (gapped FASTA, which ``.fa`` also gives) and ``paf``, and the
            pictures ``svg``, ``png`` and ``pdf``.
        """
        from lcs2dimacs._views.saving import save

        save(self, path, format)

    def plot(self) -> "Figure":
        """Returns the picture that ``lcs-run --plot`` draws. It needs matplotlib."""
        from lcs2dimacs._views.saving import figure_of

        return figure_of(self)
