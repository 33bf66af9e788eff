"""A solution with its sequences turned, so that it ascends in all of them."""

from functools import cached_property
from typing import Any

from lcs2dimacs._basics.text import printable
from lcs2dimacs._model.frozen import FrozenInstance
from lcs2dimacs._model.orientation import Orientation
from lcs2dimacs._model.solution import Solution

Orientations = list[dict[str, Any]] | None  # as a record has them


class View:
    def __init__(
        self, instance: FrozenInstance, solution: Solution, orientation: Orientations
    ) -> None:
        self._instance, self._solution = instance, solution
        stated = orientation or [{}] * len(instance.sequences)
        self.orientations = [Orientation(**turn) for turn in stated]
        self.sequences = [
            instance.read_from(side, turn) if self.is_turned(side) else letters
            for side, (letters, turn) in enumerate(
                zip(instance.sequences, self.orientations, strict=True)
            )
        ]

    def is_turned(self, side: int) -> bool:
        return self.orientations[side] != Orientation()

    @cached_property
    def solution(self) -> Solution:
        sides = range(len(self.sequences))
        if not any(map(self.is_turned, sides)):
            return self._solution
        turns = zip(sides, self.orientations, map(len, self.sequences), strict=True)
        return self._solution.turned(list(turns))

    def as_read(self, side: int, place: int) -> int:
        """The position in the input of a place in the view."""
        if not self.is_turned(side):
            return place
        return self.orientations[side].position(place, len(self.sequences[side]))

    def described(self, side: int) -> str:
        return f"{printable(self._instance.names[side], 40)} {self.how_turned(side)}"

    def how_turned(self, side: int) -> str:
        allowed = self._instance.allowed
        start, is_reversed = self.orientations[side]
        strand = "as written"
        if is_reversed:
            strand = {
                "complement": "reverse-complemented",
                "signs": "reversed, with signs changed",
            }.get(allowed.reversal, "reversed")
        ring = f", as a ring from position {start:,}" if allowed.circular else ""
        return strand + ring
