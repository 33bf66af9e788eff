"""The paper's box plots of the reduction, and instances solved over time."""

from lcs2dimacs._errors import InputError
from lcs2dimacs._text import printable
from runners._bench.cases import natural_order
from runners._bench.outcomes import Outcome, grouped
from runners._bench.tables import graph_sizes, removed_percent
from runners._views.pictures import BLUE, SKY, picture

_DASHES = {"": "solid", "strong": "solid", "paper": "dashed", "none": "dotted"}


def draw_reduction(outcomes: list[Outcome], path: str) -> None:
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
                boxprops={"facecolor": SKY},
                medianprops={"color": BLUE},
                flierprops={"markersize": 3},
                manage_ticks=False,
            )
            axes.set(title=f"--reduce {level}", ylabel="vertices removed (%)", ylim=(-3, 103))
            axes.grid(axis="y", alpha=0.3)
        labels = [printable(name, 40) for name in names]
        panels[-1].set_xticks(range(1, len(names) + 1), labels, rotation=90)


def draw_solved(outcomes: list[Outcome], path: str) -> None:
    variants = sorted({run.variant for run in outcomes})
    longest = max(0.01, *(run.seconds for run in outcomes))
    with picture(path, 8, 4.5) as figure:
        axes = figure.add_subplot(
            xscale="log", xlabel="seconds", ylabel="runs proved by the solver"
        )
        for method, runs in sorted(grouped(outcomes, lambda run: run.method).items()):
            times = sorted(run.seconds for run in runs if run.solver_proved)
            axes.step(
                [*times, longest],
                [*range(1, len(times) + 1), len(times)],
                where="post",
                color=f"C{variants.index(runs[0].variant) % 10}",
                linestyle=_DASHES.get(runs[0].reduce, "solid"),
                label=f"{printable(method, 50)} ({len(times)} of {len(runs)})",
            )
        axes.set_ylim(bottom=0)
        # The default labels of a logarithmic axis are formulas, which our pictures turn off.
        axes.xaxis.set_major_formatter("{x:g}")
        axes.xaxis.set_minor_formatter("")
        axes.grid(alpha=0.3)
        figure.legend(loc="outside right upper", frameon=False)
