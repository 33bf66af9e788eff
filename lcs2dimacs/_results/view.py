"""A solution with its sequences turned, so that it ascends in all of them."""

from functools import cached_property
from typing import Any

from lcs2dimacs._basics.text import printable
from lcs2dimacs._model.instance import Instance
from lcs2dimacs._model.orientation import Orientation
from lcs2dimacs._model.solution import Solution

Orientations = list[dict[str, Any]] | None  # as a record has them


class View:
    def __init__(self, instance: Instance, solution: Solution, orientation: Orientations) -> None:
        self._instance, self._solution = instance, solution
        self.sequences = instance.sequences
        self.orientation = Orientation(**(orientation or [{}])[-1])
        self.is_turned = self.orientation != Orientation()
        if self.is_turned:
            self.sequences = (instance.sequences[0], instance._second_from(self.orientation))

    @cached_property
    def solution(self) -> Solution:
        return self.orientation.turned(self._solution, len(self.sequences[1]))

    def as_read(self, side: int, place: int) -> int:
        """The position in the input of a place in the view."""
        if side != 1 or not self.is_turned:
            return place
        return self.orientation.position(place, len(self.sequences[1]))

    def described(self) -> str:
        name, allowed = printable(self._instance.names[1], 40), self._instance._allowed
        strand = "as written"
        if self.orientation.reversed:
            strand = {
                "complement": "reverse-complemented",
                "signs": "reversed, with signs changed",
            }.get(allowed.reversal, "reversed")
        ring = f", as a ring from position {self.orientation.start:,}" if allowed.circular else ""
        return f"{name} {strand}{ring}"
