"""Chooses the matches that become vertices: all, the paper's, or those that our filters keep."""

import dataclasses
import time

import numpy as np
from numpy.typing import NDArray

from lcs2dimacs import _core
from lcs2dimacs._basics.errors import InputError, TooLargeError
from lcs2dimacs._basics.text import show_count, show_size
from lcs2dimacs._graph.graph import Graph
from lcs2dimacs._model.instance import Instance
from lcs2dimacs._model.options import DEFAULT_SECONDS, Options
from lcs2dimacs._solving.encoding import Integers
from lcs2dimacs._solving.search import Budget, NativeSearch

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
    instance._require_plain("a graph")
    options = Options.resolve(
        time_limit=time_limit,
        memory_limit=memory_limit,
        threads=1,
        seed=seed,
        reduce=reduce,
        lower_bound=lower_bound,
    )
    budget = Budget.of(options, time.monotonic() + time_limit)
    return reduced_graph(instance, NativeSearch(instance), reduce, lower_bound, budget)


def reduced_graph(
    instance: Instance, search: NativeSearch, reduce: str, lower_bound: int | None, budget: Budget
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
            lower_bound, matches = None, _core.every_match(search.encoded.input)
        elif reduce == "paper":
            if lower_bound is None:
                search.run(_core.Effort.heuristic, budget)
                lower_bound = search.board.length
            require_possible(lower_bound, search)
            matches = _equation_one(search, lower_bound, most)
            if lower_bound and not len(matches):
                search.board.tighten(lower_bound - 1)
                require_possible(lower_bound, search)
        else:
            matches = _strongly_reduced(search, lower_bound, most, budget)
            lower_bound = max(lower_bound or 0, search.board.length)
    except _core.TooLarge:
        if count <= most:
            raise TooLargeError(
                f"--reduce {reduce} compares consecutive sequences, and those have too many "
                f"matches for {show_size(budget.memory)} of memory. Try --reduce none: all "
                f"sequences together have only {count:,}"
            ) from None
        remedy = "" if reduce == "strong" else "--reduce strong, or "
        raise TooLargeError(
            f"the graph is too large: there are {show_count(count)} matches, and --reduce {reduce} "
            f"does not bring them down to the {most:,} vertices that a graph may have with "
            f"{show_size(budget.memory)} of memory. Try {remedy}'lcs-run --solver native', "
            "which needs no graph"
        ) from None
    return Graph(instance, search.encoded, matches, count, reduce, lower_bound, budget.memory)


def require_possible(lower_bound: int | None, search: NativeSearch) -> None:
    if lower_bound is not None and lower_bound > search.board.bound:
        raise InputError(
            f"the lower bound {lower_bound} is wrong: no solution is longer than "
            f"{search.board.bound}. Leave out --lower-bound to use our own"
        )


def _equation_one(search: NativeSearch, length: int, most: int) -> Integers:
    sequences, letter_bound = search.encoded.input, search.problem.letter_bound
    return search.wait_for(
        lambda: _core.reduce_as_paper(sequences, letter_bound, length, most, search.board)
    )


def _strongly_reduced(
    search: NativeSearch, lower_bound: int | None, most: int, budget: Budget
) -> Integers:
    """The best solution's matches, and those that may lie on a longer one."""
    kept = search.run(_core.Effort.reduce, budget)
    require_possible(lower_bound, search)
    board = search.board
    best = np.array(board.best(), dtype=np.int32).reshape(-1, len(search.encoded.sequences)) - 1
    if board.length == board.bound:
        return best
    target = max(board.length + 1, lower_bound or 0)
    if kept is None:
        kept = _equation_one(search, target, most)
    elif target > board.length + 1:
        matches, is_repeat = _merged(kept, _equation_one(search, target, most))
        kept = matches[is_repeat]
    if len(kept) > most:
        raise _core.TooLarge
    matches, is_repeat = _merged(kept, best)
    return matches[~is_repeat]


def _merged(first: Integers, second: Integers) -> tuple[Integers, NDArray[np.bool_]]:
    """Both in order, and which equal the one before. np.unique takes seconds for a million."""
    both = np.concatenate([first, second])
    both = both[np.lexsort(both.T[::-1])]
    is_repeat = np.zeros(len(both), dtype=bool)
    is_repeat[1:] = (both[1:] == both[:-1]).all(axis=1)
    return both, is_repeat
