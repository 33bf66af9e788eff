"""The native solver in the caller's process."""

import time
from collections.abc import Callable, Sequence
from typing import Any

from lcs2dimacs import _core
from lcs2dimacs._basics.errors import InvalidSolutionError
from lcs2dimacs._basics.files import PathName
from lcs2dimacs._basics.resources import own_memory, own_peak_memory
from lcs2dimacs._input.arguments import as_instance
from lcs2dimacs._model.check import check
from lcs2dimacs._model.instance import Instance
from lcs2dimacs._model.options import DEFAULT_SECONDS, Options
from lcs2dimacs._results.result import Progress, Result
from lcs2dimacs._solving.infeasibility import cause_of_impossibility
from lcs2dimacs._solving.search import Budget, NativeSearch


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
    options = Options.resolve(
        time_limit=time_limit, memory_limit=memory_limit, threads=threads, seed=seed
    )
    return solve_here(as_instance(instance), options, started, started + time_limit, on_progress)


def solve_here(
    instance: Instance,
    options: Options,
    started: float,
    deadline: float,
    on_progress: Callable[[Progress], None] | None = None,
) -> Result:
    reporter = _Reporter(instance, started, on_progress) if on_progress else None
    search = NativeSearch(instance, reporter)
    try:
        stop_reason = search.solve(Budget.of(options, deadline))
    except MemoryError:
        stop_reason = "memory_limit"
    positions, bound = _checked(instance, search.shared)
    found_after = max(0.0, time.monotonic() - search.shared.seconds_since_best - started)
    return result_of(
        instance,
        options,
        positions,
        bound,
        stop_reason=stop_reason,
        error=None,
        warnings=[],
        solver_length=len(positions),
        solver_proved=bound == len(positions),
        seconds=time.monotonic() - started,
        seconds_to_best=found_after,
        solver_seconds_to_best=found_after,
        peak_memory=own_peak_memory(),
        nodes=search.shared.nodes,
        graph=None,
    )


def result_of(
    instance: Instance, options: Options, positions: list[list[int]], bound: int, **others: Any
) -> Result:
    """Where the empty subsequence is no solution, a bound of 0 shows that there is none."""
    is_impossible = bound == 0 and not instance._stands_for_solution(positions)
    cause = cause_of_impossibility(instance, options.memory_limit) if is_impossible else None
    return Result._of(instance, options, positions, bound, cause, **others)


def _checked(instance: Instance, shared: _core.SharedState) -> tuple[list[list[int]], int]:
    # The bound is read first: it may rest on a solution found a moment later.
    bound, positions = shared.bound, shared.best()
    try:
        if instance._stands_for_solution(positions):
            check(instance, positions)
        if len(positions) > bound:
            raise InvalidSolutionError(f"it is longer than the bound of {bound}")
    except InvalidSolutionError as error:
        raise RuntimeError(f"internal error: a solution failed its check: {error}") from None
    return positions, bound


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
        positions, bound = _checked(self._instance, shared)
        if not self._instance._stands_for_solution(positions):
            return
        self._reported = (len(positions), bound)
        self._failed = True  # a callback that raises is not called again
        self._on_progress(
            Progress(
                length=len(positions),
                upper_bound=bound,
                positions=positions,
                seconds=time.monotonic() - self._started,
                memory=own_memory(),
                phase="solving",
            )
        )
        self._failed = False
