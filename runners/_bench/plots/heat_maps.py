"""A distance matrix as a heat map, beside its tree."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from lcs2dimacs._basics.text import printable
from lcs2dimacs._views.pictures import LOST, picture
from runners._bench.distances import Distances

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_LABELS = 60
_MOST_LEAVES = 150  # Biopython's neighbour joining takes seconds for these, and grows as the cube
_INCHES_OF_TREE = 2


def draw_heat_map(distances: Distances, path: str) -> None:
    matrix = np.array(distances.rows)
    count = len(matrix)
    labelled, has_tree = count <= _MOST_LABELS, count <= _MOST_LEAVES
    if has_tree:
        order = [distances.names.index(leaf.name) for leaf in distances.tree.get_terminals()]
    else:
        order = _near_ones_together(matrix)
    side = max(6, 3 + 0.14 * count) if labelled else 8
    with picture(path, side + 1 + _INCHES_OF_TREE * has_tree, side) as figure:
        if has_tree:
            beside, axes = figure.subplots(1, 2, width_ratios=(_INCHES_OF_TREE, side - 1))
            _draw_dendrogram(beside, distances.tree)
        else:
            axes = figure.add_subplot()
        axes.set_title(f"Distances of {count:,} sequences, near ones together")
        image = axes.imshow(
            matrix[np.ix_(order, order)],
            cmap="viridis",
            vmin=0,
            interpolation="none",
            aspect="auto",
        )
        figure.colorbar(image, label="1 - length / mean sequence length", shrink=0.7)
        names = [printable(distances.names[index], 30) for index in order] if labelled else []
        axes.set_xticks(range(len(names)), names, rotation=90, size=8)
        axes.set_yticks(range(len(names)), names, size=8)
        if distances.unproved:
            rows, columns = np.argsort(order)[np.array(distances.unproved)].T
            axes.plot(
                *([*rows, *columns], [*columns, *rows], "x"),
                color="red",
                markersize=float(np.clip(150 / count, 1, 8)),
                label=f"not proved ({len(rows):,})",
            )
            figure.legend(loc="outside lower center", frameon=False)


def _draw_dendrogram(axes: "Axes", tree: Any) -> None:
    """Its leaves are level with the rows of the heat map."""
    leaves, depths = tree.get_terminals(), tree.depths()
    levels = {leaf: float(row) for row, leaf in enumerate(leaves)}
    for clade in tree.get_nonterminals(order="postorder"):
        child_levels = [levels[child] for child in clade]
        levels[clade] = (min(child_levels) + max(child_levels)) / 2
        axes.vlines(
            depths[clade], min(child_levels), max(child_levels), color="black", linewidth=0.8
        )
        axes.hlines(
            child_levels,
            depths[clade],
            [depths[child] for child in clade],
            color="black",
            linewidth=0.8,
        )
    ends = [depths[leaf] for leaf in leaves]
    axes.hlines(range(len(leaves)), ends, max(ends), color=LOST, linewidth=0.6, linestyle="dotted")
    axes.set(ylim=(len(leaves) - 0.5, -0.5), yticks=[], title="Neighbour joining")
    axes.tick_params(labelsize=8)
    axes.spines[["left", "right", "top"]].set_visible(False)


def _near_ones_together(matrix: NDArray[np.float64]) -> list[int]:
    """Prim's order, which keeps every single-linkage cluster in one piece."""
    order = [int(matrix.sum(axis=1).argmax())]
    nearest = np.full(len(matrix), np.inf)
    while len(order) < len(matrix):
        nearest = np.minimum(nearest, matrix[order[-1]])
        nearest[order] = np.inf
        order.append(int(nearest.argmin()))
    return order
