"""Structures one below another, with their matches, and their kept and lost arcs."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

from lcs2dimacs._basics.text import printable
from lcs2dimacs._model.frozen import FrozenInstance
from lcs2dimacs._problems.base import Arc
from lcs2dimacs._results.record import ResultRecord
from lcs2dimacs._results.structure import kept_arcs
from lcs2dimacs._views.pictures import KEPT_ARCS, LOST, MOST_VECTOR_ITEMS, SOLUTION

MOST_STRUCTURES = 12
_MOST_LETTERS_SHOWN = 160
_ARC_HEIGHT, _PADDING = 1.6, 0.3
_FAINT = 0.6  # the width of other lines, beside that of kept arcs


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


def draw_structures(axes: Axes, instance: FrozenInstance, result: ResultRecord) -> None:
    longest = max(2, *map(len, instance.sequences))
    weight = float(np.clip(350 / longest, 0.4, 2))
    margin = 0.13 if longest <= _MOST_LETTERS_SHOWN else 0.0

    def add(lines: list[NDArray[np.float64]], colour: str, share: float, label: str) -> None:
        if not lines:
            return
        many = len(lines) > MOST_VECTOR_ITEMS
        axes.add_collection(
            LineCollection(lines, colors=colour, linewidths=weight * share, rasterized=many)
        )
        axes.add_line(Line2D([], [], color=colour, linewidth=2 * share, label=label))

    # Two face each other. Of more, each has its arcs above it, and the matches pass behind them.
    sides = range(min(len(instance.sequences), MOST_STRUCTURES))
    is_pair = len(sides) == 2
    levels = [-side * (1 if is_pair else _ARC_HEIGHT + 1) for side in sides]
    kept_curves, lost_curves, lost_counts = [], [], []
    for side, level in enumerate(levels):
        direction = -1 if is_pair and side else 1
        kept = kept_arcs(instance, result._solution, side)
        lost = sorted(set(instance.arcs[side]) - set(kept))
        kept_curves += _curves(kept, level + direction * margin, direction, longest)
        lost_curves += _curves(lost, level + direction * margin, direction, longest)
        lost_counts.append(str(len(lost)))
        if margin:
            _write_letters(axes, instance, result, side, level)
        else:
            axes.plot(
                [1, len(instance.sequences[side])], [level, level], color="black", linewidth=1
            )
    matches = [
        np.array(
            [[match[side - 1], levels[side - 1] - margin], [match[side], levels[side] + margin]]
        )
        for match in result._solution
        for side in sides[1:]
    ]
    is_faint = longest > _MOST_LETTERS_SHOWN or not is_pair
    add(matches, SOLUTION, _FAINT / 2 if is_faint else _FAINT, f"solution ({result.length})")
    counts = f"{', '.join(lost_counts[:-1])} and {lost_counts[-1]}"
    add(lost_curves, LOST, _FAINT, f"lost arcs ({counts})")
    add(kept_curves, KEPT_ARCS, 1, f"kept arcs ({len(kept_curves) // len(sides)})")

    if len(instance.sequences) > len(sides):
        axes.set_title(f"{axes.get_title()}; the first {len(sides)} of {len(instance.sequences)}")
    bottom = levels[-1] - _PADDING - _ARC_HEIGHT * is_pair
    axes.set(xlim=(0, longest + 1), ylim=(bottom, _ARC_HEIGHT + _PADDING), xlabel="position")
    axes.set_yticks(levels, [printable(instance.names[side], 24) for side in sides])
    axes.tick_params(axis="y", length=0)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.spines[["left", "right", "top"]].set_visible(False)


def _write_letters(
    axes: Axes, instance: FrozenInstance, result: ResultRecord, side: int, level: float
) -> None:
    matched = {match[side] for match in result._solution}
    for place, letter in enumerate(instance.sequences[side], 1):
        axes.text(
            *(place, level, printable(letter, 6)),
            ha="center",
            va="center",
            family="monospace",
            size=min(13, 800 / max(map(len, instance.sequences))),
            weight="bold" if place in matched else "normal",
            color="black" if place in matched else LOST,
        )
