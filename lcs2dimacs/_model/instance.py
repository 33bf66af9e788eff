"""An instance: sequences, their arcs, and the problem to solve on them."""

import copy
import json
from collections.abc import Iterable, Iterator, Mapping, Sequence, Sized
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, repeat
from typing import Any, Self

from lcs2dimacs._basics.errors import InputError, TooLargeError, require_choice
from lcs2dimacs._basics.text import printable
from lcs2dimacs._model.constraints import Pattern, constraints_on
from lcs2dimacs._model.given import as_text, frozen, is_biopython_sequence, is_bytes, listed
from lcs2dimacs._model.matching import LETTERS, MATCHES, compared_letters
from lcs2dimacs._model.orientation import (
    AllowedOrientations,
    Orientation,
    Reversal,
    other_strand,
    reversal_of,
)
from lcs2dimacs._problems import PROBLEMS, default_problem
from lcs2dimacs._problems.base import Arc, Letter, Problem

MOST_LETTERS = 10_000_000
_AS_WRITTEN = AllowedOrientations()


@dataclass(frozen=True)
class ReadingReport:
    """How one input was read."""

    input: str
    format: str
    notes: tuple[str, ...] = ()  # what is certain, but changed what is compared
    warnings: tuple[str, ...] = ()
    contain: tuple[str, ...] = ()  # the patterns that it holds, as it spells them
    avoid: tuple[str, ...] = ()

    def recorded(self) -> dict[str, Any]:
        return {"input": self.input, "format": self.format, "notes": list(self.notes)}


@dataclass(frozen=True)
class Loci:
    """Where the genes of a gene order lie."""

    chromosomes: tuple[tuple[str, int], ...]  # each with its number of genes
    strands: str  # '+', '-' or '.' for each gene

    def chromosome_of_each(self) -> list[str]:
        return [name for name, count in self.chromosomes for _ in range(count)]


