"""What the rest of the code may know of a problem variant."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import Protocol

from lcs2dimacs import _core

Letter = str | int
Arc = tuple[int, int]
Match = Sequence[int]


class Sequences(Protocol):
    """What a rule may look at in an instance."""

    @property
    def names(self) -> tuple[str, ...]: ...

    @property
    def arcs(self) -> tuple[tuple[Arc, ...], ...]: ...


class Problem(ABC):
    name: str
    title: str
    core: _core.Variant  # its search, first bound and conflict rule
    takes_collections = False  # whole, without being told to
    takes_constraints = False
    solves_pairs_directly = False  # with no branching, so their sizes bound the time
    uses_arcs = False
    forbids_repeats = False  # so the matches of one letter all conflict
    compares_genes = False  # so an annotated genome is read as its genes
    # Which form of UB1 the paper's reduction uses beside UB2.
    letter_bound = _core.LetterBound.none
    checked_rule: _core.CheckedRule | None = None  # if its bounds have certificates

    @abstractmethod
    def check_rule(
        self, instance: Sequences, matches: Iterable[Match], letters: Sequence[Letter]
    ) -> None:
        """Raises InvalidSolutionError if a common subsequence breaks the variant's own rule.

        `matches` can be gone through more than once.
        This is plain Python from the definition, and shares no logic with `core`, on purpose.
        """
