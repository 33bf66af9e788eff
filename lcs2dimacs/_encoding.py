"""An instance as the C++ core takes it: small integer letters and 0-based positions.

Without NumPy, which takes longer to import than the native solver takes on most instances.
"""

import math
import sys
from array import array
from collections import Counter
from collections.abc import Sequence
from itertools import chain
from typing import TYPE_CHECKING, TypeAlias

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from lcs2dimacs._instance import Instance, Letter

Integers: TypeAlias = "NDArray[np.int32]"


class Encoded:
    def __init__(self, instance: "Instance") -> None:
        counts = [Counter(sequence) for sequence in instance.sequences]
        # In order of first occurrence, which does not depend on Python's hashing.
        number = {letter: index for index, letter in enumerate(dict.fromkeys(chain(*counts)))}
        # For each letter that all sequences hold, how often each does.
        self.common_counts = [
            column
            for letter in counts[0]
            if all(column := [count.get(letter, 0) for count in counts])
        ]
        self.sequences = [_numbered(sequence, number) for sequence in instance.sequences]
        self.arcs = [array("i", [end - 1 for end in chain(*arcs)]) for arcs in instance.arcs]

    def count_matches(self) -> int:
        return sum(map(math.prod, self.common_counts))


def _numbered(sequence: Sequence["Letter"], number: dict["Letter", int]) -> "array[int]":
    if not isinstance(sequence, str) or len(number) > 256:
        return array("i", map(number.__getitem__, sequence))
    table = {ord(letter): number[letter] for letter in set(sequence)}
    return array("i", sequence.translate(table).encode(f"utf-32-{sys.byteorder[0]}e"))
