"""Runs the C++ searches while Python stays awake for signals, deadlines and progress."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Self, TypeVar

from lcs2dimacs import _core
from lcs2dimacs._model.instance import Instance
from lcs2dimacs._model.options import Options
from lcs2dimacs._solving.encoding import Encoded, Integers

_Value = TypeVar("_Value")

# Python, NumPy and the instance take their part of the memory limit before any search does.
_INTERPRETER_BYTES = 64 * 1024**2
_POLL_SECONDS = 0.02


@dataclass(frozen=True)
class Budget:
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
        self, instance: Instance, on_poll: Callable[[_core.Scoreboard], None] | None = None
    ) -> None:
        self.problem = instance._variant
        self.encoded = Encoded(instance)
        self.board = _core.Scoreboard(
            len(instance.sequences), self.problem.core.first_bound(self.encoded.input)
        )
        self._on_poll = on_poll

    def run(self, effort: _core.Effort, budget: Budget, **switches: bool) -> "Integers | None":
        """Returns the matches that the filters kept, as `Variant.search` does."""
        settings = budget.settings(effort, **switches)
        return self.wait_for(
            lambda: self.problem.core.search(self.encoded.input, settings, self.board),
            budget.deadline,
        )

    def solve(self, budget: Budget) -> str:
        """Returns the stop reason."""
        self.run(_core.Effort.solve, budget)
        if self.board.length == self.board.bound:
            return "finished"
        return "time_limit" if time.monotonic() >= budget.deadline else "memory_limit"

    def wait_for(self, call: Callable[[], _Value], deadline: float = float("inf")) -> _Value:
        return wait_for(call, self.board, self._poll, deadline)

    def _poll(self) -> None:
        if self._on_poll:
            self._on_poll(self.board)


def wait_for(
    call: Callable[[], _Value],
    board: _core.Scoreboard,
    poll: Callable[[], None],
    deadline: float = float("inf"),
) -> _Value:
    """Runs `call`, which watches the board's stop, and sets that stop at the deadline.

    The call has ended by the time this returns or raises, even on Ctrl-C or if `poll` raises.
    """
    values: list[_Value] = []
    errors: list[Exception] = []
    finished = threading.Event()

    def run() -> None:
        try:
            values.append(call())
        except Exception as error:
            errors.append(error)
        finished.set()

    board.resume()
    try:
        threading.Thread(target=run, daemon=True).start()
    except KeyboardInterrupt:
        board.stop()
        raise
    try:
        while not finished.wait(_POLL_SECONDS):
            poll()
            if time.monotonic() >= deadline:
                board.stop()
    finally:
        board.stop()
        try:
            poll()  # a worker that is slow to stop may be killed, so it reports what it has
        finally:
            finished.wait()
        poll()
    if errors:
        raise errors[0]
    return values[0]
