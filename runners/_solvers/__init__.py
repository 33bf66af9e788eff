"""One small adapter for each solver that takes a graph: a command line and an output parser."""

from lcs2dimacs._errors import InputError, require_choice
from runners._options import Options
from runners._solvers.base import Adapter, SolverError, Task
from runners._solvers.clique_programs import Lmc, LsccBms
from runners._solvers.ilp import Gurobi, Highs
from runners._solvers.outside import Cliquer, Command

__all__ = ["ADAPTERS", "SOLVERS", "Adapter", "SolverError", "Task", "adapter_for", "solver_name"]

ADAPTERS: dict[str, type[Adapter]] = {
    adapter.name: adapter for adapter in (Lmc, LsccBms, Gurobi, Highs, Cliquer, Command)
}
SOLVERS = ("native", *ADAPTERS)


def solver_name(solver: str | None, command: str | None) -> str:
    name = solver or ("native" if command is None else Command.name)
    require_choice("solver", name, SOLVERS)
    if (name == Command.name) != (command is not None):
        raise InputError("--solver-command goes with no --solver, or with --solver command")
    return name


def adapter_for(options: Options) -> Adapter | None:
    """None for the native solver. Raises InputError if the solver cannot run here."""
    adapter = ADAPTERS.get(options.solver)
    if options.solver_path is not None and not (adapter and adapter.takes_path):
        names = ", ".join(name for name, known in ADAPTERS.items() if known.takes_path)
        raise InputError(f"--solver-path needs --solver, to say what it is: one of {names}")
    if options.graph_format is not None and adapter is not Command:
        raise InputError("--graph-format goes with --solver-command only")
    return adapter(options) if adapter else None
