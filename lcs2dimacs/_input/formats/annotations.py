"""Gene orders from where genes lie: BED, GFF3 and GTF. flat_files.py adds GenBank and EMBL."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple
from urllib.parse import unquote

from lcs2dimacs._input.record import Record
from lcs2dimacs._input.source import Source
from lcs2dimacs._model.instance import Loci

GFF_ROW = re.compile(
    r"([^\t]+)\t[^\t]*\t([^\t]+)\t([0-9]{1,12})\t[0-9]{1,12}\t[^\t]*\t([+.?-])\t[.012]\t(.*)"
)
BED_ROW = re.compile(r"(\S+)\s+([0-9]{1,12})\s+([0-9]{1,12})(?:\s+(.*))?")
BED_HEADER = re.compile(r"(track|browser)\s|(chr\w*|seq\w*)\s+(chrom)?start\s", re.IGNORECASE)
_ATTRIBUTE = re.compile(r'(\w+)(?:=([^;]*)| +"([^"]*)")')

# The first kind of feature that a file has stands for its genes.
_KINDS = (
    {"gene", "ncRNA_gene", "protein_coding_gene"},
    {"mRNA", "transcript", "tRNA", "rRNA", "CDS"},
)
_NAME_KEYS = ("gene", "gene_name", "Name")
# These differ from one genome to the next, or agree by mere chance.
_IDENTIFIER_KEYS = ("locus_tag", "gene_id", "Parent", "ID", "product")


class Gene(NamedTuple):
    chromosome: str
    start: int
    strand: str
    name: str


def gene_order(source: Source, name: str, genes: Iterable[Gene]) -> Record:
    """Chromosomes keep the order of the file, and their genes are put in order of position."""
    on_each: dict[str, list[Gene]] = defaultdict(list)
    for gene in genes:
        on_each[gene.chromosome].append(gene)
    if not on_each:
        source.fail(1, f"{name} has no gene features")
    if len(on_each) > 1:
        source.note("chromosomes joined in file order")
    ordered = [gene for own in on_each.values() for gene in sorted(own, key=lambda at: at.start)]
    letters = tuple("-" * (gene.strand == "-") + gene.name for gene in ordered)
    chromosomes = tuple((chromosome, len(own)) for chromosome, own in on_each.items())
    strands = "".join(gene.strand if gene.strand in ("+", "-") else "." for gene in ordered)
    return Record(name, letters, "genes", loci=Loci(chromosomes, strands))


class Features:
    """Collects the features of one genome, and picks its genes from them."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._by_kind: list[list[tuple[Gene, bool]]] = [[] for _ in _KINDS]

    def may_use(self, kind: str) -> bool:
        return kind in _KINDS[0] or (kind in _KINDS[1] and not self._by_kind[0])

    def add(self, kind: str, place: tuple[str, int, str], attributes: Mapping[str, str]) -> None:
        name = next(filter(None, map(attributes.get, _NAME_KEYS)), "")
        identifier = next(filter(None, map(attributes.get, _IDENTIFIER_KEYS)), "")
        gene = Gene(*place, name or identifier or f"{self._source.stem}:{place[0]}:{place[1]}")
        own = self._by_kind[kind not in _KINDS[0]]
        # The exons or transcripts of one gene follow one another.
        if kind in _KINDS[0] or not own or own[-1][0].name != gene.name:
            own.append((gene, bool(name) and name != attributes.get("locus_tag")))

    def record(self, name: str) -> Record:
        source, found = self._source, self._by_kind[0] or self._by_kind[1]
        source.note("gene features" if self._by_kind[0] else "CDS and RNA features")
        unnamed = sum(not named for _, named in found)
        if 2 * unnamed > len(found):
            source.doubt(
                f"{unnamed:,} of {len(found):,} genes have no name and go by their identifiers, "
                "which seldom say what is homologous; give the families as gene names, or as BED"
            )
        elif unnamed:
            source.note("genes without a name go by their identifiers")
        return gene_order(source, name, (gene for gene, _ in found))


def read_gff(source: Source) -> list[Record]:
    features, begun = Features(source), False
    for number, line in source.lines(comments=()):
        if line.startswith(("##FASTA", ">")):
            source.note("sequences left out")
            break
        if row := GFF_ROW.fullmatch(line):
            begun = True
            if features.may_use(row[2]):
                pairs = _ATTRIBUTE.findall(row[5])
                attributes = {key: unquote(plain or quoted).strip() for key, plain, quoted in pairs}
                features.add(row[2], (row[1], int(row[3]), row[4]), attributes)
        elif not line.startswith("#") and (begun or line.count("\t") > 2):
            source.fail(number, "expected nine columns, parted by tabs; is the file cut off?")
        elif not line.startswith("#"):
            source.pass_over(number, line)
    return [features.record(source.stem)]


def read_bed(source: Source) -> list[Record]:
    genes: list[Gene] = []
    for number, line in source.lines():
        if not (row := BED_ROW.fullmatch(line)):
            if genes and not BED_HEADER.match(line):
                source.fail(number, "expected a chromosome, a start, an end and a gene's name")
            source.pass_over(number, line)
            continue
        name, *others = (row[4] or "").split("\t" if "\t" in line else None) or [""]
        if name.strip() in ("", "."):
            source.fail(number, "this BED row has no gene name in its fourth column")
        strand = next((cell for cell in others[:2] if cell in ("+", "-")), ".")
        genes.append(Gene(row[1], int(row[2]), strand, name.strip()))
    return [gene_order(source, source.stem, genes)]
