"""A table of published values, to set beside the results."""

import csv
import re
from pathlib import PurePosixPath

from lcs2dimacs._for_runners import load_source
from runners._bench.outcomes import Outcome, mean


def _number(text: str) -> float | None:
    return float(text) if re.fullmatch(r"[-+]?[0-9]+(\.[0-9]*)?([eE][-+]?[0-9]+)?", text) else None


class Reference:
    """TSV or CSV with a header. The first column names an instance or a group, by the end of its
    path; if that column repeats, the first two do, joined by '_'. The numeric columns are shown.
    """

    def __init__(self, path: str) -> None:
        source = load_source(path)
        lines = [line for _, line in source.lines()]
        delimiter = next((mark for mark in "\t;," if any(mark in line for line in lines[:5])), ",")
        rows = [[cell.strip() for cell in row] for row in csv.reader(lines, delimiter=delimiter)]
        rows = [row for row in rows if sum(map(bool, row)) > 1]  # less titles and empty rows
        if len(rows) < 2:
            source.fail(1, "a reference table needs a header, and rows of a name and a value")
        header, *rows = rows
        for cell in (cell for row in rows for cell in row[1:]):
            # 1,200 is one number in London and another in Paris.
            if re.fullmatch(r"[-+]?\d[\d\s.,']*", cell) and _number(cell) is None:
                source.fail(
                    next((number for number, line in source.lines() if cell in line), 1),
                    f"{cell!r} is not a plain number; write it like 1200.5",
                )
        key_width = 1 if len({row[0] for row in rows}) == len(rows) else 2
        numeric = [
            index
            for index in range(key_width, len(header))
            if any(index < len(row) and _number(row[index]) is not None for row in rows)
        ]
        if not numeric:
            source.fail(1, "no column of this reference table holds numbers")
        self.columns = [header[index] for index in numeric]
        self._values = {
            "_".join(row[:key_width]): [
                _number(row[index]) if index < len(row) else None for index in numeric
            ]
            for row in rows
        }

    def beside(self, runs: list[Outcome]) -> list[float | None]:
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
