"""An instance as all private code takes it. It is built once, and nothing can write to it."""

import json
from collections.abc import Iterable, Sequence, Sized
from itertools import repeat
from typing import NamedTuple, Self

from lcs2dimacs._model.constraints import NO_CONSTRAINTS, Constraints
from lcs2dimacs._model.features import CONSTRAINED, SEVERAL, require_features
from lcs2dimacs._model.matching import LETTERS, compared_letters
from lcs2dimacs._model.orientation import AllowedOrientations, Orientation, other_strand
from lcs2dimacs._model.provenance import Provenance
from lcs2dimacs._problems import PROBLEMS
from lcs2dimacs._problems.base import Arc, Letter, Problem


class FrozenInstance(NamedTuple):
    problem: str
    sequences: tuple[Sequence[Letter], ...]
    names: tuple[str, ...]
    arcs: tuple[tuple[Arc, ...], ...]
    allowed: AllowedOrientations
    match: str
    provenance: Provenance
    constraints: Constraints
    # The rest follow from those above.
    variant: Problem
    is_plain: bool  # it has no constraints, rings or strands
    compared: tuple[Sequence[Letter], ...]  # the letters by which positions match
    other_strands: tuple[Sequence[Letter], ...]  # of all but the first, if they may be reversed

    @classmethod
    def of(
        cls,
        problem: str,
        sequences: tuple[Sequence[Letter], ...],
        names: tuple[str, ...],
        arcs: tuple[tuple[Arc, ...], ...],
        allowed: AllowedOrientations,
        match: str,
        provenance: Provenance,
        constraints: Constraints = NO_CONSTRAINTS,
    ) -> Self:
        is_constrained = any(constraints)
        if is_constrained:
            require_features(problem, constraints.flags())
            require_features(CONSTRAINED, allowed.flags())
        compared = sequences
        strands: tuple[Sequence[Letter], ...] = ()
        if match != LETTERS:
            compared = tuple(map(compared_letters, sequences, arcs, repeat(match)))
        if allowed.either_strand:
            pairs = zip(repeat(sequences[0]), sequences[1:])
            strands = tuple(map(other_strand, pairs, repeat(allowed.reversal)))
        is_plain = not (is_constrained or allowed.circular or allowed.either_strand)
        given = (problem, sequences, names, arcs, allowed, match, provenance, constraints)
        return cls(*given, PROBLEMS[problem], is_plain, compared, strands)

    def rebuilt(
        self,
        problem: str,
        sequences: tuple[Sequence[Letter], ...],
        names: tuple[str, ...],
        arcs: tuple[tuple[Arc, ...], ...],
    ) -> Self:
        """Returns an instance of other sequences, under the same rules."""
        rules = (self.allowed, self.match, self.provenance, self.constraints)
        return self.of(problem, sequences, names, arcs, *rules)

    def with_warnings(self, warnings: Iterable[str]) -> Self:
        provenance = self.provenance._replace(warnings=(*self.provenance.warnings, *warnings))
        return self._replace(provenance=provenance)

    def with_names_as_spelled(self) -> Self:
        """Some saved files match genes by their labels alone, and hold for this instance."""
        if not (spelled := self.provenance.as_spelled):
            return self
        reading = {**self.provenance.reading, "names_as_spelled": True}
        provenance = self.provenance._replace(reading=reading, matching_notes=(), as_spelled=())
        instance = self._replace(provenance=provenance)
        return instance.rebuilt(self.problem, spelled, self.names, self.arcs).with_warnings(
            [
                "the saved file matches genes only as they are spelled, by name or identifier, and "
                "that is kept; a run without it equates synonyms"
            ]
        )

    def as_fingerprinted(self, fingerprint: object) -> Self:
        other = self.with_names_as_spelled()
        return other if other is not self and other.fingerprint() == fingerprint else self

    def pair_with(self, side: int) -> Self:
        """Keeps the first sequence and one other, whose orientation is relative to the first."""
        if len(self.sequences) == 2:
            return self
        return self._replace(
            sequences=(self.sequences[0], self.sequences[side]),
            names=(self.names[0], self.names[side]),
            arcs=(self.arcs[0], self.arcs[side]),
            compared=(self.compared[0], self.compared[side]),
            other_strands=self.other_strands[side - 1 : side],
        )

    def read_from(self, side: int, orientation: Orientation) -> Sequence[Letter]:
        """Returns the letters of a sequence in the order in which they are read."""
        letters = self.other_strands[side - 1] if orientation.reversed else self.sequences[side]
        skipped = (
            len(letters) - orientation.start if orientation.reversed else orientation.start - 1
        )
        return letters[skipped:] + letters[:skipped]  # type: ignore[operator,no-any-return]

    def require_route(self, route: str, name: str = "") -> None:
        count = len(self.sequences)
        flags = [*self.constraints.flags(), *self.allowed.flags(), *[SEVERAL] * (count > 2)]
        require_features(route, flags, name, count=count)

    def stands_for_solution(self, best: Sized) -> bool:
        """A search starts from no matches, which contain no pattern."""
        return bool(best) or not self.constraints.contain

    def fingerprint(self) -> str:
        """Vertex maps and proofs save this digest, so its recipe is part of their format."""
        import hashlib

        arcs = self.arcs if self.variant.uses_arcs else None
        content = json.dumps([self.problem, self.compared, arcs])
        return hashlib.sha256(content.encode()).hexdigest()

    def subsequence(self, positions: Iterable[Sequence[int]]) -> str | list[Letter]:
        first = self.sequences[0]
        letters = [first[match[0] - 1] for match in positions]
        return "".join(map(str, letters)) if isinstance(first, str) else letters
