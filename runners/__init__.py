"""Solves an instance under time and memory limits, and returns a checked result.

The names in ``__all__`` are the public interface; every module whose name starts with an
underscore is private.
"""

from lcs2dimacs import Progress, Result
from runners._run.solve import solve

__all__ = ["Progress", "Result", "solve"]
