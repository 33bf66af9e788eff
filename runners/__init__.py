"""Solves an instance under time and memory limits, and returns a checked result.

The names in ``__all__`` are the public interface; every module whose name starts with an
underscore is private.
"""

from typing import TYPE_CHECKING

from lcs2dimacs import Progress, Result

if TYPE_CHECKING:
    from runners._run.solve import solve

__all__ = ["Progress", "Result", "solve"]


def __getattr__(name: str) -> object:
    """The commands have no use for `solve`, and should not wait for its imports."""
    if name != "solve":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from runners._run.solve import solve

    return solve


def __dir__() -> list[str]:
    return __all__
