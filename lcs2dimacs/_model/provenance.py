"""Where an instance came from. None of this bears on its solutions."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from lcs2dimacs._problems.base import Letter


class ReadingReport(NamedTuple):
    """How one input was read."""

    input: str
    format: str
    notes: tuple[str, ...] = ()  # what is certain, but changed what is compared
    warnings: tuple[str, ...] = ()
    contain: tuple[str, ...] = ()  # the patterns that it holds, as it spells them
    avoid: tuple[str, ...] = ()

    def recorded(self) -> dict[str, Any]:
        return {"input": self.input, "format": self.format, "notes": list(self.notes)}


class Loci(NamedTuple):
    """Where the genes of a gene order lie."""

    chromosomes: tuple[tuple[str, int], ...]  # each with its number of genes
    strands: str  # '+', '-' or '.' for each gene

    def chromosome_of_each(self) -> list[str]:
        return [name for name, count in self.chromosomes for _ in range(count)]


class Provenance(NamedTuple):
    inputs: tuple[str, ...] = ()
    # A saved result holds these options, so that it can be checked against the same reading.
    reading: Mapping[str, Any] = {}
    reports: tuple[ReadingReport, ...] = ()
    warnings: tuple[str, ...] = ()
    matching_notes: tuple[str, ...] = ()  # on which genes match
    # The last two have an entry for each sequence, or are empty.
    loci: tuple[Loci | None, ...] = ()
    # Where names of genes were equated or set apart, these are the letters as the files spell them.
    as_spelled: tuple[Sequence[Letter], ...] = ()

    @property
    def files(self) -> list[str]:
        """Lists every file that was read, since no output may replace one."""
        return [*self.inputs, *filter(None, [self.reading.get("families")])]
