"""A table of published values, to set beside the results."""

import re
from pathlib import PurePosixPath

from lcs2dimacs._basics.terminal import warn
from lcs2dimacs._basics.text import printable
from lcs2dimacs._input.loading import load_source
from lcs2dimacs._input.source import Source
from lcs2dimacs._input.spreadsheet import table_rows
from runners._bench.outcomes import LoggedRun, mean

_NUMBER = re.compile(r"[-+]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?")
_FOOTNOTE_MARKS = "*\u2020\u2021 "
_LIKE_A_NUMBER = re.compile(r"\W{0,2}\s?[0-9][^A-Za-z/_]*[A-Za-z]{0,3}")
_NO_VALUE = re.compile(r"\W*|n/?a|n\.a\.|nan|none", re.IGNORECASE)
_MOST_WARNINGS = 10


def _value(source: Source, line: int, cell: str, warnings: list[str]) -> float | None:
    where, bare = (
        f"{source.name}, line {line}: {printable(cell, 30)!r}",
        cell.strip(_FOOTNOTE_MARKS),
    )
    if _NUMBER.fullmatch(bare := bare.replace("\u2212", "-")):
        warnings += [f"{where} was read as {bare}"] * (len(bare) < len(cell))
        return float(bare)
    # 1,200 is one number in London and another in Paris.
    if re.fullmatch(r"[-+]?\d[\d\s.,']*", bare):
        source.fail(line, f"{cell!r} is not a plain number; write it like 1200.5")
    warnings += [f"{where} is not a number, and was left out"] * (not _NO_VALUE.fullmatch(cell))
    return None


class Reference:
    """TSV or CSV with a header. The first column names an instance or a group, by the end of its
    path; if that column repeats, the first two do, joined by '_'. The numeric columns are shown.
    """

    def __init__(self, path: str) -> None:
        source = load_source(path)
        rows = [row for row in table_rows(source) if sum(map(bool, row[1])) > 1]  # less titles
        warnings: list[str] = []
        # A title may have several cells too, so the header is the last row above the numbers.
        while (
            len(rows) > 2
            and not any(map(_LIKE_A_NUMBER.fullmatch, rows[1][1][1:]))
            and not any(map(_NO_VALUE.fullmatch, rows[1][1][1:]))
        ):
            (line, above), (below, cells) = rows.pop(0), rows[0]
            if sum(map(bool, above)) >= sum(map(bool, cells)):
                warnings.append(
                    f"{path}, line {line}: this row was left out, and line {below} taken for the "
                    "header, since it holds no number"
                )
        if len(rows) < 2:
            source.fail(1, "a reference table needs a header, and rows of a name and a value")
        (_, header), *rows = rows
        rows = [(line, row + [""] * (len(header) - len(row))) for line, row in rows]
        key_width = 1 if len({row[0] for _, row in rows}) == len(rows) else 2
        numeric = [
            index
            for index in range(key_width, len(header))
            if any(
                _LIKE_A_NUMBER.fullmatch(row[index]) or _NUMBER.fullmatch(row[index])
                for _, row in rows
            )
        ]
        if not numeric:
            source.fail(1, "no column of this reference table holds numbers")
        self.columns = [header[index] for index in numeric]
        self._values: dict[str, list[float | None]] = {}
        for line, row in rows:
            if any(row[len(header) :]):
                warnings.append(f"{path}, line {line}: cells past the header were left out")
            if (key := "_".join(row[:key_width])) in self._values:
                warnings.append(f"{path}, line {line}: {key} has two rows, and this one counts")
            self._values[key] = [_value(source, line, row[index], warnings) for index in numeric]
        for warning in warnings[:_MOST_WARNINGS]:
            warn(warning)
        if len(warnings) > _MOST_WARNINGS:
            warn(f"{path}: and {len(warnings) - _MOST_WARNINGS:,} more such")

    def beside(self, runs: list[LoggedRun]) -> list[float | None]:
        """The mean over the runs, for a column that has a value for all of them."""
        found = [self._find(run.instance) or self._find(run.group) for run in runs]
        columns = [
            [row[index] if row else None for row in found] for index in range(len(self.columns))
        ]
        return [None if None in column else mean(column) for column in columns]

    def _find(self, name: str) -> list[float | None] | None:
        parts = PurePosixPath(name).parts
        ends = ["/".join(parts[start:]) for start in range(len(parts))]
        return next((self._values[end] for end in [name, *ends] if end in self._values), None)
