"""Runs trials on this machine, in forked processes that each take one trial after another."""

import contextlib
import multiprocessing
import os
import signal
from collections.abc import Callable, Iterator
from multiprocessing.connection import Connection, wait
from typing import cast

from runners._bench.trial import Line, Trial
from runners._processes.tree import describe_exit, exit_with_parent
from runners._run.worker import STOP_SIGNALS, stop_signals_blocked

_POLL_SECONDS = 0.2
_EXIT_SECONDS = 3.0


def _serve(connection: Connection, parent: int, jobs: int) -> None:
    os.setsid()  # a terminal's Ctrl-C goes to the coordinator alone
    exit_with_parent(parent)
    for number in STOP_SIGNALS:
        signal.signal(number, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, STOP_SIGNALS)
    with contextlib.suppress(EOFError, OSError):
        while True:
            line = connection.recv().run(jobs, own_process=True)
            if line["stop_reason"] == "interrupted":
                return
            connection.send(line)


class _Slot:
    def __init__(self, jobs: int) -> None:
        context = multiprocessing.get_context("fork")
        self.connection, far_end = context.Pipe()
        self.process = context.Process(target=_serve, args=(far_end, os.getpid(), jobs))
        with stop_signals_blocked():
            self.process.start()
        far_end.close()
        self.trial: Trial | None = None

    def begin(self, trial: Trial | None) -> None:
        self.trial = trial
        if trial:
            with contextlib.suppress(OSError):  # a dead process shows when its line is due
                self.connection.send(trial)

    def collect(self) -> Line | None:
        try:
            return cast(Line, self.connection.recv()) if self.connection.poll() else None
        except (EOFError, OSError):
            return None

    def end(self) -> None:
        self.process.join(_EXIT_SECONDS)
        self.process.kill()
        self.process.join()


def run_locally(
    trials: Iterator[Trial], jobs: int, record: Callable[[Line], None], go_on: Callable[[], bool]
) -> None:
    slots = [_Slot(jobs) for _ in range(jobs)]
    try:
        for slot in slots:
            slot.begin(next(trials, None))
        while go_on() and (busy := [slot for slot in slots if slot.trial]):
            ready = wait([slot.connection for slot in busy], _POLL_SECONDS)
            for index, slot in enumerate(slots):
                if not slot.trial or slot.connection not in ready:
                    continue
                if not (line := slot.collect()):
                    slot.end()
                    if not go_on():
                        continue
                    ending = describe_exit(slot.process.exitcode or 0)
                    line = slot.trial.failed(f"the process of this run {ending}")
                    slots[index] = slot = _Slot(jobs)
                record(line)
                slot.begin(next(trials, None))
    finally:
        for slot in slots:
            slot.process.terminate()
        for slot in slots:
            slot.end()
    for slot in slots:  # runs that finished just as the stop came
        if slot.trial and (line := slot.collect()):
            record(line)
