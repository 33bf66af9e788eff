"""What the worker of a run tells its supervisor."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Phase:
    name: str


@dataclass(frozen=True)
class Found:
    positions: list[list[int]]
    at: float  # on the monotonic clock, which processes share
    # From the named solver, and no mere echo of its starting solution.
    by_solver: bool


@dataclass(frozen=True)
class FoundPacked:
    """The same, from a scoreboard."""

    packed: bytes
    at: float
    by_solver: bool


@dataclass(frozen=True)
class Bounded:
    bound: int
    # A solver's bound is on its graph, and stands only if the solver does not fail.
    by_solver: bool


@dataclass(frozen=True)
class Searched:
    nodes: int


@dataclass(frozen=True)
class Built:
    reduce: str  # the level that was used
    sizes: dict[str, int]
    # The graph holds an optimal solution provided that one has this length.
    assumed_length: int
    warnings: list[str]


@dataclass(frozen=True)
class Started:
    """The named solver takes over."""

    start_length: int  # of the solution that it is given


@dataclass(frozen=True)
class Ended:
    stop_reason: str
    error: str | None = None


@dataclass(frozen=True)
class Refused:
    error: Exception


Event = Phase | Found | FoundPacked | Bounded | Searched | Built | Started | Ended | Refused
