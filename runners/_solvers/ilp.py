"""gurobi and highs. Each reads the exported LP file in a process of its own."""

import importlib.util
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from lcs2dimacs import InputError
from lcs2dimacs._model.options import Options
from runners._solvers.base import SolverError, Task
from runners._solvers.protocol import ProtocolAdapter

if TYPE_CHECKING:
    from lcs2dimacs._graph.writers.base import Writer

# -P keeps the script's folder off the import path.
_WORKER = (sys.executable, "-P", str(Path(__file__).with_name("ilp_worker.py")))
_SIZE_OF_FREE_LICENCE = 2000  # variables, and rows


class _Ilp(ProtocolAdapter):
    graph_format = "lp"
    package: str

    def __init__(self, options: Options) -> None:
        if importlib.util.find_spec(self.package) is None:
            raise InputError(f"{self.package} is not installed; run 'pip install {self.package}'")

    def version(self) -> str:
        from importlib.metadata import version

        return version(self.package)

    def command(self, task: Task) -> list[str]:
        numbers = (task.seconds, task.options.threads, task.options.seed)
        return [
            *(*_WORKER, self.name),
            *(task.graph_path, self.start_file(task), *map(str, numbers)),
        ]


class Gurobi(_Ilp):
    name = "gurobi"
    note = "ILP; the licence in gurobipy stops at 2,000 variables or rows"
    package = "gurobipy"

    def require_size_allowed(self, writer: "Writer") -> None:
        from runners._processes.program import run_program

        size = writer.graph.vertices
        size = size if size > _SIZE_OF_FREE_LICENCE else writer.row_count()
        if size > _SIZE_OF_FREE_LICENCE:
            probe = [*_WORKER, "licence", str(_SIZE_OF_FREE_LICENCE + 1)]
            ended = run_program(probe, lambda line: None)
            if ended.code:
                raise SolverError(f"cannot take the model: {ended.complaint or ended.describe()}")


class Highs(_Ilp):
    name = "highs"
    note = "ILP; needs no licence"
    package = "highspy"
