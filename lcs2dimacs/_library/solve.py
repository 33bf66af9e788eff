"""The native solver in the caller's process."""

import functools
import time
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, Unpack

from lcs2dimacs import _core
from lcs2dimacs._basics.files import PathName
from lcs2dimacs._basics.resources import own_memory, own_peak_memory, recent_peak_memory
from lcs2dimacs._library.result import Result
from lcs2dimacs._model.frozen import FrozenInstance
from lcs2dimacs._model.instance import Instance
from lcs2dimacs._model.options import DEFAULT_SECONDS, Options
from lcs2dimacs._results.run import Progress
from lcs2dimacs._solving.infeasibility import why_impossible
from lcs2dimacs._solving.search import SMALL_MEMORY, Budget, NativeSearch, is_small

if TYPE_CHECKING:
    from lcs2dimacs._library.keywords import ReadingKeywords


def solve(
    instance: Instance | PathName | Iterable[Any],
    *,
    time_limit: float = DEFAULT_SECONDS,
    memory_limit: str | int | None = None,
    threads: int | None = None,
    seed: int = 0,
    on_progress: Callable[[Progress], None] | None = None,
    **reading: Unpack["ReadingKeywords"],
) -> Result:
    """Solves an instance with the native solver, and returns a checked solution with a bound.

    It starts no process, sets no signal handler and releases the GIL, so it suits loops, threads,
    pools and notebooks. Ctrl-C raises KeyboardInterrupt, and bad input InputError. With patterns
    to contain there may be no solution: look at the result's ``feasible``.

    Parameters
    ----------
    instance
        An :class:`Instance`, a list of sequences, a path or a list of paths.
    time_limit
        Seconds, after which the best solution so far is returned.
    memory_limit
        Bytes, or a size such as ``"500M"``. The search plans within it; nothing enforces it.
    threads
        By default, all cores. Easy instances use one.
    on_progress
        Called, in the caller's thread, each time the solution or the bound improves.
    reading
        With paths, the arguments of :func:`read`. With sequences, those of :class:`Instance`
        that it shares.
    """
    started = time.monotonic()
    limits = (time_limit, memory_limit, threads, seed)
    if isinstance(instance, Instance) and not reading:
        frozen = instance._frozen
    else:
        from lcs2dimacs._library import arguments, keywords

        frozen = arguments.as_instance(
            instance, keywords.parted(reading, keywords.ReadingKeywords)[0]
        )
    if not on_progress and is_small(frozen):
        settings, search = _small_settings(*limits), NativeSearch(frozen)
        search.problem.core.search(search.encoded.input, settings, search.shared)
        # Reading the CPU clock would cost a fifth of such a call.
        outcome = search.outcome(started, "finished", recent_peak_memory(), None)
        return Result._of(frozen, outcome, functools.partial(_recorded_options, *limits))
    return _solve_watched(frozen, _options(*limits), started, on_progress)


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


def _solve_watched(
    instance: FrozenInstance,
    options: Options,
    started: float,
    on_progress: Callable[[Progress], None] | None,
) -> Result:
    cpu_before = time.process_time()
    reported: tuple[int, int] | None = None

    def report(shared: _core.SharedState) -> None:
        nonlocal reported, on_progress
        if not on_progress or (shared.length, shared.bound) == reported:
            return
        (solution, *_), bound = search.checked_best()
        if not instance.stands_for_solution(solution):
            return
        reported, seconds = (len(solution), bound), time.monotonic() - started
        callback, on_progress = on_progress, None  # a callback that raises is not called again
        callback(
            Progress._of(
                solution, upper_bound=bound, seconds=seconds, memory=own_memory(), phase="solving"
            )
        )
        on_progress = callback

    search = NativeSearch(instance, report if on_progress else None)
    try:
        stop_reason = search.solve(Budget.of(options, started + options.time_limit))
    except MemoryError:
        stop_reason = "memory_limit"
    outcome = search.outcome(
        started, stop_reason, own_peak_memory(), time.process_time() - cpu_before
    )
    cause = why_impossible(instance, outcome.bound, options.memory_limit)
    return Result._of(instance, outcome._replace(why_impossible=cause), options.recorded)