class Instance:
    """Sequences to compare, exactly as given: letter case is kept.

    Parameters
    ----------
    sequences
        Strings, lists of integers or words, or Biopython's ``Seq`` or ``SeqRecord`` objects.
    problem
        ``lcs``, ``rflcs`` or ``lapcs``. By default ``lapcs`` if there are arcs, ``rflcs`` if the
        letters are integers, and otherwise ``lcs``.
    arcs
        For each sequence, its arcs as pairs of 1-based positions.
    names
        For each sequence, the name to show. By default, a ``SeqRecord`` has its ``id``.
    contain, avoid
        For ``lcs``: a pattern, or a list of them, that the solution must or must not hold as a
        subsequence. Where letters are words or numbers, text is parted at blanks.
    max_gap
        For ``lcs``: how many letters of a sequence may lie between two consecutive matches. One
        number, or for each sequence a number, None, or a list with the limit before each position.
    circular
        For ``lcs`` and ``rflcs``: the sequences are rings, which may start anywhere.
    either_strand
        Likewise: each but the first may be read backwards. Bases are then complemented, and genes
        change sign if any of them has one.
    match
        For ``lapcs``: with ``"structure"``, a paired base matches any base that opens, or closes,
        a pair as it does. Unpaired bases match by letter, as all do with ``"letters"``.
    """

    _match = LETTERS

    def __init__(
        self,
        sequences: Iterable[Sequence[Letter]],
        problem: str | None = None,
        *,
        arcs: Iterable[Iterable[Arc]] | None = None,
        names: Iterable[str] | None = None,
        contain: Pattern | Iterable[Pattern] | None = None,
        avoid: Pattern | Iterable[Pattern] | None = None,
        max_gap: int | Iterable[int | Iterable[int] | None] | None = None,
        circular: bool = False,
        either_strand: bool = False,
        match: str = LETTERS,
    ) -> None:
        if isinstance(sequences, str) or is_biopython_sequence(sequences):
            raise InputError("give a list of sequences, not one string")
        given = listed(sequences)
        if names is None and isinstance(sequences, Mapping):
            names = [printable(key) for key in sequences]
        self._is_text = any(map(is_bytes, given))
        # Bytes stay numbers, unless they must match characters or be complemented.
        if self._is_text and (either_strand or any(isinstance(own, str) for own in given)):
            given = list(map(as_text, given))
        self.sequences = tuple(map(frozen, given))
        count = len(self.sequences)
        self.names = tuple(names or map(_default_name, given, range(1, count + 1)))
        given_arcs = [()] * count if arcs is None else list(arcs)
        if not len(self.names) == len(given_arcs) == count:
            raise InputError(f"{count} sequences need {count} names and {count} lists of arcs")
        self.problem = problem or default_problem(arcs is not None, self._has_integers())
        require_choice("problem", self.problem, PROBLEMS)
        self._constraints = constraints_on(self.sequences, contain, avoid, max_gap)
        if not self._variant.takes_constraints:
            self._constraints.refuse(self.problem)
        self._allow_orientations(circular, either_strand, None)
        if count < 2:
            raise InputError(f"{self.problem} takes two or more sequences, not {count}")
        if (letters := sum(map(len, self.sequences))) > MOST_LETTERS:
            raise TooLargeError(f"the input has {letters:,} letters; the limit is {MOST_LETTERS:,}")
        self.arcs = tuple(
            () if arcs is None else ordered_arcs(pairs, len(sequence), name)
            for pairs, sequence, name in zip(given_arcs, self.sequences, self.names, strict=True)
        )
        # Set by read(), so that a saved result can be checked against the same reading.
        self._inputs: tuple[str, ...] = ()
        self._reading: Mapping[str, Any] = {
            key: True for key in ("circular", "either_strand") if getattr(self._allowed, key)
        }
        if match != LETTERS:
            self._match_by(match, self.problem)
            self._reading = {"match": match}
        self._reports: tuple[ReadingReport, ...] = ()
        self._warnings: tuple[str, ...] = ()
        self._loci: tuple[Loci | None, ...] = (None,) * count
        self._matching_notes: tuple[str, ...] = ()  # on which genes match
        # Where names of genes were equated or set apart: the letters as the files spell them.
        self._as_spelled: tuple[Sequence[Letter], ...] | None = None

    def __repr__(self) -> str:
        lengths = ", ".join(str(len(sequence)) for sequence in self.sequences)
        return f"<Instance {self.problem} of lengths {lengths}>"

    @property
    def _variant(self) -> Problem:
        return PROBLEMS[self.problem]

    def _match_by(self, match: str, problem: str) -> None:
        require_choice("match", match, MATCHES)
        if match != LETTERS and not PROBLEMS[problem].uses_arcs:
            raise InputError(f"--match {match} takes structures, and {problem} compares none")
        self._match = match
        self._by_role = tuple(map(compared_letters, self.sequences, self.arcs, repeat(match)))

    @property
    def _compared(self) -> tuple[Sequence[Letter], ...]:
        """The letters by which positions match."""
        return self.sequences if self._match == LETTERS else self._by_role

    def _allow_orientations(
        self, circular: bool, either_strand: bool, reversal: Reversal | None
    ) -> None:
        """Without a `reversal`, the letters tell what it is."""
        if not (circular or either_strand or reversal):
            self._allowed = _AS_WRITTEN
            return
        reversal = reversal or (reversal_of(self.sequences) if either_strand else "nothing")
        self._allowed = AllowedOrientations(bool(circular), bool(either_strand), reversal)
        if self._variant.uses_arcs:
            self._allowed.refuse(f"{self.problem}, with its arcs,")
        if self._constraints:
            self._allowed.refuse("an instance with constraints")

    def _with_names_as_spelled(self) -> Self:
        """For saved files in which genes match by their labels alone."""
        if self._as_spelled is None:
            return self
        other = copy.copy(self)
        other.sequences, other._as_spelled = self._as_spelled, None
        other._matching_notes = ()
        other._reading = {**self._reading, "names_as_spelled": True}
        other._warnings += (
            "the saved file matches genes only as they are spelled, by name or identifier, and "
            "that is kept; a run without it equates synonyms",
        )
        return other

    def _as_fingerprinted(self, fingerprint: object) -> Self:
        other = self._with_names_as_spelled()
        return other if other is not self and other._fingerprint() == fingerprint else self

    def _pair_with(self, side: int) -> Self:
        """The first sequence and one other, by which that one's orientation is defined."""
        if len(self.sequences) == 2:
            return self
        pair = copy.copy(self)
        pair.sequences = (self.sequences[0], self.sequences[side])
        pair.names = (self.names[0], self.names[side])
        return pair

    @property
    def _pairs(self) -> Iterator[Self]:
        return map(self._pair_with, range(1, len(self.sequences)))

    @cached_property
    def _other_strand(self) -> Sequence[Letter]:
        """The second sequence of a pair, read backwards."""
        return other_strand(self.sequences, self._allowed.reversal)

    def _second_from(self, orientation: Orientation) -> Sequence[Letter]:
        """The letters of a pair's second sequence, in the order in which they are read."""
        letters: Any = self._other_strand if orientation.reversed else self.sequences[1]
        skipped = (
            len(letters) - orientation.start if orientation.reversed else orientation.start - 1
        )
        turned: Sequence[Letter] = letters[skipped:] + letters[:skipped]
        return turned

    def _require_plain(self, what: str) -> None:
        """For all that works on a conflict graph."""
        self._constraints.refuse(what)
        self._allowed.refuse(what)

    def _stands_for_solution(self, best: Sized) -> bool:
        """A search starts from no matches, which contain no pattern."""
        return bool(best) or not self._constraints.contain

    def _has_integers(self) -> bool:
        if self._is_text:
            return False
        letters = chain.from_iterable(self.sequences)
        return any(self.sequences) and all(map(isinstance, letters, repeat(int)))

    def _fingerprint(self) -> str:
        """Saved in vertex maps, so its recipe is part of their format."""
        import hashlib

        arcs = self.arcs if self._variant.uses_arcs else None
        content = json.dumps([self.problem, self._compared, arcs])
        return hashlib.sha256(content.encode()).hexdigest()

    def _subsequence(self, positions: Iterable[Sequence[int]]) -> str | list[Letter]:
        first = self.sequences[0]
        letters = [first[match[0] - 1] for match in positions]
        return "".join(map(str, letters)) if isinstance(first, str) else letters


def own_name(sequence: object) -> str | None:
    """That of a SeqRecord."""
    name = getattr(sequence, "id", None) if is_biopython_sequence(sequence) else None
    return None if name in (None, "", "<unknown id>") else printable(name)


def _default_name(sequence: object, number: int) -> str:
    return own_name(sequence) or f"s{number}"


def ordered_arcs(arcs: Iterable[Arc], length: int, name: str) -> tuple[Arc, ...]:
    ordered = sorted(dict.fromkeys((int(min(arc)), int(max(arc))) for arc in arcs))
    for left, right in ordered:
        if not 1 <= left < right <= length:
            raise InputError(
                f"{name}: arc {left}-{right} must join two different positions from 1 to {length}"
            )
    return tuple(ordered)
