"""MaxSAT in the 2022 form. Variable v says whether vertex v is chosen."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from lcs2dimacs._graph.colours import colour_classes
from lcs2dimacs._graph.writers.edge_lines import EdgeLines

# Past this, loading a clause for each conflict takes a solver longer than most proofs.
_MOST_STATED_CONFLICTS = 100_000


class Wcnf(EdgeLines):
    name = "wcnf"
    extensions = (".wcnf",)
    conflict_by_default = conflicts_only = True
    head = b"h -%d -"
    tail = b" 0\n"

    def header(self, edges: int) -> bytes:
        return self.comments("c") + self._soft_clauses

    def chunks(self) -> Iterator[bytes]:
        return iter([self.header(0), self._implications]) if self._is_compact else super().chunks()

    def size(self) -> int:
        return sum(map(len, self.chunks())) if self._is_compact else super().size()

    def variable_count(self) -> int:
        return self.graph.vertices * (2 if self._is_compact else 1)

    @cached_property
    def _is_compact(self) -> bool:
        is_pair = self.model.maxsat == "colours" and self.graph.positions.shape[1] == 2
        return is_pair and self.edge_count() > _MOST_STATED_CONFLICTS

    @cached_property
    def _soft_clauses(self) -> bytes:
        """A clique satisfies one for each of its vertices, in either model."""
        if self.model.maxsat == "vertices":
            return b"".join(b"1 %d 0\n" % vertex for vertex in range(1, self.graph.vertices + 1))
        classes = colour_classes(self.graph)
        return "".join(f"1 {' '.join(map(str, members))} 0\n" for members in classes).encode()

    @cached_property
    def _implications(self) -> bytes:
        """Two matches cross if one is weakly below and left of the other, which is an order.

        So variable V + v says that vertex v, or one before it in that order, is chosen. It needs
        clauses only with the vertices that come next. The problem's rule keeps its pairs.
        """
        count, (rows, columns) = self.graph.vertices, self.graph.positions.T
        order = np.lexsort((-columns, rows))
        ordered_columns, clauses = columns[order], bytearray()
        for place, index in enumerate(order.tolist()):
            crossed = place + 1 + np.flatnonzero(ordered_columns[place + 1 :] <= columns[index])
            rightmost = np.maximum.accumulate(np.append(0, ordered_columns[crossed]))[:-1]
            passed = count + index + 1
            clauses += b"h -%d %d 0\n" % (index + 1, passed)
            for other in (order[crossed[ordered_columns[crossed] > rightmost]] + 1).tolist():
                clauses += b"h -%d %d 0\nh -%d -%d 0\n" % (passed, count + other, passed, other)
            barred = (
                self.graph._row(index, True) & (rows > rows[index]) & (columns > columns[index])
            )
            for other in (np.flatnonzero(barred) + 1).tolist():
                clauses += b"h -%d -%d 0\n" % (index + 1, other)
        return bytes(clauses)
