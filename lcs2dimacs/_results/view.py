"""A solution with its sequences turned, so that it ascends in all of them."""

from typing import Any

from lcs2dimacs._basics.text import printable
from lcs2dimacs._model.instance import Instance
from lcs2dimacs._model.orientation import Orientation

Orientations = list[dict[str, Any]] | None  # as a record has them


class View:
    def __init__(
        self, instance: Instance, positions: list[list[int]] | None, orientation: Orientations
    ) -> None:
        self._instance = instance
        self.sequences = instance.sequences
        self.positions = positions or []
        self.orientation = Orientation(**(orientation or [{}])[-1])
        self.is_turned = self.orientation != Orientation()
        if self.is_turned:
            self.sequences = (instance.sequences[0], instance._second_from(self.orientation))
            rows, places = ([match[side] for match in self.positions] for side in (0, 1))
            ranks = self.orientation.ranks(places, len(self.sequences[1]))
            self.positions = list(map(list, zip(rows, ranks, strict=True)))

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
