"""CT and BPSEQ: one row for each base, with the position of its partner."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from lcs2dimacs._input.formats.dot_bracket import title_and_energy
from lcs2dimacs._input.formats.molecules import GAPS_BESIDE_STRUCTURE, molecule
from lcs2dimacs._input.record import Record
from lcs2dimacs._input.source import Source

_NUMBER = r"[0-9]{1,9}"
# Each gives the position, the base and the partner.
BPSEQ_ROW = re.compile(rf"({_NUMBER})\s+([^\s0-9])\s+({_NUMBER})")
CT_ROW = re.compile(
    rf"({_NUMBER})\s+([^\s0-9])\s+{_NUMBER}\s+{_NUMBER}\s+({_NUMBER})\s+-?{_NUMBER}(?:\s.*)?"
)
_CT_HEADER = re.compile(rf"({_NUMBER})(?:\s+(.*))?")
_LIKE_A_ROW = re.compile(rf"{_NUMBER}\s+[A-Za-z](\s+\S+)?")


def starts_within(lines: list[str], row: re.Pattern[str]) -> bool:
    return any(row.fullmatch(line) for line in lines)


@dataclass
class _Table:
    name: str
    label: str = ""
    bases: list[str] = field(default_factory=list)
    partners: list[int] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)

    def add(self, source: Source, number: int, row: re.Match[str]) -> None:
        if int(row[1]) != len(self.bases) + 1:
            source.fail(number, f"expected position {len(self.bases) + 1}, but found {row[1]}")
        self.bases.append(row[2])
        self.partners.append(int(row[3]))
        self.lines.append(number)

    def record(self, source: Source) -> Record:
        length = len(self.bases)
        arcs = []
        for position, (partner, line) in enumerate(zip(self.partners, self.lines, strict=True), 1):
            if partner > length:
                source.fail(
                    line,
                    f"position {position} pairs with {partner}, but the sequence ends at "
                    f"{length}; is the file cut off?",
                )
            if partner == position:
                source.fail(line, f"position {position} pairs with itself")
            if partner and (theirs := self.partners[partner - 1]) != position:
                source.fail(
                    line,
                    f"partners disagree: {position} pairs with {partner}, but {partner} pairs "
                    f"with {theirs or 'nothing'}",
                )
            if partner > position:
                arcs.append((position, partner))
        row = "".join(self.bases)
        return molecule(source, self.name, row, arcs, GAPS_BESIDE_STRUCTURE + "&", self.label)


def read_bpseq(source: Source) -> Iterator[Record]:
    table: _Table | None = None
    # Text between the rows is the next record's header, or else a broken row.
    stray_line = count = 0
    expected = "expected a position, a base and its partner, like '7 G 0'"
    for number, line in source.lines():
        row = BPSEQ_ROW.fullmatch(line)
        if not row:
            if _LIKE_A_ROW.fullmatch(line):
                source.fail(number, expected)
            source.pass_over(number, line)
            stray_line = stray_line or number
            continue
        if not table or row[1] == "1":
            if table:
                yield table.record(source)
            count += 1
            table = _Table(source.stem + (f":{count}" if table else ""))
        elif stray_line:
            source.fail(stray_line, expected)
        stray_line = 0
        table.add(source, number, row)
    if stray_line:
        source.fail(stray_line, f"{expected}; is the file cut off?")
    if table:
        yield table.record(source)


def read_ct(source: Source) -> Iterator[Record]:
    table: _Table | None = None
    header: tuple[int, re.Match[str]] | None = None
    declared = number = 0
    for number, line in source.lines():
        row = CT_ROW.fullmatch(line)
        if table is None and not row:
            if header:
                source.pass_over(header[0], header[1][0])
            if not (found := _CT_HEADER.fullmatch(line)):
                source.pass_over(number, line)
            header = (number, found) if found else None
            continue
        if not row:
            source.fail(number, f"expected one of {declared} declared rows, each of six columns")
        if table is None:
            if not header:
                extra = "there are more rows than declared"
                source.fail(number, extra if declared else "no header above gives the length")
            declared = int(header[1][1])
            title, energy = title_and_energy(header[1][2] or "")
            table = _Table(title or source.stem, energy)
        table.add(source, number, row)
        if len(table.bases) == declared:
            yield table.record(source)
            table = header = None
    if table or header:
        rows = f"{len(table.bases)} rows, but {declared} are declared" if table else "no rows"
        source.fail(number, f"the last record has {rows}; is the file cut off?")
