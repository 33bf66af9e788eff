"""Collections that Biopython reads a record at a time: FASTQ, GenBank, EMBL, UniProt and PIR."""

import re
from collections.abc import Iterator
from typing import Any

from lcs2dimacs._input.formats.annotations import Features
from lcs2dimacs._input.formats.biopython import Feed, lines_from
from lcs2dimacs._input.formats.molecules import checked_molecule
from lcs2dimacs._input.record import Record
from lcs2dimacs._input.shapes import looks_like_data
from lcs2dimacs._input.source import Line, Source

FASTQ_START = re.compile("@")
PIR_START = re.compile(r">(P1|F1|DL|DC|RL|RC|N3|N1|D1|XX);")
GENBANK_START = re.compile(r"LOCUS\s+\S")
EMBL_START = re.compile(r"ID\s+\S")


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
                source.doubt("this line was taken for the description that PIR demands", number)
            yield number, line
            last = line or last.lstrip(">")
        if not last.endswith("*"):
            source.fail(number, "the last sequence does not end in '*'; is the file cut off?")

    for entry in Feed(source, "PIR", lines()).parsed(PirIterator):
        yield checked_molecule(source, entry.id, str(entry.seq))


def read_genbank(source: Source) -> Iterator[Record]:
    from Bio.GenBank.Scanner import GenBankScanner

    return _read_annotated(
        source, Feed(source, "GenBank", _entries(source, GENBANK_START)), GenBankScanner()
    )


def read_embl(source: Source) -> Iterator[Record]:
    from Bio.GenBank.Scanner import EmblScanner

    return _read_annotated(
        source, Feed(source, "EMBL", _entries(source, EMBL_START)), EmblScanner()
    )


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


def _read_annotated(source: Source, feed: Feed, scanner: Any) -> Iterator[Record]:
    request = source.request
    entries = feed.watched(lambda file: scanner.parse_records(file, do_features=request.genes))
    if not request.genes:
        for entry in entries:
            if not entry.seq.defined:
                source.fail(feed.number, f"{_name(entry)} has no sequence, only its annotation")
            yield checked_molecule(source, _name(entry), str(entry.seq))
    elif request.company and not request.choosing:
        yield from _whole_genomes(source, entries)
    else:
        for index, entry in enumerate(entries):
            if not request.wants(index, _name(entry)):
                yield Record.unwanted(_name(entry))
                continue
            _add_genes(source, features := Features(source), entry)
            yield features.record(_name(entry))


def _whole_genomes(source: Source, entries: Iterator[Any]) -> Iterator[Record]:
    """Beside other files, the records of one organism are the chromosomes of one genome."""
    genomes: dict[str, tuple[list[str], Features]] = {}
    for entry in entries:
        organism = entry.annotations.get("organism", "")
        names, features = genomes.setdefault(organism, ([], Features(source)))
        names.append(_name(entry))
        _add_genes(source, features, entry)
    for organism, (names, features) in genomes.items():
        yield features.record(names[0] if len(names) == 1 else organism or source.stem)


def _name(entry: Any) -> str:
    return str(entry.name if entry.id in ("", "<unknown id>") else entry.id)


def _add_genes(source: Source, features: Features, entry: Any) -> None:
    for feature in entry.features:
        if not features.may_use(feature.type):
            continue
        try:
            strand = {1: "+", -1: "-"}.get(feature.location.strand, ".")
            # Not the least position of all: a gene may run across the origin of a circle.
            start = int(feature.location.parts[-1 if strand == "-" else 0].start)
        except (AttributeError, TypeError):
            source.doubt(f"a gene of {_name(entry)} has no clear location, and was left out")
            continue
        attributes = {key: values[0] for key, values in feature.qualifiers.items() if values}
        features.add(feature.type, (_name(entry), start, strand), attributes)
