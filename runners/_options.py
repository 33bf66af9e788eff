"""The options of one run, checked before anything starts."""

from dataclasses import dataclass

from lcs2dimacs._choices import LP_MODELS, REDUCTIONS
from lcs2dimacs._errors import require_choice
from lcs2dimacs._resources import require_sound_limits


@dataclass(frozen=True, kw_only=True)
class Options:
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

    def __post_init__(self) -> None:
        require_sound_limits(self.time_limit, self.threads, self.seed, self.lower_bound)
        require_choice("reduction", self.reduce, REDUCTIONS)
        require_choice("LP model", self.lp_model, LP_MODELS)
