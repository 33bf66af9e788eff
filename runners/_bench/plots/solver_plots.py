"""How many runs each solver proves: over time, and beside the quickest solver."""

import textwrap
from collections.abc import Callable

from lcs2dimacs import InputError
from lcs2dimacs._basics.text import printable
from lcs2dimacs._views.pictures import picture
from runners._bench.outcomes import LoggedRun, grouped

_DASHES = {"": "solid", "strong": "solid", "paper": "dashed", "none": "dotted"}
_LEGEND_WIDTH = 40  # in letters
_LEAST_SECONDS = 0.01  # shorter times are noise, and would make ratios of any size


def draw_solved(outcomes: list[LoggedRun], path: str) -> None:
    longest = max(0.01, *(run.seconds for run in outcomes))
    shortest = max(1e-4, min(run.seconds for run in outcomes)) / 2
    labels = ("seconds", "runs proved by the solver")
    _draw_steps(outcomes, lambda run: run.seconds, (shortest, longest), labels, None, path)


def draw_profile(outcomes: list[LoggedRun], path: str) -> None:
    """Follows Dolan and Moré (2002), on the instances and seeds that every method has run."""
    methods = {run.method for run in outcomes}
    problems = grouped(outcomes, lambda run: (run.instance, run.seed)).values()
    common = [runs for runs in problems if {run.method for run in runs} == methods]
    proofs = [[run for run in runs if run.solver_proved] for runs in common]
    if not any(proofs):
        raise InputError("a profile needs a proof of an instance that every solver has run")
    has_cpu = all(run.cpu_seconds is not None for runs in proofs for run in runs)

    def seconds(run: LoggedRun) -> float:
        return max(_LEAST_SECONDS, (run.cpu_seconds if has_cpu else run.seconds) or 0)

    ratios = {run: seconds(run) / min(map(seconds, runs)) for runs in proofs for run in runs}
    clock = "CPU time of the solver" if has_cpu else "wall time"
    labels = (f"{clock}, over that of the quickest proof", "share of the instances proved")
    shown = [run for runs in common for run in runs]
    _draw_steps(shown, ratios.__getitem__, (1, 2 * max(ratios.values())), labels, len(common), path)


def _draw_steps(
    outcomes: list[LoggedRun],
    place_of: Callable[[LoggedRun], float],
    limits: tuple[float, float],
    labels: tuple[str, str],
    whole: int | None,
    path: str,
) -> None:
    """A line rises at each proof: by one, or by its share of the `whole`."""
    from matplotlib import colormaps

    variants = sorted({run.variant for run in outcomes})
    count = len(variants)
    palette = colormaps["tab10"] if count <= 10 else colormaps["turbo"].resampled(count)
    with picture(path, 8, 4.5) as figure:
        axes = figure.add_subplot(xscale="log", xlabel=labels[0], ylabel=labels[1])
        for method, runs in sorted(grouped(outcomes, lambda run: run.method).items()):
            places = sorted(place_of(run) for run in runs if run.solver_proved)
            axes.step(
                [limits[0], *places, limits[1]],
                [proved / (whole or 1) for proved in (*range(len(places) + 1), len(places))],
                where="post",
                color=palette(variants.index(runs[0].variant)),
                linestyle=_DASHES.get(runs[0].reduce, "solid"),
                label=textwrap.fill(
                    f"{printable(method)} ({len(places)} of {len(runs)})", _LEGEND_WIDTH
                ),
            )
        if whole:
            axes.set(xlim=limits, ylim=(-0.02, 1.02))
        else:
            axes.yaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
        # The default labels of a logarithmic axis are formulas, which our pictures turn off.
        axes.xaxis.set_major_formatter("{x:g}")
        axes.xaxis.set_minor_formatter("{x:g}" if limits[1] < 10 * limits[0] else "")
        axes.grid(alpha=0.3)
        figure.legend(loc="outside right upper", frameon=False)
