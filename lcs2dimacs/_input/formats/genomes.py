"""From annotated chromosomes to gene orders: which of them are one genome, and its record."""

from collections.abc import Sequence

from lcs2dimacs._input.formats.loci import GENE, SHARED_KEYS, Chromosome, level_of
from lcs2dimacs._input.genes import names
from lcs2dimacs._input.record import Gene, Record
from lcs2dimacs._input.source import Source
from lcs2dimacs._model.provenance import Loci

_LABEL_KEYS = (*names.NAME_KEYS, *SHARED_KEYS, "Parent", "ID", "product")
_LEAST_REPEATED = 10  # organelle genes, for a record that is no ring to be a genome of its own


def genomes_among(chromosomes: Sequence[Chromosome]) -> list[list[Chromosome]]:
    """Records of one strain are one genome, until one of them is plainly a second."""
    genomes: list[list[Chromosome]] = []
    # For each strain: its latest genome, and the largest record of that.
    latest: dict[tuple[str, str], tuple[list[Chromosome], Chromosome]] = {}
    for chromosome in filter(lambda chromosome: chromosome.loci, chromosomes):
        genome, largest = latest.get((chromosome.organism, chromosome.strain), ([], chromosome))
        if not genome or _is_another_genome(chromosome, largest):
            genomes.append(genome := [])
            largest = chromosome
        genome.append(chromosome)
        largest = max(largest, chromosome, key=lambda one: len(one.loci))
        latest[chromosome.organism, chromosome.strain] = genome, largest
    return genomes


def _is_another_genome(first: Chromosome, second: Chromosome) -> bool:
    if first.is_whole_genome and second.is_whole_genome:
        return True
    shared = first.names & second.names
    if 2 * len(shared) <= max(len(first.names), len(second.names)):
        return False
    # The chromosomes of a polyploid repeat one another too.
    organellar = sum(names.is_organellar(Gene(name, name)) for name in shared)
    return (first.is_circular and second.is_circular) or organellar >= _LEAST_REPEATED


def genome_of(source: Source, name: str, chromosomes: Sequence[Chromosome]) -> Record:
    found = [(chromosome.name, *locus) for chromosome in chromosomes for locus in chromosome.loci]
    if not found:
        source.fail(1, f"{name} has no gene features")
    for is_gene in sorted({level_of(locus.kind) == GENE for _, locus, _ in found}, reverse=True):
        source.note("gene features" if is_gene else "CDS and RNA features")
    labels = [
        next(filter(None, map(locus.qualifiers.get, _LABEL_KEYS)), None)
        or gene.spelling
        or f"{source.stem}:{chromosome}:{locus.start}"
        for chromosome, locus, gene in found
    ]
    strands = [locus.strand for _, locus, _ in found]
    sizes = tuple((chromosome.name, len(chromosome.loci)) for chromosome in chromosomes)
    return gene_order(source, name, labels, strands, sizes)._replace(
        genes=tuple(gene for _, _, gene in found),
        is_circular=any(chromosome.is_circular for chromosome in chromosomes),
    )


def gene_order(
    source: Source,
    name: str,
    labels: Sequence[str],
    strands: Sequence[str],
    sizes: tuple[tuple[str, int], ...],
) -> Record:
    """`sizes` has the number of genes on each chromosome."""
    if len(sizes) > 1:
        source.note("chromosomes joined in file order")
    letters = tuple(
        "-" * (strand == "-") + label for strand, label in zip(strands, labels, strict=True)
    )
    return Record(name, letters, "genes", loci=Loci(sizes, "".join(strands)))
