"""An instance: sequences, their arcs, and the problem to solve on them."""

import hashlib
import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from lcs2dimacs._errors import InputError, TooLargeError, require_choice
from lcs2dimacs._problems import PROBLEMS

Letter = str | int
Arc = tuple[int, int]

MOST_LETTERS = 10_000_000


class Instance:
    """Sequences to compare, exactly as given: letter case is kept.

    Parameters
    ----------
    sequences
        Strings, or lists of integers or words.
    problem
        ``lcs``, ``rflcs`` or ``lapcs``. By default ``lapcs`` if there are arcs, ``rflcs`` if the
        letters are integers, and otherwise ``lcs``.
    arcs
        For each sequence, its arcs as pairs of 1-based positions.
    names
        For each sequence, the name to show.
    """

    def __init__(
        self,
        sequences: Iterable[Sequence[Letter]],
        problem: str | None = None,
        *,
        arcs: Iterable[Iterable[Arc]] | None = None,
        names: Iterable[str] | None = None,
    ) -> None:
        if isinstance(sequences, str):
            raise InputError("give a list of sequences, not one string")
        self.sequences = tuple(_frozen(sequence) for sequence in sequences)
        count = len(self.sequences)
        self.names = tuple(names or (f"s{number}" for number in range(1, count + 1)))
        given_arcs = [()] * count if arcs is None else list(arcs)
        if not len(self.names) == len(given_arcs) == count:
            raise InputError(f"{count} sequences need {count} names and {count} lists of arcs")
        self.problem = problem or ("lapcs" if arcs is not None else self._problem_of_letters())
        require_choice("problem", self.problem, PROBLEMS)
        PROBLEMS[self.problem].require_sequence_count(count)
        if (letters := sum(map(len, self.sequences))) > MOST_LETTERS:
            raise TooLargeError(f"the input has {letters:,} letters; the limit is {MOST_LETTERS:,}")
        self.arcs = tuple(
            _ordered_arcs(pairs, len(sequence), name)
            for pairs, sequence, name in zip(given_arcs, self.sequences, self.names, strict=True)
        )
        # Set by read(), so that a saved result can be checked against the same reading.
        self._inputs: tuple[str, ...] = ()
        self._reading: Mapping[str, Any] = {}

    def __repr__(self) -> str:
        lengths = ", ".join(str(len(sequence)) for sequence in self.sequences)
        return f"<Instance {self.problem} of lengths {lengths}>"

    def _problem_of_letters(self) -> str:
        letters = (letter for sequence in self.sequences for letter in sequence)
        integers = any(self.sequences) and all(isinstance(letter, int) for letter in letters)
        return "rflcs" if integers else "lcs"

    def _fingerprint(self) -> str:
        """Saved in vertex maps, so its recipe is part of their format."""
        arcs = self.arcs if PROBLEMS[self.problem].uses_arcs else None
        content = json.dumps([self.problem, self.sequences, arcs])
        return hashlib.sha256(content.encode()).hexdigest()

    def _subsequence(self, positions: Iterable[Sequence[int]]) -> str | list[Letter]:
        first = self.sequences[0]
        letters = [first[match[0] - 1] for match in positions]
        return "".join(map(str, letters)) if isinstance(first, str) else letters


def _frozen(sequence: Sequence[Letter]) -> Sequence[Letter]:
    if isinstance(sequence, str):
        return sequence
    letters = tuple(sequence.tolist() if hasattr(sequence, "tolist") else sequence)
    if strange := set(map(type, letters)) - {str, int}:
        raise InputError(f"letters must be strings or integers, not {strange.pop().__name__}")
    return letters


def _ordered_arcs(arcs: Iterable[Arc], length: int, name: str) -> tuple[Arc, ...]:
    ordered = sorted({(int(min(arc)), int(max(arc))) for arc in arcs})
    for left, right in ordered:
        if not 1 <= left < right <= length:
            raise InputError(
                f"{name}: arc {left}-{right} must join two different positions from 1 to {length}"
            )
    return tuple(ordered)
