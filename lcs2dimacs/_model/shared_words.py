"""Guesses the orientation of two sequences from the short words that they share."""

import bisect
import math
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from lcs2dimacs._problems.base import Letter

_ODDS_AGAINST_CHANCE = 4096  # that a word of bases occurs in the other sequence
# Two strides with no common factor meet once in their product, so the square root of the length
# in words from each sequence is enough to meet on any long diagonal.
_LEAST_WORDS, _WORDS_PER_ROOT = 4096, 16


class Fit(NamedTuple):
    collinear: int  # shared words that lie in the same order in both
    start: int  # 0-based; where they do so, if the second sequence is a ring
    words: int  # that were sampled from the shorter sequence


def fit_of(rows: Sequence[Letter], columns: Sequence[Letter]) -> Fit:
    """A word is one gene, or several bases."""
    longest = max(len(rows), len(columns), 1)
    bases_in_a_word = round(math.log(longest * _ODDS_AGAINST_CHANCE, len("ACGT")))
    size = bases_in_a_word if isinstance(rows, str) else 1
    stride = longest // max(_LEAST_WORDS, _WORDS_PER_ROOT * math.isqrt(longest))
    of_rows, of_columns = (
        {letters[at : at + size]: at for at in range(0, len(letters) - size + 1, step)}
        for letters, step in ((rows, stride or 1), (columns, stride + 1))
    )
    pairs = sorted((of_rows[word], of_columns[word]) for word in of_rows.keys() & of_columns.keys())
    shifts = Counter((column - row) % len(columns) for row, column in pairs)
    collinear, start = max(
        (_longest_ascent((column - start) % len(columns) for _, column in pairs), start)
        for start in {0, *dict(shifts.most_common(1))}
    )
    return Fit(collinear, start, min(len(of_rows), len(of_columns)))


def _longest_ascent(values: Iterable[int]) -> int:
    least_ends: list[int] = []  # of the ascents of each length
    for value in values:
        place = bisect.bisect_left(least_ends, value)
        least_ends[place : place + 1] = [value]
    return len(least_ends)
