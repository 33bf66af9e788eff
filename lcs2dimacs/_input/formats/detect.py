"""Tells a file's format from its content."""

import re
from itertools import islice, pairwise

from lcs2dimacs._input.formats import benchmark, dot_bracket, gene_orders, pair_tables
from lcs2dimacs._input.source import Source

# A title or a database's header may stand above the data, but not more than this.
_LINES_EXAMINED = 100


def detect_format(source: Source) -> str:
    text = source.text
    head = [line for _, line in islice(source.lines(), _LINES_EXAMINED)]
    if re.search(r"(?m)^[ \t]*(# ?STOCKHOLM|#=GC\s+SS_cons)", text):
        return "stockholm"
    if pair_tables.starts_within(head, pair_tables.CT_ROW):
        return "ct"
    if benchmark.fits(source):
        return "benchmark"
    if pair_tables.starts_within(head, pair_tables.BPSEQ_ROW):
        return "bpseq"
    has_headers = any(line.startswith(">") for line in head)
    if has_headers and re.search(r"(?im)^[ \t]*arcs[ \t]*:", text):
        return "arcs"
    if re.search(r"[.(\[{<)]", text) and any(
        dot_bracket.is_structure_of(line, above)
        for (_, above), (_, line) in pairwise(source.lines())
    ):
        return "dot-bracket"
    if has_headers:
        return "grimm" if gene_orders.fits(head) else "fasta"
    if any(line.startswith(";") for line in head[:3]):
        return "seq"
    if gene_orders.fits_without_headers(head):
        return "grimm"
    return "chars"
