"""Chooses the matches that become vertices: all, the paper's, or those that our filters keep."""

import dataclasses
import time

import numpy as np

from lcs2dimacs import _core
from lcs2dimacs._choices import REDUCTIONS
from lcs2dimacs._encoding import Integers
from lcs2dimacs._errors import InputError, TooLargeError, require_choice
from lcs2dimacs._graph import Graph
from lcs2dimacs._instance import Instance
from lcs2dimacs._resources import DEFAULT_SECONDS, memory_limit_in_bytes, require_sound_limits
from lcs2dimacs._search import Budget, Search
from lcs2dimacs._text import show_count, show_size

MOST_VERTICES = 5_000_000
# With three sequences or more, even counting the edges takes a pass over all pairs.
MOST_VERTICES_OF_MANY = 1_000_000


def build_graph(
    instance: Instance,
    *,
    reduce: str = "strong",
    lower_bound: int | None = None,
    time_limit: float = DEFAULT_SECONDS,
    memory_limit: str | int | None = None,
    seed: int = 0,
) -> Graph:
    """The graph of the instance's matches. Its largest clique is the instance's optimum.

    Parameters
    ----------
    reduce
        ``none``, ``paper`` (equation 1 of Blum et al.) or ``strong``.
    lower_bound
        A length that some solution is known to have. If that is not so, the optimum may be lost.
    time_limit
        Seconds that the heuristic and the filters may take. They mostly need far less.
    memory_limit
        Bytes, or a size such as ``"500M"``. A graph that does not fit raises TooLargeError.
    """
    require_choice("reduction", reduce, REDUCTIONS)
    require_sound_limits(time_limit, 1, seed, lower_bound)
    budget = Budget(time.monotonic() + time_limit, memory_limit_in_bytes(memory_limit), 1, seed)
    return reduced_graph(instance, Search(instance), reduce, lower_bound, budget)


def reduced_graph(
    instance: Instance, search: Search, reduce: str, lower_bound: int | None, budget: Budget
) -> Graph:
    # One thread, so that a seed always gives the same graph.
    budget = dataclasses.replace(budget, threads=1)
    count = search.encoded.count_matches()
    limit = MOST_VERTICES if len(instance.sequences) == 2 else MOST_VERTICES_OF_MANY
    most = min(limit, budget.working_memory // (100 + 16 * len(instance.sequences)))
    try:
        if reduce == "none":
            if count > most:
                raise _core.TooLarge
            lower_bound, matches = None, _core.every_match(search.encoded.sequences)
        elif reduce == "paper":
            if lower_bound is None:
                search.run(_core.Effort.heuristic, budget)
                lower_bound = search.progress.length
            require_possible(lower_bound, search)
            matches = _equation_one(search, lower_bound, most)
            if lower_bound and not len(matches):
                search.progress.tighten(lower_bound - 1)
                require_possible(lower_bound, search)
        else:
            matches = _strongly_reduced(search, lower_bound, most, budget)
            lower_bound = max(lower_bound or 0, search.progress.length)
    except _core.TooLarge:
        remedy = "" if reduce == "strong" else "--reduce strong, or "
        raise TooLargeError(
            f"the graph is too large: there are {show_count(count)} matches, and --reduce {reduce} "
            f"does not bring them down to the {most:,} vertices that a graph may have with "
            f"{show_size(budget.memory)} of memory. Try {remedy}'lcs-run --solver native', "
            "which needs no graph"
        ) from None
    return Graph(instance, search.encoded, matches, count, reduce, lower_bound, budget.memory)


def require_possible(lower_bound: int | None, search: Search) -> None:
    if lower_bound is not None and lower_bound > search.progress.bound:
        raise InputError(
            f"the lower bound {lower_bound} is wrong: no solution is longer than "
            f"{search.progress.bound}. Leave out --lower-bound to use our own"
        )


def _equation_one(search: Search, length: int, most: int) -> Integers:
    sequences, letter_bound = search.encoded.sequences, search.problem.letter_bound
    return search.wait_for(
        lambda: _core.reduce_as_paper(sequences, letter_bound, length, most, search.progress)
    )


def _strongly_reduced(
    search: Search, lower_bound: int | None, most: int, budget: Budget
) -> Integers:
    """The best solution's matches, and those that may lie on a longer one."""
    kept = search.run(_core.Effort.reduce, budget)
    require_possible(lower_bound, search)
    progress = search.progress
    best = np.array(progress.best(), dtype=np.int32).reshape(-1, len(search.encoded.sequences)) - 1
    if progress.length == progress.bound:
        return best
    target = max(progress.length + 1, lower_bound or 0)
    if kept is None:
        kept = _equation_one(search, target, most)
    elif target > progress.length + 1:
        both = np.concatenate([kept, _equation_one(search, target, most)])
        matches, copies = np.unique(both, axis=0, return_counts=True)
        kept = matches[copies == 2]
    if len(kept) > most:
        raise _core.TooLarge
    return np.unique(np.concatenate([kept, best]), axis=0)
