"""The paper's tables, from the runs of an experiment."""

from collections.abc import Callable
from dataclasses import dataclass

from lcs2dimacs._input.folders import natural_order
from lcs2dimacs._model.options import NATIVE
from runners._bench.outcomes import LoggedRun, grouped, mean
from runners._bench.reference import Reference

Cell = str | int | float | None
Level = Callable[[LoggedRun], str]

LEVELS: dict[str, Level] = {
    "group": lambda run: run.group,
    "instance": lambda run: run.instance,
    "set": lambda run: run.collection,
    "all": lambda run: "all",
}


@dataclass(frozen=True)
class Table:
    title: str
    headers: list[str]
    rows: list[list[Cell]]


def _in_order(
    groups: dict[tuple[str, str], list[LoggedRun]],
) -> list[tuple[tuple[str, str], list[LoggedRun]]]:
    return sorted(groups.items(), key=lambda item: [natural_order(part) for part in item[0]])


def own_result(runs: list[LoggedRun]) -> float | None:
    """As in the paper, a run in which a graph's solver found nothing counts as 0."""
    if runs[0].solver == NATIVE:
        return mean(run.length for run in runs)
    return mean(run.solver_length or 0 for run in runs)


def _own_bound(runs: list[LoggedRun]) -> float | None:
    """A mean over only the runs that a graph's solver bounded would flatter it."""
    bounds = [run.solver_bound for run in runs]
    return mean(bounds) if runs[0].solver == NATIVE or None not in bounds else None


def seconds_to_proof(runs: list[LoggedRun]) -> float | None:
    return mean(run.seconds for run in runs if run.solver_proved)


def results(
    outcomes: list[LoggedRun], by: str, references: list[Reference], for_programs: bool
) -> Table:
    columns: dict[str, Callable[[list[LoggedRun]], Cell]] = {
        "runs": len,
        "result": own_result,
        "bound": _own_bound,
        "solver result": lambda runs: mean(run.solver_length or 0 for run in runs),
        "s to best": lambda runs: mean(run.seconds_to_best for run in runs),
        "s to proof": seconds_to_proof,
        "proved": lambda runs: sum(run.solver_proved for run in runs),
        "failed": lambda runs: sum(run.failed for run in runs),
    }
    if not for_programs:  # those may rely on this column, which mostly repeats the result
        del columns["solver result"]
    if any(not (run.feasible or run.failed) for run in outcomes):
        columns["impossible"] = lambda runs: sum(run.feasible is False for run in runs)
        columns["none found"] = lambda runs: sum(
            run.feasible is None and not run.failed for run in runs
        )
    if any(run.solver != NATIVE for run in outcomes):
        columns["length with ours"] = lambda runs: mean(run.length for run in runs)
        columns["bound with ours"] = lambda runs: mean(run.upper_bound for run in runs)
    columns["CPU s"] = lambda runs: mean(run.cpu_seconds for run in runs)
    columns["nodes"] = lambda runs: mean(run.nodes for run in runs)
    groups = _in_order(grouped(outcomes, lambda run: (LEVELS[by](run), run.method)))
    rows: list[list[Cell]] = [
        [
            *names,
            *(column(runs) for column in columns.values()),
            *(value for reference in references for value in reference.beside(runs)),
        ]
        for names, runs in groups
    ]
    headers = [by, "solver", *columns, *(name for table in references for name in table.columns)]
    return Table("Results (means)", headers, rows)


def graph_sizes(outcomes: list[LoggedRun]) -> list[LoggedRun]:
    """One run for each instance and reduction: the graph does not depend on the solver."""
    built = (run for run in outcomes if run.matches and run.reduce != "none")
    return list({(run.instance, run.reduce): run for run in built}.values())


def removed_percent(run: LoggedRun) -> float:
    return 100 * (1 - (run.vertices or 0) / (run.matches or 1))


def reduction(outcomes: list[LoggedRun], by: str) -> Table:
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


_Pairs = list[tuple[LoggedRun, LoggedRun]]  # the same run, before and after reduction


def _saved(pairs: _Pairs, seconds: Callable[[LoggedRun], float | None]) -> float | None:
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


def measures(outcomes: list[LoggedRun], by: str) -> list[Table]:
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
        if runs[0].is_heuristic:
            heuristic.append([*names, len(pairs), *_heuristic_measures(pairs)])
        else:
            exact.append([*names, len(pairs), *_exact_measures(pairs)])
    first = [by, "solver", "runs"]
    return [
        Table("Gain by reduction, exact", first + [f"E-M{n}" for n in range(1, 6)], exact),
        Table("Gain by reduction, heuristic", first + [f"H-M{n}" for n in range(1, 5)], heuristic),
    ]
