"""Stockholm alignments. Each row gets its own structure, or else the consensus."""

import re
from collections import defaultdict
from collections.abc import Iterator

from lcs2dimacs._input.formats.brackets import arcs_of
from lcs2dimacs._input.formats.molecules import molecule
from lcs2dimacs._input.record import Record
from lcs2dimacs._input.shapes import GAPS, is_nucleotides
from lcs2dimacs._input.source import Line, Source
from lcs2dimacs._problems.base import Arc

_CONSENSUS = ""  # no row has an empty name
_PROTEIN_STATES = "HGIEBTSCPX"  # DSSP's
_BRACKET = re.compile(r"[(\[{<]")
_LETTERS_EXAMINED = 1000


class _Alignment:
    """Of the rows that no one wants, it keeps only the number of columns."""

    def __init__(self, source: Source, records_before: int) -> None:
        self.source = source
        self.records_before = records_before
        self.columns: dict[str, int] = {}
        self.last_line: dict[str, int] = {}  # of the wanted rows
        self.rows: dict[str, list[str]] = {}
        self.structures: dict[str, list[Line]] = defaultdict(list)
        self.sample = ""  # of its letters
        self.block_start = 0  # the columns before this block
        self.repeated: Line | None = None  # a name that stands twice in one block

    def end_block(self) -> None:
        self.block_start = next(iter(self.columns.values()), 0)

    def add_row(self, number: int, name: str, piece: str) -> None:
        before = self.columns.get(name, 0)
        if len(self.sample) < _LETTERS_EXAMINED:
            self.sample += piece.strip(GAPS)[:_LETTERS_EXAMINED]
        if before > self.block_start:
            self.repeated = self.repeated or (number, name)
        if not before and self.source.request.wants(self.records_before + len(self.columns), name):
            self.rows[name] = []
        if name in self.rows:
            self.rows[name].append(piece)
            self.last_line[name] = number
        self.columns[name] = before + len(piece)

    def add_structure(self, number: int, name: str, piece: str) -> None:
        if name in self.rows or name not in self.columns:
            self.structures[name].append((number, piece))

    def records(self, end_line: int) -> Iterator[Record]:
        self.require_equal_lengths(end_line)
        if self.repeated:
            number, name = self.repeated
            self.source.warn(
                f"{name} stands twice in one block, and its rows were joined; put a blank line "
                "between blocks, or give different sequences different names",
                number,
            )
        consensus = self.arcs(_CONSENSUS)
        for name in self.columns:
            if name not in self.rows:
                yield Record.unwanted(name)
                continue
            row_arcs = self.arcs(name)
            row = "".join(self.rows.pop(name))
            yield molecule(
                self.source, name, row, consensus if row_arcs is None else row_arcs, GAPS + "&*"
            )

    def require_equal_lengths(self, end_line: int) -> None:
        columns = next(iter(self.columns.values()), 0)
        for name, length in self.columns.items():
            if length != columns and self.repeated:
                number, name = self.repeated
                self.source.fail(
                    number, f"the name {name} stands twice in one block; is it a duplicate?"
                )
            self.require_length(self.last_line.get(name, end_line), name, length, columns)
        for name, pieces in self.structures.items():
            length = sum(len(piece) for _, piece in pieces)
            self.require_length(pieces[-1][0], name or "SS_cons", length, columns)

    def require_length(self, line: int, name: str, length: int, columns: int) -> None:
        if length != columns:
            self.source.fail(
                line, f"{name} has length {length}, but the first row has {columns} columns"
            )

    def arcs(self, name: str) -> tuple[Arc, ...] | None:
        if not (pieces := self.structures.get(name)):
            return None
        # Proteins mark helices and strands with letters on the same lines; those are no pairs.
        symbols = "".join(piece for _, piece in pieces)
        has_states = symbols.isupper() and set(symbols) <= set(_PROTEIN_STATES + GAPS)
        is_protein = has_states or not (_BRACKET.search(symbols) or is_nucleotides(self.sample))
        return None if is_protein else arcs_of(self.source, pieces)


def read(source: Source) -> Iterator[Record]:
    alignment = _Alignment(source, 0)
    begun = "STOCKHOLM" not in source.text
    number = 1
    for number, line in source.all_lines():
        words = line.split()
        if not words:
            alignment.end_block()
        elif words[0][0] == "#":
            begun |= "STOCKHOLM" in line
            if words[0] == "#=GC":
                alignment.end_block()
            if words[:2] == ["#=GC", "SS_cons"] and len(words) == 3:
                alignment.add_structure(number, _CONSENSUS, words[2])
            elif words[0] == "#=GR" and len(words) == 4 and words[2] == "SS":
                alignment.add_structure(number, words[1], words[3])
        elif not begun:
            source.pass_over(number, line)
        elif len(words) == 2:
            alignment.add_row(number, *words)
        elif words == ["//"]:
            yield from alignment.records(number)
            alignment = _Alignment(source, alignment.records_before + len(alignment.columns))
        else:
            source.fail(number, "expected a name and a row of the alignment")
    if alignment.columns:
        source.fail(number, "the alignment does not end in '//'; is the file cut off?")
