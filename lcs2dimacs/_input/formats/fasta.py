"""FASTA, our arc lists (FASTA with an 'arcs:' line), RNAstructure's .seq, and a bare sequence."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from lcs2dimacs._basics.text import printable
from lcs2dimacs._input.formats.molecules import MARKS, NOT_A_RESIDUE, molecule
from lcs2dimacs._input.record import Record
from lcs2dimacs._input.shapes import is_nucleotides
from lcs2dimacs._input.source import Line, Source
from lcs2dimacs._model.collection import MOST_LETTERS

_NO_BLANKS = str.maketrans("", "", " \t\n\xa0")
_NO_MARKS = str.maketrans("", "", MARKS.replace("+", ""))
_ARCS_LINE = re.compile(r"arcs[ \t]*:", re.IGNORECASE)
_ARC = re.compile(r"([0-9]{1,9})[-\u2013]([0-9]{1,9})")
_POSITIONS = re.compile(r"^[0-9]+[ \t]+|[ \t]+[0-9]+$")
_BASES = re.compile("[ACGTUNacgtun]{12}")
_NO_BASE = re.compile("[EFJLOPQZefjlopqz]")
_SECONDARY_STRUCTURE = re.compile("[HECLTS]+")
_LEAST_ANNOTATED = 10
_CIRCULAR = re.compile(r"topology=circular|circular=(true|yes|Y\b)", re.IGNORECASE)
# What HH-suite and Jalview write among the sequences of an alignment.
ANNOTATION = re.compile(r"(ss|sa|aa)_(pred|conf|dssp|cons)|jnet\w*", re.IGNORECASE)


def residues(source: Source, number: int, line: str) -> str:
    """The line without blanks, and without the positions that databases print beside it."""
    if (bare := _POSITIONS.sub("", line)) != line:
        source.note("position numbers removed")
    letters = bare.translate(_NO_BLANKS)
    if strange := NOT_A_RESIDUE.search(letters):
        source.fail(
            number,
            f"{strange[0]!r} is not a letter of a molecule. For other data, name the format "
            "with --input-format",
        )
    return letters


@dataclass(slots=True)
class _FastaEntry:
    name: str
    line: int
    wanted: bool
    is_annotation: bool
    is_circular: bool
    pieces: list[str] = field(default_factory=list)
    length: int = 0
    has_body: bool = False
    arc_lines: list[Line] = field(default_factory=list)

    def add(self, row: str, length: int) -> None:
        self.has_body = True
        self.length += length
        if self.wanted and self.length <= MOST_LETTERS:
            self.pieces.append(row)


class _FastaReader:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.entry: _FastaEntry | None = None
        self.finished: list[Record] = []
        self.count = 0
        self.has_arcs: bool | None = None

    def read(self) -> Iterator[Record]:
        number = 1
        for piece in self.source.pieces():
            for index, text in enumerate(piece.split("\n>")):
                if index:
                    title, end, text = text.partition("\n")
                    self.begin(number + 1, title)
                    number += 1 + len(end)
                self.take_lines(number, text)
                number += text.count("\n")
            yield from self.finished
            self.finished.clear()
        self.finish()
        yield from self.finished

    def take_lines(self, number: int, text: str) -> None:
        entry = self.entry
        if entry and not entry.wanted and ">" not in text and ":" not in text:
            entry.has_body = entry.has_body or bool(text.strip())
            return
        row = text.translate(_NO_BLANKS)
        letters = row if row.isalpha() else row.translate(_NO_MARKS)
        if (
            entry
            and not entry.arc_lines
            and letters.isascii()
            and letters.isalpha()
            and "//" not in row
        ):
            entry.add(row, len(letters))  # as nearly always, and many times faster
            return
        for offset, whole in enumerate(text.split("\n")):
            if (line := whole.strip()) and not line.startswith(("#", ";", "//")):
                self.take(number + offset, line)

    def take(self, number: int, line: str) -> None:
        entry = self.entry
        if line.startswith(">"):
            self.begin(number, line)
        elif not entry:
            if len(line) >= 20 and re.fullmatch("[ACGTUN]+", line):
                self.source.fail(
                    number, "a sequence stands above the first '>' line; give it a name"
                )
            self.source.pass_over(number, line)
        elif entry.arc_lines or _ARCS_LINE.match(line):
            entry.arc_lines.append((number, line))
        elif not entry.is_annotation:
            line, mark, title = line.partition(">")
            row = residues(self.source, number, line)
            entry.add(row, len(row.translate(_NO_MARKS)))
            if mark:
                self.source.warn(
                    "the '>' within this line was taken to begin a record, as where files were "
                    "joined without a line break; put one there",
                    number,
                )
                self.begin(number, title)

    def begin(self, number: int, title: str) -> None:
        self.finish()
        words = title.lstrip("> \t").split(maxsplit=1)
        name = words[0] if words else f"s{self.count + 1}"
        wanted = self.source.request.wants(self.count, name)
        is_ring = "ircular" in title and bool(_CIRCULAR.search(title))
        self.entry = _FastaEntry(name, number, wanted, bool(ANNOTATION.fullmatch(name)), is_ring)

    def finish(self) -> None:
        source, entry = self.source, self.entry
        if not entry:
            return
        if entry.is_annotation:
            source.note(f"annotation row {entry.name} left out")
            return
        if not entry.has_body and not entry.arc_lines:
            source.fail(entry.line, f"{entry.name} has no sequence; is the file cut off?")
        if self.has_arcs not in (None, bool(entry.arc_lines)):
            source.fail(
                entry.line,
                "only some records have an 'arcs:' line; is the file cut off? "
                "For a sequence without arcs, write the line empty",
            )
        self.has_arcs = bool(entry.arc_lines)
        self.count += 1
        if not entry.wanted:
            record = Record.unwanted(entry.name)
        elif entry.length > MOST_LETTERS:
            record = Record(entry.name, "", "molecule", unread=entry.length)
        else:
            record = molecule(source, entry.name, "".join(entry.pieces))
            _warn_of_other_rows(source, entry.line, str(record.letters))
            record = record._replace(is_circular=True) if entry.is_circular else record
        if entry.arc_lines and entry.wanted:
            record = record._replace(arcs=_arcs(source, entry.arc_lines, entry.length))
        self.finished.append(record)


def _warn_of_other_rows(source: Source, line: int, letters: str) -> None:
    """A remark or an annotation among the lines of a record is made of letters too."""
    half = len(letters) // 2
    if _BASES.match(letters) and (strange := _NO_BASE.search(letters)):
        cause = f"this record begins as bases, but has {strange[0]!r} at position {strange.end():,}"
    elif (
        half >= _LEAST_ANNOTATED
        and _SECONDARY_STRUCTURE.fullmatch(letters, half)
        and not is_nucleotides(letters)
    ):
        cause = "the second half of this record looks like a protein's secondary structure"
    else:
        return
    source.assume(f"line {line}: {cause}; all its lines count as residues", "fasta")


def read(source: Source) -> Iterator[Record]:
    return _FastaReader(source).read()


def read_raw(source: Source) -> list[Record]:
    """The whole file is one molecule."""
    row = "".join(
        residues(source, *line) for line in source.lines() if line[1] not in ("ORIGIN", "//")
    )
    return [molecule(source, source.stem, row)] if row else []


def _arcs(source: Source, lines: list[Line], length: int) -> tuple[tuple[int, int], ...]:
    arcs = []
    for number, line in lines:
        for word in _ARCS_LINE.sub("", line).replace(",", " ").split():
            found = _ARC.fullmatch(word)
            if not found:
                source.fail(number, f"{printable(word, 30)!r} is not an arc; write it like 2-5")
            left, right = int(found[1]), int(found[2])
            left, right = (left, right) if left < right else (right, left)
            if not 1 <= left < right <= length:
                source.fail(
                    number, f"arc {word} must join two different positions from 1 to {length}"
                )
            arcs.append((left, right))
    # Unlike a set, this keeps the order of the file, which leaves the sort little to do.
    return tuple(sorted(dict.fromkeys(arcs)))


def read_seq(source: Source) -> list[Record]:
    """Comments after ';', a title, then the sequence, which a '1' ends."""
    records = []
    title: str | None = None
    pieces: list[str] = []
    begun = not re.search(r"(?m)^[ \t]*;", source.text)
    number = 1
    for number, line in source.lines():
        if line.startswith(";"):
            begun = True
        elif not begun:
            source.pass_over(number, line)
        elif title is None:
            title = line
        else:
            pieces.append(residues(source, number, line.removesuffix("1")))
            if line.endswith("1"):
                records.append(molecule(source, title, "".join(pieces)))
                title, pieces = None, []
    if title is not None:
        source.fail(number, "a .seq sequence must end in '1'; is the file cut off?")
    return records
