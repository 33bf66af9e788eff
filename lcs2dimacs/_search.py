"""Runs the C++ searches while Python stays awake for signals, deadlines and progress."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from lcs2dimacs import _core
from lcs2dimacs._encoding import Encoded, Integers
from lcs2dimacs._instance import Instance
from lcs2dimacs._problems import PROBLEMS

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

    @property
    def working_memory(self) -> int:
        return max(self.memory - _INTERPRETER_BYTES, self.memory // 8) * 3 // 4


class Search:
    """The best solution and the bound of one instance, and the means to improve them."""

    def __init__(
        self, instance: Instance, on_poll: Callable[[_core.Progress], None] | None = None
    ) -> None:
        self.problem = PROBLEMS[instance.problem]
        self.encoded = Encoded(instance)
        self.progress = _core.Progress(
            len(instance.sequences), self.problem.first_bound(self.encoded)
        )
        self._on_poll = on_poll

    def run(
        self, effort: _core.Effort, budget: Budget, heuristics: bool = True, shortcuts: bool = True
    ) -> "Integers | None":
        """Returns the matches that the filters kept, as `Problem.search` does."""
        settings = _core.Settings(
            effort, budget.threads, budget.seed, budget.working_memory, heuristics, shortcuts
        )
        return self.wait_for(
            lambda: self.problem.search(self.encoded, settings, self.progress), budget.deadline
        )

    def wait_for(self, call: Callable[[], _Value], deadline: float = float("inf")) -> _Value:
        """Runs `call`, which watches this search's stop, and sets that stop at the deadline."""
        values: list[_Value] = []
        errors: list[Exception] = []
        finished = threading.Event()

        def run() -> None:
            try:
                values.append(call())
            except Exception as error:
                errors.append(error)
            finished.set()

        self.progress.resume()
        threading.Thread(target=run, daemon=True).start()
        try:
            while not finished.wait(_POLL_SECONDS):
                self._poll()
                if time.monotonic() >= deadline:
                    self.progress.stop()
        finally:
            self.progress.stop()
            self._poll()
            finished.wait()
            self._poll()
        if errors:
            raise errors[0]
        return values[0]

    def _poll(self) -> None:
        if self._on_poll:
            self._on_poll(self.progress)
