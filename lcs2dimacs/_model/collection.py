"""Any number of sequences, with the rules by which they are compared: all at once, or in pairs."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple, Self

from lcs2dimacs._basics.errors import InputError, TooLargeError, require_choice
from lcs2dimacs._basics.text import printable
from lcs2dimacs._model.constraints import NO_CONSTRAINTS, Constraints
from lcs2dimacs._model.features import require_features
from lcs2dimacs._model.frozen import FrozenInstance
from lcs2dimacs._model.given import (
    are_integers,
    as_text,
    frozen,
    is_biopython_sequence,
    is_bytes,
    listed,
    name_of_record,
    ordered_arcs,
)
from lcs2dimacs._model.matching import LETTERS, MATCHES, warnings_about_structures
from lcs2dimacs._model.orientation import AS_WRITTEN, AllowedOrientations, allowed_orientations
from lcs2dimacs._model.provenance import Provenance
from lcs2dimacs._problems import PROBLEMS, default_problem
from lcs2dimacs._problems.base import Arc, Letter

MOST_LETTERS = 10_000_000
_FROM_CODE = Provenance()


class Collection(NamedTuple):
    problem: str
    sequences: tuple[Sequence[Letter], ...]
    names: tuple[str, ...]
    arcs: tuple[tuple[Arc, ...], ...]
    allowed: AllowedOrientations
    match: str
    provenance: Provenance

    @classmethod
    def of(
        cls,
        sequences: Iterable[Any],
        problem: str | None = None,
        arcs: Iterable[Iterable[Arc]] | None = None,
        names: Iterable[str] | None = None,
        circular: bool = False,
        either_strand: bool = False,
        match: str = LETTERS,
    ) -> Self:
        """Checks the arguments of `Instance`, and fills in their defaults."""
        if isinstance(sequences, str) or is_biopython_sequence(sequences):
            raise InputError("give a list of sequences, not one string")
        given = listed(sequences)
        if names is None and isinstance(sequences, Mapping):
            names = [printable(key) for key in sequences]
        letters, count = tuple(given), len(given)
        is_text = are_strings = {*map(type, given)} == {str}
        if not are_strings:
            is_text = any(map(is_bytes, given))
            # Bytes stay numbers, unless they must match characters or be complemented.
            if is_text and (either_strand or any(isinstance(item, str) for item in given)):
                given = list(map(as_text, given))
            letters = tuple(map(frozen, given))
        names = tuple(names or map(_default_name, given, range(1, count + 1)))
        given_arcs = ((),) * count if arcs is None else tuple(arcs)
        if not len(names) == len(given_arcs) == count:
            raise InputError(f"{count} sequences need {count} names and {count} lists of arcs")
        problem = problem or default_problem(
            arcs is not None, not is_text and are_integers(letters)
        )
        require_choice("problem", problem, PROBLEMS)
        if (total := sum(map(len, letters))) > MOST_LETTERS:
            raise TooLargeError(f"the input has {total:,} letters; the limit is {MOST_LETTERS:,}")
        ordered: tuple[tuple[Arc, ...], ...] = ((),) * count
        if arcs is not None:
            ordered = tuple(map(ordered_arcs, given_arcs, map(len, letters), names))
        allowed, provenance = AS_WRITTEN, _FROM_CODE
        if circular or either_strand or match != LETTERS:
            require_choice("match", match, MATCHES)
            allowed = allowed_orientations(circular, either_strand, letters)
            require_features(problem, [*allowed.flags(), f"--match {match}"])
            reading = {key: True for key in ("circular", "either_strand") if getattr(allowed, key)}
            warnings = warnings_about_structures(names, ordered, match) if any(ordered) else ()
            provenance = Provenance(reading=reading or {"match": match}, warnings=warnings)
        return cls(problem, letters, names, ordered, allowed, match, provenance)

    def whole(self, constraints: Constraints = NO_CONSTRAINTS) -> FrozenInstance:
        if (count := len(self.sequences)) < 2:
            raise InputError(f"{self.problem} takes two or more sequences, not {count}")
        return FrozenInstance.of(*self, constraints)

    def pair(self, first: int, second: int) -> FrozenInstance:
        """Takes two sequences by their 0-based numbers. The pair has no loci of genes."""
        return FrozenInstance.of(
            self.problem,
            (self.sequences[first], self.sequences[second]),
            (self.names[first], self.names[second]),
            (self.arcs[first], self.arcs[second]),
            self.allowed,
            self.match,
            self.provenance._replace(loci=(), as_spelled=()),
        )


def _default_name(sequence: object, number: int) -> str:
    return name_of_record(sequence) or f"s{number}"
