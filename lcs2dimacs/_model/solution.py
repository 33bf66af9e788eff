"""A solution as runs of consecutive matches: its one form from the search to every writer."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import Self

from lcs2dimacs import _core
from lcs2dimacs._model.orientation import Orientation

_POSITIONS_AT_ONCE = 1 << 15


class Solution:
    """Its matches are made on demand, each as a 1-based position in every sequence."""

    __slots__ = ("_length", "runs", "sequences")

    def __init__(self, runs: bytes, sequences: int) -> None:
        self.runs = runs  # as in core/base/runs.hpp
        self.sequences = sequences
        self._length = _core.length_of(runs, sequences)

    @classmethod
    def of(cls, matches: Iterable[Sequence[int]], sequences: int) -> Self:
        """Each match must be that many integers."""
        positions = array("i", chain.from_iterable(matches)).tobytes()
        return cls(_core.runs_of(positions, sequences), sequences)

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[list[int]]:
        return chain.from_iterable(
            _core.as_lists(piece, self.sequences) for piece in self._pieces()
        )

    def positions(self) -> list[list[int]]:
        return _core.as_lists(self._between(0, self._length), self.sequences)

    def column(self, side: int) -> "array[int]":
        """The positions in one sequence."""
        column = array("i")
        for piece in self._pieces():
            column += array("i", piece)[side :: self.sequences]
        return column

    def turned(self, turns: Sequence[tuple[int, Orientation, int]]) -> Self:
        """Keeps only some sequences, with positions counted in the order in which each is read.

        A turn is the number of a sequence, its orientation and its length.
        """
        flat = [(side, *orientation, length) for side, orientation, length in turns]
        return type(self)(_core.turned(self.runs, self.sequences, flat), len(turns))

    def pair_with(self, side: int) -> Self:
        """Keeps only the first sequence and one other."""
        if self.sequences == 2:
            return self
        return self.turned([(0, Orientation(), 0), (side, Orientation(), 0)])

    def blocks(self) -> Iterator[tuple[int, list[int]]]:
        """Each run's length, and how many letters of each sequence lie before it."""
        numbers, stride = memoryview(self.runs).cast("i"), 1 + self.sequences
        for at in range(0, len(numbers), stride):
            yield numbers[at], numbers[at + 1 : at + stride].tolist()

    def steps(self, side: int) -> Iterator[tuple[int, int]]:
        """Yields, in one sequence, the last position of each run and the first of the next."""
        numbers, stride = memoryview(self.runs).cast("i"), 1 + self.sequences
        lengths, starts = numbers[::stride], numbers[1 + side :: stride]
        for length, start, following in zip(lengths, starts, starts[1:], strict=False):
            yield start + length, following + 1

    def texts(self, within: str, between: str) -> Iterator[str]:
        """Some matches at a time, with these separators within a match and between two."""
        return (_core.as_text(piece, self.sequences, within, between) for piece in self._pieces())

    def _pieces(self) -> Iterator[bytes]:
        step = max(1, _POSITIONS_AT_ONCE // self.sequences)
        return (self._between(first, first + step) for first in range(0, self._length, step))

    def _between(self, first: int, end: int) -> bytes:
        return _core.positions_of(self.runs, self.sequences, first, end)
