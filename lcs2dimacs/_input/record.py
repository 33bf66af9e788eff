"""What reading a file yields."""

from typing import Literal, NamedTuple

from lcs2dimacs._model.provenance import Loci
from lcs2dimacs._problems.base import Arc


class Gene(NamedTuple):
    spelling: str  # of its name in the file; empty if it has none
    name: str  # the same for all its synonyms
    codons: str = ""  # of a tRNA for leucine or serine: which of the two families, "1" or "2"
    anticodon: str = ""
    identifiers: tuple[str, ...] = ()  # by which a table of families may know it


class Record(NamedTuple):
    """One sequence of a file, with its letters as the file spells them."""

    name: str
    letters: str | tuple[str, ...]
    kind: Literal["molecule", "genes", "text"]
    arcs: tuple[Arc, ...] | None = None  # 1-based; None if the format has no structure
    label: str = ""  # what tells it from other structures of its sequence
    loci: Loci | None = None
    unread: int = 0  # the length of a record that is too long to build; it has no letters
    gaps: tuple[int, ...] | None = None  # how many letters may be skipped before each
    genes: tuple[Gene, ...] = ()  # where an annotation says more of them than their letters do
    is_circular: bool = False  # by the file's word
    origin: str = ""  # the stem of its file's name

    @classmethod
    def unwanted(cls, name: str) -> "Record":
        """Keeps the place of a record that no one asked for."""
        return cls(name, "", "molecule")

    @property
    def length(self) -> int:
        return self.unread or len(self.letters)
