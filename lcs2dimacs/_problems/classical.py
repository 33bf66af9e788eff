"""LCS: any common subsequence of two sequences or more."""

from lcs2dimacs import _core
from lcs2dimacs._problems.base import Match, Problem, Sequences


class Classical(Problem):
    name = "lcs"
    title = "longest common subsequence"
    core = _core.lcs
    takes_two_only = False
    takes_constraints = True
    letter_bound = _core.LetterBound.occurrences

    def check_rule(self, instance: Sequences, matches: list[Match]) -> None:
        """It has none."""
