"""One small adapter for each solver that takes a graph: a command line and an output parser."""

from collections.abc import Collection
from typing import Any

from lcs2dimacs import InputError
from lcs2dimacs._basics.errors import require_choice
from lcs2dimacs._model.features import SINGLE, no_effect, require_features
from lcs2dimacs._model.options import NATIVE, Options
from runners._solvers.base import Adapter, SolverError, Task
from runners._solvers.clique_programs import Lmc, LsccBms
from runners._solvers.ilp import Gurobi, Highs
from runners._solvers.outside import Cliquer, Command

__all__ = [
    "ADAPTERS",
    "SOLVERS",
    "Adapter",
    "SolverError",
    "Task",
    "adapter_for",
    "idle_options",
    "run_options",
]

ADAPTERS: dict[str, type[Adapter]] = {
    adapter.name: adapter for adapter in (Lmc, LsccBms, Gurobi, Highs, Cliquer, Command)
}
SOLVERS = (NATIVE, *ADAPTERS)


def run_options(
    solver: str | None = None,
    solver_command: str | None = None,
    reduce: str = "auto",
    **others: Any,
) -> Options:
    """Resolves the options of a run that may name its solver or give its command."""
    name = solver or (NATIVE if solver_command is None else Command.name)
    require_choice("solver", name, SOLVERS)
    if (name == Command.name) != (solver_command is not None):
        raise InputError("--solver-command goes with no --solver, or with --solver command")
    # The native solver works with the filters of the strong level, and builds no graph.
    level = "strong" if name == NATIVE and reduce == "auto" else reduce
    return Options.resolve(solver=name, solver_command=solver_command, reduce=level, **others)


def idle_options(options: Options, flags: Collection[str]) -> list[str]:
    """Warns of those of the flags that the solver has no use for."""
    if options.solver == NATIVE:
        return require_features(SINGLE, flags)
    adapter = adapter_for(options)
    assert adapter
    used = {
        "--lp-model": adapter.graph_format in ("lp", "mps"),
        "--no-warm-start": adapter.takes_start,
    }
    return no_effect([flag for flag in flags if not used.get(flag, True)], f"with {options.solver}")


def adapter_for(options: Options) -> Adapter | None:
    """None for the native solver. Raises InputError if the solver cannot run here."""
    adapter = ADAPTERS.get(options.solver)
    if options.solver_path is not None and not (adapter and adapter.takes_path):
        names = ", ".join(name for name, known in ADAPTERS.items() if known.takes_path)
        raise InputError(f"--solver-path needs --solver, to say what it is: one of {names}")
    if (options.graph_format is not None or options.minimize) and adapter is not Command:
        option = "--minimize" if options.minimize else "--graph-format"
        raise InputError(f"{option} goes with --solver-command only")
    return adapter(options) if adapter else None
