"""LCS: any common subsequence of two sequences or more."""

from collections.abc import Iterable, Sequence

from lcs2dimacs import _core
from lcs2dimacs._problems.base import Letter, Match, Problem, Sequences


class Classical(Problem):
    name = "lcs"
    title = "longest common subsequence"
    core = _core.lcs
    takes_collections = True
    takes_constraints = True
    solves_pairs_directly = True
    letter_bound = _core.LetterBound.occurrences

    def check_rule(
        self, instance: Sequences, matches: Iterable[Match], letters: Sequence[Letter]
    ) -> None:
        """The classical problem has no further rule."""
