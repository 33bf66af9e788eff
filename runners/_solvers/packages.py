"""The solvers that are Python packages. Each reads the exported file in a process of its own."""

import importlib.util
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from lcs2dimacs import InputError
from lcs2dimacs._model.options import Options
from runners._solvers.base import SolverError, Task
from runners._solvers.protocol import ProtocolAdapter

if TYPE_CHECKING:
    from lcs2dimacs import Graph
    from lcs2dimacs._graph.writers.base import Writer


def _script(name: str) -> list[str]:
    # -P keeps the script's folder off the import path.
    return [sys.executable, "-P", str(Path(__file__).with_name(name))]


class _Package(ProtocolAdapter):
    module: str
    package: str  # as pip knows it
    is_extra = False  # of the solver's name

    def __init__(self, options: Options) -> None:
        super().__init__(options)
        if importlib.util.find_spec(self.module) is None:
            extra = f"install the '{self.name}' extra, or " * self.is_extra
            raise InputError(
                f"{self.package} is not installed; {extra}run 'pip install {self.package}'"
            )

    def version(self) -> str:
        from importlib.metadata import version

        return version(self.package)


class MaxSat(_Package):
    name = "maxsat"
    note = "core-guided MaxSAT, on the model of colours"
    module, package, is_extra = "pysat", "python-sat", True
    graph_format = "wcnf"

    def __init__(self, options: Options) -> None:
        super().__init__(options)
        self.model = self.model._replace(maxsat=options.maxsat_model or "colours")

    def memory_needed(self, graph: "Graph") -> int:
        return 0

    def command(self, task: Task) -> list[str]:
        return [
            *_script("maxsat_worker.py"),
            task.graph_path,
            self.start_file(task),
            str(task.variables),
        ]


class _Ilp(_Package):
    graph_format = "lp"
    free_size = sys.maxsize  # the variables, and the rows, that its licence may be limited to

    def command(self, task: Task) -> list[str]:
        numbers = (task.seconds, task.options.threads, task.options.seed)
        files = (task.graph_path, self.start_file(task))
        return [*_script("ilp_worker.py"), self.name, *files, *map(str, numbers)]

    def require_size_allowed(self, writer: "Writer") -> None:
        from runners._processes.program import run_program

        if self.free_size == sys.maxsize:
            return
        most = self.free_size
        if writer.graph.vertices > most or max(writer.variable_count(), writer.row_count()) > most:
            probe = [*_script("ilp_worker.py"), self.name, str(self.free_size + 1)]
            if (ended := run_program(probe, lambda line: None)).code:
                raise SolverError(f"cannot take the model: {ended.complaint or ended.describe()}")


class Gurobi(_Ilp):
    name = "gurobi"
    note = "ILP; the licence in gurobipy stops at 2,000 variables or rows"
    module = package = "gurobipy"
    free_size = 2000


class Cplex(_Ilp):
    name = "cplex"
    note = "ILP; the free edition stops at 1,000 variables or rows"
    module, package, is_extra = "cplex", "cplex", True
    free_size = 1000


class Highs(_Ilp):
    name = "highs"
    note = "ILP; needs no licence"
    module = package = "highspy"
