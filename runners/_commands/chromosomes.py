"""lcs-run --by-chromosome."""

import time

from lcs2dimacs import Result
from lcs2dimacs._basics.terminal import StatusLine, warn
from lcs2dimacs._input.chromosomes import ChromosomePairs
from lcs2dimacs._model.options import Options
from lcs2dimacs._solving.chromosomes import solve_by_chromosome
from runners._commands.many_results import ManyResults


def compare_chromosomes(
    genomes: ChromosomePairs, options: Options, started: float, out: ManyResults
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
    if missing:
        warn(f"the run ended before it reached {missing:,} of the pairs")
    if unproved := sum(not result.optimal for result in results):
        warn(f"{unproved:,} of {len(results):,} pairs are not proved; give a longer --time-limit")
    for note in genomes.whole._matching_notes if out.prints_table else ():
        warn(note, "note")
    out.write(results, titles, rows, names=2)
    return is_interrupted


def _row(genomes: ChromosomePairs, result: Result) -> list[object]:
    assert result.chromosomes and result.orientation
    named = zip(genomes.chromosomes, result.chromosomes, strict=True)
    strand = "-" if result.orientation[1]["reversed"] else "+"
    sizes = [len(known[name]) for known, name in named]
    return [*result.chromosomes, result.length, result.upper_bound, strand, *sizes]
