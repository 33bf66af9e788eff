"""FASTA, our arc lists (FASTA with an 'arcs:' line), and RNAstructure's .seq."""

import re
from collections.abc import Iterator

from lcs2dimacs._basics.text import printable
from lcs2dimacs._input.source import Record, Source

_GAPS_AND_BLANKS = str.maketrans("", "", "-.~ \t\xa0")
_NOT_A_RESIDUE = re.compile(r"[^A-Za-z*?]")
_ARCS_LINE = re.compile(r"arcs[ \t]*:", re.IGNORECASE)
_ARC = re.compile(r"([0-9]{1,9})[-\u2013]([0-9]{1,9})")

_Lines = list[tuple[int, str]]


def blocks(source: Source, comments: tuple[str, ...]) -> Iterator[tuple[int, str, _Lines]]:
    """Each '>' line, its title and the lines below. What stands above the first is a title."""
    header: tuple[int, str] | None = None
    body: _Lines = []
    for number, line in source.lines(comments):
        if not line.startswith(">"):
            body.append((number, line))
            continue
        if header:
            yield (*header, body)
        elif any(len(above) >= 20 and re.fullmatch("[ACGTUN]+", above) for _, above in body):
            source.fail(body[0][0], "a sequence stands above the first '>' line; give it a name")
        header, body = (number, line.lstrip("> \t")), []
    if header:
        yield (*header, body)


def residues(source: Source, number: int, line: str) -> str:
    letters = line.translate(_GAPS_AND_BLANKS)
    if strange := _NOT_A_RESIDUE.search(letters):
        source.fail(
            number,
            f"{strange[0]!r} is not a letter of a molecule. For other data, name the format "
            "with --input-format",
        )
    return letters


def read(source: Source) -> list[Record]:
    records: list[Record] = []
    for header_line, title, body in blocks(source, ("#", ";")):
        name = title.split()[0] if title.split() else f"s{len(records) + 1}"
        if not body:
            source.fail(header_line, f"{name} has no sequence; is the file cut off?")
        arcs_at = next((at for at, (_, line) in enumerate(body) if _ARCS_LINE.match(line)), None)
        letters = "".join(residues(source, *line) for line in body[:arcs_at])
        arcs = None if arcs_at is None else _arcs(source, body[arcs_at:], len(letters))
        if records and (arcs is None) != (records[0].arcs is None):
            source.fail(
                header_line,
                "only some records have an 'arcs:' line; is the file cut off? "
                "For a sequence without arcs, write the line empty",
            )
        records.append(Record(name, letters, "molecule", arcs))
    return records


def _arcs(source: Source, lines: _Lines, length: int) -> tuple[tuple[int, int], ...]:
    arcs = set()
    for number, line in lines:
        for word in _ARCS_LINE.sub("", line).replace(",", " ").split():
            found = _ARC.fullmatch(word)
            if not found:
                source.fail(number, f"{printable(word, 30)!r} is not an arc; write it like 2-5")
            left, right = sorted(map(int, found.groups()))
            if not 1 <= left < right <= length:
                source.fail(
                    number, f"arc {word} must join two different positions from 1 to {length}"
                )
            arcs.add((left, right))
    return tuple(sorted(arcs))


def read_seq(source: Source) -> list[Record]:
    """Comments after ';', a title, then the sequence, which a '1' ends."""
    records = []
    title: str | None = None
    pieces: list[str] = []
    begun = not re.search(r"(?m)^[ \t]*;", source.text)
    number = 1
    for number, line in source.lines():
        if line.startswith(";") or not begun:
            begun |= line.startswith(";")
        elif title is None:
            title = line
        else:
            pieces.append(residues(source, number, line.removesuffix("1")))
            if line.endswith("1"):
                records.append(Record(title, "".join(pieces), "molecule"))
                title, pieces = None, []
    if title is not None:
        source.fail(number, "a .seq sequence must end in '1'; is the file cut off?")
    return records
