"""Tells a file's format from its content.

Each format needs evidence of its own. What has none is plain text, with a warning if it has the
shape of something else. A close call between two formats gets a warning too.
"""

import re
from itertools import islice, pairwise, takewhile

from lcs2dimacs._basics.errors import InputError
from lcs2dimacs._input import shapes
from lcs2dimacs._input.formats import (
    alignments,
    annotations,
    benchmark,
    constrained,
    detect_genes,
    dot_bracket,
    flat_files,
    lookalikes,
    pair_tables,
    tables,
)
from lcs2dimacs._input.formats.foreign import refuse_if_foreign
from lcs2dimacs._input.source import Source

# A title or a database's header may stand above the data, but not more than this.
_LINES_EXAMINED = 100
_MOST_TITLE_LINES = 5
_LONGEST_TITLE = 300
_CHARACTERS_EXAMINED = 2 * 1024**2
_MAY_HOLD_STRUCTURE = re.compile(r"(?m)^[^>#\n]*[.(\[{<)]")


def detect_format(source: Source) -> str:
    end = source.text.find("\n", _CHARACTERS_EXAMINED) + 1 or None
    top = Source(
        source.name, source.text[:end], None, source.request, source.notes, source.warnings
    )
    head = [line for _, line in islice(top.lines(), _LINES_EXAMINED)]
    if found := _by_header(top, head) or constrained.format_of(head):
        return found
    refuse_if_foreign(top)
    if found := _by_rows(top, head, Source(source.name, source.text)):
        return found
    if any(line.startswith(">") for line in head):
        return detect_genes.format_below_headers(top, head)
    # A row of a table may begin with an empty cell.
    if any(line.startswith(";") for line in head[:3]) and not (";" in head[-1] and _is_table(top)):
        return "seq"
    _refuse_bare_structures(top, head)
    if _is_table(top):
        return "table"
    if found := detect_genes.format_without_headers(top, head):
        return found
    if warning := lookalikes.warning_about_text(top, head):
        top.warn(warning)
    elif len(head) > 1 and top.request.company and not top.request.choosing:
        top.warn(
            "each of its lines was read as a sequence (--input-format chars accepts that); to "
            "compare the files line by line, give --input-format lines"
        )
    return "chars"


def _by_header(source: Source, head: list[str]) -> str | None:
    """The formats that name themselves, or have keywords."""
    above = takewhile(lambda line: not line.startswith(">"), head)
    titles = [line[:_LONGEST_TITLE] for line in above]

    def starts(pattern: re.Pattern[str] | str, within: int = _MOST_TITLE_LINES) -> bool:
        return any(re.match(pattern, line) for line in titles[: within + 1])

    def has_line(pattern: str) -> bool:
        return bool(re.search(rf"(?m)^[ \t]*({pattern})", source.text))

    if "#" in source.text and has_line(r"# ?STOCKHOLM|#=GC\s+SS_cons"):
        return "stockholm"
    if "#" in source.text and has_line("(?i:#NEXUS)"):
        return "nexus"
    if any(map(flat_files.PIR_START.match, head[len(titles) :][:1])):
        return "pir"
    if starts(alignments.CLUSTAL_START) and has_line(r"\S+[ \t]+[A-Za-z*.-]+([ \t]+[0-9]+)?\s*$"):
        return "clustal"
    if starts(alignments.MSF_START, _LINES_EXAMINED):
        return "msf"
    if starts(alignments.MAF_START) and has_line(r"s\s+\S+\s+[0-9]+\s+[0-9]+\s+[+-]\s"):
        return "maf"
    if starts(flat_files.GENBANK_START, _LINES_EXAMINED) and has_line(
        r"ORIGIN|DEFINITION|FEATURES|LOCUS.* (bp|aa)\b"
    ):
        return "genbank"
    if starts(r"ID   \S.*\bAA\.$") and not has_line(r"XX\s*$"):
        return "uniprot"
    if starts(r"ID   \S") and has_line("XX|SQ   |FT   "):
        return "embl"
    captions = {"+", *("+" + line[1:] for line in head if line.startswith("@"))}
    if starts(flat_files.FASTQ_START) and not captions.isdisjoint(head):
        return "fastq"
    if starts(annotations.GFF_ROW) or source.text.startswith("##gff-version"):
        return "gff"
    tabled = [line for line in head if not annotations.TABLE_START.match(line)]
    if len(tabled) < len(head) and any(map(detect_genes.is_feature, tabled)):
        return "tbl"
    if starts("Seq: ", _LINES_EXAMINED) and has_line("Str: "):
        return "trnascan"
    return None


def _by_rows(source: Source, head: list[str], whole: Source) -> str | None:
    """The formats whose lines have a shape of their own."""
    if pair_tables.starts_within(head, pair_tables.CT_ROW):
        return "ct"
    if _is_phylip(head):
        return "phylip"
    if benchmark.fits(whole):
        return "benchmark"
    if pair_tables.starts_within(head, pair_tables.BPSEQ_ROW):
        return "bpseq"
    if detect_genes.is_bed(source, head):
        return "bed"
    if detect_genes.is_mcscanx(source, head):
        return "mcscanx"
    if any(line.startswith(">") for line in head) and re.search(
        r"(?im)^[ \t]*arcs[ \t]*:", source.text
    ):
        return "arcs"
    if _MAY_HOLD_STRUCTURE.search(source.text) and _has_structure(source):
        return "dot-bracket"
    if any(map(dot_bracket.sequence_and_structure, head)) and not _is_table(source):
        return "dot-bracket"
    return None


def _has_structure(source: Source) -> bool:
    """Dots alone are a structure without pairs, unless other lines use them as gaps."""
    only_dots = gapped = False
    lines = dot_bracket.without_shared_blanks(Source("", ""), source.lines())
    for (_, above), (_, line) in pairwise(lines):
        if dot_bracket.is_structure_of(line, above):
            if line.strip(".-"):
                return True
            only_dots = True
        else:
            gapped |= "." in line and shapes.is_residues(line)
    return only_dots and not gapped


def _is_phylip(head: list[str]) -> bool:
    """Benchmark files begin with two counts too, but their rows begin with a length."""
    for line, below in pairwise(head[: _MOST_TITLE_LINES + 2]):
        if line.startswith(">"):
            break
        if counts := alignments.PHYLIP_START.match(line):
            name, *rest = below.split()
            row = "".join(rest)
            if not name.isdecimal():
                return not shapes.INTEGER.fullmatch(name)
            return (
                shapes.is_residues(row)
                and len(name) < 10
                and int(name) != len(row) == int(counts[2])
            )
    return False


def _refuse_bare_structures(source: Source, head: list[str]) -> None:
    """Brackets without dots may be plain text."""
    words = [line.split()[0] for line in head if line.split()]
    if (
        words
        and all(map(shapes.is_structure, words))
        and any("." in word and len(word) > 3 and word.strip(".-") for word in words)
    ):
        source.fail(
            next(source.lines())[0],
            "this structure has no sequence; put the sequence on the line above it. "
            "To compare the brackets as text, give --input-format chars",
        )


def _is_table(source: Source) -> bool:
    try:
        return tables.fits(source)
    except InputError:  # quotation marks in prose
        return False
