"""The matches of two sequences as dots: all, those that the reduction keeps, and the solution."""

from collections.abc import Sequence
from itertools import accumulate, groupby, pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

from lcs2dimacs._basics.errors import InputError
from lcs2dimacs._basics.text import printable, show_count
from lcs2dimacs._graph.reduction import graph_by
from lcs2dimacs._model.frozen import FrozenInstance
from lcs2dimacs._model.options import Options
from lcs2dimacs._problems.base import Letter
from lcs2dimacs._results.record import ResultRecord
from lcs2dimacs._results.view import View
from lcs2dimacs._views.pictures import KEPT_VERTICES, LOST, MOST_VECTOR_ITEMS, SOLUTION

_MOST_DOTS = 60_000
_REDUCTION_SECONDS = 5.0
_MOST_BOUNDARIES = 100  # of chromosomes; a draft genome has thousands
_NAMES_ALONG_AN_AXIS = 60
_MOST_NAMED_GENES, _LONGEST_GENE = 220, 16
_LEAST_INCHES, _GENES_PER_INCH = 7, 12
_POINTS_PER_INCH_OF_SIDE = 58  # of 72, less the margins


def _sample_of_matches(pair: Sequence[Sequence[Letter]]) -> tuple[NDArray[np.int64], int]:
    """Returns all matches of two sequences, or a random part of them, and their number."""
    numbers: dict[object, int] = {}
    rows, columns = (
        np.fromiter((numbers.setdefault(letter, len(numbers)) for letter in sequence), np.int32)
        for sequence in pair
    )
    order = np.argsort(columns, kind="stable")
    begins = np.searchsorted(columns[order], rows, "left")
    ends = np.searchsorted(columns[order], rows, "right")
    totals: NDArray[np.int64] = np.cumsum(ends - begins, dtype=np.int64)
    count = int(totals[-1]) if len(totals) else 0
    picks: NDArray[np.integer] = np.arange(min(count, _MOST_DOTS))
    if count > _MOST_DOTS:
        picks = np.random.default_rng(0).integers(count, size=_MOST_DOTS)
    row = np.searchsorted(totals, picks, side="right")
    return np.column_stack([row, order[ends[row] - (totals[row] - picks)]]) + 1, count


def _kept_matches(instance: FrozenInstance, result: ResultRecord) -> NDArray[np.int32] | None:
    options = result.options
    same = {name: options[name] for name in ("reduce", "lower_bound", "memory_limit", "seed")}
    seconds = min(_REDUCTION_SECONDS, options["time_limit"])
    try:
        return graph_by(instance, Options.resolve(time_limit=seconds, **same)).positions
    except InputError:
        return None


