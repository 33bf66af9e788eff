"""Chooses the matches that become vertices: all, the paper's, or those that our filters keep."""

import contextlib
import time
from collections.abc import Callable
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from lcs2dimacs import _core
from lcs2dimacs._basics.errors import InputError, TooLargeError
from lcs2dimacs._basics.text import show_count, show_size
from lcs2dimacs._graph.graph import Graph
from lcs2dimacs._model.features import GRAPH
from lcs2dimacs._model.frozen import FrozenInstance
from lcs2dimacs._model.instance import Instance
from lcs2dimacs._model.options import DEFAULT_SECONDS, Options
from lcs2dimacs._solving.encoding import Integers
from lcs2dimacs._solving.search import Budget, NativeSearch

MOST_VERTICES = 5_000_000
# With three sequences or more, even counting the edges takes a pass over all pairs.
MOST_VERTICES_OF_MANY = 1_000_000
MOST_VERTICES_OF_AUTO = 5_000  # past this, the paper's graph is beyond most solvers
_SHARE_OF_TRY = 0.25  # of the time, for a graph that may turn out too large
_MOST_CELLS_OF_TRY = 10**10  # a tenth of a second

_Check = Callable[[Graph], object]  # raises TooLargeError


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
        ``none``, ``paper`` (equation 1 of Blum et al.), ``strong``, or ``auto``: the paper's graph
        if it has at most 5,000 vertices, and else the strong one.
    lower_bound
        A length that some solution is known to have. If that is not so, the optimum may be lost.
    time_limit
        Seconds that the heuristic and the filters may take. They mostly need far less.
    memory_limit
        Bytes, or a size such as ``"500M"``. A graph that does not fit raises TooLargeError.
    """
    options = Options.resolve(
        time_limit=time_limit,
        memory_limit=memory_limit,
        threads=1,
        seed=seed,
        reduce=reduce,
        lower_bound=lower_bound,
    )
    return graph_by(instance._frozen, options)


def graph_by(
    instance: FrozenInstance, options: Options, require_usable: _Check = lambda _: None
) -> Graph:
    instance.require_route(GRAPH)
    budget = Budget.of(options, time.monotonic() + options.time_limit)
    search = NativeSearch(instance)
    return reduced_graph(
        instance, search, options.reduce, options.lower_bound, budget, require_usable
    )


def reduced_graph(
    instance: FrozenInstance,
    search: NativeSearch,
    reduce: str,
    lower_bound: int | None,
    budget: Budget,
    require_usable: _Check,
) -> Graph:
    """With ``auto``, the paper's graph must pass `require_usable`, and does not use `search`."""
    if reduce == "auto":
        started = time.monotonic()
        brief = budget._replace(deadline=started + _SHARE_OF_TRY * (budget.deadline - started))
        with contextlib.suppress(TooLargeError):
            if _is_worth_trying(search):
                graph = _graph_at(instance, search.afresh(), "auto", lower_bound, brief)
                require_usable(graph)
                return graph
        # The strong reduction loses none of its time to the try.
        budget = budget._replace(deadline=budget.deadline + time.monotonic() - started)
        reduce = "strong"
    return _graph_at(instance, search, reduce, lower_bound, budget)


def _is_worth_trying(search: NativeSearch) -> bool:
    """Equation 1 heeds no time limit, and on long, dense pairs it fills whole tables."""
    lengths = map(len, search.encoded.sequences)
    cells = sum(first * second for first, second in pairwise(lengths))
    return cells <= _MOST_CELLS_OF_TRY or search.encoded.count_matches() <= MOST_VERTICES


def _graph_at(
    instance: FrozenInstance,
    search: NativeSearch,
    reduce: str,
    lower_bound: int | None,
    budget: Budget,
) -> Graph:
    # One thread, so that a seed always gives the same graph.
    budget = budget._replace(threads=1)
    count = search.encoded.count_matches()
    limit = MOST_VERTICES if len(instance.sequences) == 2 else MOST_VERTICES_OF_MANY
    most = min(limit, budget.working_memory // (100 + 16 * len(instance.sequences)))
    try:
        if reduce == "none":
            if count > most:
                raise _core.TooLarge
            lower_bound, matches = None, _core.every_match(search.encoded.input)
        elif reduce in ("paper", "auto"):
            most_kept = MOST_VERTICES_OF_AUTO if reduce == "auto" else most
            matches, lower_bound = _as_paper(search, lower_bound, most, most_kept, budget)
            reduce = "paper"
        else:
            matches = _strongly_reduced(search, lower_bound, most, budget)
            lower_bound = max(lower_bound or 0, search.shared.length)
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
    if lower_bound is not None and lower_bound > search.shared.bound:
        raise InputError(
            f"the lower bound {lower_bound} is wrong: no solution is longer than "
            f"{search.shared.bound}. Leave out --lower-bound to use our own"
        )


def _as_paper(
    search: NativeSearch, lower_bound: int | None, most: int, most_kept: int, budget: Budget
) -> tuple[Integers, int]:
    """Also returns the lower bound. `most` limits the matches of any two of the sequences too."""
    if lower_bound is None:
        search.run(_core.Effort.heuristic, budget)
        lower_bound = search.shared.length
    require_possible(lower_bound, search)
    if search.shared.length > most_kept:  # equation 1 would keep that solution
        raise _core.TooLarge
    is_pair = len(search.encoded.sequences) == 2
    matches = _equation_one(search, lower_bound, min(most, most_kept) if is_pair else most)
    if len(matches) > most_kept:
        raise _core.TooLarge
    if lower_bound and not len(matches):
        search.shared.tighten(lower_bound - 1)
        require_possible(lower_bound, search)
    return matches, lower_bound


def _equation_one(search: NativeSearch, length: int, most: int) -> Integers:
    sequences, letter_bound = search.encoded.input, search.problem.letter_bound
    return search.wait_for(
        lambda: _core.reduce_as_paper(sequences, letter_bound, length, most, search.shared)
    )


def _strongly_reduced(
    search: NativeSearch, lower_bound: int | None, most: int, budget: Budget
) -> Integers:
    """The best solution's matches, and those that may lie on a longer one."""
    kept = search.run(_core.Effort.reduce, budget)
    require_possible(lower_bound, search)
    shared = search.shared
    best = np.array(shared.best(), dtype=np.int32).reshape(-1, len(search.encoded.sequences)) - 1
    if shared.length == shared.bound:
        return best
    target = max(shared.length + 1, lower_bound or 0)
    if kept is None:
        kept = _equation_one(search, target, most)
    elif target > shared.length + 1:
        matches, is_repeat = _merged(kept, _equation_one(search, target, most))
        kept = matches[is_repeat]
    if len(kept) > most:
        raise _core.TooLarge
    matches, is_repeat = _merged(kept, best)
    return matches[~is_repeat]


def _merged(first: Integers, second: Integers) -> tuple[Integers, NDArray[np.bool_]]:
    """Sorts both together, and marks the repeats. np.unique takes seconds for a million."""
    both = np.concatenate([first, second])
    both = both[np.lexsort(both.T[::-1])]
    is_repeat = np.zeros(len(both), dtype=bool)
    is_repeat[1:] = (both[1:] == both[:-1]).all(axis=1)
    return both, is_repeat
