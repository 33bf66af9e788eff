"""An instance as the C++ core takes it: small integer letters and 0-based positions.

Without NumPy, which takes longer to import than the native solver takes on most instances.
"""

import math
from array import array
from collections import Counter
from itertools import chain
from typing import TYPE_CHECKING, TypeAlias

from lcs2dimacs import _core
from lcs2dimacs._model.constraints import Limit
from lcs2dimacs._model.instance import Instance
from lcs2dimacs._model.shared_words import fit_of

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Integers: TypeAlias = "NDArray[np.int32]"


class Encoded:
    def __init__(self, instance: Instance) -> None:
        self.sequences = sequences = instance._compared
        constraints, allowed = instance._constraints, instance._allowed
        pairs = list(instance._pairs) if allowed else []
        strands = [own._other_strand for own in pairs] if allowed.either_strand else []
        arcs = [
            array("i", [end - 1 for end in chain(*own)]).tobytes() if own else b""
            for own in instance.arcs
        ]
        gaps = list(map(_limit_of_each, constraints.limits, map(len, sequences)))
        groups = (sequences, strands, constraints.contain, constraints.avoid)
        self.input = _core.Input(groups, arcs, gaps)
        if pairs:
            self.input.allow_orientations(allowed.circular, list(map(_likely_orientation, pairs)))

    def count_matches(self) -> int:
        counts = list(map(Counter, self.sequences))
        common = set(counts[0]).intersection(*counts)
        return sum(math.prod(count[letter] for count in counts) for letter in common)


def _likely_orientation(instance: Instance) -> tuple[int, int]:
    """A strand of a pair's second sequence, and a start on it."""
    strands = [instance.sequences[1]]
    strands += [instance._other_strand] if instance._allowed.either_strand else []
    fits = [fit_of(instance.sequences[0], own) for own in strands]
    best = max(fits, key=lambda fit: fit.collinear)
    return fits.index(best), best.start if instance._allowed.circular else 0


def _limit_of_each(limit: Limit, length: int) -> bytes:
    """No gap is as long as the sequence, and so any limit fits a machine's integer."""
    if isinstance(limit, tuple):
        return array("i", [min(own, length) for own in limit]).tobytes()
    return array("i", [length if limit is None else min(limit, length)]).tobytes() * length
