"""The formats that hold one row for each vertex."""

from collections.abc import Iterator

import numpy as np

from lcs2dimacs._core import Side
from lcs2dimacs._graph.writers.base import Writer
from lcs2dimacs._graph.writers.edge_lines import Dimacs


class BinaryDimacs(Writer):
    """The size of a text part, that part, then the lower triangle, eight columns to a byte."""

    name = "dimacs-binary"
    extensions = (".b",)
    is_text = False

    def _header(self, edges: int) -> bytes:
        text = Dimacs(self.graph, self.conflict, self.model).header(edges)
        return b"%d\n" % len(text) + text

    def chunks(self) -> Iterator[bytes]:
        yield self._header(self.edge_count())
        for vertex in range(self.graph.vertices):
            yield np.packbits(self.graph._row(vertex, self.conflict)[: vertex + 1]).tobytes()

    def size(self) -> int:
        matrix = int((np.arange(self.graph.vertices) // 8 + 1).sum())
        return len(self._header(self.edge_count(quick=True))) + matrix


class Metis(Writer):
    """KaMIS reads this, and finds independent sets. Line v lists the neighbours of v."""

    name = "metis"
    extensions = (".graph", ".metis")
    conflict_by_default = True

    def warnings(self) -> list[str]:
        empty = "this graph has no edges, and METIS's own programs reject such a file"
        return super().warnings() + [empty] * (not self.edge_count(quick=True))

    def _header(self, edges: int) -> bytes:
        return b"%d %d\n" % (self.graph.vertices, edges)

    def chunks(self) -> Iterator[bytes]:
        yield self._header(self.edge_count())
        for vertex in range(self.graph.vertices):
            row = self.graph._rows.format_row(vertex, self.conflict, Side.both, b"", b" ")
            yield row[:-1] + b"\n"

    def size(self) -> int:
        edges = self.edge_count(quick=True)
        isolated = int((self.graph._degrees(self.conflict, quick=True) == 0).sum())
        return len(self._header(edges)) + self.digits_in_edges() + 2 * edges + isolated
