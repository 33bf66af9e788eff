"""The problem variants. Each is its conflict rule, its bounds and its search."""

from abc import ABC, abstractmethod

from lcs2dimacs import _core
from lcs2dimacs._encoding import Encoded, Integers
from lcs2dimacs._errors import InputError


class Problem(ABC):
    name: str
    title: str
    takes_two_only = True
    uses_arcs = False
    # Which form of UB1 the paper's reduction uses beside UB2.
    letter_bound = _core.LetterBound.none

    def require_sequence_count(self, count: int) -> None:
        if count < 2 or (count > 2 and self.takes_two_only):
            wanted = "two" if self.takes_two_only else "two or more"
            raise InputError(f"{self.name} takes {wanted} sequences, not {count}")

    def first_bound(self, encoded: Encoded) -> int:
        """UB1: a common subsequence holds no letter more often than any one sequence does."""
        return sum(map(min, encoded.common_counts))

    @abstractmethod
    def graph(self, encoded: Encoded, matches: Integers) -> _core.Graph:
        """The graph on these matches, with the variant's conflict rule."""

    @abstractmethod
    def search(
        self, encoded: Encoded, settings: _core.Settings, progress: _core.Progress
    ) -> "Integers | None":
        """Improves the solution and the bound in `progress`.

        A reduction returns matches that hold an optimal solution if any beats the best one, or
        None if it made no such list.
        """


class Classical(Problem):
    name = "lcs"
    title = "longest common subsequence"
    takes_two_only = False
    letter_bound = _core.LetterBound.occurrences

    def graph(self, encoded: Encoded, matches: Integers) -> _core.Graph:
        return _core.lcs_graph(matches)

    def search(
        self, encoded: Encoded, settings: _core.Settings, progress: _core.Progress
    ) -> "Integers | None":
        _core.lcs_search(encoded.sequences, settings, progress)
        return None


class RepetitionFree(Problem):
    name = "rflcs"
    title = "repetition-free longest common subsequence"
    letter_bound = _core.LetterBound.distinct

    def first_bound(self, encoded: Encoded) -> int:
        """UB1 for RFLCS: each common letter counts once."""
        return len(encoded.common_counts)

    def graph(self, encoded: Encoded, matches: Integers) -> _core.Graph:
        return _core.rflcs_graph(matches, encoded.sequences)

    def search(
        self, encoded: Encoded, settings: _core.Settings, progress: _core.Progress
    ) -> "Integers | None":
        return _core.rflcs_search(encoded.sequences, settings, progress)


class ArcPreserving(Problem):
    name = "lapcs"
    title = "longest arc-preserving common subsequence"
    uses_arcs = True

    def graph(self, encoded: Encoded, matches: Integers) -> _core.Graph:
        return _core.lapcs_graph(matches, encoded.sequences, encoded.arcs)

    def search(
        self, encoded: Encoded, settings: _core.Settings, progress: _core.Progress
    ) -> "Integers | None":
        return _core.lapcs_search(encoded.sequences, encoded.arcs, settings, progress)


PROBLEMS = {problem.name: problem for problem in (Classical(), RepetitionFree(), ArcPreserving())}
