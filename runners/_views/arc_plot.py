"""Two structures face to face, with their matches, and their kept and lost arcs."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

from lcs2dimacs import Instance, Result
from lcs2dimacs._basics.text import printable
from lcs2dimacs._problems.base import Arc
from lcs2dimacs._results.structure import kept_arcs
from runners._views.pictures import KEPT_ARCS, LOST, MOST_VECTOR_ITEMS, SOLUTION

_MOST_LETTERS_SHOWN = 110
_ARC_HEIGHT = 1.6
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


def draw_structures(axes: Axes, instance: Instance, result: Result) -> None:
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

    kept_curves, lost_curves, lost_counts = [], [], []
    for side, direction in ((0, 1), (1, -1)):
        level = direction / 2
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
    top = 0.5 - margin
    matches = [np.array([[first, top], [second, -top]]) for first, second in result._solution]
    add(
        matches,
        SOLUTION,
        _FAINT / 2 if longest > _MOST_LETTERS_SHOWN else _FAINT,
        f"solution ({result.length})",
    )
    add(lost_curves, LOST, _FAINT, f"lost arcs ({' and '.join(lost_counts)})")
    add(kept_curves, KEPT_ARCS, 1, f"kept arcs ({len(kept_curves) // 2})")

    reach = 0.7 + _ARC_HEIGHT
    axes.set(xlim=(0, longest + 1), ylim=(-reach, reach), xlabel="position")
    axes.set_yticks([0.5, -0.5], [printable(name, 24) for name in instance.names])
    axes.tick_params(axis="y", length=0)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.spines[["left", "right", "top"]].set_visible(False)


def _write_letters(axes: Axes, instance: Instance, result: Result, side: int, level: float) -> None:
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
