"""An all-pairs run as a distance matrix: 1 less the length over the mean sequence length."""

import re
from itertools import combinations

from lcs2dimacs._command_line import warn
from lcs2dimacs._errors import InputError
from lcs2dimacs._reading import distinct_names
from runners._bench.cases import natural_order
from runners._bench.outcomes import Outcome
from runners._bench.render import as_csv
from runners._bench.tables import Cell

_PHYLIP_EXTENSIONS = (".phy", ".phylip", ".dist")


def distance_matrix(outcomes: list[Outcome], path: str) -> str:
    """PHYLIP or CSV, by the extension. Of several runs on a pair, the longest solution counts."""
    runs = sorted((run for run in outcomes if run.pair), key=lambda run: (run.length, run.optimal))
    if not runs:
        raise InputError("a distance matrix needs the log of a run with --all-pairs")
    best = {frozenset(name for name, _ in run.pair): run for run in runs}
    lengths = {name: length for run in outcomes for name, length in run.pair}
    names = sorted(lengths, key=natural_order)  # runs finish in no fixed order
    for pair in combinations(names, 2):
        if frozenset(pair) not in best:
            raise InputError(f"there is no result for {' and '.join(pair)}; finish the run first")
    if unproved := sum(not run.optimal for run in best.values()):
        warn(f"{unproved} of {len(best)} pairs are not proved, so their distances may be too large")

    def distance(first: str, second: str) -> float:
        total = lengths[first] + lengths[second]
        if first == second or not total:
            return 0.0
        return round(1 - 2 * (best[frozenset((first, second))].length or 0) / total, 6)

    matrix = [[distance(first, second) for second in names] for first in names]
    if not path.lower().removesuffix(".gz").endswith(_PHYLIP_EXTENSIONS):
        rows: list[list[Cell]] = [[name, *row] for name, row in zip(names, matrix, strict=True)]
        return as_csv([["", *names], *rows])
    # Names are not cut to ten letters, but tree programs cannot take these characters in them.
    labels = distinct_names([re.sub(r"[\s():;,\[\]']", "_", name) for name in names], "_")
    lines = (
        f"{label:<10} " + " ".join(f"{value:.6f}" for value in row) + "\n"
        for label, row in zip(labels, matrix, strict=True)
    )
    return f"{len(names):>5}\n" + "".join(lines)
