"""What lcs-bench run and lcs-bench paper share: their options, and the way to a finished log."""

from collections.abc import Collection
from dataclasses import replace
from itertools import product
from typing import Annotated

import typer

from lcs2dimacs import InputError
from lcs2dimacs._basics.errors import require_choice
from lcs2dimacs._basics.files import warn_if_misnamed
from lcs2dimacs._basics.resources import core_count
from lcs2dimacs._basics.terminal import warn
from lcs2dimacs._commands import shared
from lcs2dimacs._commands.declaring import Values
from lcs2dimacs._input.reading import Reading
from lcs2dimacs._model.features import GRAPH
from lcs2dimacs._model.options import NATIVE, Options
from runners._bench.cases import AllPairs, Case
from runners._bench.experiment import Experiment
from runners._bench.log import Log
from runners._bench.trial import Setup, trials
from runners._solvers import ADAPTERS, SOLVERS, adapter_for, named_solvers

LogPath = Annotated[
    str, typer.Option("--output", "-o", metavar="RESULTS.jsonl", help="The log to append to.")
]
Jobs = Annotated[
    int | None, typer.Option(metavar="N", min=1, help="Runs at once. Default: all cores.")
]
Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Use this Dask cluster.")]

# How the options of a run differ in an experiment.
_REPEATED = {"typed": list[str], "default": None}
OF_EXPERIMENT: dict[str, Values] = {
    "solver": {**_REPEATED, "help": "Repeat it. Default: native."},
    "reduce": {**_REPEATED, "help": "Repeat it. Default: auto."},
    "seed": {**_REPEATED, "typed": list[int], "help": "Repeat it."},
    "solver_command": {**_REPEATED, "help": "Any other program, as in 'prog {graph}'. Repeat it."},
    "time_limit": {"help": "For each run."},
    "memory_limit": {"help": "For each run. Default: an equal share."},
    "threads": {"help": "For each run.", "default": 1},
    "warm_start": {"default": False},
}


class Plan:
    """A plan fails at once on what every run would fail on."""

    def __init__(
        self,
        solving: Values,
        reading: Reading,
        output: str,
        jobs: int | None,
        scheduler: str | None,
    ) -> None:
        self._output, self._scheduler, self._jobs = output, scheduler, jobs
        shared_values = dict(solving)
        solvers, commands, levels, seeds = (
            shared_values.pop(name) or [] for name in ("solver", "solver_command", "reduce", "seed")
        )
        named = named_solvers(shared_values.pop("solver_file"))
        if not scheduler:
            self._jobs, shared_values["threads"] = _fitted_to_cores(jobs, solving["threads"])
        base, chosen = Options.resolve(**shared_values), _chosen(solvers, commands, named)
        self.variants = _variants(base, chosen, levels or ["auto"], seeds or [0])
        for options in self.variants if not self._scheduler else ():
            adapter_for(options)
        self.reading = reading.with_family_table()
        self.reading.require_known_names()
        for name in sorted({options.solver for options in self.variants} - {NATIVE}):
            self.reading.require_route(GRAPH, f"the solver {name}")
        # Logs that were begun when strong was the default go on without repeating those runs.
        self._setups = [
            Setup(
                options,
                memory_is_given=solving["memory_limit"] is not None,
                formerly=None if levels else replace(options, reduce="strong"),
            )
            for options in self.variants
        ]
        warn_if_misnamed(self._output, "JSON")

    def run(self, cases: Collection[Case] | AllPairs, expects_failures: bool = False) -> int:
        """Returns the exit code."""
        reading = replace(self.reading, select=()) if isinstance(cases, AllPairs) else self.reading
        with Log(self._output) as log:
            experiment = Experiment(log, len(cases) * len(self._setups), expects_failures)
            experiment.run(trials(cases, reading, self._setups), self._jobs or 1, self._scheduler)
        if experiment.interrupted:
            return shared.EXIT_INTERRUPTED
        return shared.EXIT_FAILED if experiment.has_only_failures else 0

    def keys(self, cases: Collection[Case]) -> set[str]:
        return {trial.key for trial in trials(cases, self.reading, self._setups)}


def _fitted_to_cores(jobs: int | None, threads: int) -> tuple[int, int]:
    cores = core_count()
    fitted_threads = min(threads, cores)
    fitted_jobs = min(jobs or cores, cores // max(1, fitted_threads))
    if fitted_threads < threads or fitted_jobs < (jobs or 0):
        warn(
            f"this machine has {cores} cores: using --jobs {fitted_jobs} --threads {fitted_threads}"
        )
    return fitted_jobs, fitted_threads


def _chosen(solvers: list[str], commands: list[str], named: dict[str, Values]) -> list[Values]:
    """Lists the options that make each solver. A solver file alone stands for all of its own."""
    for name in solvers:
        require_choice("solver", name, [*SOLVERS, *named])
    names = [name for name in solvers or named if name != "command" or not commands]
    chosen = [{"solver": name, **named.get(name, {})} for name in names]
    chosen += [{"solver": "command", "solver_command": command} for command in commands]
    return chosen or [{"solver": NATIVE}]


def _variants(
    base: Options, solvers: list[Values], levels: list[str], seeds: list[int]
) -> list[Options]:
    """Each solver gets the options that concern it, so native runs once for all the levels."""
    names = {solver["solver"] for solver in solvers}
    with_path = {name for name in names if name in ADAPTERS and ADAPTERS[name].takes_path}
    if base.solver_path is not None and len(with_path) != 1:
        raise InputError("--solver-path needs exactly one of lmc, lscc-bms and cliquer")
    variants = []
    for solver, level, seed in product(solvers, levels, seeds):
        name, options = solver["solver"], base
        if name not in with_path:
            options = replace(options, solver_path=None)
        if name != "command":
            options = replace(options, graph_format=None, minimize=False)
        variants.append(
            replace(options, **solver, reduce="strong" if name == NATIVE else level, seed=seed)
        )
    return list(dict.fromkeys(variants))
