"""A solution as a picture: arcs where the problem has them, else a dot plot."""

from lcs2dimacs import Instance, Result
from runners._views.arc_plot import MOST_STRUCTURES, draw_structures
from runners._views.dot_plot import draw_dots, side_in_inches
from runners._views.pictures import picture


def draw(instance: Instance, result: Result, path: str) -> None:
    state = "optimal" if result.optimal else f"upper bound {result.upper_bound}"
    has_arcs = instance._variant.uses_arcs
    side = side_in_inches(instance)
    height = 2.5 + 1.25 * min(len(instance.sequences), MOST_STRUCTURES)
    with picture(path, *((12, height) if has_arcs else (side, side + 0.4))) as figure:
        axes = figure.add_subplot()
        axes.set_title(f"{instance.problem.upper()} of length {result.length} ({state})")
        (draw_structures if has_arcs else draw_dots)(axes, instance, result)
        if axes.get_legend_handles_labels()[0]:
            figure.legend(loc="outside lower center", ncols=4 if has_arcs else 2, frameon=False)
