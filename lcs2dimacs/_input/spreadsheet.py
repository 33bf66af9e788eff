"""The rows of a table as spreadsheets save it. All tables and manifests are read through this."""

import csv
import re
from collections.abc import Iterator
from itertools import chain, islice

from lcs2dimacs._input.source import MOST_BYTES, Line, Source

Row = tuple[int, list[str]]  # the number of its line, and its cells

_DELIMITERS = "\t;,"
_DECLARATION = re.compile(r'"?sep=(.)"?[,;\t]*', re.IGNORECASE)
# A blank line or a comment, but not the #N/A or #REF! of a failed formula.
_NO_DATA = re.compile(r"\s*($|#(?!N/A|[A-Z/0]+[!?]))")
_QUOTED = re.compile(r'"[^"]*"')
_LINES_EXAMINED = 50


def delimiter_of(source: Source) -> str | None:
    """The one that is declared, or else parts the most lines. None stands for blanks."""
    beginning = Source(source.name, source.text)
    lines = [line for _, line in islice(_data_lines(beginning), _LINES_EXAMINED)]
    if lines and (declared := _DECLARATION.fullmatch(lines[0])):
        return declared[1]
    lines = [_QUOTED.sub("", line) for line in lines]
    counts = {mark: sum(mark in line for line in lines) for mark in _DELIMITERS}
    best = max(counts, key=counts.__getitem__)
    # Not for the comma of a title alone.
    return best if counts[best] > (len(lines) > 2) else None


def table_rows(source: Source) -> Iterator[Row]:
    """Yields the rows that hold anything, with their cells stripped."""
    delimiter, lines = delimiter_of(source), _data_lines(source)
    for number, line in lines:
        if _DECLARATION.fullmatch(line):
            continue
        if '"' in line:
            cells = _quoted_cells(source, (number, line), lines, delimiter)
        else:
            cells = line.split(delimiter)
        if any(cells := [cell.strip() for cell in cells]):
            yield number, cells


def _data_lines(source: Source) -> Iterator[Line]:
    """Not stripped: a row may begin with an empty cell."""
    return (line for line in source.all_lines() if not _NO_DATA.match(line[1]))


def _quoted_cells(
    source: Source, first: Line, following: Iterator[Line], delimiter: str | None
) -> list[str]:
    """A quoted cell may go on in the following lines."""
    # A cell may be a whole sequence. The module has only this one limit for all its readers.
    csv.field_size_limit(max(csv.field_size_limit(), MOST_BYTES))
    texts = (line.rstrip(" ") + "\n" for _, line in chain([first], following))
    try:
        reader = csv.reader(texts, delimiter=delimiter or " ", skipinitialspace=True, strict=True)
        return next(reader)
    except (csv.Error, ValueError) as error:
        source.fail(first[0], f"the quotation marks of this row do not pair up ({error})")
