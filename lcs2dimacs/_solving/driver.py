"""The one driver of many pairs. It shares them among the threads, and keeps their limits."""

import contextlib
import math
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from lcs2dimacs import _core
from lcs2dimacs._basics.resources import recent_peak_memory
from lcs2dimacs._basics.terminal import StatusLine
from lcs2dimacs._model.collection import Collection
from lcs2dimacs._model.frozen import FrozenInstance
from lcs2dimacs._model.options import Options
from lcs2dimacs._results.run import Outcome
from lcs2dimacs._solving.encoding import Encoded
from lcs2dimacs._solving.search import Budget, NativeSearch, wait_for

OnProgress = Callable[[str, int, int], None]  # takes some words, how much is done, and of how much


class Pair(NamedTuple):
    instance: FrozenInstance
    seconds: float
    on_end: Callable[[Outcome], None]
    needed: int = 0  # shorter solutions are of no use, and are not reported
    bound: int | None = None  # that is known already


class Driver:
    """Ctrl-C ends the pairs under way, which still report their best, and is then raised."""

    def __init__(self, options: Options, on_progress: OnProgress = lambda *_: None) -> None:
        self.options = options
        self.on_progress = on_progress
        self.solved = 0
        self._turn = threading.Lock()
        self._deadlines: dict[NativeSearch, float] = {}  # of the searches under way
        self._is_stopped = False

    def threads_for(self, count: int) -> int:
        """Says how many pairs are solved at once. Threads that would have none help with one."""
        return max(1, min(self.options.threads, count))

    def solve(
        self, pairs: Iterable[Pair], count: int, label: str = "", are_tiny: bool = False
    ) -> None:
        """Solves `count` pairs at most. `label` goes before the count in the progress.

        One thread at a time takes the next pair or ends its last, so the caller needs no lock.
        Tiny pairs need no watching, and threads would only wait for one another over them.
        """
        at_once = 1 if are_tiny else self.threads_for(count)
        options, before = self.options, self.solved
        budget = Budget(
            math.inf, options.memory_limit // at_once, options.threads // at_once, options.seed
        )
        waiting, errors = iter(pairs), list[BaseException]()
        if are_tiny:
            self.resume()
            return self._take_turns(waiting, budget)

        def take_turns() -> None:
            try:
                self._take_turns(waiting, budget)
            except BaseException as error:
                errors.append(error)
                self.stop()

        def on_all_threads() -> None:
            others = [threading.Thread(target=take_turns) for _ in range(at_once - 1)]
            for thread in others:
                thread.start()
            take_turns()
            for thread in others:
                thread.join()

        def poll() -> None:
            self._stop_those_due(time.monotonic())
            done = self.solved - before
            self.on_progress(f"{label}{done:,} of {count:,} pairs", done, count)

        wait_for(on_all_threads, self, poll)
        if errors:
            raise errors[0]

    def measure(
        self, collection: Collection, table: _core.DistanceTable, count: int, memory: int
    ) -> None:
        """Fills in distances within the core, which takes sequences only as they are written."""
        assert not collection.allowed
        options, shared = self.options, _core.SharedState(2, 0)
        settings = Budget(math.inf, memory, options.threads, options.seed).settings(
            _core.Effort.solve
        )
        whole = collection.whole()
        arguments = (whole.variant.core, Encoded(whole).input, settings, options.time_limit)
        wait_for(
            lambda: _core.measure_all_pairs(*arguments, table, shared),
            shared,
            lambda: self.on_progress(f"{table.done:,} of {count:,} pairs", table.done, count),
        )

    def resume(self) -> None:
        self._is_stopped = False

    def stop(self) -> None:
        self._is_stopped = True
        self._stop_those_due(math.inf)

    def _stop_those_due(self, now: float) -> None:
        for search, deadline in self._deadlines.copy().items():
            if deadline <= now:
                search.shared.stop()

    def _take_turns(self, waiting: Iterator[Pair], budget: Budget) -> None:
        with self._turn:
            pair = next(waiting, None)
        while pair and not self._is_stopped:
            outcome = self._outcome(pair, budget)
            with self._turn:
                self.solved += 1
                pair.on_end(outcome)
                pair = next(waiting, None)

    def _outcome(self, pair: Pair, budget: Budget) -> Outcome:
        started, cpu_before = time.monotonic(), time.thread_time()
        search = NativeSearch(pair.instance)
        shared = search.shared
        shared.look_past(max(0, min(pair.needed - 1, shared.bound)))
        if pair.bound is not None:
            shared.tighten(pair.bound)
        deadline = self._deadlines[search] = started + pair.seconds
        if self._is_stopped:  # the stop came before this search was listed
            shared.stop()
        with contextlib.suppress(MemoryError):
            search.problem.core.search(
                search.encoded.input, budget.settings(_core.Effort.solve), shared
            )
        del self._deadlines[search]
        is_cut_off = self._is_stopped and shared.length < shared.bound
        stop_reason = "interrupted" if is_cut_off else search.stop_reason(deadline)
        # The time of a search's further threads cannot be told from that of other pairs.
        cpu_seconds = time.thread_time() - cpu_before if budget.threads == 1 else None
        return search.outcome(started, stop_reason, recent_peak_memory(), cpu_seconds)


def showing_on(status: StatusLine) -> OnProgress:
    started = time.monotonic()
    return lambda *progress: status.show(time.monotonic() - started, *progress)
