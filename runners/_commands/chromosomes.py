"""lcs-run --by-chromosome."""

import time
from collections.abc import Iterator

from lcs2dimacs import InputError, Result
from lcs2dimacs._basics.files import write_text
from lcs2dimacs._basics.terminal import StatusLine, warn
from lcs2dimacs._basics.text import printable
from lcs2dimacs._input.chromosomes import ChromosomePairs
from lcs2dimacs._model.options import NATIVE, Options
from lcs2dimacs._results.record import json_pieces
from lcs2dimacs._solving.chromosomes import solve_by_chromosome
from runners._views.exports import as_tsv

_MOST_ROWS = 1000  # that are printed without --full


def refuse_beside_chromosomes(options: Options, outputs: list[str]) -> None:
    if options.solver != NATIVE:
        raise InputError(f"--by-chromosome takes the {NATIVE} solver, not {options.solver}")
    if outputs:
        raise InputError(f"--{outputs[0]} is for one solution, and --by-chromosome gives many")


def _json_list(results: list[Result]) -> Iterator[str]:
    yield "["
    for number, result in enumerate(results):
        yield ", " if number else ""
        yield from json_pieces(result._compact_record())
    yield "]\n"


def compare_chromosomes(
    genomes: ChromosomePairs,
    options: Options,
    started: float,
    record_paths: list[str],
    table_path: str | None,
    full: bool,
) -> bool:
    """Says whether it was interrupted."""
    for warning in genomes.whole._warnings:
        warn(warning)
    with StatusLine() as status:

        def show(done: int, total: int) -> None:
            status.show(time.monotonic() - started, f"{done:,} of {total:,} pairs", done, total)

        deadline = started + options.time_limit
        results, missing, is_interrupted = solve_by_chromosome(genomes, options, deadline, show)
    titles = [*genomes.names, "length", "upper bound", "strand", "size 1", "size 2"]
    rows = [_row(genomes, result) for result in results]
    for path in record_paths:
        write_text(path, _json_list(results))
    if table_path:
        write_text(table_path, as_tsv([titles, *rows]))
    if missing:
        warn(f"the run ended before it reached {missing:,} of the pairs")
    if unproved := sum(not result.optimal for result in results):
        warn(f"{unproved:,} of {len(results):,} pairs are not proved; give a longer --time-limit")
    if "-" not in (*record_paths, table_path):
        for note in genomes.whole._matching_notes:
            warn(note, "note")
        _print_table(titles, rows, full)
    return is_interrupted


def _print_table(titles: list[str], rows: list[list[object]], full: bool) -> None:
    from tabulate import tabulate

    shown = [[printable(cell, 40) for cell in row] for row in rows[: None if full else _MOST_ROWS]]
    sides = ["left"] * 2 + ["right"] * (len(titles) - 2)
    print(tabulate(shown, titles, disable_numparse=True, colalign=sides if shown else None))
    if hidden := len(rows) - len(shown):
        print(f"and {hidden:,} more pairs; --full shows them")


def _row(genomes: ChromosomePairs, result: Result) -> list[object]:
    assert result.chromosomes and result.orientation
    named = zip(genomes.chromosomes, result.chromosomes, strict=True)
    strand = "-" if result.orientation[1]["reversed"] else "+"
    sizes = [len(known[name]) for known, name in named]
    return [*result.chromosomes, result.length, result.upper_bound, strand, *sizes]
