"""Runs a comparison of many pairs under the supervisor.

The worker is a fork, so both sides have the comparison. The worker's runs, and the supervisor's
takes what that one finds. So a limit or a crash loses only what was not yet reported.
"""

import time
from collections import deque
from collections.abc import Callable
from typing import Any, Protocol

from lcs2dimacs._basics.resources import own_memory
from lcs2dimacs._model.options import Options
from lcs2dimacs._solving.driver import Driver, OnProgress
from runners._run.events import Advanced, Ended, Event, Refused
from runners._run.job import ending_of
from runners._run.supervisor import Supervisor
from runners._run.worker import Send, signals_deferred

_SECONDS_BETWEEN_REPORTS = 0.1  # that have no findings
_ROOM_FOR_FINDINGS = 1.5  # times what they take here, since they are yet to become a table


class Comparison(Protocol):
    def run(self, driver: Driver, report: Callable[[Any], None]) -> None:
        """`report` takes findings, and warnings as strings."""

    def take(self, finding: Any) -> None: ...


def compare(
    comparison: Comparison,
    options: Options,
    deadline: float,
    on_progress: OnProgress,
    on_warning: Callable[[str], None],
) -> Ended:
    ending: Ended | Refused | None = None
    memory_before = own_memory()

    def take(event: Event) -> None:
        nonlocal ending
        if isinstance(event, Advanced):
            for finding in event.findings:
                (on_warning if isinstance(finding, str) else comparison.take)(finding)
            on_progress(*event.progress)
        elif isinstance(event, Ended | Refused):
            ending = event

    def sample(of_worker: int) -> None:
        held = _ROOM_FOR_FINDINGS * (own_memory() - memory_before)
        if of_worker + held > options.memory_limit:
            supervisor.stop("memory_limit")

    supervisor = Supervisor(deadline, options.memory_limit, take, sample)
    end = supervisor.run(lambda send, _: _run(comparison, options, send), starts_programs=False)
    return end.beside(ending)


def _run(comparison: Comparison, options: Options, send: Send) -> None:
    unsent: deque[object] = deque()  # any thread may add one, but only the main thread can send
    due = 0.0

    def report(text: str, done: int, total: int) -> None:
        nonlocal due
        if unsent or time.monotonic() >= due:
            with signals_deferred():
                send(Advanced((text, done, total), [unsent.popleft() for _ in range(len(unsent))]))
            due = time.monotonic() + _SECONDS_BETWEEN_REPORTS

    def run() -> str:
        try:
            comparison.run(Driver(options, report), unsent.append)
        finally:
            report("", 1, 1)
        return "finished"

    send(ending_of(run, options.solver))
