"""Two genomes as the pairs of their chromosomes."""

import os
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate

from lcs2dimacs._basics.errors import InputError
from lcs2dimacs._basics.files import PathName
from lcs2dimacs._basics.text import printable
from lcs2dimacs._input.loading import open_sources
from lcs2dimacs._input.reading import Reading, distinct_names, refusal
from lcs2dimacs._input.selection import Selection
from lcs2dimacs._model.instance import Instance
from lcs2dimacs._model.orientation import reversal_of
from lcs2dimacs._problems.base import Letter

_Genome = list[tuple[str, Sequence[Letter]]]  # its chromosomes, each with its name


class ChromosomePairs:
    """A genome is a gene order, or else all the records of one file."""

    def __init__(self, reading: Reading, paths: Sequence[PathName]) -> None:
        reading.refuse_constraints("--by-chromosome")
        self._reading = reading = replace(reading, either_strand=True)
        self._inputs = tuple(os.fspath(path) for path in paths)
        selection = reading.selection(open_sources(paths), len(paths))
        # Genes are named once for the whole genomes, so that all pairs agree on them.
        self.whole, self._problem = reading.collection_of(selection)
        self._reversal = reading.reversal(selection.records) or reversal_of(self.whole.sequences)
        names, genomes = zip(*_genomes(selection, self.whole), strict=True)
        self.names = distinct_names(list(names))
        self.chromosomes = [
            dict(
                zip(distinct_names([name for name, _ in own]), (one for _, one in own), strict=True)
            )
            for own in genomes
        ]

    def instance(self, *names: str) -> Instance:
        """Of one chromosome of each genome."""
        for genome, name, known in zip(self.names, names, self.chromosomes, strict=True):
            if name not in known:
                raise InputError(f"{genome} has no chromosome {printable(name, 50)!r}")
        sequences = [known[name] for name, known in zip(names, self.chromosomes, strict=True)]
        instance = Instance(sequences, self._problem, names=self.names)
        instance._allow_orientations(self._reading.circular, True, self._reversal)
        instance._inputs, instance._reading = self._inputs, self._reading.saved()
        instance._reports, instance._warnings = self.whole._reports, self.whole._warnings
        instance._matching_notes = self.whole._matching_notes
        return instance


def _genomes(selection: Selection, whole: Instance) -> list[tuple[str, _Genome]]:
    genomes: list[tuple[str, _Genome]] = []
    if len(selection.records) == 2:
        for name, letters, loci in zip(whole.names, whole.sequences, whole._loci, strict=True):
            sizes = loci.chromosomes if loci else ((name, len(letters)),)
            spans = zip(sizes, accumulate(size for _, size in sizes), strict=True)
            genomes.append((name, [(own, letters[end - size : end]) for (own, size), end in spans]))
        return genomes
    by_input: dict[int, _Genome] = {}
    for (record, at), letters in zip(selection.numbered.values(), whole.sequences, strict=False):
        by_input.setdefault(at, []).append((printable(record.name), letters))
    is_repeated = len(selection.numbered) < len(selection.records)
    if len(by_input) != 2 or is_repeated or not isinstance(whole.sequences[0], str):
        raise refusal(
            selection,
            f"--by-chromosome compares two genomes, and there are {len(selection.records)} "
            f"records. Choose with --select, by name or number: {selection.listing}",
        )
    return [(os.path.basename(selection.reports[at].input), own) for at, own in by_input.items()]
