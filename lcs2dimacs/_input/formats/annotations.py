"""Gene orders from where genes lie: GFF3, GTF, NCBI's feature table, BED and MCScanX's columns.

flat_files.py adds GenBank and EMBL.
"""

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple
from urllib.parse import unquote

from lcs2dimacs._basics.text import printable
from lcs2dimacs._input.formats import loci
from lcs2dimacs._input.formats.genomes import gene_order, genome_of, genomes_among
from lcs2dimacs._input.formats.loci import Chromosome, Feature
from lcs2dimacs._input.record import Record
from lcs2dimacs._input.source import Source

_POSITION = "[0-9]{1,12}"
GFF_ROW = re.compile(
    rf"([^\t]+)\t[^\t]*\t([^\t]+)\t({_POSITION})\t({_POSITION})\t[^\t]*\t([+.?-])\t[.012](?:\t(.*))?"
)
BED_ROW = re.compile(rf"(\S+)\s+({_POSITION})\s+({_POSITION})(?:\s+(.*))?")
BED_HEADER = re.compile(r"(track|browser)\s|(chr\w*|seq\w*)\s+(chrom)?start\s", re.IGNORECASE)
MCSCANX_ROW = re.compile(rf"(\S+)\s+(\S+)\s+({_POSITION})\s+({_POSITION})")
TABLE_START = re.compile(r">\s*Features?\b\s*(\S*)", re.IGNORECASE)
TABLE_SPAN = re.compile(rf"[<>]?({_POSITION})\^?\s+[<>]?({_POSITION})(?:\s+(\S+))?")

_ATTRIBUTE = re.compile(r'\s*([^\s;=]+)(?:\s*=\s*|\s+)(?:"([^"]*)")?([^;]*)')
_OWNER = re.compile(r'(?:^|;)\s*(Parent|gene_id)(?:=| +")([^;"]*)')
_GFF_COLUMNS = {
    3: ("start", _POSITION),
    4: ("end", _POSITION),
    6: ("strand", "[+.?-]"),
    7: ("phase", "[.012]"),
}
_ORIGIN_OF_REPLICATION = re.compile(r"O[HL](_[0-9]+|-[a-z])*")  # MITOS lists these among the genes
_NO_SPECIES = ("ch", "sc", "co", "ct", "un")  # chr1, scaffold1, and so on


class _Chromosomes(dict[str, Chromosome]):
    def __missing__(self, name: str) -> Chromosome:
        return self.setdefault(name, Chromosome(name))

    def records(self, source: Source) -> list[Record]:
        genomes = genomes_among(list(self.values())) or [[]]
        names = [genome[0].name for genome in genomes] if len(genomes) > 1 else [source.stem]
        return [genome_of(source, *named) for named in zip(names, genomes, strict=True)]


def read_gff(source: Source) -> list[Record]:
    chromosomes = _Chromosomes()
    for number, line in source.lines(comments=()):
        if line.startswith(("##FASTA", ">")):
            source.note("sequences left out")
            break
        if row := GFF_ROW.fullmatch(line):
            _add_row(source, number, chromosomes[row[1]], row)
        elif line.startswith("#") or BED_HEADER.match(line):
            continue
        elif chromosomes or line.count("\t") > 2:
            source.fail(number, _fault_of_row(line.split("\t")))
        else:
            source.pass_over(number, line)
    return chromosomes.records(source)


def _add_row(source: Source, number: int, chromosome: Chromosome, row: re.Match[str]) -> None:
    kind, span, attributes = row[2], (int(row[3]), int(row[4])), row[6] or ""
    if (level := loci.level_of(kind)) is None:
        chromosome.is_circular |= "is_circular=true" in attributes.lower()
        return
    if span[0] > span[1]:
        source.fail(number, f"this {kind} starts at {span[0]}, after its end at {span[1]}")
    # Most rows are exons of genes that are known by then.
    owner = _OWNER.search(attributes) if level == loci.EXON else None
    if owner and chromosome.has_owner(owner[1], owner[2]):
        return
    qualifiers = {
        key: value
        for key, quoted, plain in _ATTRIBUTE.findall(attributes)
        if key in loci.KEYS and (value := unquote(quoted or plain).strip())
    }
    chromosome.add(Feature(kind, row[5].replace("?", "."), [span], qualifiers))


def _fault_of_row(cells: list[str]) -> str:
    for column, (title, pattern) in _GFF_COLUMNS.items() if len(cells) >= 8 else ():
        if not re.fullmatch(pattern, cells[column]):
            return f"{printable(cells[column], 30)!r}, in column {column + 1}, is no {title}"
    return "expected nine columns, parted by tabs; is the file cut off?"


