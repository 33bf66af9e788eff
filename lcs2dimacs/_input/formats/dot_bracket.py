"""Dot-bracket and its relatives: RNAfold's output, bpRNA's .dbn and .st, RNA STRAND's .dp."""

import re
from dataclasses import dataclass, field

from lcs2dimacs._input.formats.brackets import arcs_of
from lcs2dimacs._input.source import Record, Source

# Folding tools put an energy after the structure: (-1.2), [-1.3], {-1.1 d=2} or a bare number.
_STRUCTURE_LINE = re.compile(r"(\S+)(?:\s+([(\[{]?)\s*[-+]?[0-9].*)?")
_SYMBOLS = re.compile(r"[.,:_~()\[\]{}<>|&+A-Za-z-]+")
_MARKS = re.compile(r"[.()\[\]{}<>]")
_LETTER = re.compile("[A-Za-z]")
_ENERGY = re.compile(r"(?:ENERGY|dG)\s*=\s*\S+\s*(?:\[[^]]*\])?", re.IGNORECASE)
_NAME_COMMENT = re.compile(r"#\s*(?:Name:|File\s)\s*(.*)")
_LENGTH_COMMENT = re.compile(r"#\s*Length:\s*([0-9][0-9,]{0,11})")


def title_without_energy(title: str) -> str:
    return _ENERGY.sub("", title).strip()


def _mostly_letters(word: str) -> bool:
    return 2 * len(_LETTER.findall(word[:1000])) > len(word[:1000])


def is_structure_of(line: str, above: str) -> bool:
    """Whether `line` is plainly a structure, below a line that is plainly a sequence."""
    found = _MARKS.search(line) and not line.startswith(">") and _STRUCTURE_LINE.fullmatch(line)
    if not found or not _SYMBOLS.fullmatch(structure := found[1]) or not _MARKS.search(structure):
        return False
    sequence = above.split(maxsplit=1)[0] if _STRUCTURE_LINE.fullmatch(above) else ""
    if above.startswith(">"):  # a structure without a sequence, which `read` will say
        return not _LETTER.search(structure)
    if _MARKS.search(sequence) or not _mostly_letters(sequence):
        return False
    # Letters and dots alone could be a row of an alignment, unless the letters pair up.
    letters = "".join(_LETTER.findall(structure))
    paired = sorted(letters) == sorted(letters.swapcase())
    return paired or (
        bool(re.search(r"[()\[\]{}<>]", structure)) and not _mostly_letters(structure)
    )


