"""Turns text into records. Each format is a function, listed in READERS.

The readers are imported when they are needed, since that takes longer than most solving.
"""

import importlib
import re
from collections.abc import Iterable, Iterator, Sequence

from lcs2dimacs._basics.errors import TooLargeError
from lcs2dimacs._input.loading import too_large
from lcs2dimacs._input.record import Record
from lcs2dimacs._input.source import MOST_BYTES, Source

# These go through their file once, and so take collections of any size.
_STREAMING: dict[str, str] = {
    "fasta": "fasta.read",
    "arcs": "fasta.read",
    "fastq": "flat_files.read_fastq",
    "genbank": "flat_files.read_genbank",
    "embl": "flat_files.read_embl",
    "uniprot": "flat_files.read_uniprot",
    "pir": "flat_files.read_pir",
    "dot-bracket": "dot_bracket.read",
    "ct": "pair_tables.read_ct",
    "bpseq": "pair_tables.read_bpseq",
    "stockholm": "stockholm.read",
    "table": "tables.read",
    "bed": "annotations.read_bed",
    "gff": "annotations.read_gff",
    "tbl": "annotations.read_feature_table",
    "mcscanx": "annotations.read_mcscanx",
}
READERS: dict[str, str] = {
    **_STREAMING,
    "seq": "fasta.read_seq",
    "raw": "fasta.read_raw",
    "trnascan": "dot_bracket.read_trnascan",
    "clustal": "alignments.read_clustal",
    "phylip": "alignments.read_phylip",
    "phylip-sequential": "alignments.read_phylip",
    "nexus": "alignments.read_nexus",
    "msf": "alignments.read_msf",
    "maf": "alignments.read_maf",
    "grimm": "gene_orders.read",
    "unimog": "gene_orders.read",
    "gene-list": "gene_orders.read_list",
    "benchmark": "benchmark.read",
    "contain-benchmark": "constrained.read_contain",
    "avoid-benchmark": "constrained.read_avoid",
    "gap-benchmark": "constrained.read_gaps",
    "chars": "plain.read_characters",
    "words": "plain.read_words",
    "lines": "plain.read_lines",
}
COMPOSED = ("chars", "words", "lines")  # their accented letters are one character each
_ANNOTATED = ("genbank", "embl")  # these hold both a molecule and its genes
_OF_GENES = ("bed", "gff", "tbl", "mcscanx", "grimm", "unimog", "gene-list")
_OF_TEXT = ("benchmark", *COMPOSED)
_MOST_LINES = 2_000_000  # of the formats that do not stream
_FLAT_FILE, _BEGINNING = re.compile(r"^(LOCUS|ID) ", re.MULTILINE), 10_000


def _detected(source: Source) -> str:
    from lcs2dimacs._input.formats.detect import detect_format

    return detect_format(source)


def read_records(source: Source) -> tuple[str, Iterator[Record]]:
    """The name of the format, and the records."""
    # Pasting from a web page turns blanks into no-break spaces. In text, those are letters.
    text, source.text = source.text, source.text.replace("\xa0", " ")
    input_format = source.request.input_format or _detected(source)
    source.text = text if input_format in _OF_TEXT else source.text
    if input_format not in _STREAMING and source.rest:
        source.text, source.rest = _whole_text(source), None
    if input_format not in _STREAMING and source.text.count("\n") > _MOST_LINES:
        raise TooLargeError(f"{source.name}: it holds more than the limit of {_MOST_LINES:,} lines")
    module, function = READERS[input_format].split(".")
    read = getattr(importlib.import_module(f"{__name__}.{module}"), function)
    return input_format, _at_least_one(source, read(source))


def _whole_text(source: Source) -> str:
    pieces, size = [], 0
    for piece in source.pieces():
        pieces.append(piece)
        if (size := size + len(piece)) > MOST_BYTES:
            raise too_large(source.name)
    return "".join(pieces)


def has_genes_beside_annotated(sources: Sequence[Source]) -> bool:
    """Whether GenBank or EMBL is compared with a gene order, which only its genes can be."""
    if not any(_FLAT_FILE.search(source.text, 0, _BEGINNING) for source in sources):
        return False
    formats = {
        _detected(Source(source.name, source.text, None, source.request)) for source in sources
    }
    return not formats.isdisjoint(_ANNOTATED) and not formats.isdisjoint(_OF_GENES)


def read_typed(source: Source, structures: Sequence[str]) -> tuple[str, Iterator[Record]]:
    """A sequence from the command line, with its structure if it has one."""
    name, input_format = source.name, source.request.input_format
    if structures:
        from lcs2dimacs._input.formats.molecules import with_structure

        where = Source(f"the structure of {name}", "", notes=source.notes, warnings=source.warnings)
        return "dot-bracket", iter([with_structure(where, name, source.text, [(1, structures[0])])])
    if input_format not in (None, "chars"):
        input_format, records = read_records(source)
        return input_format, (record._replace(name=name) for record in records)
    if not input_format and not source.text.isalpha():
        from lcs2dimacs._input.formats.lookalikes import warning_about_marks

        if warning := warning_about_marks([source.text]):
            source.warn(warning)
    return "chars", iter([Record(name, source.text, "text")])


def _at_least_one(source: Source, records: Iterable[Record]) -> Iterator[Record]:
    rest = iter(records)
    first = next(rest, None)
    if first is None:
        source.fail(1, "no sequence found" if source.text.strip() else "the file is empty")
    yield first
    yield from rest
