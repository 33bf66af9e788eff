"""Coordinates an experiment: skips what is done, logs the rest, and shows what is left."""

import signal
import sys
import time
from collections.abc import Iterable, Iterator

from lcs2dimacs._for_runners import StatusLine, warn
from runners._bench.cluster import run_on_cluster
from runners._bench.local import run_locally
from runners._bench.log import Log
from runners._bench.trial import Line, Trial

_MOST_SHOWN = 10  # failures, and warnings


class Experiment:
    def __init__(self, log: Log, total: int) -> None:
        self.log = log
        self.total = total
        self.skipped = self.finished = self.proved = self.failed = self.doubted = 0
        self.impossible = self.unsolved = 0
        self.warned: set[str] = set()
        self.interrupted = False
        self.started = time.monotonic()
        self.status = StatusLine()

    @property
    def left(self) -> int:
        return self.total - self.skipped - self.finished

    def run(self, trials: Iterable[Trial], jobs: int, scheduler: str | None) -> None:
        # A flag, not an exception, which could come between a run's end and its line.
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, lambda *_: setattr(self, "interrupted", True))
        try:
            if scheduler:
                run_on_cluster(self.open_trials(trials), scheduler, self.record, self.go_on)
            else:
                run_locally(self.open_trials(trials), jobs, self.record, self.go_on)
        finally:
            self.status.clear()
        resume = f"; {self.left:,} left, which the same command resumes" if self.left else ""
        doubted = f"; {self.doubted:,} have warnings in the log" if self.doubted else ""
        lacking = f", {self.impossible:,} impossible" if self.impossible else ""
        lacking += f", {self.unsolved:,} with none found" if self.unsolved else ""
        print(
            f"ran {self.finished:,} in {time.monotonic() - self.started:.1f} s: {self.proved:,} "
            f"proved{lacking}, {self.failed:,} failed; {self.skipped:,} were already done"
            f"{doubted}{resume}",
            file=sys.stderr,
        )

    def open_trials(self, trials: Iterable[Trial]) -> Iterator[Trial]:
        for trial in trials:
            if not self.go_on():
                return
            if self.log.held_before(trial.key):
                self.skipped += 1
            else:
                yield trial

    def record(self, line: Line) -> None:
        self.log.append(line)
        self.finished += 1
        self.proved += line["optimal"]
        # A cluster's worker may be of a release without the key.
        self.impossible += line.get("feasible") is False
        self.unsolved += line.get("feasible", True) is None and line["stop_reason"] != "error"
        for warning in line["warnings"] or ():
            if warning not in self.warned and len(self.warned) < _MOST_SHOWN:
                self.warned.add(warning)
                self.status.clear()
                warn(f"{line['instance']}: {warning}")
        self.doubted += bool(line["warnings"])
        if line["stop_reason"] == "error":
            self.failed += 1
            if self.failed <= _MOST_SHOWN:
                self.status.clear()
                warn(f"{line['instance']} failed: {line['error']}")

    def go_on(self) -> bool:
        if self.status.enabled:
            text = f"{self.left:,} of {self.total:,} left, {self.proved:,} proved"
            text += f", {self.failed:,} failed" if self.failed else ""
            # Runs that were already done take no time, and would spoil the estimate.
            seconds = time.monotonic() - self.started
            self.status.show(seconds, text, self.finished, self.total - self.skipped)
        return not self.interrupted
