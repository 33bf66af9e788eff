"""Two genomes as the pairs of their chromosomes."""

import os
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, count

from lcs2dimacs._basics.errors import InputError
from lcs2dimacs._basics.files import PathName
from lcs2dimacs._basics.text import printable
from lcs2dimacs._input.loading import open_sources
from lcs2dimacs._input.reading import Reading, distinct_names, refusal
from lcs2dimacs._input.selection import Selection
from lcs2dimacs._model.collection import Collection
from lcs2dimacs._model.features import CHROMOSOMES
from lcs2dimacs._model.frozen import FrozenInstance
from lcs2dimacs._problems.base import Letter

_Genome = list[tuple[str, Sequence[Letter]]]  # its chromosomes, each with its name


class ChromosomePairs:
    """A genome is a gene order, or else all the records of one file."""

    def __init__(self, reading: Reading, paths: Sequence[PathName]) -> None:
        reading.require_route(CHROMOSOMES)
        reading = replace(reading, either_strand=True)
        selection = reading.selection(open_sources(paths), len(paths))
        # Genes are named once for the whole genomes, so that all pairs agree on them.
        whole = reading.collection(selection, paths)
        names, genomes = zip(*_genomes(selection, whole), strict=True)
        self.names = distinct_names(list(names))
        sequences = tuple(letters for genome in genomes for _, letters in genome)
        owners = (name for name, genome in zip(self.names, genomes, strict=True) for _ in genome)
        self.collection = whole._replace(
            sequences=sequences, names=tuple(owners), arcs=((),) * len(sequences)
        )
        # Each genome maps the names of its chromosomes to their numbers in the collection.
        self.numbers = [
            dict(zip(distinct_names([name for name, _ in genome]), count(first)))
            for genome, first in zip(genomes, (0, len(genomes[0])), strict=True)
        ]

    def letters(self, side: int, name: str) -> Sequence[Letter]:
        return self.collection.sequences[self.numbers[side][name]]

    def instance(self, first: str, second: str) -> FrozenInstance:
        for genome, name, known in zip(self.names, (first, second), self.numbers, strict=True):
            if name not in known:
                raise InputError(f"{genome} has no chromosome {printable(name, 50)!r}")
        return self.collection.pair(self.numbers[0][first], self.numbers[1][second])


def _genomes(selection: Selection, whole: Collection) -> list[tuple[str, _Genome]]:
    genomes: list[tuple[str, _Genome]] = []
    if len(selection.records) == 2:
        for name, letters, loci in zip(
            whole.names, whole.sequences, whole.provenance.loci, strict=True
        ):
            sizes = loci.chromosomes if loci else ((name, len(letters)),)
            spans = zip(sizes, accumulate(size for _, size in sizes), strict=True)
            genomes.append(
                (
                    name,
                    [(chromosome, letters[end - size : end]) for (chromosome, size), end in spans],
                )
            )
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
    return [
        (os.path.basename(selection.reports[at].input), genome) for at, genome in by_input.items()
    ]
