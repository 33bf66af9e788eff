"""A solution as a picture: arcs where the problem has them, else a dot plot."""

from matplotlib.figure import Figure

from lcs2dimacs._basics.files import PathName
from lcs2dimacs._results.record import ResultRecord
from lcs2dimacs._views.arc_plot import MOST_STRUCTURES, draw_structures
from lcs2dimacs._views.dot_plot import draw_dots, side_in_inches
from lcs2dimacs._views.pictures import picture


def draw(result: ResultRecord, path: PathName | None = None, format_name: str = "") -> Figure:
    instance = result._instance
    state = "optimal" if result.optimal else f"upper bound {result.upper_bound}"
    has_arcs = instance.variant.uses_arcs
    side = side_in_inches(instance)
    height = 2.5 + 1.25 * min(len(instance.sequences), MOST_STRUCTURES)
    width, height = (12, height) if has_arcs else (side, side + 0.4)
    with picture(path, width, height, format_name) as figure:
        axes = figure.add_subplot()
        axes.set_title(f"{instance.problem.upper()} of length {result.length} ({state})")
        (draw_structures if has_arcs else draw_dots)(axes, instance, result)
        if axes.get_legend_handles_labels()[0]:
            figure.legend(loc="outside lower center", ncols=4 if has_arcs else 2, frameon=False)
    return figure
