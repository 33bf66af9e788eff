"""The C++ core. Positions and vertices are 0-based; a table of matches has a row for each.

Bytes hold the machine's 32-bit integers.
"""

import enum
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

_Integers = NDArray[np.int32]

__version__: str

class TooLarge(OverflowError): ...

class Effort(enum.Enum):
    heuristic = 0
    reduce = 1
    solve = 2

class Settings:
    journal: Journal
    def __init__(
        self,
        effort: Effort,
        threads: int,
        seed: int,
        memory: int,
        heuristics: bool,
        shortcuts: bool,
        /,
    ) -> None: ...

class SharedState:
    """Shared with a running search, and safe to use from another thread."""

    def __init__(self, sequences: int, upper_bound: int, /) -> None: ...
    @property
    def length(self) -> int: ...
    @property
    def bound(self) -> int: ...
    @property
    def nodes(self) -> int: ...
    @property
    def work(self) -> float: ...
    @property
    def seconds_since_best(self) -> float: ...
    def best(self) -> list[list[int]]:
        """Here alone, positions are 1-based."""

    def best_runs(self) -> bytes: ...
    def look_past(self, length: int, /) -> None:
        """Before a search: only longer solutions are of use. There is no best until one."""

    def tighten(self, bound: int, /) -> None: ...
    def stop(self) -> None: ...
    def resume(self) -> None: ...

class Input:
    def __init__(
        self,
        groups: Sequence[Sequence[Sequence[str | int]]],
        arcs: Sequence[bytes],
        gaps: Sequence[bytes],
        /,
    ) -> None:
        """The groups are the sequences, the other strands of all but the first if those are
        allowed, and the patterns to contain and to avoid. `gaps` is empty, or has a limit for every
        position."""

    def allow_orientations(self, is_ring: bool, likely: Sequence[tuple[int, int]], /) -> None:
        """Lets all sequences but the first be read from any start, or as their other strands.
        `likely` has for each the strand, 0 or 1, and the start at which the search begins."""

class Variant:
    def first_bound(self, input: Input, /) -> int: ...
    def search(self, input: Input, settings: Settings, shared: SharedState, /) -> _Integers | None:
        """Improves the solution and the bound on the shared state.

        A reduction returns matches that hold an optimal solution if any beats the best one, or
        None if it made no such list.
        """

    def adjacency(self, input: Input, matches: _Integers, /) -> Adjacency:
        """The graph on these matches, with the variant's conflict rule."""

lcs: Variant
rflcs: Variant
lapcs: Variant

class CorruptCheckpoint(Exception): ...

class Journal:
    """What a search writes down. An entry is a kind, a log, a number, a value and bytes."""

    def __init__(self, last_number: int, /) -> None: ...
    @property
    def is_filling(self) -> bool:
        """The search waits if its entries are not taken in time."""

    def take(self, shared: SharedState, /) -> list[tuple[int, int, int, int, bytes]]: ...
    def recall(self, kind: int, log: int, number: int, value: int, content: bytes, /) -> None:
        """Takes an entry of an earlier run, before the search starts. Raises CorruptCheckpoint."""

    def restore(self, shared: SharedState, /) -> None:
        """Puts the recalled solution and bound on the shared state."""

class InvalidProof(Exception): ...
class OutOfMemory(Exception): ...

class CheckedRule(enum.Enum):
    repetition_free = 0
    arc_preserving = 1

most_checked_matches: int

def verify(
    rule: CheckedRule,
    letters: Sequence[Sequence[int]],
    arcs: Sequence[Sequence[tuple[int, int]]],
    claim: int,
    read: Callable[[], bytes],
    threads: int,
    memory: int,
    /,
) -> None:
    """The steps prove the claim unless it raises InvalidProof. `read` gives b"" at their end."""

class DistanceTable:
    """Matrices for `measure_all_pairs` to fill, with counts that any thread may read.

    Unless they are square, the first sequences have the rows and the others the columns.
    """

    def __init__(
        self, distances: NDArray[np.float64], proved: NDArray[np.bool_] | None, is_square: bool, /
    ) -> None: ...
    def enter(self, first: int, second: int, distance: float, is_proved: bool, /) -> None: ...
    @property
    def done(self) -> int: ...
    @property
    def unproved(self) -> int: ...
    @property
    def seconds_searching(self) -> float: ...

def ranked(
    query: Sequence[str | int],
    batch: list[Sequence[str | int]],
    least: float,
    most: int,
    threads: int,
    are_texts: bool,
    /,
) -> tuple[list[tuple[int, int]], bool | None]:
    """Indexes in the batch with their plain LCS, by falling similarity from `least` up.

    It says whether those lengths are exact: for a very long query they are only bounds, and all
    are listed, not just `most`. It says None if the sequences should all be strings, and are not.
    """

def distance_of(length: float, both_lengths: float, /) -> float: ...
def measure_all_pairs(
    variant: Variant,
    input: Input,
    settings: Settings,
    seconds_each: float,
    table: DistanceTable,
    shared: SharedState,
    /,
) -> None: ...

class LetterBound(enum.Enum):
    none = 0
    occurrences = 1
    distinct = 2

def dominant_points(input: Input, settings: Settings, shared: SharedState) -> tuple[int, int]:
    """The length and the bound from that search alone, for the shared state's target."""

def every_match(input: Input, /) -> _Integers: ...
def reduce_as_paper(
    input: Input,
    letter_bound: LetterBound,
    length: int,
    most: int,
    shared: SharedState,
    /,
) -> _Integers:
    """Raises TooLarge past `most` matches."""

class Side(enum.Enum):
    earlier = 0
    later = 1
    both = 2

class Adjacency:
    def row(self, vertex: int, conflict: bool, /) -> bytes:
        """A 0 or a 1 for each vertex."""

    def degrees(self) -> _Integers:
        """In the complement of the conflict graph."""

    def format_row(
        self, vertex: int, conflict: bool, side: Side, head: bytes, tail: bytes, /
    ) -> bytes:
        """For each neighbour on that side: `head`, its 1-based number, `tail`."""

def in_letter_classes(input: Input, pairs: _Integers, /) -> _Integers:
    """For each match of the first two sequences, says whether its letter should be a colour."""

class CliqueCover:
    def __init__(self, graph: Adjacency, /) -> None: ...
    def next(self) -> _Integers:
        """A maximal clique of conflicts; empty once every conflict is covered."""

# Runs are those of core/base/runs.hpp. Positions are 1-based, with the matches laid end to end.
def runs_of(positions: bytes, sequences: int, /) -> bytes: ...
def positions_of(runs: bytes, sequences: int, first: int, end: int, /) -> bytes: ...
def length_of(runs: bytes, sequences: int, /) -> int: ...
def as_lists(positions: bytes, sequences: int, /) -> list[list[int]]: ...
def as_text(positions: bytes, sequences: int, within: str, between: str, /) -> str: ...
def course_of(runs: bytes, sequences: int, side: int, /) -> tuple[int, int, int, int]:
    """In one sequence: how many steps go up, and the first, least and greatest position."""

def turned(runs: bytes, sequences: int, turns: Sequence[tuple[int, int, bool, int]], /) -> bytes:
    """A turn is a sequence's number, a start, whether it is read backwards, and its length."""

def common_letters(
    sequences: tuple[Sequence[str | int], ...], runs: bytes, /
) -> str | list[str | int] | None:
    """None unless the runs are a common subsequence."""
