"""The formats that are a header and then one line for each edge."""

from abc import abstractmethod
from collections.abc import Iterator

from lcs2dimacs._graph.writers.base import Writer


class EdgeLines(Writer):
    head = b"%d "
    tail = b"\n"

    @abstractmethod
    def header(self, edges: int) -> bytes: ...

    def chunks(self) -> Iterator[bytes]:
        yield self.header(self.edge_count())
        yield from self.edge_lines(self.head, self.tail)

    def size(self) -> int:
        header = self.header(self.edge_count(quick=True))
        return len(header) + self.edge_lines_size(self.head, self.tail)


class Dimacs(EdgeLines):
    name = "dimacs"
    extensions = (".clq", ".col", ".dimacs")
    head = b"e %d "

    def header(self, edges: int) -> bytes:
        return self.comments("c") + b"p edge %d %d\n" % (self.graph.vertices, edges)


class Pace(EdgeLines):
    """PACE 2019 vertex cover: the solution is what a least cover leaves out."""

    name = "pace"
    extensions = (".gr",)
    conflict_by_default = True

    def header(self, edges: int) -> bytes:
        return self.comments("c") + b"p td %d %d\n" % (self.graph.vertices, edges)


class EdgeList(EdgeLines):
    name = "edges"
    extensions = (".edges", ".edgelist", ".el")

    def warnings(self) -> list[str]:
        if not (lost := int((self.graph._degrees(self.conflict, quick=True) == 0).sum())):
            return super().warnings()
        return [
            *super().warnings(),
            f"an edge list cannot hold vertices without an edge, so {lost:,} are missing from it",
        ]

    def header(self, edges: int) -> bytes:
        return b""
