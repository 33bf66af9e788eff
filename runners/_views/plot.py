"""A solution as a picture: arcs for LAPCS, a dot plot for the other problems."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

from lcs2dimacs import InputError, Instance, Result, build_graph
from lcs2dimacs._for_runners import Arc, kept_arcs, printable, show_count
from lcs2dimacs._for_runners.graphs import Encoded
from runners._views.pictures import BLUE, GREY, ORANGE, SKY, picture

_MOST_LETTERS_SHOWN = 110
_MOST_DOTS = 60_000
_MOST_VECTOR_ITEMS = 5000
_REDUCTION_SECONDS = 5.0
_ARC_HEIGHT = 1.6


def draw(instance: Instance, result: Result, path: str) -> None:
    state = "optimal" if result.optimal else f"upper bound {result.upper_bound}"
    has_arcs = instance._variant.uses_arcs
    with picture(path, *((12, 5) if has_arcs else (7, 7.4))) as figure:
        axes = figure.add_subplot()
        axes.set_title(f"{instance.problem.upper()} of length {result.length} ({state})")
        (_draw_structures if has_arcs else _draw_dots)(axes, instance, result)
        figure.legend(loc="outside lower center", ncols=3, frameon=False)


def _curves(
    arcs: list[Arc], base: float, direction: int, longest: int
) -> list[NDArray[np.float64]]:
    angles = np.linspace(0, np.pi, 40)
    return [
        np.column_stack(
            [
                (left + right) / 2 + (right - left) / 2 * np.cos(angles),
                # The square root keeps short hairpins visible beside long-range arcs.
                base + direction * _ARC_HEIGHT * np.sqrt((right - left) / longest) * np.sin(angles),
            ]
        )
        for left, right in arcs
    ]


def _draw_structures(axes: Axes, instance: Instance, result: Result) -> None:
    longest = max(2, *map(len, instance.sequences))
    weight = float(np.clip(250 / longest, 0.25, 1.6))
    margin = 0.13 if longest <= _MOST_LETTERS_SHOWN else 0.0

    def add(lines: list[NDArray[np.float64]], colour: str, dashes: str = "solid") -> None:
        many = len(lines) > _MOST_VECTOR_ITEMS
        axes.add_collection(
            LineCollection(
                lines, colors=colour, linewidths=weight, linestyles=dashes, rasterized=many
            )
        )

    for side, direction in ((0, 1), (1, -1)):
        sequence, level = instance.sequences[side], direction / 2
        kept = kept_arcs(instance, result.positions, side)
        lost = sorted(set(instance.arcs[side]) - set(kept))
        add(_curves(kept, level + direction * margin, direction, longest), BLUE)
        dashes = "dashed" if margin else "solid"
        add(_curves(lost, level + direction * margin, direction, longest), ORANGE, dashes)
        if not margin:
            axes.plot([1, len(sequence)], [level, level], color="black", linewidth=1)
            continue
        matched = {match[side] for match in result.positions}
        for place, letter in enumerate(sequence, 1):
            axes.text(
                *(place, level, printable(letter, 6)),
                ha="center",
                va="center",
                family="monospace",
                size=min(13, 800 / longest),
                color="black" if place in matched else ORANGE,
            )
    top = 0.5 - margin
    add([np.array([[first, top], [second, -top]]) for first, second in result.positions], GREY)

    kept_count = len(kept_arcs(instance, result.positions, 0))
    lost_counts = " and ".join(str(len(arcs) - kept_count) for arcs in instance.arcs)
    for colour, label in (
        (BLUE, f"kept arcs ({kept_count})"),
        (ORANGE, f"lost arcs ({lost_counts})"),
        (GREY, f"matches ({result.length})"),
    ):
        axes.add_line(Line2D([], [], color=colour, label=label))
    reach = 0.7 + _ARC_HEIGHT
    axes.set(xlim=(0, longest + 1), ylim=(-reach, reach), xlabel="position")
    axes.set_yticks([0.5, -0.5], [printable(name, 24) for name in instance.names])
    axes.tick_params(axis="y", length=0)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.spines[["left", "right", "top"]].set_visible(False)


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


def _draw_dots(axes: Axes, instance: Instance, result: Result) -> None:
    lengths = [max(1, len(sequence)) for sequence in instance.sequences[:2]]
    size = float(np.clip(900 / max(lengths), 1.2, 6))

    def add(points: NDArray[np.integer], colour: str, scale: float, label: str) -> None:
        points = points[:: len(points) // (4 * _MOST_DOTS) + 1]
        axes.plot(
            *(points[:, 1], points[:, 0], "o"),
            color=colour,
            markersize=size * scale,
            markeredgewidth=0,
            rasterized=len(points) > _MOST_VECTOR_ITEMS,
        )
        axes.add_line(Line2D([], [], color=colour, marker="o", linestyle="", label=label))

    sample, count = _sample_of_matches(instance)
    shown = "" if len(sample) == count else ", sampled"
    add(sample, GREY, 1, f"matches ({show_count(count)}{shown})")
    kept = None if result.stop_reason == "interrupted" else _kept_matches(instance, result)
    if kept is not None:
        add(kept, SKY, 1.7, f"kept by {result.options['reduce']} ({len(kept):,})")
    solution = np.array(result.positions, dtype=int).reshape(-1, len(instance.sequences))
    axes.plot(solution[:, 1], solution[:, 0], color=ORANGE, linewidth=0.8)
    add(solution, ORANGE, 1.7, f"solution ({result.length:,})")
    if len(instance.sequences) > 2:
        axes.set_title(f"{axes.get_title()}; the first two of {len(instance.sequences)} sequences")
    axes.set(xlim=(0, lengths[1] + 1), ylim=(lengths[0] + 1, 0))
    axes.set(xlabel=printable(instance.names[1], 60), ylabel=printable(instance.names[0], 60))
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(integer=True))
