"""One small adapter for each solver that takes a graph: a command line and an output parser."""

import os
from collections.abc import Collection, Sequence
from typing import Any

from lcs2dimacs import InputError
from lcs2dimacs._basics.errors import require_choice
from lcs2dimacs._basics.files import PathName
from lcs2dimacs._model.features import SINGLE, no_effect, require_features
from lcs2dimacs._model.options import NATIVE, Options
from runners._solvers.base import Adapter, SolverError, Task
from runners._solvers.clique_programs import Lmc, LsccBms
from runners._solvers.outside import Cliquer, Command
from runners._solvers.packages import Cplex, Gurobi, Highs, MaxSat

__all__ = [
    "ADAPTERS",
    "SOLVERS",
    "Adapter",
    "SolverError",
    "Task",
    "adapter_for",
    "idle_in_all",
    "idle_options",
    "named_solvers",
    "run_options",
]

ADAPTERS: dict[str, type[Adapter]] = {
    adapter.name: adapter
    for adapter in (Lmc, LsccBms, MaxSat, Highs, Gurobi, Cplex, Cliquer, Command)
}
SOLVERS = (NATIVE, *ADAPTERS)


def named_solvers(path: PathName | None) -> dict[str, dict[str, Any]]:
    """Returns the options that a solver file gives each of its solvers."""
    if path is None:
        return {}
    from runners._solvers.solver_file import solvers_in

    return solvers_in(os.fspath(path), SOLVERS)


def run_options(
    solver: str | None = None,
    solver_command: str | None = None,
    solver_file: PathName | None = None,
    reduce: str = "auto",
    **others: Any,
) -> Options:
    """Resolves the options of a run that may name its solver or give its command."""
    name, named = (
        solver or (NATIVE if solver_command is None else Command.name),
        named_solvers(solver_file),
    )
    require_choice("solver", name, [*SOLVERS, *named])
    if (name == Command.name) != (solver_command is not None):
        raise InputError("--solver-command goes with no --solver, or with --solver command")
    if named and solver is None and solver_command is None:
        raise InputError(f"--solver-file needs --solver, to choose from {', '.join(named)}")
    # The native solver works with the filters of the strong level, and builds no graph.
    level = "strong" if name == NATIVE and reduce == "auto" else reduce
    values = {"solver_command": solver_command, **others, **named.get(name, {})}
    return Options.resolve(solver=name, reduce=level, **values)


def idle_options(options: Options, flags: Collection[str]) -> list[str]:
    """Warns of the flags that the solver has no use for, and of unknown placeholders."""
    if not (adapter := options.solver != NATIVE and adapter_for(options)):
        return require_features(SINGLE, flags)
    from lcs2dimacs._graph.writers import WRITERS, idle_model_flags

    idle = idle_model_flags(WRITERS[adapter.graph_format], flags)
    idle += ["--no-warm-start"] * ("--no-warm-start" in flags and not adapter.takes_start)
    return no_effect(idle, f"with {options.solver}") + adapter.warnings()


def idle_in_all(variants: Sequence[Options], flags: Collection[str]) -> list[str]:
    """In an experiment, a flag has its effect if any one solver has a use for it."""
    general = [warning for options in variants for warning in idle_options(options, [])]
    of_flags = (
        [set(idle_options(options, [flag])) - {*general} for options in variants] for flag in flags
    )
    return [*dict.fromkeys(general), *(min(each[0]) for each in of_flags if all(each))]


def adapter_for(options: Options) -> Adapter | None:
    """None for the native solver. Raises InputError if the solver cannot run here."""
    adapter = ADAPTERS.get(options.solver) if options.solver_command is None else Command
    if options.solver_path is not None and not (adapter and adapter.takes_path):
        names = ", ".join(name for name, known in ADAPTERS.items() if known.takes_path)
        raise InputError(f"--solver-path needs --solver, to say what it is: one of {names}")
    if (options.graph_format is not None or options.minimize) and adapter is not Command:
        option = "--minimize" if options.minimize else "--graph-format"
        raise InputError(f"{option} goes with --solver-command only")
    return adapter(options) if adapter else None
