"""The paper's three families of random instances, as the text of a file."""

import math
import random

from lcs2dimacs._basics.errors import InputError, TooLargeError
from lcs2dimacs._model.collection import MOST_LETTERS

_MOST_ARCS = 1_000_000


class _Draws:
    """Uses only random(), the one method whose numbers Python keeps from release to release."""

    def __init__(self, seed: int) -> None:
        self._generator = random.Random(seed)

    def below(self, limit: int) -> int:
        return int(self._generator.random() * limit)

    def shuffled(self, items: list[int]) -> list[int]:
        return sorted(items, key=lambda _: self._generator.random())


def _require_size(letters: int, *counts: int) -> None:
    if min(counts) < 1:
        raise InputError("lengths, alphabet sizes and repetitions must be at least 1")
    if letters > MOST_LETTERS:
        raise TooLargeError(f"that is up to {letters:,} letters; the limit is {MOST_LETTERS:,}")


def _benchmark_text(strings: list[list[int]], alphabet: int) -> str:
    rows = (f"{len(string)}\n{' '.join(map(str, string))}\n" for string in strings)
    return f"{len(strings)} {alphabet}\n" + "".join(rows)


def set1_name(length: int, alphabet: int) -> str:
    """Names a group as the published instances do, such as 256_3n-div-8."""
    common = math.gcd(alphabet, length) or 1
    numerator, denominator = alphabet // common, length // common
    if denominator not in (2, 4, 8):
        return f"{length}_{alphabet}"
    return f"{length}_{numerator if numerator > 1 else ''}n-div-{denominator}"


def set2_name(alphabet: int, repetitions: int) -> str:
    return f"{alphabet}_{repetitions}reps"


def lapcs_name(length: int, arcs: int) -> str:
    return f"{length}_{arcs}"


def rflcs_set1(length: int, alphabet: int, seed: int) -> str:
    """Two strings of uniform letters."""
    _require_size(2 * length, length, alphabet)
    draws = _Draws(seed)
    strings = [[draws.below(alphabet) for _ in range(length)] for _ in range(2)]
    return _benchmark_text(strings, alphabet)


def rflcs_set2(alphabet: int, repetitions: int, seed: int) -> str:
    """Two shuffled strings, in each of which a letter occurs from 1 to `repetitions` times."""
    _require_size(2 * alphabet * repetitions, alphabet, repetitions)
    draws = _Draws(seed)
    strings = [
        draws.shuffled(
            [letter for letter in range(alphabet) for _ in range(1 + draws.below(repetitions))]
        )
        for _ in range(2)
    ]
    return _benchmark_text(strings, alphabet)


def lapcs(length: int, arcs: int, seed: int) -> str:
    """Two strings of uniform bases, each with distinct arcs drawn from all pairs of positions."""
    _require_size(2 * length, length)
    if not 0 <= arcs <= (most := min(length * (length - 1) // 2, _MOST_ARCS)):
        raise InputError(f"a string of length {length} takes from 0 to {most} arcs, not {arcs}")
    draws = _Draws(seed)
    text = ""
    for name in ("s1", "s2"):
        bases = "".join("ACGU"[draws.below(4)] for _ in range(length))
        chosen: set[tuple[int, int]] = set()
        while len(chosen) < arcs:
            left, right = sorted((1 + draws.below(length), 1 + draws.below(length)))
            if left < right:
                chosen.add((left, right))
        listed = "".join(f" {left}-{right}" for left, right in sorted(chosen))
        text += f">{name}\n{bases}\narcs:{listed}\n"
    return text
