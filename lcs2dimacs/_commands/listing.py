"""lcs2dimacs --list. It prints records as they are read, since there may be millions."""

import json
from collections.abc import Iterator
from itertools import chain, islice
from typing import Any

from lcs2dimacs._basics.terminal import warn
from lcs2dimacs._basics.text import printable
from lcs2dimacs._input.loading import open_sources
from lcs2dimacs._input.reading import Reading
from lcs2dimacs._input.source import Request

_ROWS_MEASURED = 1000  # they set the widths of the columns
_COLUMNS = {"number": ">", "name": "<", "length": ">", "arcs": ">", "format": "<", "label": "<"}

_Row = dict[str, Any]


def print_records(reading: Reading, paths: list[str], as_json: bool) -> None:
    rows = _rows(reading, paths)
    first = list(islice(rows, _ROWS_MEASURED))
    if as_json:
        for index, row in enumerate(chain(first, rows)):
            print(", " if index else "[", json.dumps(row), sep="", end="")
        print("]")
        return
    widths = [
        max(map(len, column))
        for column in zip(_COLUMNS, *(_cells(1, row) for row in first), strict=True)
    ]
    pattern = "  ".join(
        f"{{:{side}{width}}}" for side, width in zip(_COLUMNS.values(), widths, strict=True)
    )
    print(pattern.format(*_COLUMNS).rstrip())
    print("  ".join("-" * width for width in widths))
    for number, row in enumerate(chain(first, rows), 1):
        print(pattern.format(*_cells(number, row)).rstrip())


def _rows(reading: Reading, paths: list[str]) -> Iterator[_Row]:
    inputs = reading.opened(open_sources(paths), len(paths), Request(choosing=True))
    for source, input_format, records in inputs:
        for record in records:
            yield {
                "name": record.name,
                "length": record.length,
                "arcs": len(record.arcs or ()),
                "format": input_format,
                "label": record.label,
            }
        if source.notes:
            warn(f"{source.name}: {'; '.join(source.notes)}", "note")
        for warning in source.warnings.values():
            warn(warning)


def _cells(number: int, row: _Row) -> list[str]:
    name, label = printable(row["name"], 70), printable(row["label"], 50)
    return [str(number), name, str(row["length"]), str(row["arcs"]), row["format"], label]
