"""The paper's tables, from the runs of an experiment."""

from collections.abc import Callable
from dataclasses import dataclass

from runners._bench.cases import natural_order
from runners._bench.outcomes import Outcome, grouped, mean
from runners._bench.reference import Reference

Cell = str | int | float | None
Level = Callable[[Outcome], str]

LEVELS: dict[str, Level] = {
    "group": lambda run: run.group,
    "instance": lambda run: run.instance,
    "set": lambda run: run.collection,
    "all": lambda run: "all",
}
# These never prove anything, so the paper's H measures apply to them, and not its E measures.
_HEURISTICS = ("lscc-bms", "command")
# Columns that appear only where needed, each with the `feasible` that it counts.
_WITHOUT_SOLUTION = {"impossible": False, "none found": None}


@dataclass(frozen=True)
class Table:
    title: str
    headers: list[str]
    rows: list[list[Cell]]


def _in_order(
    groups: dict[tuple[str, str], list[Outcome]],
) -> list[tuple[tuple[str, str], list[Outcome]]]:
    return sorted(groups.items(), key=lambda item: [natural_order(part) for part in item[0]])


def results(outcomes: list[Outcome], by: str, references: list[Reference]) -> Table:
    rows: list[list[Cell]] = []
    lacking = _WITHOUT_SOLUTION if any(not (run.feasible or run.failed) for run in outcomes) else {}
    for names, runs in _in_order(grouped(outcomes, lambda run: (LEVELS[by](run), run.method))):
        rows.append(
            [
                *names,
                len(runs),
                mean(run.length for run in runs),
                mean(run.upper_bound for run in runs),
                # As in the paper, a run in which the solver found nothing counts as 0.
                mean(run.solver_length or 0 for run in runs),
                mean(run.seconds_to_best for run in runs),
                mean(run.seconds for run in runs if run.solver_proved),
                sum(run.solver_proved for run in runs),
                sum(run.failed for run in runs),
                *(
                    sum(run.feasible is own and not run.failed for run in runs)
                    for own in lacking.values()
                ),
                *(value for reference in references for value in reference.beside(runs)),
            ]
        )
    headers = [by, "solver", "runs", "result", "bound", "solver result", "s to best", "s to proof"]
    headers += [
        "proved",
        "failed",
        *lacking,
        *(name for table in references for name in table.columns),
    ]
    return Table("Results (means)", headers, rows)


def graph_sizes(outcomes: list[Outcome]) -> list[Outcome]:
    """One run for each instance and reduction: the graph does not depend on the solver."""
    built = (run for run in outcomes if run.matches and run.reduce != "none")
    return list({(run.instance, run.reduce): run for run in built}.values())


def removed_percent(run: Outcome) -> float:
    return 100 * (1 - (run.vertices or 0) / (run.matches or 1))


def reduction(outcomes: list[Outcome], by: str) -> Table:
    groups = grouped(graph_sizes(outcomes), lambda run: (LEVELS[by](run), run.reduce))
    rows: list[list[Cell]] = [
        [
            *names,
            len(runs),
            mean(run.matches for run in runs),
            mean(run.vertices for run in runs),
            mean(map(removed_percent, runs)),
        ]
        for names, runs in _in_order(groups)
    ]
    headers = [by, "reduction", "instances", "matches", "vertices", "removed %"]
    return Table("Reduction (means)", headers, rows)


_Pairs = list[tuple[Outcome, Outcome]]  # the same run, before and after reduction


def _saved(pairs: _Pairs, seconds: Callable[[Outcome], float | None]) -> float | None:
    return mean((seconds(before) or 0) - (seconds(after) or 0) for before, after in pairs)


def _newly_feasible(pairs: _Pairs) -> int:
    return sum(bool(after.solver_length and not before.solver_length) for before, after in pairs)


def _exact_measures(pairs: _Pairs) -> list[Cell]:
    proved = [pair for pair in pairs if all(run.solver_proved for run in pair)]
    return [
        _saved(proved, lambda run: run.seconds_to_best),
        _saved(proved, lambda run: run.seconds),
        sum(after.solver_proved - before.solver_proved for before, after in pairs),
        mean(
            100 * (after.solver_length / before.solver_length - 1)
            for before, after in pairs
            if before.solver_length
            and after.solver_length
            and not (before.solver_proved or after.solver_proved)
        ),
        _newly_feasible(pairs),
    ]


def _heuristic_measures(pairs: _Pairs) -> list[Cell]:
    changes = [
        (after.solver_length - before.solver_length, (before, after))
        for before, after in pairs
        if before.solver_length and after.solver_length
    ]
    return [
        _saved([pair for change, pair in changes if change == 0], lambda run: run.seconds_to_best),
        sum(change > 0 for change, _ in changes),
        sum(change < 0 for change, _ in changes),
        _newly_feasible(pairs),
    ]


def measures(outcomes: list[Outcome], by: str) -> list[Table]:
    """Section 4.2 of the paper: what a reduction gains over the same run without one."""
    unreduced = {
        (run.instance, run.variant, run.seed): run for run in outcomes if run.reduce == "none"
    }
    reduced = [
        run
        for run in outcomes
        if run.reduce != "none" and (run.instance, run.variant, run.seed) in unreduced
    ]
    exact: list[list[Cell]] = []
    heuristic: list[list[Cell]] = []
    for names, runs in _in_order(grouped(reduced, lambda run: (LEVELS[by](run), run.method))):
        pairs = [(unreduced[run.instance, run.variant, run.seed], run) for run in runs]
        if runs[0].solver in _HEURISTICS:
            heuristic.append([*names, len(pairs), *_heuristic_measures(pairs)])
        else:
            exact.append([*names, len(pairs), *_exact_measures(pairs)])
    first = [by, "solver", "runs"]
    return [
        Table("Gain by reduction, exact", first + [f"E-M{n}" for n in range(1, 6)], exact),
        Table("Gain by reduction, heuristic", first + [f"H-M{n}" for n in range(1, 5)], heuristic),
    ]
