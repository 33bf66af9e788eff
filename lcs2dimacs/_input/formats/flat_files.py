"""Collections that Biopython reads a record at a time: FASTQ, GenBank, EMBL, UniProt and PIR."""

import re
from collections.abc import Iterator
from itertools import chain, repeat
from typing import Any

from lcs2dimacs._input.formats import loci
from lcs2dimacs._input.formats.biopython import Feed, lines_from
from lcs2dimacs._input.formats.genomes import genome_of, genomes_among
from lcs2dimacs._input.formats.molecules import checked_molecule
from lcs2dimacs._input.record import Record
from lcs2dimacs._input.shapes import looks_like_data
from lcs2dimacs._input.source import Line, Source

FASTQ_START = re.compile("@")
PIR_START = re.compile(r">(P1|F1|DL|DC|RL|RC|N3|N1|D1|XX);")
GENBANK_START = re.compile(r"LOCUS\s+\S")
EMBL_START = re.compile(r"ID\s+\S")

_FEATURE_START = re.compile(r"(FT|  )   \S")
_QUALIFIER_COLUMN = 21
_RUN_TOGETHER = re.compile(r"^(LOCUS\s+\S+) bp")  # Prokka leaves no blank after a long name
_WHOLE_GENOME = re.compile(r"(?!.*\b(chromosome|plasmid|segment)\b).*\bcomplete (\w+ )?genome")


def read_fastq(source: Source) -> Iterator[Record]:
    from Bio.SeqIO.QualityIO import FastqGeneralIterator

    feed = Feed(source, "FASTQ", lines_from(source, FASTQ_START))
    for index, (title, row, _) in enumerate(feed.parsed(FastqGeneralIterator)):
        name = (title.split(maxsplit=1) or [f"s{index + 1}"])[0]
        wanted = source.request.wants(index, name)
        yield checked_molecule(source, name, row) if wanted else Record.unwanted(name)


def read_pir(source: Source) -> Iterator[Record]:
    from Bio.SeqIO.PirIO import PirIterator

    def lines() -> Iterator[Line]:
        number, last = 1, "*"
        for number, line in lines_from(source, PIR_START):
            if last.startswith(">") and looks_like_data(line) and " " not in line:
                source.warn("this line was taken for the description that PIR demands", number)
            yield number, line
            last = line or last.lstrip(">")
        if not last.endswith("*"):
            source.fail(number, "the last sequence does not end in '*'; is the file cut off?")

    for entry in Feed(source, "PIR", lines()).parsed(PirIterator):
        yield checked_molecule(source, entry.id, str(entry.seq))


def read_genbank(source: Source) -> Iterator[Record]:
    from Bio.GenBank.Scanner import GenBankScanner

    return _read_annotated(source, "GenBank", _entries(source, GENBANK_START), GenBankScanner())


def read_embl(source: Source) -> Iterator[Record]:
    from Bio.GenBank.Scanner import EmblScanner

    return _read_annotated(source, "EMBL", _entries(source, EMBL_START), EmblScanner())


def read_uniprot(source: Source) -> Iterator[Record]:
    from Bio import SwissProt

    for entry in Feed(source, "UniProt text", _entries(source, EMBL_START)).watched(
        SwissProt.parse
    ):
        if len(entry.sequence) != entry.sequence_length:
            source.fail(1, f"{entry.entry_name} does not have its declared length")
        yield checked_molecule(source, entry.entry_name, entry.sequence)


def _entries(source: Source, start: re.Pattern[str]) -> Iterator[Line]:
    """The lines from each start to its '//'. Biopython would skip others without a word."""
    inside, number = False, 1
    for number, line in lines_from(source, start):
        inside = inside or bool(start.match(line))
        if inside and line:
            # Editors strip the blanks that the parsers expect after a bare keyword.
            yield number, line if line == "//" else line.ljust(len("ORIGIN      "))
        elif not line.startswith("#"):
            source.pass_over(number, line)
        inside = inside and line != "//"
    if inside:
        source.fail(number, "the last record does not end in '//'; is the file cut off?")