@dataclass
class _Entry:
    name: str = ""
    line: int = 1
    declared_length: int | None = None
    pieces: list[str] = field(default_factory=list)
    length: int = 0
    structure: list[tuple[int, str]] = field(default_factory=list)
    structure_length: int = 0
    structures_read: int = 0
    open_angles: int = 0


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.records: list[Record] = []
        self.entry = _Entry()
        self.skipping = False

    def read(self) -> list[Record]:
        for number, line in self.source.lines(comments=(";",)):
            if name := _NAME_COMMENT.match(line):
                self.begin(number, name[1])
            elif length := _LENGTH_COMMENT.match(line):
                self.entry.declared_length = int(length[1].replace(",", ""))
            # A wrapped structure can start with '>' too.
            elif line.startswith(">") and not (self.entry.open_angles and _SYMBOLS.fullmatch(line)):
                self.begin(number, title_without_energy(line.lstrip(">")))
            elif not line.startswith("#") and not self.skipping:
                self.take(number, line)
        self.begin(0, "")
        return self.records

    def begin(self, number: int, name: str) -> None:
        entry = self.entry
        if entry.structure:
            self.fail_on_length()
        # Above the first record, a bare line is a title, and so is a name with nothing below it.
        is_title = not self.records and number > 0 and not (entry.name and entry.pieces)
        if (entry.pieces or entry.name) and not entry.structures_read and not is_title:
            self.source.fail(entry.line, "this record has no structure; is the file cut off?")
        self.entry = _Entry(name, number)
        self.skipping = False

    def take(self, number: int, line: str) -> None:
        entry = self.entry
        found = _STRUCTURE_LINE.fullmatch(line)
        if not found:
            is_title = not self.records and not entry.name and not entry.structure
            if is_title:
                self.entry = _Entry()
            elif not line.startswith(("frequency of mfe", "free energy of")):
                self.source.fail(number, "expected a sequence or a structure, without spaces")
            return
        word = found[1]
        marked = bool(_MARKS.search(word))
        if entry.structure or (entry.pieces and marked and _SYMBOLS.fullmatch(word)):
            # RNAfold's line of pairing probabilities, with its energy in [], is no structure.
            if not (entry.structures_read and found[2] == "["):
                self.add_structure(number, word)
        elif marked and not _mostly_letters(word):
            cause = "has symbols that are not brackets" if entry.pieces else "has no sequence above"
            self.source.fail(number, f"this structure {cause}")
        elif entry.structures_read and re.fullmatch("[SMIBHEX]+", word):
            self.skipping = True  # the annotations of a .st file
        else:
            if entry.structures_read:
                self.begin(number, "")
            self.entry.line = self.entry.line if self.entry.pieces else number
            self.entry.pieces.append(word)
            self.entry.length += len(word)

    def add_structure(self, number: int, piece: str) -> None:
        entry = self.entry
        # A title of one word looks like a sequence, until its letters give it away.
        first = entry.pieces[0]
        if not entry.name and len(entry.pieces) > 1 and _is_title(first, entry.pieces[1]):
            entry.name = entry.pieces.pop(0)
            entry.length -= len(first)
        entry.structure.append((number, piece))
        entry.structure_length += len(piece)
        entry.open_angles += piece.count("<") - piece.count(">")
        if entry.structure_length > entry.length:
            self.fail_on_length()
        if entry.structure_length < entry.length:
            return
        if entry.declared_length not in (None, entry.length):
            self.source.fail(
                entry.line,
                f"there are {entry.length} letters, but {entry.declared_length} are declared",
            )
        entry.structures_read += 1
        name = entry.name or f"{self.source.stem}:{len(self.records) + 1}"
        if entry.name and entry.structures_read > 1:
            name += f":{entry.structures_read}"
        self.records.append(
            _without_gaps(name, "".join(entry.pieces), arcs_of(self.source, entry.structure))
        )
        entry.structure, entry.structure_length = [], 0

    def fail_on_length(self) -> None:
        entry = self.entry
        symbols = sum(len(piece) for _, piece in entry.structure if _MARKS.search(piece))
        self.source.fail(
            entry.structure[0][0],
            f"the structure has length {symbols}, but its sequence has length {entry.length}",
        )


def _is_title(word: str, below: str) -> bool:
    """Wrapped lines are no shorter than the next, and mostly nucleotides."""
    nucleotides = len(re.findall("[ACGTUN-]", word.upper()))
    return nucleotides < len(word) and (len(word) < len(below) or 4 * nucleotides < 3 * len(word))


def _without_gaps(name: str, row: str, arcs: tuple[tuple[int, int], ...]) -> Record:
    return project(name, row, arcs, "-") if "-" in row else Record(name, row, "molecule", arcs)


def project(name: str, row: str, arcs: tuple[tuple[int, int], ...], gaps: str) -> Record:
    """A row of an alignment without its gaps, keeping the arcs that have both their ends."""
    columns = [column for column, letter in enumerate(row, 1) if letter not in gaps]
    position = {column: number for number, column in enumerate(columns, 1)}
    kept = tuple(
        (position[left], position[right])
        for left, right in arcs
        if left in position and right in position
    )
    return Record(name, "".join(row[column - 1] for column in columns), "molecule", kept)


def read(source: Source) -> list[Record]:
    return _Reader(source).read()