def draw_dots(axes: Axes, instance: FrozenInstance, result: ResultRecord) -> None:
    view = View(instance, result._solution, result.orientation)
    lengths = [max(1, len(sequence)) for sequence in instance.sequences[:2]]
    size = float(np.clip(900 / max(lengths), 1.2, 6))

    def add(points: NDArray[np.integer], colour: str, scale: float, label: str) -> None:
        points = points[:: len(points) // (4 * _MOST_DOTS) + 1]
        axes.plot(
            *(points[:, 1], points[:, 0], "o"),
            color=colour,
            markersize=size * scale,
            markeredgewidth=0,
            rasterized=len(points) > MOST_VECTOR_ITEMS,
        )
        axes.add_line(Line2D([], [], color=colour, marker="o", linestyle="", label=label))

    sample, count = _sample_of_matches(view.sequences[:2])
    kept = None if result.stop_reason == "interrupted" else _kept_matches(instance, result)
    solution = np.column_stack([np.array(view.solution.column(side), dtype=int) for side in (0, 1)])
    # Each layer covers those below it, and one that would not show is left out.
    if _shows_beside(sample, solution if kept is None else np.concatenate([kept, solution])):
        shown = "" if len(sample) == count else ", sampled"
        add(sample, LOST, 1, f"matches ({show_count(count)}{shown})")
    if kept is not None and len(solution) < len(kept) and _shows_beside(kept, solution):
        add(kept, KEPT_VERTICES, 1.3, f"kept by {result.options['reduce']} ({len(kept):,})")
    if result.length:
        axes.plot(solution[:, 1], solution[:, 0], color=SOLUTION, linewidth=0.8)
        add(solution, SOLUTION, 1.8, f"solution ({result.length:,})")
    if len(instance.sequences) > 2:
        axes.set_title(f"{axes.get_title()}; the first two of {len(instance.sequences)} sequences")
    axes.set(xlim=(0, lengths[1] + 1), ylim=(lengths[0] + 1, 0))
    second = view.described(1) if result.orientation else printable(instance.names[1], 60)
    axes.set(xlabel=second, ylabel=printable(instance.names[0], 60))
    for side, axis in enumerate((axes.yaxis, axes.xaxis)):
        if _names_genes(instance):
            names = [printable(gene, _LONGEST_GENE) for gene in view.sequences[side]]
            points = min(8, _POINTS_PER_INCH_OF_SIDE * side_in_inches(instance) / lengths[side])
            axis.set_ticks(range(1, len(names) + 1), names, size=points, rotation=90 * side)
            axis.set_tick_params(length=2)
        else:
            axis.set_major_locator(MaxNLocator(integer=True))
        if (loci := (instance.provenance.loci or (None, None))[side]) and len(loci.chromosomes) > 1:
            of_each = loci.chromosome_of_each()
            turned = [of_each[view.as_read(side, at) - 1] for at in range(1, len(of_each) + 1)]
            _mark_chromosomes(
                axes, tuple((name, len(list(run))) for name, run in groupby(turned)), side
            )
    if view.is_turned(1) and not _names_genes(instance):
        axes.xaxis.set_major_formatter(
            lambda at, _: f"{view.as_read(1, int(at)):,}" if at >= 1 else ""
        )


def _names_genes(instance: FrozenInstance) -> bool:
    first, second = instance.sequences[:2]
    return not isinstance(first, str) and max(len(first), len(second)) <= _MOST_NAMED_GENES


def side_in_inches(instance: FrozenInstance) -> float:
    """Large enough for the names of genes to be read."""
    genes = max(map(len, instance.sequences[:2])) * _names_genes(instance)
    return max(_LEAST_INCHES, genes / _GENES_PER_INCH)


def _shows_beside(points: NDArray[np.integer], covering: NDArray[np.integer]) -> bool:
    dots, covers = (
        layer[:, 0].astype(np.int64) << 32 | layer[:, 1] for layer in (points, covering)
    )
    return not np.isin(dots, covers).all()


def _mark_chromosomes(axes: Axes, chromosomes: tuple[tuple[str, int], ...], side: int) -> None:
    """Lines between them, and their names on the far edge, where they have room."""
    edges = [end + 0.5 for end in accumulate((count for _, count in chromosomes), initial=0)]
    spans = [(name, *ends) for (name, _), ends in zip(chromosomes, pairwise(edges), strict=True)]
    longest = sorted(spans, key=lambda span: span[1] - span[2])[:_MOST_BOUNDARIES]
    for edge in {edge for span in longest for edge in span[1:]} - {edges[0], edges[-1]}:
        (axes.axhline if side == 0 else axes.axvline)(edge, color="black", linewidth=0.3, zorder=1)
    names: dict[float, str] = {}
    for name, start, end in longest:
        middle = (start + end) / 2
        if all(abs(middle - other) * _NAMES_ALONG_AN_AXIS > edges[-1] for other in names):
            names[middle] = printable(name, 14)
    far = axes.secondary_yaxis("right") if side == 0 else axes.secondary_xaxis("top")
    far.set_ticks(list(names), list(names.values()), size=7, rotation=90 * side)
    far.tick_params(length=0)
