"""Tables as text, Markdown, LaTeX or CSV. Names stay text in each."""

import csv
import io
import re
import textwrap
from collections.abc import Callable, Iterable

from lcs2dimacs._basics.text import printable
from lcs2dimacs._views.exports import spreadsheet_text
from runners._bench.tables import Cell, Table

_LATEX = {
    **{mark: "\\" + mark for mark in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    # After a row's \\, these two would be read as its options.
    "[": "{[}",
    "*": "{*}",
}


def _markdown(text: str) -> str:
    # An underscore within a word is plain already, and most names have one.
    return re.sub(r"[\\`*\[\]<>|&~$]|(?<![A-Za-z0-9])_|_(?![A-Za-z0-9])", r"\\\g<0>", text)


def _latex(text: str) -> str:
    return "".join(_LATEX.get(letter, letter) for letter in text)


_STYLES: dict[str, tuple[str, Callable[[str], str], str]] = {
    "text": ("simple", str, "{}\n\n"),
    "markdown": ("pipe", _markdown, "### {}\n\n"),
    "latex": ("latex_raw", _latex, "% {}\n"),
}
FORMATS = (*_STYLES, "csv")
_NOTE_WIDTH = 100


def as_csv(rows: Iterable[Iterable[Cell]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(
        [spreadsheet_text(cell) if isinstance(cell, str) else cell for cell in row] for row in rows
    )
    return text.getvalue()


def render_notes(notes: list[str], format_name: str) -> str:
    mark = {"latex": "% ", "csv": "# "}.get(format_name, "")
    lines = (
        line
        for note in notes
        for line in textwrap.wrap(f"- {note}", _NOTE_WIDTH, subsequent_indent="  ")
    )
    return "".join(f"{mark}{line}\n" for line in lines)


def render(table: Table, format_name: str, is_one_of_many: bool = False) -> str:
    if format_name == "csv":
        return f"# {table.title}\n" * is_one_of_many + as_csv([table.headers, *table.rows])
    from tabulate import tabulate

    style, escape, title = _STYLES[format_name]

    def show(cell: Cell) -> str:
        if isinstance(cell, float):
            return f"{cell:.3f}" if abs(cell) < 1 else f"{cell:.2f}"
        return "-" if cell is None else escape(printable(cell))

    sides = ["left" if isinstance(cell, str) else "right" for cell in table.rows[0]]
    rows = [list(map(show, row)) for row in table.rows]
    headers = list(map(show, table.headers))
    if is_one_of_many and format_name == "text":  # these are wide, so names go above their columns
        headers = [header.replace(" ", "\n") for header in headers]
    body = tabulate(rows, headers, style, disable_numparse=True, colalign=sides)
    return f"{title.format(table.title)}{body}\n"
