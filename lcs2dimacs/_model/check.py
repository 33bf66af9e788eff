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
from lcs2dimacs._model.orientation import Orientation
from lcs2dimacs._problems.base import Letter, Match


def check(instance: Instance, positions: Iterable[Sequence[int]]) -> None:
    """Raises InvalidSolutionError, naming the first rule broken, unless this is a solution.

    `positions` holds, in ascending order, one match after another: a 1-based position in
    every sequence. In the second, they may go around a ring, or descend on its other strand,
    where the instance allows that.
    """
    matches = list(positions)
    if instance._allowed:
        orientation_of(instance, matches)
    elif not _is_plainly_common(instance, matches):
        matches = [_checked_match(instance, item, instance.sequences) for item in matches]
        _check_order(instance, matches, matches)
    instance._variant.check_rule(instance, matches)
    if instance._constraints:
        _check_patterns(instance, matches)
        _check_gaps(instance, matches)


def orientation_of(instance: Instance, matches: list[Match]) -> Orientation:
    """One of the second sequence in which these are a common subsequence, or else it raises."""
    if not _are_plain_pairs(instance, matches):
        # Blank letters leave only the shape and the range to be checked here.
        blanks = [" " * len(sequence) for sequence in instance.sequences]
        matches = [_checked_match(instance, item, blanks) for item in matches]
    places, length = [match[1] for match in matches], len(instance.sequences[1])
    rises = sum(map(operator.lt, places, places[1:]))
    forwards, backwards = Orientation(), Orientation(length, True)
    if instance._allowed.circular and places:
        forwards = forwards if rises == len(places) - 1 else Orientation(places[0], False)
        backwards = backwards if rises == 0 else Orientation(places[0], True)
    candidates = [forwards, backwards][: 1 + instance._allowed.either_strand]
    failures = []
    # The fault to report is that of the direction in which most steps go.
    for orientation in candidates[:: -1 if 2 * rises < len(places) - 1 else 1]:
        try:
            check_orientation(instance, matches, orientation)
            return orientation
        except InvalidSolutionError as failure:
            failures.append(failure)
    raise failures[0]


def check_orientation(instance: Instance, matches: list[Match], orientation: Orientation) -> None:
    """Of matches whose positions exist."""
    first, second = instance.sequences
    if orientation.reversed and not instance._allowed.either_strand:
        raise InvalidSolutionError("orientation: the other strand takes --either-strand")
    end = len(second) if orientation.reversed else 1
    is_on_ring = instance._allowed.circular and 1 <= orientation.start <= len(second)
    if orientation.start != end and not is_on_ring:
        raise InvalidSolutionError(
            f"orientation: {instance.names[1]} cannot be read from position {orientation.start}"
        )
    rows, places = ([match[side] for match in matches] for side in (0, 1))
    ranks = orientation.ranks(places, len(second))
    if not all(map(operator.lt, rows, rows[1:])) or not all(map(operator.lt, ranks, ranks[1:])):
        _check_order(instance, matches, list(zip(rows, ranks, strict=True)))
    second = instance._other_strand[::-1] if orientation.reversed else second
    for match in matches:
        if first[match[0] - 1] != second[match[1] - 1]:
            _checked_match(instance, match, (first, second))


def _are_plain_pairs(instance: Instance, matches: list[Match]) -> bool:
    if not set(map(type, matches)) <= {list, tuple} or set(map(len, matches)) != {2}:
        return False
    return all(
        set(map(type, places)) == {int} and min(places) >= 1 and max(places) <= len(sequence)
        for places, sequence in zip(zip(*matches, strict=True), instance.sequences, strict=True)
    )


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


def _check_order(instance: Instance, matches: list[Match], ranks: Sequence[Match]) -> None:
    """`ranks` are the places of the matches in the order in which each sequence is read."""
    for (earlier, later), steps in zip(pairwise(matches), pairwise(ranks), strict=True):
        for name, first, second in zip(instance.names, *steps, strict=True):
            if first >= second:
                raise InvalidSolutionError(
                    f"order: matches {tuple(earlier)} and {tuple(later)} cross or share a position "
                    f"in {name}"
                )


def _checked_match(
    instance: Instance, item: Sequence[int], sequences: Sequence[Sequence[Letter]]
) -> Match:
    count = len(instance.sequences)
    if not isinstance(item, Iterable) or len(match := tuple(item)) != count:
        raise InvalidSolutionError(f"shape: {printable(item, 60)} is not {count} positions")
    letters = []
    for name, sequence, position in zip(instance.names, sequences, match, strict=True):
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
