"""Runs the C++ searches while Python stays awake for signals, deadlines and progress."""

import _thread
import contextlib
import operator
import time
from collections.abc import Callable
from functools import partial
from itertools import accumulate
from typing import NamedTuple, Protocol, Self, TypeVar

from lcs2dimacs import _core
from lcs2dimacs._basics.errors import InvalidSolutionError
from lcs2dimacs._model.check import Checked, checked, nothing_found
from lcs2dimacs._model.frozen import FrozenInstance
from lcs2dimacs._model.options import Options
from lcs2dimacs._model.solution import Solution
from lcs2dimacs._results.run import Outcome, RunRecord
from lcs2dimacs._solving.encoding import Encoded, Integers

_Value = TypeVar("_Value")

# Python, NumPy and the instance take their part of the memory limit before any search does.
_INTERPRETER_BYTES = 64 * 1024**2
POLL_SECONDS = 0.02
_FOR_EVER = -1
# Any search of so small a table ends within one poll, and mostly before a thread could start.
_MOST_SMALL_CELLS = 150
_MOST_SMALL_CELLS_OF_PAIR, _MOST_SMALL_LETTERS = 200_000_000, 50_000  # for the plain LCS
SMALL_MEMORY = 128 * 1024**2  # is more than those need


def is_small(instance: FrozenInstance) -> bool:
    """Whether its search needs no watching, no second thread and no thought of memory."""
    if (
        instance.is_plain
        and len(instance.sequences) == 2
        and instance.variant.solves_pairs_directly
    ):
        first, second = map(len, instance.sequences)
        return first * second <= _MOST_SMALL_CELLS_OF_PAIR and first + second <= _MOST_SMALL_LETTERS
    if instance.constraints:  # patterns multiply a table's cells
        return False
    sizes = (len(sequence) + 1 for sequence in instance.sequences)
    return all(cells <= _MOST_SMALL_CELLS for cells in accumulate(sizes, operator.mul))


class Budget(NamedTuple):
    deadline: float  # on the monotonic clock
    memory: int
    threads: int = 1
    seed: int = 0

    @classmethod
    def of(cls, options: Options, deadline: float) -> Self:
        return cls(deadline, options.memory_limit, options.threads, options.seed)

    @property
    def working_memory(self) -> int:
        return max(self.memory - _INTERPRETER_BYTES, self.memory // 8) * 3 // 4

    def settings(
        self, effort: _core.Effort, heuristics: bool = True, shortcuts: bool = True
    ) -> _core.Settings:
        memory = self.working_memory
        return _core.Settings(effort, self.threads, self.seed, memory, heuristics, shortcuts)


class NativeSearch:
    """The best solution and the bound of one instance, and the means to improve them."""

    def __init__(
        self, instance: FrozenInstance, on_poll: Callable[[_core.SharedState], None] | None = None
    ) -> None:
        self.instance = instance
        self.problem = instance.variant
        self.encoded = Encoded(instance)
        self.shared = _core.SharedState(
            len(instance.sequences), self.problem.core.first_bound(self.encoded.input)
        )
        self.journal: _core.Journal | None = None
        self._on_poll = on_poll

    def afresh(self) -> "NativeSearch":
        return NativeSearch(self.instance, self._on_poll)

    def run(self, effort: _core.Effort, budget: Budget, **switches: bool) -> "Integers | None":
        """Returns the matches that the filters kept, as `Variant.search` does."""
        settings = budget.settings(effort, **switches)
        if self.journal:
            settings.journal = self.journal
        search = partial(self.problem.core.search, self.encoded.input, settings, self.shared)
        if not is_small(self.instance):
            return self.wait_for(search, budget.deadline)
        self.shared.resume()
        kept = search()
        self._poll()
        return kept

    def solve(self, budget: Budget) -> str:
        """Returns the stop reason."""
        self.run(_core.Effort.solve, budget)
        return self.stop_reason(budget.deadline)

    def stop_reason(self, deadline: float) -> str:
        if self.shared.length == self.shared.bound:
            return "finished"
        return "time_limit" if time.monotonic() >= deadline else "memory_limit"

    def checked_best(self) -> tuple[Checked, int]:
        """Returns the bound too."""
        # The bound is read first: it may rest on a solution found a moment later.
        bound, instance = self.shared.bound, self.instance
        solution = Solution(self.shared.best_runs(), len(instance.sequences))
        try:
            if len(solution) > bound:
                raise InvalidSolutionError(f"it is longer than the bound of {bound}")
            return checked(instance, solution) if solution.runs else nothing_found(instance), bound
        except InvalidSolutionError as error:
            raise RuntimeError(f"internal error: a solution failed its check: {error}") from None

    def outcome(
        self, started: float, stop_reason: str, peak_memory: int, cpu_seconds: float | None
    ) -> Outcome:
        found, bound = self.checked_best()
        length, seconds = len(found.solution), time.monotonic() - started
        found_after = max(0.0, seconds - self.shared.seconds_since_best)
        usage = (seconds, found_after, peak_memory, nodes := self.shared.nodes)
        run = RunRecord(
            stop_reason,
            *usage,
            length,
            bound == length,
            found_after,
            cpu_seconds,
            cpu_seconds,
            nodes,
        )
        return Outcome(found, bound, run)

    def wait_for(self, call: Callable[[], _Value], deadline: float = float("inf")) -> _Value:
        return wait_for(call, self.shared, self._poll, deadline)

    def _poll(self) -> None:
        if self._on_poll:
            self._on_poll(self.shared)


class Stoppable(Protocol):
    def stop(self) -> None: ...

    def resume(self) -> None: ...


def wait_for(
    call: Callable[[], _Value],
    shared: Stoppable,
    poll: Callable[[], None],
    deadline: float = float("inf"),
) -> _Value:
    """Runs `call`, which watches the shared state's stop, and sets that stop at the deadline.

    The call has ended by the time this returns or raises, even on Ctrl-C or if `poll` raises.
    """
    values: list[_Value] = []
    errors: list[BaseException] = []
    # The bare thread and lock start in a quarter of the time, which tiny instances notice.
    running = _thread.allocate_lock()
    running.acquire()

    def run() -> None:
        try:
            values.append(call())
        except BaseException as error:
            errors.append(error)
        running.release()

    def ended_within(seconds: float) -> bool:
        return bool(values or errors) or running.acquire(timeout=seconds)

    shared.resume()
    try:
        _thread.start_new_thread(run, ())
    except KeyboardInterrupt:
        shared.stop()
        raise
    try:
        while not ended_within(POLL_SECONDS):
            poll()
            if time.monotonic() >= deadline:
                shared.stop()
    finally:
        shared.stop()
        try:
            poll()  # a worker that is slow to stop may be killed, so it reports what it has
        finally:
            # A search that outlived a second Ctrl-C would abort Python at its exit.
            while not (values or errors):
                with contextlib.suppress(KeyboardInterrupt):
                    ended_within(_FOR_EVER)
        poll()
    if errors:
        raise errors[0]
    return values[0]
