"""The files that lcs-run writes."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from lcs2dimacs import Result
from lcs2dimacs._basics.files import require_outputs, warn_if_misnamed, write_all, write_text
from lcs2dimacs._basics.terminal import warn
from lcs2dimacs._basics.text import printable
from lcs2dimacs._model.flags import COMMON, SAVING, option
from lcs2dimacs._results.record import json_pieces
from lcs2dimacs._views import saving
from lcs2dimacs._views.exports import as_tsv
from lcs2dimacs._views.pictures import picture_format

_MOST_ROWS = 1000  # of a table, that are printed without --full


@dataclass(frozen=True)
class Outputs:
    as_json: bool = option(False, COMMON, "Print the record, in JSON.", names=("--json",))
    output: str | None = option(None, COMMON, "Save the record.", "FILE", names=("--output", "-o"))
    full: bool = option(False, COMMON, "Print a long result whole.")
    plot: str | None = option(None, SAVING, "Draw the solution: SVG, PNG or PDF.", "FILE")
    alignment: str | None = option(
        None, SAVING, "Save the alignment: .sto, .aln, .afa or .paf.", "FILE"
    )
    tsv: str | None = option(
        None, SAVING, "Save the matched positions, or the table of many pairs.", "FILE"
    )
    fasta: str | None = option(None, SAVING, "Save the common subsequence.", "FILE")
    dot_bracket: str | None = option(None, SAVING, "Save it with the kept arcs.", "FILE")
    certificate: str | None = option(
        None, SAVING, "Save a proof of the bound, for lcs-check. RFLCS and LAPCS.", "FILE"
    )
    checkpoint: str | None = option(
        None, SAVING, "Save the work as it goes, and go on from what is saved.", "FILE"
    )

    def files(self) -> list[tuple[str, str]]:
        """Lists each path with its format. Pictures take long to draw, and come last."""
        files = [
            (self.output, saving.RECORD),
            ("-" if self.as_json and self.output != "-" else None, saving.RECORD),
            (self.fasta, "fasta"),
            (self.dot_bracket, "dot-bracket"),
            (self.tsv, "tsv"),
            (
                self.alignment,
                self.alignment and saving.format_of(self.alignment, saving.ALIGNMENTS),
            ),
            (self.plot, self.plot and picture_format(self.plot)),
        ]
        return [(path, format_name) for path, format_name in files if path and format_name]

    def require_writable(self, inputs: Sequence[str]) -> None:
        proofs = filter(None, [self.certificate, self.checkpoint])
        require_outputs([*(path for path, _ in self.files()), *proofs], inputs)
        names = {
            "JSON": self.output,
            "FASTA": self.fasta,
            "dot-bracket": self.dot_bracket,
            "TSV": self.tsv,
        }
        for written, path in names.items():
            warn_if_misnamed(path, written)

    def write_result(self, result: Result) -> None:
        writers: dict[str, Callable[[], None]] = {}
        for path, format_name in self.files():
            if result.feasible or format_name == saving.RECORD:
                writers[path] = partial(result.save, path, format_name)
            else:
                warn(f"{path} was not written, since there is no solution")
        self._write(writers, partial(result._summary, self.full))

    def write_table(
        self, results: Callable[[], Iterable[Result]], rows: list[list[object]], named: int
    ) -> None:
        """The first row has the titles. `named` columns hold names, and the rest numbers."""

        def write(path: str, format_name: str) -> None:
            write_text(
                path, _json_list(results()) if format_name == saving.RECORD else as_tsv(rows)
            )

        writers = {path: partial(write, path, format_name) for path, format_name in self.files()}
        self._write({**writers}, partial(self._table, rows, named))

    def _write(self, writers: dict[str, Callable[[], None]], text: Callable[[], str]) -> None:
        # Standard output may block, so it waits for the files, but for no picture.
        writers.setdefault("-", lambda: print(text(), flush=True))
        write_all(
            writers[path]
            for path in sorted(writers, key=lambda path: (path == self.plot, path == "-"))
        )

    def _table(self, rows: list[list[object]], named: int) -> str:
        from tabulate import tabulate

        most = None if self.full else 1 + _MOST_ROWS
        titles, *shown = ([printable(cell, 40) for cell in row] for row in rows[:most])
        sides = ["left"] * named + ["right"] * (len(titles) - named)
        table = tabulate(shown, titles, disable_numparse=True, colalign=sides if shown else None)
        hidden = len(rows) - 1 - len(shown)
        return table + f"\nand {hidden:,} more pairs; --full shows them" * bool(hidden)


def _json_list(results: Iterable[Result]) -> Iterator[str]:
    yield "["
    for number, result in enumerate(results):
        yield ", " if number else ""
        yield from json_pieces(result._compact_record())
    yield "]\n"
