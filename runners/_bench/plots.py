"""The paper's box plots of the reduction, instances solved over time, and distances."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from lcs2dimacs import InputError
from lcs2dimacs._basics.text import printable
from lcs2dimacs._input.folders import natural_order
from lcs2dimacs._views.pictures import LOST, picture
from runners._bench.distances import Distances
from runners._bench.outcomes import LoggedRun, grouped
from runners._bench.tables import graph_sizes, removed_percent

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_LABELS = 60
_MOST_LEAVES = 150  # Biopython's neighbour joining takes seconds for these, and grows as the cube
_INCHES_OF_TREE = 2
_DASHES = {"": "solid", "strong": "solid", "paper": "dashed", "none": "dotted"}


def draw_reduction(outcomes: list[LoggedRun], path: str) -> None:
    by_level = grouped(graph_sizes(outcomes), lambda run: run.reduce)
    if not by_level:
        raise InputError("no run built a reduced graph; run a solver other than native")
    names = sorted({run.group for runs in by_level.values() for run in runs}, key=natural_order)
    with picture(path, min(60, max(6, 1.5 + 0.22 * len(names))), 2 + 2.6 * len(by_level)) as figure:
        panels = figure.subplots(len(by_level), sharex=True, squeeze=False)[:, 0]
        for axes, (level, runs) in zip(panels, sorted(by_level.items()), strict=True):
            groups = grouped(runs, lambda run: run.group)
            axes.boxplot(
                [list(map(removed_percent, groups[name])) for name in names],
                patch_artist=True,
                boxprops={"facecolor": LOST},
                medianprops={"color": "black"},
                flierprops={"markersize": 3},
                manage_ticks=False,
            )
            axes.set(title=f"--reduce {level}", ylabel="vertices removed (%)", ylim=(-3, 103))
            axes.grid(axis="y", alpha=0.3)
        labels = [printable(name, 40) for name in names]
        panels[-1].set_xticks(range(1, len(names) + 1), labels, rotation=90)


def _distinct_colours(count: int) -> list[tuple[float, ...]]:
    from matplotlib import colormaps

    palette = colormaps["tab10"] if count <= 10 else colormaps["turbo"].resampled(count)
    return [palette(index) for index in range(count)]


def draw_solved(outcomes: list[LoggedRun], path: str) -> None:
    variants = sorted({run.variant for run in outcomes})
    colours = _distinct_colours(len(variants))
    longest = max(0.01, *(run.seconds for run in outcomes))
    shortest = max(1e-4, min(run.seconds for run in outcomes)) / 2
    with picture(path, 8, 4.5) as figure:
        axes = figure.add_subplot(
            xscale="log", xlabel="seconds", ylabel="runs proved by the solver"
        )
        for method, runs in sorted(grouped(outcomes, lambda run: run.method).items()):
            times = sorted(run.seconds for run in runs if run.solver_proved)
            axes.step(
                [shortest, *times, longest],
                [*range(len(times) + 1), len(times)],
                where="post",
                color=colours[variants.index(runs[0].variant)],
                linestyle=_DASHES.get(runs[0].reduce, "solid"),
                label=f"{printable(method, 50)} ({len(times)} of {len(runs)})",
            )
        axes.yaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
        # The default labels of a logarithmic axis are formulas, which our pictures turn off.
        axes.xaxis.set_major_formatter("{x:g}")
        axes.xaxis.set_minor_formatter("")
        axes.grid(alpha=0.3)
        figure.legend(loc="outside right upper", frameon=False)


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
