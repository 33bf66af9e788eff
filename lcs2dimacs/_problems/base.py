"""What the rest of the code may know of a problem variant."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import Protocol

from lcs2dimacs import _core
from lcs2dimacs._basics.errors import InputError

Letter = str | int
Arc = tuple[int, int]
Match = Sequence[int]


class Sequences(Protocol):
    """What a rule may look at in an instance."""

    names: tuple[str, ...]
    sequences: tuple[Sequence[Letter], ...]
    arcs: tuple[tuple[Arc, ...], ...]


class Problem(ABC):
    name: str
    title: str
    core: _core.Variant  # its search, first bound and conflict rule
    takes_two_only = True
    takes_constraints = False
    solves_pairs_directly = False  # with no branching, so their sizes bound the time
    uses_arcs = False
    compares_genes = False  # so an annotated genome is read as its genes
    # Which form of UB1 the paper's reduction uses beside UB2.
    letter_bound = _core.LetterBound.none
    checked_rule: _core.CheckedRule | None = None  # if its bounds have certificates

    def require_sequence_count(self, count: int) -> None:
        if count < 2 or (count > 2 and self.takes_two_only):
            wanted = "two" if self.takes_two_only else "two or more"
            raise InputError(f"{self.name} takes {wanted} sequences, not {count}")

    @abstractmethod
    def check_rule(
        self, instance: Sequences, matches: Iterable[Match], letters: Sequence[Letter]
    ) -> None:
        """Raises InvalidSolutionError if a common subsequence breaks the variant's own rule.

        `matches` can be gone through more than once.
        This is plain Python from the definition, and shares no logic with `core`, on purpose.
        """
