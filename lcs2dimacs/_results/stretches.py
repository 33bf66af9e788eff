"""A solution as the stretches of an alignment, matched and unmatched in turn."""

from collections.abc import Iterator
from itertools import chain, groupby
from typing import NamedTuple

from lcs2dimacs._basics.errors import InputError
from lcs2dimacs._results.view import View

Opcode = tuple[str, int, int, int, int]


class Stretch(NamedTuple):
    spans: list[range]  # 0-based, in each sequence as it is viewed
    is_matched: bool

    @property
    def width(self) -> int:
        return max(map(len, self.spans))


def stretches_of(view: View) -> Iterator[Stretch]:
    """None is empty."""
    passed = [0] * len(view.sequences)
    for length, starts in chain(view.solution.blocks(), [(0, list(map(len, view.sequences)))]):
        if starts != passed:
            yield Stretch(list(map(range, passed, starts)), False)
        passed = [start + length for start in starts]
        if length:
            yield Stretch(list(map(range, starts, passed)), True)


def by_equality(view: View, stretch: Stretch) -> Iterator[tuple[bool, int]]:
    """The runs of equal and of unequal letters in a matched stretch of two sequences."""
    first, second = (
        sequence[span.start : span.stop]
        for sequence, span in zip(view.sequences, stretch.spans, strict=True)
    )
    if first == second:
        return iter([(True, len(first))])
    equalities = (letter == other for letter, other in zip(first, second, strict=True))
    return ((is_equal, len(list(run))) for is_equal, run in groupby(equalities))


def opcodes_of(view: View) -> list[Opcode]:
    if len(view.sequences) != 2:
        raise InputError(f"opcodes are for two sequences, not {len(view.sequences)}")
    if view.is_turned(1):
        raise InputError(f"opcodes cannot turn a sequence, and this result has {view.described(1)}")
    equal = []  # the starts and the length of each run
    for stretch in (part for part in stretches_of(view) if part.is_matched):
        row, column = (span.start for span in stretch.spans)
        for is_equal, length in by_equality(view, stretch):
            equal += [(row, column, length)] * is_equal
            row, column = row + length, column + length
    opcodes: list[Opcode] = []
    top = left = 0
    for row, column, length in [*equal, (len(view.sequences[0]), len(view.sequences[1]), 0)]:
        if (top, left) != (row, column):
            tag = "insert" if top == row else "delete" if left == column else "replace"
            opcodes.append((tag, top, row, left, column))
        top, left = row + length, column + length
        opcodes += [("equal", row, top, column, left)] * bool(length)
    return opcodes
