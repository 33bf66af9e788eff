"""What --by-chromosome and --against share: a list of records, and a table."""

from collections.abc import Iterator, Mapping

from lcs2dimacs import InputError, Result
from lcs2dimacs._basics.files import write_text
from lcs2dimacs._basics.text import printable
from lcs2dimacs._model.options import NATIVE, Options
from lcs2dimacs._results.record import json_pieces
from runners._views.exports import as_tsv

_MOST_ROWS = 1000  # that are printed without --full


class ManyResults:
    def __init__(self, record_paths: list[str], table_path: str | None, full: bool) -> None:
        self._record_paths, self._table_path, self._full = record_paths, table_path, full
        self.prints_table = "-" not in (*record_paths, table_path)

    def write(
        self, results: list[Result], titles: list[str], rows: list[list[object]], names: int
    ) -> None:
        """The first columns hold `names`, and the others numbers."""
        for path in self._record_paths:
            write_text(path, _json_list(results))
        if self._table_path:
            write_text(self._table_path, as_tsv([titles, *rows]))
        if not self.prints_table:
            return
        from tabulate import tabulate

        most = None if self._full else _MOST_ROWS
        shown = [[printable(cell, 40) for cell in row] for row in rows[:most]]
        sides = ["left"] * names + ["right"] * (len(titles) - names)
        print(tabulate(shown, titles, disable_numparse=True, colalign=sides if shown else None))
        if hidden := len(rows) - len(shown):
            print(f"and {hidden:,} more pairs; --full shows them")


def refuse_beside(option: str, options: Options, outputs: Mapping[str, str | None]) -> None:
    """`outputs` are those for one solution, by their options."""
    if options.solver != NATIVE:
        raise InputError(f"{option} takes the {NATIVE} solver, not {options.solver}")
    for name in filter(outputs.get, outputs):
        raise InputError(f"--{name} is for one solution, and {option} gives many")


def _json_list(results: list[Result]) -> Iterator[str]:
    yield "["
    for number, result in enumerate(results):
        yield ", " if number else ""
        yield from json_pieces(result._compact_record())
    yield "]\n"
