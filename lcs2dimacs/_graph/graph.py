"""The graph of matches. Its edges are derived row by row, and never stored."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from lcs2dimacs._basics.errors import InvalidSolutionError, TooLargeError
from lcs2dimacs._basics.text import show_size
from lcs2dimacs._model.frozen import FrozenInstance
from lcs2dimacs._solving.encoding import Encoded, Integers

if TYPE_CHECKING:
    import networkx

# With three sequences or more, degrees take a pass over all pairs of vertices. Past this many
# comparisons they are estimated from a sample, unless a file needs them exactly.
_MOST_QUICK_COMPARISONS = 10**10
_SAMPLED_ROWS = 100
_NETWORKX_BYTES_PER_EDGE = 400


class Graph:
    """Made by :func:`build_graph`. Vertices are matches, numbered from 1 in lexicographic order.

    An edge joins two matches that can be in one solution. With ``conflict=True``, the methods
    give the conflict graph instead: the complement.

    Attributes
    ----------
    positions
        Row ``v - 1`` holds the 1-based positions of vertex ``v``.
    matches
        How many matches there were before the reduction.
    """

    def __init__(
        self,
        instance: FrozenInstance,
        encoded: Encoded,
        kept: Integers,
        matches: int,
        reduce: str,
        lower_bound: int | None,
        memory_limit: int,
    ) -> None:
        self.positions: NDArray[np.int32] = kept + 1
        self.matches = matches
        self._instance = instance
        self._input = encoded.input
        self._reduce = reduce
        self._lower_bound = lower_bound
        self._memory_limit = memory_limit
        self._rows = instance.variant.core.adjacency(encoded.input, kept)

    @property
    def vertices(self) -> int:
        return len(self.positions)

    @property
    def edges(self) -> int:
        return int(self._degrees(conflict=False).sum()) // 2

    def decode(self, clique: Iterable[int]) -> list[list[int]]:
        """The positions of these vertices, ascending, ready for :func:`check`."""
        return positions_of_vertices(self.positions, clique)

    def adjacency_matrix(self, *, conflict: bool = False) -> NDArray[np.bool_]:
        """Entry ``[u - 1, v - 1]`` says whether an edge joins ``u`` and ``v``."""
        self._require_memory(self.vertices**2, "its adjacency matrix")
        matrix = np.empty((self.vertices, self.vertices), dtype=bool)
        for vertex in range(self.vertices):
            matrix[vertex] = self._row(vertex, conflict)
        return matrix

    def edge_array(self, *, conflict: bool = False) -> NDArray[np.int32]:
        """One row ``(u, v)`` with ``u < v`` for each edge."""
        count = int(self._degrees(conflict).sum()) // 2
        self._require_memory(8 * count, f"an array of its {count:,} edges")
        edges = np.empty((count, 2), dtype=np.int32)
        filled = 0
        for vertex in range(self.vertices):
            later = np.flatnonzero(self._row(vertex, conflict)[vertex:]) + vertex + 1
            edges[filled : filled + len(later), 0] = vertex + 1
            edges[filled : filled + len(later), 1] = later
            filled += len(later)
        return edges

    def to_networkx(self, *, conflict: bool = False) -> "networkx.Graph[int]":
        """Each node has its ``positions`` as an attribute. Needs NetworkX to be installed."""
        import networkx

        count = int(self._degrees(conflict).sum()) // 2
        self._require_memory(_NETWORKX_BYTES_PER_EDGE * count, "a NetworkX graph")
        graph: networkx.Graph[int] = networkx.Graph()
        for vertex, positions in enumerate(self.positions.tolist(), 1):
            graph.add_node(vertex, positions=tuple(positions))
        graph.add_edges_from(self.edge_array(conflict=conflict).tolist())
        return graph

    def _row(self, vertex: int, conflict: bool) -> NDArray[np.bool_]:
        return np.frombuffer(self._rows.row(vertex, conflict), dtype=bool)

    @property
    def _counting_is_quick(self) -> bool:
        sequences = self.positions.shape[1]
        return bool(sequences == 2 or self.vertices**2 * sequences <= _MOST_QUICK_COMPARISONS)

    @cached_property
    def _exact_degrees(self) -> NDArray[np.int64]:
        return self._rows.degrees().astype(np.int64)

    @cached_property
    def _sampled_degrees(self) -> NDArray[np.int64]:
        sample = np.linspace(0, self.vertices - 1, _SAMPLED_ROWS, dtype=int).tolist()
        total = sum(int(np.count_nonzero(self._row(vertex, False))) for vertex in sample)
        return np.full(self.vertices, total // _SAMPLED_ROWS, dtype=np.int64)

    def _degrees(self, conflict: bool, quick: bool = False) -> NDArray[np.int64]:
        estimate = quick and not self._counting_is_quick
        degrees = self._sampled_degrees if estimate else self._exact_degrees
        return self.vertices - 1 - degrees if conflict else degrees

    @cached_property
    def _is_one_clique(self) -> bool:
        ascending = bool((np.diff(self.positions, axis=0) > 0).all())
        # Past two sequences, only crossing parts two matches.
        return ascending and (self.positions.shape[1] > 2 or not self._degrees(True).any())

    def _warnings(self) -> list[str]:
        if self.vertices == self.matches or not self._is_one_clique:
            return []
        weaker = "--reduce paper, or else none," if self._reduce == "strong" else "--reduce none"
        return [
            f"--reduce {self._reduce} has left only the solution: the graph is one clique, and a "
            f"solver has nothing to search. {weaker} leaves it work"
        ]

    def _summary(self) -> dict[str, int]:
        """The `graph` object of a result record."""
        edges = int(self._degrees(conflict=False, quick=True).sum()) // 2
        return {"matches": self.matches, "vertices": self.vertices, "edges": edges}

    def _require_memory(self, size: int, purpose: str) -> None:
        if size > self._memory_limit:
            self._refuse(
                f"{purpose} takes {show_size(size)}, and the memory limit is "
                f"{show_size(self._memory_limit)}",
                "a higher --memory-limit",
            )

    def _refuse(self, cause: str, remedy: str) -> None:
        stronger = "" if self._reduce == "strong" else "--reduce strong, "
        raise TooLargeError(
            f"the graph is too large: it has {self.vertices:,} vertices and "
            f"{'' if self._counting_is_quick else 'about '}{self._summary()['edges']:,} edges; "
            f"{cause}. Try {stronger}{remedy}, or 'lcs-run --solver native', which needs no graph"
        )


def positions_of_vertices(
    table: Sequence[Sequence[int]] | NDArray[np.int32], clique: Iterable[int]
) -> list[list[int]]:
    vertices = sorted(clique)
    for index, vertex in enumerate(vertices):
        if not 1 <= vertex <= len(table):
            raise InvalidSolutionError(
                f"range: the graph has no vertex {vertex}; its vertices are 1 to {len(table)}"
            )
        if index and vertex == vertices[index - 1]:
            raise InvalidSolutionError(f"repetition: vertex {vertex} is listed twice")
    return [[int(position) for position in table[vertex - 1]] for vertex in vertices]
