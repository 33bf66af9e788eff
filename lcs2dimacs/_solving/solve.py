"""The native solver in the caller's process."""

import functools
import time
from collections.abc import Callable, Sequence
from typing import Any

from lcs2dimacs import _core
from lcs2dimacs._basics.errors import InvalidSolutionError
from lcs2dimacs._basics.files import PathName
from lcs2dimacs._basics.resources import own_memory, own_peak_memory, recent_peak_memory
from lcs2dimacs._model.check import Checked, checked, nothing_found
from lcs2dimacs._model.instance import Instance
from lcs2dimacs._model.options import DEFAULT_SECONDS, NATIVE, Options
from lcs2dimacs._model.solution import Solution
from lcs2dimacs._results.result import Progress, Result
from lcs2dimacs._solving.search import SMALL_MEMORY, Budget, NativeSearch, is_small


def solve(
    instance: Instance | PathName | Sequence[Any],
    *,
    time_limit: float = DEFAULT_SECONDS,
    memory_limit: str | int | None = None,
    threads: int | None = None,
    seed: int = 0,
    on_progress: Callable[[Progress], None] | None = None,
) -> Result:
    """Solves an instance with the native solver, and returns a checked solution with a bound.

    It starts no process, sets no signal handler and releases the GIL, so it suits loops, threads,
    pools and notebooks. Ctrl-C raises KeyboardInterrupt, and bad input InputError. With patterns
    to contain there may be no solution: look at the result's ``feasible``.

    Parameters
    ----------
    instance
        An :class:`Instance`, a path, a list of paths, or a list of Biopython's sequences.
    time_limit
        Seconds, after which the best solution so far is returned.
    memory_limit
        Bytes, or a size such as ``"500M"``. The search plans within it; nothing enforces it.
    threads
        By default, all cores. Easy instances use one.
    on_progress
        Called, in the caller's thread, each time the solution or the bound improves.
    """
    started = time.monotonic()
    if isinstance(instance, Instance) and not on_progress and is_small(instance):
        return _solve_small(instance, started, (time_limit, memory_limit, threads, seed))
    options = _options(time_limit, memory_limit, threads, seed)
    if not isinstance(instance, Instance):
        from lcs2dimacs._input.arguments import as_instance

        instance = as_instance(instance)
    return solve_here(instance, options, started, started + time_limit, on_progress)


def _options(
    time_limit: float, memory_limit: str | int | None, threads: int | None, seed: int
) -> Options:
    return Options.resolve(
        time_limit=time_limit, memory_limit=memory_limit, threads=threads, seed=seed
    )


def _recorded_options(*given: Any) -> dict[str, Any]:
    return _options(*given).recorded()


@functools.lru_cache(maxsize=16, typed=True)
def _small_settings(
    time_limit: float, memory_limit: str | int | None, threads: int | None, seed: int
) -> _core.Settings:
    """The options are checked as ever, but the machine is not asked for its defaults."""
    memory = SMALL_MEMORY if memory_limit is None else memory_limit
    _options(time_limit, memory, 1 if threads is None else threads, seed)
    return Budget(0, SMALL_MEMORY, 1, seed).settings(_core.Effort.solve)


def _solve_small(instance: Instance, started: float, given: tuple[Any, ...]) -> Result:
    settings = _small_settings(*given)
    search = NativeSearch(instance)
    search.problem.core.search(search.encoded.input, settings, search.shared)
    options = functools.partial(_recorded_options, *given)
    return _result(instance, search, started, options, "finished", recent_peak_memory)


def result_of(
    instance: Instance, search: NativeSearch, started: float, options: Options, stop_reason: str
) -> Result:
    return _result(instance, search, started, options.recorded, stop_reason, recent_peak_memory)


def solve_here(
    instance: Instance,
    options: Options,
    started: float,
    deadline: float,
    on_progress: Callable[[Progress], None] | None = None,
    **fields: Any,
) -> Result:
    """`fields` go into the result."""
    reporter = _Reporter(instance, started, on_progress) if on_progress else None
    search = NativeSearch(instance, reporter)
    try:
        stop_reason = search.solve(Budget.of(options, deadline))
    except MemoryError:
        stop_reason = "memory_limit"
    cause = why_impossible(instance, search.shared.bound, options)
    return _result(
        instance, search, started, options.recorded, stop_reason, own_peak_memory, cause, **fields
    )


def _result(
    instance: Instance,
    search: NativeSearch,
    started: float,
    options: Callable[[], dict[str, Any]],
    stop_reason: str,
    peak_memory: Callable[[], int],
    cause: str | None = None,
    **fields: Any,
) -> Result:
    shared = search.shared
    found, bound = _checked(instance, shared)
    length, seconds = len(found.solution), time.monotonic() - started
    found_after = max(0.0, seconds - shared.seconds_since_best)
    run = {
        "solver": NATIVE,
        "stop_reason": stop_reason,
        "error": None,
        "warnings": (),
        "solver_length": length,
        "solver_proved": bound == length,
        "seconds": seconds,
        "seconds_to_best": found_after,
        "solver_seconds_to_best": found_after,
        "peak_memory": peak_memory(),
        "nodes": shared.nodes,
        "graph": None,
        **fields,
    }
    return Result._of(instance, found, bound, cause, options, run)


def why_impossible(instance: Instance, bound: int, options: Options) -> str | None:
    """Where the empty subsequence is no solution, a bound of 0 shows that there is none."""
    if bound > 0 or instance._stands_for_solution(()):
        return None
    from lcs2dimacs._solving.infeasibility import cause_of_impossibility

    return cause_of_impossibility(instance, options.memory_limit)


def _checked(instance: Instance, shared: _core.SharedState) -> tuple[Checked, int]:
    # The bound is read first: it may rest on a solution found a moment later.
    bound, solution = shared.bound, Solution(shared.best_runs(), len(instance.sequences))
    try:
        if len(solution) > bound:
            raise InvalidSolutionError(f"it is longer than the bound of {bound}")
        return checked(instance, solution) if solution else nothing_found(instance), bound
    except InvalidSolutionError as error:
        raise RuntimeError(f"internal error: a solution failed its check: {error}") from None


class _Reporter:
    def __init__(
        self, instance: Instance, started: float, on_progress: Callable[[Progress], None]
    ) -> None:
        self._instance = instance
        self._started = started
        self._on_progress = on_progress
        self._reported: tuple[int, int] | None = None
        self._failed = False

    def __call__(self, shared: _core.SharedState) -> None:
        if self._failed or (shared.length, shared.bound) == self._reported:
            return
        (solution, *_), bound = _checked(self._instance, shared)
        if not self._instance._stands_for_solution(solution):
            return
        self._reported = (len(solution), bound)
        self._failed = True  # a callback that raises is not called again
        seconds = time.monotonic() - self._started
        self._on_progress(
            Progress._of(
                solution, upper_bound=bound, seconds=seconds, memory=own_memory(), phase="solving"
            )
        )
        self._failed = False
