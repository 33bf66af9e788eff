"""lcs-run --against, and lcs-run --by-chromosome. Each returns how its run ended."""

import math
from collections.abc import Iterator

from lcs2dimacs import Result
from lcs2dimacs._basics.terminal import StatusLine, warn
from lcs2dimacs._input.chromosomes import ChromosomePairs
from lcs2dimacs._input.collection.files import Files
from lcs2dimacs._model.options import Options
from lcs2dimacs._solving.chromosomes import ChromosomeTable
from lcs2dimacs._solving.driver import showing_on
from lcs2dimacs._solving.ranking import Ranking
from runners._commands.outputs import Outputs
from runners._run.events import Ended
from runners._run.many_pairs import Comparison, compare

_SECONDS_OF_SLACK = 0.1  # in which a table ends by itself, before the supervisor stops it
_ENDINGS = {
    "interrupted": "was interrupted",
    "memory_limit": "reached the memory limit",
    "error": "failed",
}


def search(
    members: Files, top: int, min_similarity: float, options: Options, outputs: Outputs
) -> Ended:
    ranking, warnings = Ranking(members.batches, top, min_similarity), list[str]()
    ending = _compared(ranking, options, math.inf, warnings)
    shown = set(warnings)
    if how := _ENDINGS.get(ending.stop_reason):
        warnings.append(f"the search {how}, so nearer records may be missing")
    warnings += ranking.warnings()
    results = [
        Result._of(
            instance,
            outcome._replace(run=outcome.run._replace(warnings=tuple(warnings))),
            options.recorded,
        )
        for _, instance, outcome in ranking.hits
    ]
    for warning in dict.fromkeys([*warnings, *(text for hit in results for text in hit.warnings)]):
        if warning not in shown:
            warn(warning)
    rows: list[list[object]] = [["record", "similarity", "length", "upper bound", "proved", "size"]]
    for hit in results:
        proved, size = "yes" if hit.optimal else "no", len(hit._instance.sequences[-1])
        rows.append(
            [hit.names[-1], f"{hit.similarity:.3f}", hit.length, hit.upper_bound, proved, size]
        )
    outputs.write_table(lambda: results, rows, named=1)
    return ending


def by_chromosome(
    genomes: ChromosomePairs, deadline: float, options: Options, outputs: Outputs
) -> Ended:
    provenance = genomes.collection.provenance
    for warning in provenance.warnings:
        warn(warning)
    table = ChromosomeTable(genomes, deadline)
    ending = _compared(table, options, deadline + _SECONDS_OF_SLACK, [])
    ranked = table.ranked()
    if missing := table.count - len(ranked):
        how = _ENDINGS.get(ending.stop_reason, "reached the time limit")
        warn(f"the run {how} before it came to {missing:,} of the pairs")
    if unproved := sum(not outcome.is_proved for _, outcome in ranked):
        warn(f"{unproved:,} of {len(ranked):,} pairs are not proved; give a longer --time-limit")
    for note in provenance.matching_notes if "-" not in dict(outputs.files()) else ():
        warn(note, "note")
    rows: list[list[object]] = [
        [*genomes.names, "length", "upper bound", "strand", "size 1", "size 2"]
    ]
    for names, outcome in ranked:
        strand = "-" if outcome.found.orientations[1].reversed else "+"
        sizes = (len(genomes.letters(side, name)) for side, name in enumerate(names))
        rows.append([*names, outcome.length, outcome.bound, strand, *sizes])

    def results() -> Iterator[Result]:
        for names, outcome in ranked:
            yield Result._of(genomes.instance(*names), outcome, options.recorded, list(names))

    outputs.write_table(results, rows, named=2)
    return ending


def _compared(
    comparison: Comparison, options: Options, deadline: float, warnings: list[str]
) -> Ended:
    """Shows each warning as it comes, and adds it to the list."""
    with StatusLine(estimates=deadline < math.inf) as status:

        def show(warning: str) -> None:
            status.clear()
            warn(warning)
            warnings.append(warning)

        ending = compare(comparison, options, deadline, showing_on(status), show)
    if ending.error:
        warn(ending.error, "error")
    return ending
