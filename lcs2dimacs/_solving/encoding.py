"""An instance as the C++ core takes it: small integer letters and 0-based positions.

Without NumPy, which takes longer to import than the native solver takes on most instances.
"""

import math
import sys
from array import array
from collections import Counter
from collections.abc import Sequence
from itertools import accumulate, chain, pairwise
from typing import TYPE_CHECKING, TypeAlias

from lcs2dimacs import _core
from lcs2dimacs._model.constraints import Limit
from lcs2dimacs._model.instance import Instance
from lcs2dimacs._model.shared_words import fit_of
from lcs2dimacs._problems.base import Letter

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Integers: TypeAlias = "NDArray[np.int32]"

_WORDS = f"utf-32-{sys.byteorder[0]}e"


class Encoded:
    def __init__(self, instance: Instance) -> None:
        constraints = instance._constraints
        allowed = instance._allowed
        # Constraints and strands never go together.
        others = [instance._other_strand] if allowed.either_strand else constraints.contain
        numbered = _numbered([*instance.sequences, *others, *constraints.avoid])
        self.sequences, patterns = numbered[: len(instance.names)], numbered[len(instance.names) :]
        none = array("i")
        arcs = [
            array("i", [end - 1 for end in chain(*own)]) if own else none for own in instance.arcs
        ]
        self.input = _core.Input(self.sequences, arcs)
        if constraints:
            wanted = len(constraints.contain)
            gaps = list(map(_limit_of_each, constraints.limits, map(len, self.sequences)))
            self.input.constrain(patterns[:wanted], patterns[wanted:], gaps)
        if allowed:
            reverse = patterns[0] if patterns else none
            self.input.allow_orientations(allowed.circular, reverse, *_likely_orientation(instance))

    def count_matches(self) -> int:
        counts = list(map(Counter, self.sequences))
        common = set(counts[0]).intersection(*counts)
        return sum(math.prod(count[letter] for count in counts) for letter in common)


def _likely_orientation(instance: Instance) -> tuple[int, int]:
    """A strand of the second sequence, and a start on it."""
    strands = [instance.sequences[1]]
    strands += [instance._other_strand] if instance._allowed.either_strand else []
    fits = [fit_of(instance.sequences[0], own) for own in strands]
    best = max(fits, key=lambda fit: fit.collinear)
    return fits.index(best), best.start if instance._allowed.circular else 0


def _limit_of_each(limit: Limit, length: int) -> "array[int]":
    """No gap is as long as the sequence, and so any limit fits a machine's integer."""
    if isinstance(limit, tuple):
        return array("i", [min(own, length) for own in limit])
    return array("i", [length if limit is None else min(limit, length)]) * length


def _numbered(sequences: Sequence[Sequence[Letter]]) -> "list[array[int]]":
    """In order of first occurrence, which does not depend on Python's hashing."""
    texts = [sequence for sequence in sequences if isinstance(sequence, str)]
    if len(texts) == len(sequences) and (joined := "".join(texts)).isascii():
        present = dict.fromkeys(joined)
        table = {ord(letter): number for number, letter in enumerate(present)}
        numbers = array("i", joined.translate(table).encode(_WORDS))
        return [numbers[start:end] for start, end in pairwise([0, *accumulate(map(len, texts))])]
    letters = dict.fromkeys(chain.from_iterable(sequences))
    number_of = {letter: number for number, letter in enumerate(letters)}
    return [array("i", map(number_of.__getitem__, sequence)) for sequence in sequences]
