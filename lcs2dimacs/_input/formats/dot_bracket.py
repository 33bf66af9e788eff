"""Dot-bracket and its relatives: the output of folding programs, bpRNA's .st, RNA STRAND's .dp."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from lcs2dimacs._input.formats.molecules import with_structure
from lcs2dimacs._input.record import Record
from lcs2dimacs._input.shapes import is_nucleotides, is_residues, is_structure
from lcs2dimacs._input.source import Line, Source

# Folding tools put an energy after the structure: (-1.2), [-1.3], {-1.1 d=2} or a bare number.
# LocARNA puts a tag there.
_STRUCTURE_LINE = re.compile(r"(\S+)(?:\s+(([(\[{]?)\s*[-+]?[0-9].*|#\w+))?")
_SYMBOLS = re.compile(r"[.,:_~()\[\]{}<>|&+A-Za-z-]+")
_MARKS = re.compile(r"[.()\[\]{}<>]")
_BRACKET = re.compile(r"[()\[\]{}<>]")
_STRUCTURE_START = re.compile(r"[.(\[{<]")
_LETTER = re.compile("[A-Za-z]")
_ENERGY = re.compile(r"(?:ENERGY|dG)\s*=\s*\S+\s*(?:\[[^]]*\])?", re.IGNORECASE)
_NAME_COMMENT = re.compile(r"#\s*(?:Name:|File\s)\s*(.*)")
_LENGTH_COMMENT = re.compile(r"#\s*Length:\s*([0-9][0-9,]{0,11})")
_STRUCTURE_TAGS = ("#S", "#FS")
_CONSTRAINTS_AS_UNPAIRED = str.maketrans("x|", "..")
# What the ViennaRNA programs print beside their structures.
_STATISTICS = re.compile(
    r"frequency of mfe|free energy of|minimum free energy|Free Energies:|length ?[12]? ?=|AB\s+AA\s"
    r"|[0-9]+ sequences; length|(-?[0-9]+\.[0-9]+\s*){5}$"
)


def title_and_energy(title: str) -> tuple[str, str]:
    energy = _ENERGY.search(title)
    return _ENERGY.sub("", title).strip(), " ".join(energy[0].split()) if energy else ""


def _mostly_letters(word: str) -> bool:
    sample = word[:1000].replace("_", "").replace("-", "")
    return 2 * len(_LETTER.findall(sample)) > len(sample)


def sequence_and_structure(line: str) -> list[str] | None:
    """Splits a line that holds both."""
    halves = line.split(maxsplit=1)
    found = len(halves) == 2 and _STRUCTURE_LINE.fullmatch(halves[1])
    if not found or not is_structure(found[1]):
        return None
    # A wrong length passes only after plain bases, since '...' or '()' may follow any word.
    fits = len(found[1]) == len(halves[0]) and _mostly_letters(halves[0]) and len(found[1]) > 3
    return halves if fits or (is_nucleotides(halves[0]) and len(found[1]) > 3) else None


def is_structure_of(line: str, above: str) -> bool:
    """Whether `line` is plainly a structure, below a line that is plainly a sequence."""
    found = _MARKS.search(line) and not line.startswith(">") and _STRUCTURE_LINE.fullmatch(line)
    if not found or not _SYMBOLS.fullmatch(structure := found[1]) or not _MARKS.search(structure):
        return False
    sequence = above.split(maxsplit=1)[0] if _STRUCTURE_LINE.fullmatch(above) else ""
    if (found[2] or "").startswith("#"):
        return True
    if above.startswith(">"):  # a structure without a sequence, which `read` will say
        return not _LETTER.search(structure)
    if "," in line and line.count(",") == above.count(","):  # rows of a table
        return False
    if _BRACKET.search(structure) and is_residues(sequence):
        sequence = sequence.replace(".", "")  # gaps
    if _MARKS.search(sequence) or not _mostly_letters(sequence):
        return False
    # Letters and dots alone could be a row of an alignment, unless the letters pair up.
    letters = "".join(_LETTER.findall(structure))
    paired = sorted(letters) == sorted(letters.swapcase())
    return paired or (bool(_BRACKET.search(structure)) and not _mostly_letters(structure))


def without_shared_blanks(source: Source, lines: Iterator[Line]) -> Iterator[Line]:
    """Blanks at the same places of a sequence and its structure part strands, or blocks."""
    above = None
    for below in lines:
        if above and " " in above[1] and _STRUCTURE_START.match(below[1]):
            words = above[1].split()
            pieces = below[1].split(maxsplit=len(words))
            structure, remark = "".join(pieces[: len(words)]), pieces[len(words) :]
            fits = list(map(len, words)) == list(map(len, pieces[: len(words)]))
            if fits and all(map(is_residues, words)) and is_structure(structure):
                source.note("blanks within sequences removed")
                above = (above[0], "".join(words))
                below = (below[0], " ".join([structure, *remark]))
        if above:
            yield above
        above = below
    if above:
        yield above


@dataclass
class _Entry:
    name: str = ""
    line: int = 1
    energy: str = ""
    declared_length: int | None = None
    pieces: list[str] = field(default_factory=list)
    length: int = 0
    structure: list[Line] = field(default_factory=list)
    structure_length: int = 0
    structures_read: int = 0
    open_angles: int = 0


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.finished: list[Record] = []
        self.count = 0
        self.entry = _Entry()
        self.skipping = False
        # Earlier strands of one molecule, whose brackets are still open.
        self.strands: list[tuple[str, str, list[Line]]] = []

    def read(self) -> Iterator[Record]:
        for number, line in without_shared_blanks(self.source, self.source.lines(comments=(";",))):
            if line == "@":  # it ends the input of the ViennaRNA programs
                continue
            if name := _NAME_COMMENT.match(line):
                self.begin(number, name[1])
            elif length := _LENGTH_COMMENT.match(line):
                self.entry.declared_length = int(length[1].replace(",", ""))
            # A wrapped structure can start with '>' too.
            elif line.startswith(">") and not (self.entry.open_angles and _SYMBOLS.fullmatch(line)):
                self.take_header(number, line)
            elif not line.startswith("#") and not self.skipping:
                for part in sequence_and_structure(line) or [line]:
                    self.take(number, part)
            yield from self.finished
            self.finished.clear()
        self.begin(0, "")
        yield from self.finished

    def take_header(self, number: int, line: str) -> None:
        title, energy = title_and_energy(line.lstrip(">"))
        # CONTRAfold gives the structure a header of its own.
        if title != "structure" or not self.entry.pieces or self.entry.structures_read:
            self.begin(number, title, energy)

    def begin(self, number: int, name: str, energy: str = "") -> None:
        entry = self.entry
        if entry.structure:
            self.fail_on_length()
        if self.strands and not _is_strand(name):
            self.add_molecule("")  # which names the open bracket
        # Above the first record, a bare line is a title, and so is a name with nothing below it.
        is_title = not self.count and number > 0 and not (entry.name and entry.pieces)
        if (entry.pieces or entry.name) and not entry.structures_read:
            if not is_title:
                self.source.fail(entry.line, "this record has no structure; is the file cut off?")
            self.pass_over_pieces()
        self.entry = _Entry(name, number, energy)
        self.skipping = False

    def pass_over_pieces(self) -> None:
        for piece in self.entry.pieces:
            self.source.pass_over(self.entry.line, piece)

    def take(self, number: int, line: str) -> None:
        entry = self.entry
        if _STATISTICS.match(line):
            return
        if not (found := _STRUCTURE_LINE.fullmatch(line)):
            if self.count or entry.name or entry.structure:
                self.source.fail(number, "expected a sequence or a structure, without spaces")
            self.pass_over_pieces()
            self.source.pass_over(number, line)
            self.entry = _Entry()
            return
        word, remark = found[1], found[2] or ""
        marked = bool(_MARKS.search(word)) or (len(word) == entry.length and not word.strip("+~"))
        if is_nucleotides(word) and (not entry.pieces or _mostly_letters(word)):
            marked = marked and sorted(word) == sorted(word.swapcase())  # or else dots are gaps
        if remark in _STRUCTURE_TAGS and entry.pieces:
            self.add_structure(number, word.translate(_CONSTRAINTS_AS_UNPAIRED), remark)
        elif remark.startswith("#"):
            self.source.note(f"annotation row {remark} left out")
        elif entry.structures_read and found[3] == "[":
            self.source.note("rows of pairing probabilities left out")
        elif entry.structure or (entry.pieces and marked and _SYMBOLS.fullmatch(word)):
            self.add_structure(number, word, remark)
        elif marked and not _mostly_letters(word):
            cause = "has symbols that are not brackets" if entry.pieces else "has no sequence above"
            self.source.fail(number, f"this structure {cause}")
        elif entry.structures_read and re.fullmatch("[SMIBHEX]+", word):
            self.source.note("annotation rows left out")  # those of a .st file
            self.skipping = True
        else:
            if entry.structures_read:
                self.begin(number, "")
            self.entry.line = self.entry.line if self.entry.pieces else number
            self.entry.pieces.append(word)
            self.entry.length += len(word)

    def add_structure(self, number: int, piece: str, remark: str) -> None:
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
        if entry.structures_read and self.strands:
            self.source.fail(number, "expected the next strand, since brackets are still open")
        entry.structures_read += 1
        name = entry.name or f"{self.source.stem}:{self.count + 1}"
        if entry.name and entry.structures_read > 1:
            name += f":{entry.structures_read}"
        self.strands.append((name, "".join(entry.pieces), entry.structure))
        entry.structure, entry.structure_length = [], 0
        # RNApdbee writes a record for each strand, with brackets that lead from one to another.
        if not _is_strand(name) or self.brackets_are_closed():
            self.add_molecule(_label(remark, entry.structures_read) or entry.energy)

    def brackets_are_closed(self) -> bool:
        symbols = "".join(piece for _, _, structure in self.strands for _, piece in structure)
        return sum(map(symbols.count, "([{<")) <= sum(map(symbols.count, ")]}>"))

    def add_molecule(self, label: str) -> None:
        names, rows, structures = zip(*self.strands, strict=True)
        if len(names) > 1:
            self.source.note("strands joined")
        structure = [line for block in structures for line in block]
        record = with_structure(self.source, "+".join(names), "".join(rows), structure, label)
        self.finished.append(record)
        self.strands.clear()
        self.count += 1

    def fail_on_length(self) -> None:
        entry = self.entry
        symbols = sum(len(piece) for _, piece in entry.structure if _MARKS.search(piece))
        self.source.fail(
            entry.structure[0][0],
            f"the structure has length {symbols}, but its sequence has length {entry.length}",
        )


def _is_strand(name: str) -> bool:
    return name.lower().startswith("strand")


def _label(remark: str, number: int) -> str:
    """RNAfold -p shows by its remark which kind of structure a line is."""
    kind = "centroid" if "d=" in remark else "MEA" if "MEA=" in remark else ""
    order = f"structure {number}" if number > 1 else ""
    return " ".join(f"{kind or order} {remark}".split()).replace("( ", "(").replace("{ ", "{")


def _is_title(word: str, below: str) -> bool:
    """Wrapped lines are no shorter than the next, and mostly nucleotides."""
    nucleotides = len(re.findall("[ACGTUN-]", word.upper()))
    return nucleotides < len(word) and (len(word) < len(below) or 4 * nucleotides < 3 * len(word))


def read(source: Source) -> Iterator[Record]:
    return _Reader(source).read()


def read_trnascan(source: Source) -> Iterator[Record]:
    """The structures of tRNAscan-SE, in which '>' opens a pair and '<' closes it."""
    name, row, number = "", "", 0
    for number, line in source.lines():
        key, *rest = line.split(maxsplit=1)
        if "Length:" in line and not row:
            name = key
        elif key == "Seq:" and rest and not row:
            row = rest[0]
        elif key == "Str:" and rest:
            structure = rest[0].replace(">", "(").replace("<", ")")
            yield with_structure(source, name or source.stem, row, [(number, structure)])
            row = ""
        elif row:
            break
        elif key == "Pre:":
            source.note("precursor rows left out")
    if row:
        source.fail(number, "expected 'Str:' and a structure; is the file cut off?")
