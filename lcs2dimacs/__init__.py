"""Longest common subsequence problems as clique problems.

The names in ``__all__`` are the public interface; every module whose name starts with an
underscore is private. To solve an instance, see :func:`runners.solve`.
"""

from lcs2dimacs._check import check
from lcs2dimacs._core import __version__
from lcs2dimacs._errors import InputError, InvalidSolutionError, TooLargeError
from lcs2dimacs._graph import Graph
from lcs2dimacs._instance import Instance
from lcs2dimacs._reading import read
from lcs2dimacs._reduction import build_graph
from lcs2dimacs._writers import write_graph

__all__ = [
    "Graph",
    "InputError",
    "Instance",
    "InvalidSolutionError",
    "TooLargeError",
    "__version__",
    "build_graph",
    "check",
    "read",
    "write_graph",
]
