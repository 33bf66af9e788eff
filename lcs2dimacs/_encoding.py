"""An instance as the C++ core takes it: small integer letters and 0-based positions."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from lcs2dimacs._instance import Instance, Letter

Integers = NDArray[np.int32]


class Encoded:
    def __init__(self, instance: "Instance") -> None:
        self.sequences = _number_letters(instance.sequences)
        self.arcs = [np.array(arcs, dtype=np.int32).reshape(-1) - 1 for arcs in instance.arcs]
        letters = 1 + max(int(sequence.max(initial=0)) for sequence in self.sequences)
        # How often the scarcest sequence holds each letter.
        self.least_counts = np.bincount(self.sequences[0], minlength=letters)
        for sequence in self.sequences[1:]:
            counts = np.bincount(sequence, minlength=letters)
            np.minimum(self.least_counts, counts, out=self.least_counts)

    def count_matches(self) -> int:
        """In Python's integers where needed: ten strings of 600 have some 10**22 matches."""
        common = np.flatnonzero(self.least_counts)
        letters = len(self.least_counts)
        counts = [np.bincount(sequence, minlength=letters)[common] for sequence in self.sequences]
        if len(counts) == 2:
            return int(counts[0] @ counts[1])
        return sum(map(math.prod, np.transpose(counts).tolist()))


def _number_letters(sequences: Sequence[Sequence["Letter"]]) -> list[Integers]:
    """Numbers letters from 0, in an order that does not depend on Python's hashing."""
    texts = [sequence for sequence in sequences if isinstance(sequence, str)]
    if len(texts) == len(sequences):
        points = np.frombuffer("".join(texts).encode("utf-32-le", "surrogatepass"), dtype="<i4")
        present = np.zeros(points.max(initial=0) + 1, dtype=bool)
        present[points] = True
        numbers = (np.cumsum(present, dtype=np.int32) - 1)[points]
        return np.split(numbers, np.cumsum([len(text) for text in texts])[:-1])
    number: dict[Letter, int] = {}
    return [
        np.array([number.setdefault(letter, len(number)) for letter in sequence], dtype=np.int32)
        for sequence in sequences
    ]
