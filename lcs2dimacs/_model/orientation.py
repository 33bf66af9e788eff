"""Rings and strands: the ways in which a sequence may be read beside the first."""

from collections import Counter
from collections.abc import Sequence
from typing import Literal, NamedTuple

from lcs2dimacs._problems.base import Letter

# What happens to the letters of a sequence that is read backwards.
Reversal = Literal["complement", "signs", "nothing"]

_BASES, _PARTNERS = "ACGTURYKMBDHVSWN", "TGCAAYRMKVHDBSWN"  # IUPAC's codes
_SAMPLE = 10_000  # letters of a sequence, to tell bases from text
_MOST_AMBIGUOUS = 0.1  # of the letters of bases, unless they are plainly IUPAC's


class Orientation(NamedTuple):
    """A sequence is read from the 1-based `start`, in one direction and around its end."""

    start: int = 1
    reversed: bool = False

    def position(self, rank: int, length: int) -> int:
        """Returns the position of the letter that is read in this 1-based place."""
        step = -1 if self.reversed else 1
        return (self.start - 1 + step * (rank - 1)) % length + 1


class AllowedOrientations(NamedTuple):
    circular: bool = False
    either_strand: bool = False
    reversal: Reversal = "nothing"

    def __bool__(self) -> bool:
        return self.circular or self.either_strand

    def flags(self) -> list[str]:
        return ["--circular"] * self.circular + ["--either-strand"] * self.either_strand


AS_WRITTEN = AllowedOrientations()


def allowed_orientations(
    circular: bool, either_strand: bool, sequences: Sequence[Sequence[Letter]]
) -> AllowedOrientations:
    reversal = reversal_of(sequences) if either_strand else "nothing"
    return AllowedOrientations(bool(circular), bool(either_strand), reversal)


def reversal_of(sequences: Sequence[Sequence[Letter]]) -> Reversal:
    """Genes of which none has a sign are taken to be unsigned."""
    samples = [letter for sequence in sequences for letter in sequence[:_SAMPLE]]
    if all(isinstance(letter, str) and len(letter) == 1 for letter in set(samples)):
        counts = Counter("".join(map(str, samples)).upper())
        others = counts.total() - sum(counts[base] for base in "ACGTUN")
        is_iupac = set("ACG") <= counts.keys() <= set(_BASES) and 2 * others < counts.total()
        return "complement" if is_iupac or others <= _MOST_AMBIGUOUS * counts.total() else "nothing"
    has_signs = any(str(letter).startswith(("-", "+")) for letter in set().union(*sequences))
    return "signs" if has_signs else "nothing"


def other_strand(sequences: Sequence[Sequence[Letter]], reversal: Reversal) -> Sequence[Letter]:
    """The second sequence, read backwards."""
    first, second = sequences
    if reversal == "nothing":
        return second[::-1]
    if reversal == "signs":
        letters = set(first).union(second)
        opposite = {letter: _with_other_sign(letter, letters) for letter in letters}
    else:
        partners = _PARTNERS.replace("T", "U") if _is_rna(second, first) else _PARTNERS
        opposite = dict(zip(_BASES + _BASES.lower(), partners + partners.lower(), strict=True))
    if isinstance(second, str):
        return second[::-1].translate({ord(str(base)): str(opposite[base]) for base in opposite})
    return tuple(opposite.get(letter, letter) for letter in reversed(second))


def _is_rna(*sequences: Sequence[Letter]) -> bool:
    """By the first of these that has T or U."""
    for sequence in sequences:
        if found := {base for base in "TtUu" if base in sequence}:
            return found <= {"U", "u"}
    return False


def _with_other_sign(gene: Letter, known: set[Letter]) -> Letter:
    if gene in (0, "-0"):  # a file can tell these two apart, and a list of integers cannot
        return "-0" if gene == 0 and "-0" in known else 0
    if isinstance(gene, int):
        return -gene
    if not gene.startswith("-"):
        return "-" + gene.removeprefix("+")
    return "+" + gene[1:] if "+" + gene[1:] in known else gene[1:]
