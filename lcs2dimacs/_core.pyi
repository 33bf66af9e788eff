"""The C++ core. Positions and vertices are 0-based; a table of matches has a row for each."""

import enum
from array import array
from collections.abc import Sequence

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

class Progress:
    """Shared with a running search, and safe to use from another thread."""

    def __init__(self, sequences: int, upper_bound: int, /) -> None: ...
    @property
    def length(self) -> int: ...
    @property
    def bound(self) -> int: ...
    @property
    def nodes(self) -> int: ...
    @property
    def seconds_since_best(self) -> float: ...
    def best(self) -> list[list[int]]:
        """Here alone, positions are 1-based."""

    def tighten(self, bound: int, /) -> None: ...
    def stop(self) -> None: ...
    def resume(self) -> None: ...

def lcs_search(
    sequences: Sequence[array[int]], settings: Settings, progress: Progress, /
) -> None: ...
def rflcs_search(
    sequences: Sequence[array[int]], settings: Settings, progress: Progress, /
) -> _Integers | None: ...
def lapcs_search(
    sequences: Sequence[array[int]],
    arcs: Sequence[array[int]],
    settings: Settings,
    progress: Progress,
    /,
) -> _Integers | None: ...

class LetterBound(enum.Enum):
    none = 0
    occurrences = 1
    distinct = 2

def every_match(sequences: Sequence[array[int]], /) -> _Integers: ...
def reduce_as_paper(
    sequences: Sequence[array[int]],
    letter_bound: LetterBound,
    length: int,
    most: int,
    progress: Progress,
    /,
) -> _Integers:
    """Raises TooLarge past `most` matches."""

class Side(enum.Enum):
    earlier = 0
    later = 1
    both = 2

class Graph:
    def row(self, vertex: int, conflict: bool, /) -> bytes:
        """A 0 or a 1 for each vertex."""

    def degrees(self) -> _Integers:
        """In the complement of the conflict graph."""

    def format_row(
        self, vertex: int, conflict: bool, side: Side, head: bytes, tail: bytes, /
    ) -> bytes:
        """For each neighbour on that side: `head`, its 1-based number, `tail`."""

class CliqueCover:
    def __init__(self, graph: Graph, /) -> None: ...
    def next(self) -> _Integers:
        """A maximal clique of conflicts; empty once every conflict is covered."""

def lcs_graph(matches: _Integers, /) -> Graph: ...
def rflcs_graph(matches: _Integers, sequences: Sequence[array[int]], /) -> Graph: ...
def lapcs_graph(
    matches: _Integers, sequences: Sequence[array[int]], arcs: Sequence[array[int]], /
) -> Graph: ...
