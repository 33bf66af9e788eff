"""The runs of some logs, each counted once, with only what a report needs of them."""

import json
import os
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
_ADDED_OPTIONS = {
    "minimize": False,
    **dict.fromkeys(
        ("maxsat_model", "solver_file", "solver_graph", "proved_pattern", "nodes_pattern")
    ),
}
# These define a solver, so its name stands for them unless it has several definitions.
_OF_SOLVER = {
    "solver_command",
    "solver_path",
    "graph_format",
    "minimize",
    "solver_graph",
    "proved_pattern",
    "nodes_pattern",
    "lp_model",
    "maxsat_model",
}
_HEURISTIC = "lscc-bms"


@dataclass(frozen=True, slots=True)
class LoggedRun:
    instance: str
    group: str
    solver: str
    variant: str  # the solver, and the other options in which the logs' runs differ
    reduce: str  # empty for the native solver, which has no graph
    seed: int
    is_heuristic: bool  # it never proves anything, so the paper's H measures apply to it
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
    cpu_seconds: float | None  # likewise
    nodes: int | None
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
    setups = {text: json.loads(text) for _, text in latest}
    try:
        every = list(setups.values())
        variants = {text: _variant(setup, every) for text, setup in setups.items()}
        return [_outcome(line, variants[text]) for (_, text), line in latest.items()]
    except (KeyError, TypeError, ValueError) as error:
        raise InputError(f"{', '.join(paths)}: a line is damaged or lacks {error}") from None


def _variant(setup: dict[str, Any], every: list[dict[str, Any]]) -> str:
    """Names the solver, with the options in which the runs of the logs differ."""
    namesakes = [other for other in every if other["solver"] == setup["solver"]]
    words = [setup["solver"]]
    for option in sorted(setup.keys() - {"solver", "reduce", "seed"}):
        others = [other.get(option) for other in (namesakes if option in _OF_SOLVER else every)]
        if setup[option] is None or all(value == setup[option] for value in others):
            continue
        if option == "solver_command":
            words.insert(1, _short_command(setup[option], list(filter(None, others))))
        else:
            words.append(f"{option}={setup[option]}")
    return " ".join(words)


def _short_command(command: str, every: list[str]) -> str:
    """Keeps the program's name and the words that not all share, if that tells them apart."""
    common = set.intersection(*(set(other.split()) for other in every))

    def short(whole: str) -> str:
        program, *rest = whole.split()
        return " ".join([os.path.basename(program), *(word for word in rest if word not in common)])

    return short(command) if len(set(map(short, every))) == len(set(every)) else command


def _outcome(line: Line, variant: str) -> LoggedRun:
    setup: dict[str, Any] = line["setup"]
    graph = line["graph"] or {}
    in_pair = line["all_pairs"] and line["length"] is not None
    has_worked, is_proved = has_own_work(line), is_proved_by_solver(line)
    bound = line["upper_bound"] if is_proved or line["solver"] == NATIVE else None
    return LoggedRun(
        instance=line["instance"],
        group=line["group"],
        solver=line["solver"],
        variant=variant,
        reduce="" if line["solver"] == NATIVE else setup["reduce"],
        seed=setup["seed"],
        is_heuristic=line["solver"] == _HEURISTIC
        or bool(setup.get("solver_command") and not setup["proved_pattern"]),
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
        cpu_seconds=line.get("solver_cpu_seconds"),
        nodes=line.get("solver_nodes"),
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