def read_feature_table(source: Source) -> list[Record]:
    chromosomes = _Chromosomes()
    features: list[tuple[Chromosome, Feature]] = []
    chromosome = feature = None
    offset = 0
    for number, line in source.lines():
        if start := TABLE_START.match(line):
            chromosome, feature, offset = chromosomes[start[1]], None, 0
        elif not chromosome:
            source.pass_over(number, line)
        elif span := TABLE_SPAN.fullmatch(line):
            ends = offset + int(span[1]), offset + int(span[2])
            strand = "-" if ends[0] > ends[1] else "+"
            if span[3]:
                features.append((chromosome, feature := Feature(span[3], strand, [], {})))
            elif not feature:
                source.fail(number, "this interval has no feature key, and follows no feature")
            feature.spans.append((min(ends), max(ends)))
            feature.strand = strand if feature.strand == strand or ends[0] == ends[1] else "."
        elif feature and re.match(r"[A-Za-z]\w*(\s|$)", line) and not _has_span(line):
            key, *value = line.split(maxsplit=1)
            if value and key in loci.KEYS:
                feature.qualifiers.setdefault(key, value[0])
        elif moved := re.fullmatch(rf"\[offset=(-?{_POSITION})\]", line):
            offset = int(moved[1])
        else:
            source.fail(number, "expected a start, an end and a feature key, or a qualifier")
    for chromosome, feature in features:
        if loci.level_of(feature.kind) not in (None, loci.EXON):
            chromosome.add(feature)
    return chromosomes.records(source)


def _has_span(line: str) -> bool:
    """Tells whether a feature whose start is no number still has a span."""
    return bool(re.fullmatch(rf"\S+\t[<>]?{_POSITION}\t\S+", line))


class _Place(NamedTuple):
    chromosome: str
    start: int
    end: int
    strand: str
    name: str


def _in_order(source: Source, name: str, places: Iterable[_Place]) -> Record:
    """Chromosomes keep the order of the file, and their genes are put in order of position."""
    on_each: dict[str, list[_Place]] = defaultdict(list)
    for place in dict.fromkeys(places):
        on_each[place.chromosome].append(place)
    if not on_each:
        source.fail(1, f"{name} has no gene features")
    ordered = [
        place for places in on_each.values() for place in sorted(places, key=lambda at: at.start)
    ]
    labels, strands = [place.name for place in ordered], [place.strand for place in ordered]
    sizes = tuple((chromosome, len(places)) for chromosome, places in on_each.items())
    return gene_order(source, name, labels, strands, sizes)


def read_bed(source: Source) -> list[Record]:
    places: list[_Place] = []
    for number, line in source.lines():
        if not (row := BED_ROW.fullmatch(line)):
            if places and not BED_HEADER.match(line):
                source.fail(number, "expected a chromosome, a start, an end and a gene's name")
            source.pass_over(number, line)
            continue
        name, *others = (row[4] or "").split("\t" if "\t" in line else None) or [""]
        if (name := name.strip()) in ("", "."):
            source.fail(number, "this BED row has no gene name in its fourth column")
        if int(row[2]) > int(row[3]):
            source.fail(number, f"this row starts at {row[2]}, after its end at {row[3]}")
        strand = next((cell for cell in others[:2] if cell in ("+", "-")), ".")
        if _ORIGIN_OF_REPLICATION.fullmatch(name):
            source.note("origins of replication left out")
        else:
            places.append(_Place(row[1], int(row[2]), int(row[3]), strand, name))
    return [_in_order(source, source.stem, places)]


def read_mcscanx(source: Source) -> list[Record]:
    """Its chromosomes begin with two letters for their species, which part a file that is alone."""
    species: dict[str, list[_Place]] = defaultdict(list)
    places = []
    for number, line in source.lines():
        if row := MCSCANX_ROW.fullmatch(line):
            start, end = sorted((int(row[3]), int(row[4])))
            places.append(_Place(row[1], start, end, ".", row[2]))
            species[row[1][:2]].append(places[-1])
        elif places:
            source.fail(number, "expected a chromosome, a gene, a start and an end")
        else:
            source.pass_over(number, line)
    are_species = all(prefix.isalpha() and prefix.lower() not in _NO_SPECIES for prefix in species)
    if len(species) > 1 and are_species and (source.request.choosing or not source.request.company):
        source.note("species told by the first two letters of their chromosomes")
        return [_in_order(source, name, species_places) for name, species_places in species.items()]
    return [_in_order(source, source.stem, places)]
