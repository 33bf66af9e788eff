"""Where a contained pattern lies in a solution."""

from collections import defaultdict
from collections.abc import Sequence

from lcs2dimacs._model.constraints import Pattern, places_of
from lcs2dimacs._problems.base import Letter

_MOST_STEPS = 3_000_000  # for all patterns of a result


def tightest_places(patterns: Sequence[Pattern], letters: Sequence[Letter]) -> list[list[int]]:
    """Each in the first of the shortest stretches that hold it, which is where a motif is whole.

    Where that would take too long to find, in its earliest places.
    """
    if len(letters) * sum(map(len, patterns)) > _MOST_STEPS:
        return [places_of(pattern, letters) for pattern in patterns]
    starts = (_start_of_shortest(pattern, letters) for pattern in patterns)
    return [
        [start + place for place in places_of(pattern, letters[start:])]
        for pattern, start in zip(patterns, starts, strict=True)
    ]


def _start_of_shortest(pattern: Pattern, letters: Sequence[Letter]) -> int:
    indexes = defaultdict(list)
    for index in reversed(range(len(pattern))):
        indexes[pattern[index]].append(index)
    latest = [-len(letters)] * len(pattern)  # the last start from which each prefix is held
    best = (len(letters), 0)  # a span, and its start
    for place, letter in enumerate(letters):
        for index in indexes.get(letter, ()):
            latest[index] = latest[index - 1] if index else place
        best = min(best, (place - latest[-1], latest[-1])) if latest[-1] >= 0 else best
    return best[1]
