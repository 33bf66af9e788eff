"""GRIMM and UniMoG gene orders. A genome's chromosomes are joined in file order."""

import re

from lcs2dimacs._input.formats.fasta import blocks
from lcs2dimacs._input.source import Record, Source

_CHROMOSOME_END = re.compile(r"[$@|);]")
_SIGNED_INTEGER = re.compile(r"[+-]?[0-9]+")
_INTEGER_LINE = re.compile(r"[+-]?[0-9]+(?:[ \t,]+[+-]?[0-9]+)+[ \t]*[$@|);]?")
# What a FASTA line would not hold: a digit or a plus, a change to upper case, an end mark.
_LIKE_GENES = re.compile(r"[0-9+]|[a-z]{3}[A-Z](\s|$)|[$@|)]$")


def fits(head: list[str]) -> bool:
    first_header = next(index for index, line in enumerate(head) if line.startswith(">"))
    body = [line for line in head[first_header:] if not line.startswith((">", ";"))]
    return any(
        _SIGNED_INTEGER.fullmatch(line)
        or (len(line.split(maxsplit=1)) > 1 and _LIKE_GENES.search(line))
        for line in body
    )


def fits_without_headers(head: list[str]) -> bool:
    """Lines of integers, below a title at most."""
    return any(
        rows and all(_INTEGER_LINE.fullmatch(line) for line in rows)
        for rows in (head, head[1:] if len(head) > 2 else [])
    )


def _genes(line: str) -> list[str]:
    line = line.partition("#")[0].replace("\u2212", "-").replace(",", " ")
    return _CHROMOSOME_END.sub(" ", line).split()


def read(source: Source) -> list[Record]:
    records: list[Record] = []
    ended: list[bool] = []
    last_line = 1
    for header_line, title, body in blocks(source, ("#", "//")):
        name = title or f"s{len(records) + 1}"
        if not body:
            source.fail(header_line, f"{name} has no genes; is the file cut off?")
        genes = tuple(gene for _, line in body for gene in _genes(line))
        records.append(Record(name, genes, "genes"))
        last_line = body[-1][0]
        ended.append(bool(_CHROMOSOME_END.match(body[-1][1].partition("#")[0].rstrip()[-1:])))
    if len(ended) > 1 and all(ended[:-1]) and not ended[-1]:
        source.fail(last_line, "this chromosome has no end mark, as the others do; is it cut off?")
    if records:
        return records
    # Without headers, each line is a genome.
    lines = [line for _, line in source.lines()]
    if (
        len(lines) > 2
        and not _INTEGER_LINE.fullmatch(lines[0])
        and _INTEGER_LINE.fullmatch(lines[1])
    ):
        del lines[0]
    return [
        Record(f"s{number}", tuple(_genes(line)), "genes") for number, line in enumerate(lines, 1)
    ]
