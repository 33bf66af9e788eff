"""Solves longest common subsequence problems, and exports them as clique problems.

The names in ``__all__`` are the public interface; every module whose name starts with an
underscore is private. For other solvers and enforced limits, see :func:`runners.solve`.
"""

import importlib
from typing import TYPE_CHECKING

from lcs2dimacs._basics.errors import InputError, InvalidSolutionError, TooLargeError
from lcs2dimacs._core import __version__
from lcs2dimacs._library.result import Result
from lcs2dimacs._library.solve import solve
from lcs2dimacs._model.check import check
from lcs2dimacs._model.instance import Instance
from lcs2dimacs._results.run import Progress

if TYPE_CHECKING:
    from lcs2dimacs._graph.graph import Graph
    from lcs2dimacs._graph.reduction import build_graph
    from lcs2dimacs._graph.writers import write_graph
    from lcs2dimacs._library.arguments import read
    from lcs2dimacs._library.distances import distance_matrix
    from lcs2dimacs._library.nearest import search

__all__ = [
    "Graph",
    "InputError",
    "Instance",
    "InvalidSolutionError",
    "Progress",
    "Result",
    "TooLargeError",
    "__version__",
    "build_graph",
    "check",
    "distance_matrix",
    "read",
    "search",
    "solve",
    "write_graph",
]

# These need NumPy or the readers, which a program should not wait for unless it uses them.
_LOADED_ON_USE = {
    "read": "_library.arguments",
    "Graph": "_graph.graph",
    "build_graph": "_graph.reduction",
    "write_graph": "_graph.writers",
    "distance_matrix": "_library.distances",
    "search": "_library.nearest",
}


def __getattr__(name: str) -> object:
    if name not in _LOADED_ON_USE:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_LOADED_ON_USE[name]}"), name)


def __dir__() -> list[str]:
    return __all__
