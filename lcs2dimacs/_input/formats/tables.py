"""Tables of names, sequences and structures: CSV, TSV, or columns parted by blanks."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain, islice

from lcs2dimacs._input import shapes
from lcs2dimacs._input.formats.fasta import residues
from lcs2dimacs._input.formats.gene_orders import genes_of, genome
from lcs2dimacs._input.formats.molecules import molecule, with_structure
from lcs2dimacs._input.record import Record
from lcs2dimacs._input.source import Source
from lcs2dimacs._input.spreadsheet import Row, delimiter_of, table_rows

_SEQUENCE = re.compile(
    r"(?i)(.*[ _.-])?(seq|sequences?|aligned|dna|rna|protein|peptide)[ _]?([0-9]*|[ab]|\(.*\))"
)
_GENES = re.compile(r"(?i)genes|(gene[ _]?)?order")
_NAME = re.compile(r"(?i)(.*[ _.-])?(name|id|label|accession|header)")
_ENERGY = re.compile(r"\s*[(\[{]?\s*[-+]?[0-9].*")
_ROWS_EXAMINED = _COLUMNS_EXAMINED = 100
_CHARACTERS_EXAMINED = 1000  # of a cell
_MOST_TITLE_ROWS = 10


@dataclass
class _TableLayout:
    start: int  # the first row of data
    header: list[str]
    sequences: list[int]  # these are columns
    structures: dict[int, int]  # with the sequence that each belongs to
    name: int | None
    holds_genes: bool

    def title(self, column: int) -> str:
        return _cell(self.header, column) or f"column {column + 1}"


def _cell(cells: list[str], column: int | None) -> str:
    return cells[column] if column is not None and column < len(cells) else ""


def _letters(cell: str) -> str:
    """Removes the blanks between blocks of residues, but keeps those between words."""
    words = cell.split()
    in_blocks = all(len(word) >= shapes.USUAL_BLOCK for word in words[:-1])
    return "".join(words) if in_blocks or all(map(shapes.is_nucleotides, words)) else cell


def _columns(rows: list[list[str]], test: Callable[[str], object]) -> list[int]:
    """A column counts if half its cells pass, so that a bad cell is reported and not the table."""
    columns = []
    for column in range(max(map(len, rows), default=0)):
        cells = [cell for row in rows if (cell := _cell(row, column))]
        if 2 * sum(bool(test(cell)) for cell in cells) >= len(cells) > 0:
            columns.append(column)
    return columns


def _is_long_bases(cell: str) -> bool:
    return shapes.is_nucleotides(cell) and shapes.is_molecule(cell)


def _may_be_molecule(cell: str) -> bool:
    is_peptide = cell.isupper() and shapes.is_residues(cell)
    return is_peptide or shapes.is_nucleotides(cell) or shapes.is_molecule(cell)


def _is_structure(cell: str) -> bool:
    """Perhaps with an energy after it."""
    word = _ENERGY.sub("", cell)
    return len(word) > 1 and shapes.is_structure(word)


def _by_header(rows: list[list[str]]) -> tuple[int, list[int], bool] | None:
    for start, header in enumerate(rows[:_MOST_TITLE_ROWS], 1):
        data = rows[start:]
        # A title may speak of sequences too, but has fewer cells than the rows below.
        if not data or 2 * sum(map(bool, header)) <= sum(map(bool, data[-1])):
            continue
        titled = {column for column, title in enumerate(header) if _SEQUENCE.fullmatch(title)}
        if titled and (found := titled.intersection(_columns(data, _may_be_molecule))):
            return start, sorted(found), False
        for column, title in enumerate(header):
            if _GENES.fullmatch(title) and all(genes_of(_cell(row, column))[2:] for row in data):
                return start, [column], True
    return None


def _by_content(rows: list[list[str]], forced: bool) -> tuple[int, list[int], bool] | None:
    # Bases come first: beside them, a column of FASTQ qualities may look like a protein.
    sure, possible = (_is_long_bases, shapes.is_molecule), (_may_be_molecule, shapes.is_residues)
    for test in sure + possible * forced:
        for start, first in enumerate(rows[:_MOST_TITLE_ROWS]):
            columns = _columns(rows[start:], test)
            if columns and test in possible:  # names may pass too, but are shorter
                columns = [max(columns, key=lambda at: sum(len(_cell(row, at)) for row in rows))]
            cells = [_cell(first, column) for column in columns]
            # A short first sequence is no header.
            if any(test(cell) or shapes.is_nucleotides(cell) for cell in cells):
                return _below_header(rows, start), columns, False
    return None


def _below_header(rows: list[list[str]], start: int) -> int:
    """There is one header at most: a full row between it and `start` is data, if broken."""
    filled = [sum(map(bool, row)) for row in rows[: start + 1]]
    return next((at + 1 for at in range(start) if filled[at] >= filled[start] > 1), start)


def _layout(rows: list[list[str]], forced: bool) -> _TableLayout | None:
    rows = [
        [_letters(cell[:_CHARACTERS_EXAMINED]) for cell in row[:_COLUMNS_EXAMINED]] for row in rows
    ]
    if not (found := _by_header(rows) or _by_content(rows, forced)):
        return None
    start, sequences, holds_genes = found
    header = rows[start - 1] if start else []
    brackets = _columns(rows[start:], _is_structure)
    structures = {
        column: max((earlier for earlier in sequences if earlier < column), default=sequences[0])
        for column in brackets
    }
    # Several sequences may come first, and then their structures.
    if len(brackets) == len(sequences):
        structures = dict(zip(brackets, sequences, strict=True))
    others = [column for column in range(len(rows[start])) if column not in (*sequences, *brackets)]
    named = [column for column in others if _NAME.fullmatch(_cell(header, column))]
    name = next(iter(named or others), None)
    return _TableLayout(start, header, sequences, structures, name, holds_genes)


def fits(source: Source) -> bool:
    rows = [cells for _, cells in islice(table_rows(source), _ROWS_EXAMINED)]
    if not (layout := _layout(rows, forced=False)):
        return False
    data = rows[layout.start :]
    if delimiter_of(source):
        return 2 * sum(len(row) > 1 for row in data) > len(data)
    if all(len(row) == 1 for row in data):  # plain text, unless a header says otherwise
        titled = _by_header(rows) and len(layout.header) == 1
        return bool(titled) and all(shapes.is_molecule(row[0]) for row in data)
    # Blanks also part the blocks of a sequence, and words. So more is asked: a name, then one whole
    # sequence.
    return layout.sequences == [1] and all(
        len(row) == len(data[0]) > 1
        and not row[0].isdigit()
        and not (len(row[0]) >= shapes.USUAL_BLOCK // 2 and shapes.is_nucleotides(row[0]))
        and not any(map(shapes.is_residues, row[2:]))
        for row in data
    )


def read(source: Source) -> Iterator[Record]:
    rows = table_rows(source)
    first = list(islice(rows, _ROWS_EXAMINED))
    if not (layout := _layout([cells for _, cells in first], forced=True)):
        source.fail(1, "no column of this table holds sequences; head one with 'sequence'")
    for number, cells in first[: layout.start]:
        source.pass_over(number, " ".join(cells))
    _remark_on_layout(source, layout, first[layout.start :])
    for index, row in enumerate(chain(first[layout.start :], rows), 1):
        for column in layout.sequences:
            yield from _records(source, layout, row, column, index)


def _remark_on_layout(source: Source, layout: _TableLayout, rows: list[Row]) -> None:
    source.note(f"sequences from {', '.join(map(layout.title, layout.sequences))}")
    if len(layout.sequences) > 1 and len(rows) > 1:
        source.assume("every cell of several columns is a record, whatever its row", "table")
    names = Counter(_cell(cells, layout.name) for _, cells in rows)
    if layout.name is not None and not layout.header and min(names.values()) > 1:
        source.assume("names repeat as in blocks, but every row is a record", "table")


def _records(
    source: Source, layout: _TableLayout, row: Row, column: int, index: int
) -> Iterator[Record]:
    number, cells = row
    name = _cell(cells, layout.name) or f"s{index}"
    name += f":{layout.title(column)}" if len(layout.sequences) > 1 else ""
    if not (text := _cell(cells, column)):
        source.warn(f"a row without a sequence in {layout.title(column)} was left out", number)
        return
    if layout.holds_genes:
        yield genome(source, name, text.splitlines())
        return
    is_word = text.istitle() or " " in _letters(text)
    if not text.isascii() or (is_word and not shapes.is_nucleotides(text)):
        source.warn(
            f"{text[:30]!r} was taken for a sequence; if it is a word, remove its row", number
        )
    structure_columns = [at for at, sequence in layout.structures.items() if sequence == column]
    if not (structures := [at for at in structure_columns if _cell(cells, at)]):
        if structure_columns:
            source.warn("a sequence without a structure has no arcs", number)
        yield molecule(source, name, residues(source, number, text))
    for count, at in enumerate(structures, 1):
        structure, letters = _cell(cells, at).split()[0], "".join(text.split())
        if len(structure) < len(letters):  # it may belong to the sequence without its gaps
            letters = letters.replace("-", "")
        distinct = name + (f":{count}" if count > 1 else "")
        label = layout.title(at) if len(structure_columns) > 1 else ""
        yield with_structure(source, distinct, letters, [(number, structure)], label)