def _read_annotated(
    source: Source, title: str, lines: Iterator[Line], scanner: Any
) -> Iterator[Record]:
    request = source.request
    feature_lines: list[int] = []
    feed = Feed(source, title, _annotation_alone(lines, feature_lines) if request.genes else lines)
    entries = feed.watched(lambda file: scanner.parse_records(file, do_features=request.genes))
    if not request.genes:
        for entry in entries:
            if not entry.seq.defined:
                source.fail(
                    feed.number,
                    f"{_name(entry)} has no sequence, only its annotation; --genes reads that",
                )
            record = checked_molecule(source, _name(entry), str(entry.seq))
            yield record._replace(is_circular=_is_circular(entry))
    elif request.company and not request.choosing:
        chromosomes = [_chromosome(source, entry, feature_lines) for entry in entries]
        genomes = genomes_among(chromosomes) or [chromosomes]
        for genome in genomes:
            name = genome[0].name if len(genome) == 1 else genome[0].organism or source.stem
            yield genome_of(source, name, genome)
    else:
        for index, entry in enumerate(entries):
            if request.wants(index, name := _name(entry)):
                yield genome_of(source, name, [_chromosome(source, entry, feature_lines)])
            else:
                yield Record.unwanted(name)
            feature_lines.clear()


def _annotation_alone(lines: Iterator[Line], feature_lines: list[int]) -> Iterator[Line]:
    """Without the bases and translations, which are most of a file. Notes where features begin."""
    in_table = in_sequence = in_translation = False
    for number, line in lines:
        if line == "//":
            in_table = in_sequence = False
        elif in_sequence:
            continue
        elif in_translation or line.startswith('/translation="', _QUALIFIER_COLUMN):
            # A line with anything before the qualifiers' column is no part of it.
            if not line[2:_QUALIFIER_COLUMN].strip():
                in_translation = not line.rstrip().endswith('"')
                continue
            in_translation = False
        if in_table and _FEATURE_START.match(line):
            feature_lines.append(number)
        in_table = in_table or line.startswith(("FEATURES", "FH"))
        in_sequence = line.startswith(("ORIGIN", "SQ   "))
        yield number, _RUN_TOGETHER.sub(r"\1 0 bp", line) if line.startswith("LOCUS") else line


def _name(entry: Any) -> str:
    return str(entry.name if entry.id in ("", "<unknown id>") else entry.id)


def _is_circular(entry: Any) -> bool:
    return bool(entry.annotations.get("topology") == "circular")


def _chromosome(source: Source, entry: Any, feature_lines: list[int]) -> loci.Chromosome:
    chromosome = loci.Chromosome(_name(entry))
    chromosome.is_circular = _is_circular(entry)
    chromosome.is_whole_genome = bool(_WHOLE_GENOME.match(entry.description))
    chromosome.organism = entry.annotations.get("organism", "").strip(". ")
    for feature, line in zip(entry.features, chain(feature_lines, repeat(1)), strict=False):
        qualifiers = {
            key: values[0] for key, values in feature.qualifiers.items() if values and values[0]
        }
        if feature.type == "source":
            chromosome.strain = qualifiers.get("strain", "")
        if loci.level_of(feature.type) in (None, loci.EXON):
            continue
        try:
            # A part may lie in another record.
            parts = [part for part in feature.location.parts if not part.ref]
            spans = [(int(part.start) + 1, int(part.end)) for part in parts]
        except (AttributeError, TypeError):
            source.fail(line, f"this {feature.type} has no clear location")
        if spans:
            strand = {1: "+", -1: "-"}.get(feature.location.strand, ".")
            chromosome.add(loci.Feature(feature.type, strand, spans, qualifiers))
    feature_lines.clear()
    return chromosome
