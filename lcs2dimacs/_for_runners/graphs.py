"""What `runners` may use of the graph code. It imports NumPy."""

from lcs2dimacs._graph.reduction import reduced_graph, require_possible
from lcs2dimacs._graph.writers import make_writer, require_room, write_with_map, writer_class
from lcs2dimacs._graph.writers.base import Writer
from lcs2dimacs._solving.encoding import Encoded

__all__ = [
    "Encoded",
    "Writer",
    "make_writer",
    "reduced_graph",
    "require_possible",
    "require_room",
    "write_with_map",
    "writer_class",
]
