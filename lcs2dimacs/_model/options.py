"""The options of a run. Every command and function gets them from `Options.resolve`."""

import os
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

from lcs2dimacs._basics.errors import InputError, require_choice
from lcs2dimacs._basics.files import PathName
from lcs2dimacs._basics.resources import core_count, memory_limit_in_bytes
from lcs2dimacs._model.flags import COMMON, GRAPHS, option

DEFAULT_TOP = 10  # the results of a search
DEFAULT_SECONDS = 60.0
NATIVE = "native"
REDUCTIONS = ("none", "paper", "strong", "auto")
LP_MODELS = ("cliques", "pairs", "flow")
MAXSAT_MODELS = ("vertices", "colours")
_MOST_THREADS = 1024
_LARGEST_SEED = 2_000_000_000


class Model(NamedTuple):
    """How a graph is stated in the formats that have a choice."""

    lp: str = "cliques"
    maxsat: str = "vertices"
    minimize: bool = False

    def require_known(self) -> None:
        require_choice("LP model", self.lp, LP_MODELS)
        require_choice("MaxSAT model", self.maxsat, MAXSAT_MODELS)


@dataclass(frozen=True, kw_only=True)
class Options:
    solver: str = option(NATIVE, COMMON, "Default: native. See --list-solvers.", "S", default=None)
    time_limit: float = option(DEFAULT_SECONDS, COMMON, "Wall time for the whole run.", "SECONDS")
    memory_limit: int = option(
        None, COMMON, "Like 500M. Default: 80% of what is available, up to 16G.", "SIZE", typed=str
    )
    threads: int = option(None, COMMON, "Default: all cores.", "N")
    seed: int = option(0, COMMON, "Seed of the random choices.", "N")
    reduce: str = option(
        "strong",
        GRAPHS,
        "Which matches to leave out of the graph. auto is paper, or strong if that is large.",
        "|".join(REDUCTIONS),
        default="auto",
    )
    lower_bound: int | None = option(
        None, GRAPHS, "A known length to reduce with. Default: our heuristic's.", "N"
    )
    warm_start: bool = option(
        True,
        GRAPHS,
        "Give the solver our heuristic's solution to beat.",
        names=("--warm-start/--no-warm-start",),
    )
    lp_model: str = option("cliques", GRAPHS, "The rows of an ILP model.", "|".join(LP_MODELS))
    maxsat_model: str | None = option(
        None,
        GRAPHS,
        "The soft clauses of a wcnf file. Default: vertices, but colours for the solver maxsat.",
        "|".join(MAXSAT_MODELS),
    )
    solver_file: str | None = option(
        None, GRAPHS, "Your own solvers, in TOML, for --solver to name.", "FILE"
    )
    solver_path: str | None = option(
        None, GRAPHS, "Another build of the solver, such as the authors' LMC.", "EXE"
    )
    solver_command: str | None = option(
        None,
        GRAPHS,
        "Any other program, as in 'prog {graph} {seconds}'. Also filled in: {solution}, {start}, "
        "{lower_bound}, {upper_bound}, {threads} and {seed}.",
        "COMMAND",
    )
    graph_format: str | None = option(None, GRAPHS, "The format of {graph}. Default: dimacs.", "F")
    minimize: bool = option(
        False, GRAPHS, "In LP and MPS, minimise the negated length. CBC and GLPK need it in MPS."
    )
    # A solver file gives these. They travel with the options, so a cluster needs no copy of it.
    solver_graph: str | None = None  # complement or conflict
    proved_pattern: str | None = None
    nodes_pattern: str | None = None

    @classmethod
    def resolve(
        cls,
        *,
        solver: str = NATIVE,
        memory_limit: str | int | None = None,
        threads: int | None = None,
        solver_path: PathName | None = None,
        **others: Any,
    ) -> Self:
        """Takes the values as users give them, where None stands for what the machine has."""
        return cls(
            solver=solver,
            memory_limit=memory_limit_in_bytes(memory_limit),
            threads=core_count() if threads is None else threads,
            solver_path=None if solver_path is None else os.fspath(solver_path),
            **others,
        )

    def __post_init__(self) -> None:
        if not 0 < self.time_limit < float("inf"):
            raise InputError(
                f"the time limit must be a positive number of seconds, not {self.time_limit}"
            )
        if not 1 <= self.threads <= _MOST_THREADS:
            raise InputError(
                f"the number of threads must be from 1 to {_MOST_THREADS}, not {self.threads}"
            )
        if not 0 <= self.seed <= _LARGEST_SEED:
            raise InputError(f"the seed must be from 0 to {_LARGEST_SEED}, not {self.seed}")
        if self.lower_bound is not None and self.lower_bound < 0:
            raise InputError(f"the lower bound must not be negative, but is {self.lower_bound}")
        require_choice("reduction", self.reduce, REDUCTIONS)
        self.model.require_known()

    @property
    def model(self) -> "Model":
        return Model(self.lp_model, self.maxsat_model or "vertices", self.minimize)

    def recorded(self) -> dict[str, Any]:
        """Returns the `options` of a result record, which names the solver apart."""
        return {key: value for key, value in vars(self).items() if key != "solver"}
