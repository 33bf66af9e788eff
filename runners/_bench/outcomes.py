"""The runs of some logs, each counted once, with only what a report needs of them."""

import json
from collections import defaultdict
from collections.abc import Callable, Container, Hashable, Iterable
from dataclasses import dataclass
from typing import Any, TypeVar

from lcs2dimacs import InputError
from lcs2dimacs._model.options import NATIVE
from lcs2dimacs._results.record import is_only_the_solution
from runners._bench.log import read_log
from runners._bench.trial import Line

_Key = TypeVar("_Key", bound=Hashable)
# What the lines of earlier releases lack, with the values that they ran with.
_ADDED_OPTIONS = {"minimize": False}


@dataclass(frozen=True, slots=True)
class LoggedRun:
    instance: str
    group: str
    solver: str
    variant: str  # the solver, and the other options in which the logs' runs differ
    reduce: str  # empty for the native solver, which has no graph
    seed: int
    failed: bool
    feasible: bool | None
    length: int | None
    upper_bound: int | None
    optimal: bool
    has_own_work: bool
    # These three count only the solver's own work.
    solver_length: int | None
    solver_bound: int | None
    solver_proved: bool
    seconds: float
    seconds_to_best: float | None  # the solver's own
    matches: int | None
    vertices: int | None
    pair: tuple[tuple[str, int], ...]  # names and lengths, in an all-pairs run

    @property
    def collection(self) -> str:
        return self.group.rpartition("/")[0] or self.group

    @property
    def method(self) -> str:
        return f"{self.variant}, {self.reduce}" if self.reduce else self.variant


def has_own_work(line: Line) -> bool:
    """Not if our search had left the solver only the solution."""
    level = (line.get("options") or line["setup"])["reduce"]
    return not (line["graph"] and is_only_the_solution(level, line["graph"], line["length"]))


def is_proved_by_solver(line: Line) -> bool:
    """An optimum. Proofs that there is no solution are counted apart."""
    return bool(line["solver_proved"] and line["optimal"]) and has_own_work(line)


def load_outcomes(paths: list[str], keys: Container[str] | None = None) -> list[LoggedRun]:
    """Where an input changed and was run again, the later run counts."""
    latest: dict[tuple[str, str], Line] = {}
    by_key: dict[str, tuple[str, str]] = {}
    for path in paths:
        for line in read_log(path):
            if keys is not None and line["key"] not in keys:
                continue
            for bulky in ("positions", "subsequence", "machine", "read_as"):
                line.pop(bulky, None)
            if not line.get("graph"):  # else they name its level of reduction
                line.pop("options", None)
            line["setup"] = {**_ADDED_OPTIONS, **line["setup"]}
            identity = (line["instance"], json.dumps(line["setup"], sort_keys=True))
            latest[by_key.setdefault(line["key"], identity)] = line
    if not latest:
        raise InputError(f"{', '.join(paths)}: no finished runs")
    values: dict[str, set[str]] = defaultdict(set)
    setups = [json.loads(setup) for setup in {setup for _, setup in latest}]
    for option in {option for setup in setups for option in setup} - {"solver", "reduce", "seed"}:
        values[option] = {repr(setup.get(option)) for setup in setups}
    differing = sorted(option for option, seen in values.items() if len(seen) > 1)
    try:
        return [_outcome(line, differing) for line in latest.values()]
    except (KeyError, TypeError, ValueError) as error:
        raise InputError(f"{', '.join(paths)}: a line is damaged or lacks {error}") from None


def _outcome(line: Line, differing: list[str]) -> LoggedRun:
    setup: dict[str, Any] = line["setup"]
    graph = line["graph"] or {}
    shown = [f"{option}={setup[option]}" for option in differing if setup.get(option) is not None]
    in_pair = line["all_pairs"] and line["length"] is not None
    has_worked, is_proved = has_own_work(line), is_proved_by_solver(line)
    bound = line["upper_bound"] if is_proved or line["solver"] == NATIVE else None
    return LoggedRun(
        instance=line["instance"],
        group=line["group"],
        solver=line["solver"],
        variant=" ".join([line["solver"], *shown]),
        reduce="" if line["solver"] == NATIVE else setup["reduce"],
        seed=setup["seed"],
        failed=line["stop_reason"] == "error",
        feasible=line.get("feasible", line["length"] is not None or None),
        length=line["length"],
        upper_bound=line["upper_bound"],
        optimal=line["optimal"],
        has_own_work=has_worked,
        solver_length=line["solver_length"] if has_worked else None,
        solver_bound=line.get("solver_upper_bound") if bound is None and has_worked else bound,
        solver_proved=is_proved,
        seconds=float(line["seconds"] or 0),
        seconds_to_best=line["solver_seconds_to_best"] if has_worked else None,
        matches=graph.get("matches"),
        vertices=graph.get("vertices"),
        pair=tuple(zip(line["names"], line["lengths"], strict=True)) if in_pair else (),
    )


def grouped(
    outcomes: Iterable[LoggedRun], key: Callable[[LoggedRun], _Key]
) -> dict[_Key, list[LoggedRun]]:
    groups: dict[_Key, list[LoggedRun]] = defaultdict(list)
    for outcome in outcomes:
        groups[key(outcome)].append(outcome)
    return groups


def mean(values: Iterable[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return sum(known) / len(known) if known else None
