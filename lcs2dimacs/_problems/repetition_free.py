"""RFLCS: no letter is used twice."""

from collections.abc import Iterable, Sequence

from lcs2dimacs import _core
from lcs2dimacs._basics.errors import InvalidSolutionError
from lcs2dimacs._problems.base import Letter, Match, Problem, Sequences


class RepetitionFree(Problem):
    name = "rflcs"
    title = "repetition-free longest common subsequence"
    core = _core.rflcs
    compares_genes = True
    forbids_repeats = True
    letter_bound = _core.LetterBound.distinct
    checked_rule = _core.CheckedRule.repetition_free

    def check_rule(
        self, instance: Sequences, matches: Iterable[Match], letters: Sequence[Letter]
    ) -> None:
        if len(set(letters)) == len(letters):
            return
        first_use: dict[Letter, Match] = {}
        for match, letter in zip(matches, letters, strict=True):
            if first_use.setdefault(letter, match) != match:
                raise InvalidSolutionError(
                    f"repetition: matches {first_use[letter]} and {match} "
                    f"both use letter {letter!r}"
                )
