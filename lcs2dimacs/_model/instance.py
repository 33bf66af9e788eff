"""An instance as programs give it and see it."""

from collections.abc import Iterable, Sequence
from typing import Self

from lcs2dimacs._model.collection import Collection
from lcs2dimacs._model.constraints import Limit, Pattern, constraints_on
from lcs2dimacs._model.frozen import FrozenInstance
from lcs2dimacs._model.matching import LETTERS
from lcs2dimacs._problems.base import Arc, Letter


class Instance:
    """Sequences to compare, exactly as given: letter case is kept.

    Each parameter can be read back as an attribute of its name.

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
        members = Collection.of(sequences, problem, arcs, names, circular, either_strand, match)
        self._hold(members.whole(constraints_on(members.sequences, contain, avoid, max_gap)))

    @classmethod
    def _of(cls, frozen: FrozenInstance) -> Self:
        instance = cls.__new__(cls)
        instance._hold(frozen)
        return instance

    def _hold(self, frozen: FrozenInstance) -> None:
        self._held = frozen
        self.problem, self.sequences, self.names, self.arcs = frozen[:4]

    @property
    def _frozen(self) -> FrozenInstance:
        """A program may assign to the four plain attributes, and so ask for another instance."""
        asked = (self.problem, self.sequences, self.names, self.arcs)
        return self._held if asked == self._held[:4] else self._held.rebuilt(*asked)

    def __repr__(self) -> str:
        lengths = ", ".join(str(len(sequence)) for sequence in self.sequences)
        return f"<Instance {self.problem} of lengths {lengths}>"

    @property
    def circular(self) -> bool:
        return self._held.allowed.circular

    @property
    def either_strand(self) -> bool:
        return self._held.allowed.either_strand

    @property
    def match(self) -> str:
        return self._held.match

    @property
    def contain(self) -> tuple[Pattern, ...]:
        return self._held.constraints.contain

    @property
    def avoid(self) -> tuple[Pattern, ...]:
        return self._held.constraints.avoid

    @property
    def max_gap(self) -> int | tuple[Limit, ...] | None:
        """It is one number where that holds everywhere, and otherwise has one entry a sequence."""
        return self._held.constraints.max_gap
