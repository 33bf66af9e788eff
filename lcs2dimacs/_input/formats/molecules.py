"""The residues of a molecule, apart from the marks that formats put among them."""

import functools
import re
from collections.abc import Sequence
from itertools import accumulate

from lcs2dimacs._basics.text import printable
from lcs2dimacs._input.formats.brackets import arcs_along
from lcs2dimacs._input.record import Record
from lcs2dimacs._input.shapes import GAPS
from lcs2dimacs._input.source import Line, Source
from lcs2dimacs._problems.base import Arc

BREAKS = "&+/"
MARKS = GAPS + BREAKS + "*"
# Beside a structure, databases use most other symbols for modified bases.
GAPS_BESIDE_STRUCTURE = "-~_"
NOT_A_RESIDUE = re.compile(r"[^A-Za-z?*&/.~_-]")

_NOTES = {
    GAPS: "gaps removed",
    BREAKS: "strands joined",
    "*": "stop marks removed",
}
# RNAstructure joins two strands by III, and mfold by LLL.
_LINKER = re.compile("([ACGTUacgtu]+)(III|LLL)[ACGTUacgtu]+")


def molecule(
    source: Source,
    name: str,
    row: str,
    arcs: Sequence[Arc] | None = None,
    marks: str = MARKS,
    label: str = "",
) -> Record:
    """Leaves out the `marks`, and the arcs that end on one."""
    if arcs is not None and (linked := _LINKER.fullmatch(row)):
        start, end = linked.span(2)
        if not any(start < position <= end for arc in arcs for position in arc):
            source.note(f"linker {linked[2]} removed, strands joined")
            row, marks = f"{row[:start]}---{row[end:]}", "-"
    elif not row.isalpha():
        _remark_on_symbols(source, row, marks)
    deletions, flags = _tables(marks)
    letters = row if row.isalpha() else row.translate(deletions)
    if arcs and len(letters) < len(row):
        kept = b"\0" + row.encode("ascii", "replace").translate(flags)
        place = list(accumulate(kept))
        arcs = [(place[left], place[right]) for left, right in arcs if kept[left] and kept[right]]
    return Record(name, letters, "molecule", None if arcs is None else tuple(arcs), label)


@functools.cache
def _tables(marks: str) -> tuple[dict[int, None], bytes]:
    """Makes two tables for `translate`. One deletes the marks; one makes them 0 and all else 1."""
    return dict.fromkeys(map(ord, marks)), bytes(chr(code) not in marks for code in range(256))


def with_structure(
    source: Source, name: str, row: str, structure: Sequence[Line], label: str = ""
) -> Record:
    """`structure` is in brackets, perhaps in pieces."""
    symbols = "".join(piece for _, piece in structure)
    arcs = arcs_along(source, structure, len(row))
    breaks = "".join(mark for mark in BREAKS if mark in row and symbols[row.find(mark)] == mark)
    if "+" in symbols and "+" not in breaks:
        source.note("G-quadruplexes count as unpaired")
    return molecule(source, name, row, arcs, GAPS + breaks, label)


def checked_molecule(source: Source, name: str, row: str) -> Record:
    """Checks a row that its reader has not looked at."""
    if strange := NOT_A_RESIDUE.search(row):
        source.fail(
            source.text.count("\n", 0, max(0, source.text.find(name))) + 1,
            f"{printable(name, 40)} holds {strange[0]!r}, which is not a letter of a molecule",
        )
    return molecule(source, name, row)


def _remark_on_symbols(source: Source, row: str, marks: str) -> None:
    for symbol in sorted(mark for mark in set(row) if not mark.isalpha()):
        if symbol in marks:
            source.note(next(note for marks, note in _NOTES.items() if symbol in marks))
        elif symbol in "?&":
            meaning = "missing data" if symbol == "?" else "a break between strands"
            source.warn(f"{symbol!r} counts as a letter; if it marks {meaning}, write '-' for it")
        else:
            source.note(f"{printable(symbol)!r} counts as a letter")
