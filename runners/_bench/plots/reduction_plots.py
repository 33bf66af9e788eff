"""Box plots of the reduction, as in figures 5 to 8 of the paper: a figure for each set."""

import re
from typing import TYPE_CHECKING, NamedTuple

from lcs2dimacs import InputError
from lcs2dimacs._basics.text import printable
from lcs2dimacs._input.folders import natural_order
from lcs2dimacs._views.pictures import LOST, picture
from runners._bench.outcomes import LoggedRun, grouped
from runners._bench.tables import graph_sizes, removed_percent

if TYPE_CHECKING:
    from matplotlib.figure import SubFigure

_INCHES_OF_BOX, _INCHES_OF_FIGURE, _MOST_INCHES = 0.2, 3.2, 60


class _BoxPlace(NamedTuple):
    """Where a group's box stands."""

    figure: tuple[int, str, str]  # its rank, its title and the label of its axis
    panel: tuple[float, str]  # likewise its rank and its title
    box: str


def _place_of(run: LoggedRun) -> _BoxPlace:
    """The paper's groups are known by their names."""
    name = run.group.rpartition("/")[2]
    if found := re.fullmatch(r"(\d+)_(\d*)n-div-([1-9]\d*)", name):
        panel = (int(found[2] or 1) / int(found[3]), f"|Σ| = {found[2]}n/{found[3]}")
        return _BoxPlace((5, "RFLCS-SET1", "n"), panel, found[1])
    if found := re.fullmatch(r"(\d+)_(\d+)reps", name):
        return _BoxPlace((6, "RFLCS-SET2", "reps"), (int(found[1]), f"|Σ| = {found[1]}"), found[2])
    if found := re.fullmatch(r"([1-9]\d*)_([1-9]\d*)", name):
        letters = int(found[1]) / int(found[2])
        return _BoxPlace(
            (7, "LAPCS-ARTI", "n"), (-round(letters, 1), f"n/{letters:.2g} arcs"), found[1]
        )
    if re.fullmatch(r"Real_\d+", name):
        return _BoxPlace((8, "LAPCS-REAL", "pair"), (0, ""), name)
    return _BoxPlace((9, run.collection, "group"), (0, ""), name)


def draw_reduction(outcomes: list[LoggedRun], path: str) -> None:
    figures = grouped(graph_sizes(outcomes), lambda run: (_place_of(run).figure, run.reduce))
    if not figures:
        raise InputError("no run built a reduced graph; run a solver other than native")
    boxes = max(len(set(map(_place_of, runs))) for runs in figures.values())
    size = (max(6, 1.5 + _INCHES_OF_BOX * boxes), _INCHES_OF_FIGURE * len(figures))
    with picture(path, min(_MOST_INCHES, size[0]), min(_MOST_INCHES, size[1])) as page:
        parts = page.subfigures(len(figures), squeeze=False)[:, 0]
        for part, ((_, title, label), level) in zip(parts, sorted(figures), strict=True):
            part.suptitle(f"{printable(title, 60)}, --reduce {level}")
            part.supxlabel(label, size="medium")
            _draw_panels(part, figures[(_, title, label), level])


def _draw_panels(figure: "SubFigure", runs: list[LoggedRun]) -> None:
    panels = sorted(grouped(runs, lambda run: _place_of(run).panel).items())
    row = figure.subplots(1, len(panels), sharey=True, squeeze=False)[0]
    for axes, ((_, title), members) in zip(row, panels, strict=True):
        boxes = grouped(members, lambda run: _place_of(run).box)
        names = sorted(boxes, key=natural_order)
        axes.boxplot(
            [list(map(removed_percent, boxes[name])) for name in names],
            patch_artist=True,
            boxprops={"facecolor": LOST},
            medianprops={"color": "black"},
            flierprops={"markersize": 3},
        )
        labels = [printable(name, 30) for name in names]
        axes.set_xticks(range(1, len(names) + 1), labels, rotation=90 * (max(map(len, labels)) > 1))
        axes.set_title(title, size="medium")
        axes.grid(axis="y", alpha=0.3)
    row[0].set(ylabel="vertices removed (%)", ylim=(-3, 103))
