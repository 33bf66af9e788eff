"""What all writers share."""

from abc import ABC, abstractmethod
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from lcs2dimacs._basics.text import printable
from lcs2dimacs._core import Side
from lcs2dimacs._graph.graph import Graph
from lcs2dimacs._model.options import Model

# The original LMC reads lines in pieces of 126 characters, so a longer comment can turn into
# an edge.
_LONGEST_COMMENT = 100
_MOST_NAMES = 10


class Writer(ABC):
    name: str
    extensions: tuple[str, ...]
    conflict_by_default = False
    conflicts_only = False
    has_objective = False
    is_text = True

    def __init__(self, graph: Graph, conflict: bool, model: Model) -> None:
        self.graph = graph
        self.conflict = conflict
        self.model = model

    @abstractmethod
    def chunks(self) -> Iterator[bytes]:
        """The file, piece by piece."""

    @abstractmethod
    def size(self) -> int:
        """The bytes of the file before compression, without making it."""

    @property
    def size_is_exact(self) -> bool:
        return self.graph._counting_is_quick

    def row_count(self) -> int:
        """Counts the rows of a model, or the edges of a graph."""
        return self.edge_count()

    def variable_count(self) -> int:
        return self.graph.vertices

    def require_memory(self) -> None:  # noqa: B027
        """Raises TooLargeError if writing needs more memory than the limit."""

    def warnings(self) -> list[str]:
        """What would mislead someone who hands the file to a solver."""
        return self.graph._warnings()

    def edge_count(self, quick: bool = False) -> int:
        return int(self.graph._degrees(self.conflict, quick).sum()) // 2

    def digits(self) -> NDArray[np.int64]:
        """How many digits each vertex's number has."""
        numbers = np.arange(1, self.graph.vertices + 1)
        return np.searchsorted(10 ** np.arange(10), numbers, side="right").astype(np.int64)

    def digits_in_edges(self) -> int:
        """The digits needed to name both ends of every edge."""
        return int(self.graph._degrees(self.conflict, quick=True) @ self.digits())

    def edge_lines(self, head: bytes, tail: bytes) -> Iterator[bytes]:
        """Writes each edge u < v as `head` filled in with u, then v, then `tail`."""
        for vertex in range(self.graph.vertices):
            yield self.graph._rows.format_row(
                vertex, self.conflict, Side.later, head % (vertex + 1), tail
            )

    def edge_lines_size(self, head: bytes, tail: bytes) -> int:
        fixed = len(head) - len(b"%d") + len(tail)
        return self.edge_count(quick=True) * fixed + self.digits_in_edges()

    def comments(self, marker: str) -> bytes:
        instance = self.graph._instance
        kind = "conflict graph" if self.conflict else "complement of the conflict graph"
        lines = [f"lcs2dimacs: {instance.problem}, {kind}, reduction {self.graph._reduce}"]
        lines += [f"sequence {name}" for name in instance.names[:_MOST_NAMES]]
        text = "".join(f"{marker} {printable(line, _LONGEST_COMMENT)}\n" for line in lines)
        return text.encode("ascii", "replace")
