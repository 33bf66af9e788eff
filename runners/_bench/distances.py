"""An all-pairs run as a distance matrix and a tree. A distance is 1 less the similarity."""

import io
import re
from functools import cached_property
from itertools import combinations
from typing import Any

from lcs2dimacs import InputError
from lcs2dimacs._basics.files import warn_if_misnamed, write_text
from lcs2dimacs._basics.terminal import warn
from lcs2dimacs._core import distance_of
from lcs2dimacs._input.folders import natural_order
from lcs2dimacs._input.reading import distinct_names
from runners._bench.outcomes import LoggedRun
from runners._bench.render import as_csv
from runners._bench.tables import Cell

_DECIMALS = 6
_PHYLIP_NAME_BYTES = 10
_PHYLIP_EXTENSIONS = (".phy", ".phylip", ".dist")


class Distances:
    """Of several runs on a pair, the longest solution counts."""

    def __init__(self, outcomes: list[LoggedRun]) -> None:
        runs = sorted(
            (run for run in outcomes if run.pair), key=lambda run: (run.length, run.optimal)
        )
        if not runs:
            raise InputError("a distance matrix needs the log of a run with --all-pairs")
        best = {frozenset(name for name, _ in run.pair): run for run in runs}
        lengths = {name: length for run in outcomes for name, length in run.pair}
        self.names = sorted(lengths, key=natural_order)  # runs finish in no fixed order
        self.rows = [[0.0] * len(lengths) for _ in lengths]
        self.unproved: list[tuple[int, int]] = []
        for (row, first), (column, second) in combinations(enumerate(self.names), 2):
            if not (run := best.get(frozenset((first, second)))):
                raise InputError(
                    f"there is no solution for {first} and {second}; is the run unfinished, or "
                    "were its constraints not met?"
                )
            distance = distance_of(run.length or 0, lengths[first] + lengths[second])
            self.rows[row][column] = self.rows[column][row] = round(distance, _DECIMALS)
            if not run.optimal:
                self.unproved.append((row, column))
        if self.unproved:
            warn(
                f"{len(self.unproved)} of {len(best)} pairs are not proved, "
                "so their distances may be too large"
            )

    @cached_property
    def tree(self) -> Any:
        """Biopython's, by neighbour joining. Only its leaves have names."""
        from Bio.Phylo.TreeConstruction import DistanceMatrix, DistanceTreeConstructor

        lower = [row[: index + 1] for index, row in enumerate(self.rows)]
        tree = DistanceTreeConstructor().nj(DistanceMatrix(list(self.names), lower))
        depths = tree.depths()
        for clade in tree.get_nonterminals():
            clade.name = None
            # The shallow branches go first, which keeps near leaves together.
            clade.clades.sort(key=lambda branch: max(map(depths.get, branch.get_terminals())))
        return tree

    def newick(self) -> str:
        from Bio.Phylo.NewickIO import write

        write([self.tree], text := io.StringIO(), format_branch_length=f"%.{_DECIMALS}f")
        return text.getvalue()

    def write(self, path: str, short_names: bool) -> None:
        """PHYLIP or CSV, by the extension."""
        if not path.lower().removesuffix(".gz").endswith(_PHYLIP_EXTENSIONS):
            warn_if_misnamed(path, "CSV")
            named = zip(self.names, self.rows, strict=True)
            rows: list[list[Cell]] = [[name, *row] for name, row in named]
            write_text(path, as_csv([["", *self.names], *rows]))
            return
        # Tree programs cannot take these characters in a name.
        labels = distinct_names([re.sub(r"[\s():;,\[\]']", "_", name) for name in self.names], "_")
        too_long = [label for label in labels if len(label.encode()) > _PHYLIP_NAME_BYTES]
        if too_long and short_names:
            labels = _shortened(labels)
            key: list[list[Cell]] = [list(pair) for pair in zip(labels, self.names, strict=True)]
            write_text(path + ".names.csv", as_csv([["label", "name"], *key]))
        elif too_long:
            warn(
                f"{path}: PHYLIP's own programs, such as neighbor, reject names of over ten "
                f"letters, like {too_long[0]}; --short-names cuts them"
            )
        lines = (
            f"{label:<{_PHYLIP_NAME_BYTES}} "
            + " ".join(f"{value:.{_DECIMALS}f}" for value in row)
            + "\n"
            for label, row in zip(labels, self.rows, strict=True)
        )
        write_text(path, f"{len(self.names):>5}\n" + "".join(lines))


def _shortened(labels: list[str]) -> list[str]:
    """Where cutting makes two alike, all end in their number."""
    plain = [re.sub(r"[^!-~]", "_", label)[:_PHYLIP_NAME_BYTES] for label in labels]
    if len(set(plain)) == len(plain):
        return plain
    ends = [f"_{number}" for number in range(1, len(plain) + 1)]
    return [
        label[: _PHYLIP_NAME_BYTES - len(end)] + end for label, end in zip(plain, ends, strict=True)
    ]
