"""The options of a run. Every command and function gets them from `Options.resolve`."""

import os
from dataclasses import dataclass
from typing import Any, Self

from lcs2dimacs._basics.errors import InputError, require_choice
from lcs2dimacs._basics.files import PathName
from lcs2dimacs._basics.resources import core_count, memory_limit_in_bytes

DEFAULT_TOP = 10  # the results of a search
DEFAULT_SECONDS = 60.0
NATIVE = "native"
REDUCTIONS = ("none", "paper", "strong", "auto")
LP_MODELS = ("cliques", "pairs")
_MOST_THREADS = 1024
_LARGEST_SEED = 2_000_000_000


@dataclass(frozen=True, kw_only=True)
class Options:
    # The keys of experiment logs leave out the options that have their default here, so these
    # four must never get one, and a new option must.
    solver: str
    time_limit: float
    memory_limit: int
    threads: int
    seed: int = 0
    reduce: str = "strong"
    lower_bound: int | None = None
    warm_start: bool = True
    lp_model: str = "cliques"
    solver_path: str | None = None
    solver_command: str | None = None
    graph_format: str | None = None
    minimize: bool = False

    @classmethod
    def resolve(
        cls,
        *,
        solver: str = NATIVE,
        memory_limit: str | int | None,
        threads: int | None,
        solver_path: PathName | None = None,
        **others: Any,
    ) -> Self:
        """From the values as users give them, where None stands for what the machine has."""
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
        require_choice("LP model", self.lp_model, LP_MODELS)

    def recorded(self) -> dict[str, Any]:
        """The `options` of a result record, which names the solver apart."""
        return {key: value for key, value in vars(self).items() if key != "solver"}
