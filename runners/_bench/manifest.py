"""A manifest: a table in which each row names the files of one instance."""

import os
import re
from collections.abc import Iterator
from itertools import islice

from lcs2dimacs import InputError
from lcs2dimacs._basics.terminal import warn
from lcs2dimacs._input.loading import load_source
from lcs2dimacs._input.shapes import is_file_name, is_molecule
from lcs2dimacs._input.source import Source
from lcs2dimacs._input.spreadsheet import Row, table_rows

_EXTENSIONS = (".manifest", ".list", ".tsv", ".csv", ".txt")
_FILE_HEADER = re.compile(
    r"(?!out|result|log)(.*[ _-])?(file|path|filename)[ _]?([0-9]*|[ab])", re.IGNORECASE
)
_ROWS_EXAMINED = 20


def is_manifest(path: str) -> bool:
    """Also where its files are missing: it must then fail, and not be solved as text."""
    if not path.lower().endswith(_EXTENSIONS):
        return False
    try:
        rows = list(islice(table_rows(load_source(path)), _ROWS_EXAMINED))
    except InputError:
        return False
    cells = [cell for _, row in rows for cell in row]
    if path.lower().endswith(".manifest") or any(_exists(path, cell) for cell in cells):
        return True
    # A table of sequences may say which files they came from.
    if any(map(is_molecule, cells)) or any(cell.startswith(">") for cell in cells):
        return False
    naming = sum(any(map(is_file_name, row)) for _, row in rows)
    headed = any(map(_FILE_HEADER.fullmatch, cells)) and not path.lower().endswith(".txt")
    return headed or (naming > 0 and 2 * naming >= len(rows) - 1)


def manifest_rows(manifest: str) -> Iterator[tuple[tuple[str, ...], str, str]]:
    """The paths, the name and the group of each instance. The last two may be empty."""
    source = load_source(manifest)
    header, rows = _split(manifest, list(table_rows(source)))
    columns = _file_columns(source, header, rows)
    for _, row in rows:
        labels = dict(zip(header, row, strict=False))
        cells = [row[column] for column in columns if column < len(row) and row[column]]
        paths = tuple(_beside(manifest, cell) for cell in cells or row[:1])
        yield paths, labels.get("name", ""), labels.get("group", "")


def _split(manifest: str, rows: list[Row]) -> tuple[list[str], list[Row]]:
    """The header, which is the last row above the first that names a file, and the rows below."""

    def names_file(row: list[str]) -> bool:
        is_title = sum(map(bool, row)) < sum(map(bool, rows[-1][1]))
        return any(_exists(manifest, cell) or (is_file_name(cell) and not is_title) for cell in row)

    starts = [at for at, (_, row) in enumerate(rows) if names_file(row)]
    starts += [at + 1 for at, (_, row) in enumerate(rows) if any(map(_FILE_HEADER.fullmatch, row))]
    start = starts[0] if starts else 0
    # A row of mistyped paths is no header.
    while start and any(
        re.search(r"[/\\]|\.[0-9]+$", cell) and " " not in cell for cell in rows[start - 1][1]
    ):
        start -= 1
    return [cell.lower() for cell in rows[start - 1][1]] if start else [], rows[start:]


def _file_columns(source: Source, header: list[str], rows: list[Row]) -> list[int]:
    """A few missing files fail as runs, and the others go on. A whole column is another mistake."""
    found, missing = [], []
    for column in range(max((len(row) for _, row in rows), default=0)):
        title = "".join(header[column : column + 1])
        cells = [(number, row[column]) for number, row in rows if any(row[column : column + 1])]
        is_input = bool(_FILE_HEADER.fullmatch(title)) or title in ("first", "second")
        if any(_exists(source.name, cell) for _, cell in cells):
            found.append(column)
        elif (
            cells
            and title not in ("name", "group")
            and (is_input or all(is_file_name(cell) for _, cell in cells))
        ):
            missing.append((is_input or not header, title, *cells[0]))
    for is_input, title, number, cell in missing:
        cause = f"{_beside(source.name, cell)}: no such file; paths are relative to the manifest"
        if is_input or not found:
            source.fail(number, cause)
        warn(f"{source.name}: the column {title!r} is left out, for {cause}")
    if not found:
        raise InputError(f"{source.name}: it names no file; paths are relative to the manifest")
    return found


def _beside(manifest: str, cell: str) -> str:
    path = os.path.join(os.path.dirname(manifest), cell)
    # A manifest from Windows has its own separators.
    return os.path.normpath(path if os.path.exists(path) else path.replace("\\", "/"))


def _exists(manifest: str, cell: str) -> bool:
    return bool(cell) and os.path.isfile(_beside(manifest, cell))
