"""Longest common subsequence problems as clique problems.

The names in ``__all__`` are the public interface; every module whose name starts with an
underscore is private. To solve an instance, see :func:`runners.solve`.
"""

import importlib
from typing import TYPE_CHECKING

from lcs2dimacs._check import check
from lcs2dimacs._core import __version__
from lcs2dimacs._errors import InputError, InvalidSolutionError, TooLargeError
from lcs2dimacs._instance import Instance
from lcs2dimacs._reading import read

if TYPE_CHECKING:
    from lcs2dimacs._graph import Graph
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

# These need NumPy, which a run without a graph should not wait for.
_LOADED_ON_USE = {"Graph": "_graph", "build_graph": "_reduction", "write_graph": "_writers"}


def __getattr__(name: str) -> object:
    if name not in _LOADED_ON_USE:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_LOADED_ON_USE[name]}"), name)


def __dir__() -> list[str]:
    return __all__
