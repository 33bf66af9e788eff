"""What the worker of a run tells its supervisor."""

from typing import Any, NamedTuple

from lcs2dimacs._model.solution import Solution


class Phase(NamedTuple):
    name: str


class Found(NamedTuple):
    solution: Solution
    at: float  # on the monotonic clock, which processes share
    # The named solver found it, and did not merely echo its starting solution.
    by_solver: bool


class Bounded(NamedTuple):
    bound: int
    # A solver's bound is on its graph, and stands only if the solver does not fail.
    by_solver: bool


class Searched(NamedTuple):
    nodes: int


class Built(NamedTuple):
    reduce: str  # the level that was used
    sizes: dict[str, int]
    # The graph holds an optimal solution provided that one has this length.
    assumed_length: int
    warnings: list[str]


class Started(NamedTuple):
    """The named solver takes over."""

    start_length: int  # of the solution that it is given


class Spent(NamedTuple):
    """What the named solver has used. None stands for nothing new."""

    cpu_seconds: float | None = None
    nodes: int | None = None


class Advanced(NamedTuple):
    """A comparison of many pairs has come this far, and has these new findings."""

    progress: tuple[str, int, int]
    findings: list[Any]


class Ended(NamedTuple):
    stop_reason: str
    error: str | None = None


class Refused(NamedTuple):
    error: Exception


Event = Phase | Found | Bounded | Searched | Built | Started | Spent | Advanced | Ended | Refused
