"""An instance as the C++ core takes it: small integer letters and 0-based positions.

Without NumPy, which takes longer to import than the native solver takes on most instances.
"""

import math
from array import array
from collections import Counter
from collections.abc import Iterable
from itertools import chain, repeat
from typing import TYPE_CHECKING, TypeAlias

from lcs2dimacs import _core
from lcs2dimacs._model.constraints import Limit
from lcs2dimacs._model.frozen import FrozenInstance
from lcs2dimacs._model.shared_words import fit_of
from lcs2dimacs._problems.base import Arc

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Integers: TypeAlias = "NDArray[np.int32]"


class Encoded:
    def __init__(self, instance: FrozenInstance) -> None:
        self.sequences = sequences = instance.compared
        constraints, allowed = instance.constraints, instance.allowed
        arcs = list(map(_ends_of, instance.arcs)) if any(instance.arcs) else [b""] * len(sequences)
        limits = constraints.limits
        gaps = list(map(_limit_of_each, limits, map(len, sequences))) if limits else []
        groups = (sequences, instance.other_strands, constraints.contain, constraints.avoid)
        self.input = _core.Input(groups, arcs, gaps)
        if allowed.circular or allowed.either_strand:
            likely = list(map(_likely_orientation, repeat(instance), range(1, len(sequences))))
            self.input.allow_orientations(allowed.circular, likely)

    def count_matches(self) -> int:
        counts = list(map(Counter, self.sequences))
        common = set(counts[0]).intersection(*counts)
        return sum(math.prod(count[letter] for count in counts) for letter in common)


def _ends_of(arcs: Iterable[Arc]) -> bytes:
    return array("i", [end - 1 for end in chain(*arcs)]).tobytes()


def _likely_orientation(instance: FrozenInstance, side: int) -> tuple[int, int]:
    """Guesses the strand of a sequence, and the start on it."""
    strands = [instance.sequences[side], *instance.other_strands[side - 1 : side]]
    fits = [fit_of(instance.sequences[0], strand) for strand in strands]
    best = max(fits, key=lambda fit: fit.collinear)
    return fits.index(best), best.start if instance.allowed.circular else 0


def _limit_of_each(limit: Limit, length: int) -> bytes:
    """No gap is as long as the sequence, and so any limit fits a machine's integer."""
    if isinstance(limit, tuple):
        return array("i", [min(entry, length) for entry in limit]).tobytes()
    return array("i", [length if limit is None else min(limit, length)]).tobytes() * length
