"""The matches of two sequences as dots: all, those that the reduction keeps, and the solution."""

from itertools import accumulate, pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

from lcs2dimacs import InputError, Instance, Result, build_graph
from lcs2dimacs._for_runners import printable, show_count
from lcs2dimacs._for_runners.graphs import Encoded
from runners._views.pictures import KEPT_VERTICES, LOST, MOST_VECTOR_ITEMS, SOLUTION

_MOST_DOTS = 60_000
_REDUCTION_SECONDS = 5.0
_MOST_BOUNDARIES = 100  # of chromosomes; a draft genome has thousands
_NAMES_ALONG_AN_AXIS = 60


def _sample_of_matches(instance: Instance) -> tuple[NDArray[np.int64], int]:
    """All matches of the first two sequences, or a random part of them, and their number."""
    rows, columns = (np.array(sequence) for sequence in Encoded(instance).sequences[:2])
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


def _kept_matches(instance: Instance, result: Result) -> NDArray[np.int32] | None:
    options = result.options
    try:
        return build_graph(
            instance,
            reduce=options["reduce"],
            lower_bound=options["lower_bound"],
            time_limit=min(_REDUCTION_SECONDS, options["time_limit"]),
            memory_limit=options["memory_limit"],
            seed=options["seed"],
        ).positions
    except InputError:
        return None


def draw_dots(axes: Axes, instance: Instance, result: Result) -> None:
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

    sample, count = _sample_of_matches(instance)
    kept = None if result.stop_reason == "interrupted" else _kept_matches(instance, result)
    solution = np.array(result.positions or [], dtype=int).reshape(-1, len(instance.sequences))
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
    axes.set(xlabel=printable(instance.names[1], 60), ylabel=printable(instance.names[0], 60))
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(integer=True))
    for side, loci in enumerate(instance._loci[:2]):
        if loci:
            _mark_chromosomes(axes, loci.chromosomes, side)


def _shows_beside(points: NDArray[np.integer], covering: NDArray[np.integer]) -> bool:
    dots, covers = (own[:, 0].astype(np.int64) << 32 | own[:, 1] for own in (points, covering))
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
