"""Turns text into records. Each format is a function, listed in READERS."""

from collections.abc import Callable

from lcs2dimacs._basics.errors import require_choice
from lcs2dimacs._input.formats import (
    benchmark,
    dot_bracket,
    fasta,
    gene_orders,
    pair_tables,
    plain,
    stockholm,
)
from lcs2dimacs._input.formats.detect import detect_format
from lcs2dimacs._input.source import Record, Source

READERS: dict[str, Callable[[Source], list[Record]]] = {
    "benchmark": benchmark.read,
    "fasta": fasta.read,
    "arcs": fasta.read,
    "seq": fasta.read_seq,
    "dot-bracket": dot_bracket.read,
    "ct": pair_tables.read_ct,
    "bpseq": pair_tables.read_bpseq,
    "stockholm": stockholm.read,
    "grimm": gene_orders.read,
    "unimog": gene_orders.read,
    "chars": plain.read_characters,
    "words": plain.read_words,
    "lines": plain.read_lines,
}


def read_records(source: Source, input_format: str | None = None) -> list[Record]:
    input_format = input_format or detect_format(source)
    require_choice("input format", input_format, READERS)
    records = READERS[input_format](source)
    if not records:
        source.fail(1, "no sequence found" if source.text.strip() else "the file is empty")
    return records
