"""Checks a solution against the problem's definition.

This is plain Python and shares no logic with the graph code or the searches, on purpose.
"""

import operator
from collections.abc import Iterable, Sequence
from itertools import pairwise

from lcs2dimacs._basics.errors import InvalidSolutionError
from lcs2dimacs._basics.text import printable
from lcs2dimacs._model.constraints import holds, places_of, shown
from lcs2dimacs._model.given import is_whole
from lcs2dimacs._model.instance import Instance
from lcs2dimacs._problems.base import Match


def check(instance: Instance, positions: Iterable[Sequence[int]]) -> None:
    """Raises InvalidSolutionError, naming the first rule broken, unless this is a solution.

    `positions` holds, in ascending order, one match after another: a 1-based position in
    every sequence.
    """
    matches = list(positions)
    if not _is_plainly_common(instance, matches):
        matches = [_checked_match(instance, item) for item in matches]
        _check_order(instance, matches)
    instance._variant.check_rule(instance, matches)
    if instance._constraints:
        _check_patterns(instance, matches)
        _check_gaps(instance, matches)


def _check_patterns(instance: Instance, matches: list[Match]) -> None:
    letters = instance._subsequence(matches)
    for pattern in instance._constraints.contain:
        if (held := len(places_of(pattern, letters))) < len(pattern):
            raise InvalidSolutionError(
                f"contain: it holds only the first {held} of the {len(pattern)} letters "
                f"of {shown(pattern)}"
            )
    for pattern in instance._constraints.avoid:
        if holds(letters, pattern):
            raise InvalidSolutionError(f"avoid: it holds {shown(pattern)}")


def _check_gaps(instance: Instance, matches: list[Match]) -> None:
    for side, name in enumerate(instance.names if instance._constraints.limits else ()):
        for earlier, later in pairwise(match[side] for match in matches):
            limit = instance._constraints.limit_before(side, later)
            if limit is not None and later - earlier - 1 > limit:
                raise InvalidSolutionError(
                    f"gap: it skips {later - earlier - 1} letters of {name}, between positions "
                    f"{earlier} and {later}; the limit is {limit}"
                )


def _is_plainly_common(instance: Instance, matches: list[Match]) -> bool:
    """A quick yes for long solutions, a sequence at a time. It cannot say what is wrong."""
    if not set(map(type, matches)) <= {list, tuple}:
        return False
    if set(map(len, matches)) != {len(instance.sequences)}:
        return False
    spellings = []
    for side, sequence in enumerate(instance.sequences):
        places = list(map(operator.itemgetter(side), matches))
        if set(map(type, places)) != {int} or places[0] < 1 or places[-1] > len(sequence):
            return False
        if not all(map(operator.lt, places, places[1:])):
            return False
        spellings.append(operator.itemgetter(*places)([None, *sequence]))
    return spellings.count(spellings[0]) == len(spellings)


def _check_order(instance: Instance, matches: list[Match]) -> None:
    for earlier, later in pairwise(matches):
        for name, first, second in zip(instance.names, earlier, later, strict=True):
            if first >= second:
                raise InvalidSolutionError(
                    f"order: matches {earlier} and {later} cross or share a position in {name}"
                )


def _checked_match(instance: Instance, item: Sequence[int]) -> Match:
    count = len(instance.sequences)
    if not isinstance(item, Iterable) or len(match := tuple(item)) != count:
        raise InvalidSolutionError(f"shape: {printable(item, 60)} is not {count} positions")
    letters = []
    for name, sequence, position in zip(instance.names, instance.sequences, match, strict=True):
        if not is_whole(position) or not 1 <= position <= len(sequence):
            raise InvalidSolutionError(
                f"range: {name} has no position {printable(repr(position), 30)}; "
                f"its positions are 1 to {len(sequence)}"
            )
        letters.append(sequence[position - 1])
    match = tuple(map(int, match))
    if letters.count(letters[0]) != count:
        shown = ", ".join(map(repr, letters))
        raise InvalidSolutionError(f"letters: match {match} joins different letters: {shown}")
    return match
