"""Coordinates an experiment: skips what is done, logs the rest, and shows what is left."""

import signal
import sys
import time
from collections.abc import Iterable, Iterator

from lcs2dimacs._basics.terminal import StatusLine, not_ignored, warn
from runners._bench.cluster import run_on_cluster
from runners._bench.local import run_locally
from runners._bench.log import Log
from runners._bench.outcomes import is_proved_by_solver
from runners._bench.trial import Line, Trial

_MOST_SHOWN = 10  # failures, and warnings
_PROGRESS_LINES = 20  # in a whole experiment, where there is no terminal for a bar


class Experiment:
    def __init__(self, log: Log, total: int, expects_failures: bool = False) -> None:
        """Where failures are part of the result, only their number is shown, with the progress."""
        self.expects_failures = expects_failures
        self.log = log
        self.total = total
        self.skipped = self.finished = self.proved = self.failed = self.warned = 0
        self.impossible = self.unsolved = self.failed_before = 0
        self._shown: set[str] = set()
        self.interrupted = False
        self.started = time.monotonic()
        self.status = StatusLine()

    @property
    def left(self) -> int:
        return self.total - self.skipped - self.finished

    @property
    def has_only_failures(self) -> bool:
        return self.failed + self.failed_before == self.total

    def run(self, trials: Iterable[Trial], jobs: int, scheduler: str | None) -> None:
        # A flag, not an exception, which could come between a run's end and its line.
        for number in not_ignored([signal.SIGINT, signal.SIGTERM, signal.SIGHUP]):
            signal.signal(number, lambda *_: setattr(self, "interrupted", True))
        try:
            if scheduler:
                run_on_cluster(self.open_trials(trials), scheduler, self.record, self.go_on)
            else:
                run_locally(self.open_trials(trials), jobs, self.record, self.go_on)
        finally:
            self.status.clear()
        resume = f"; {self.left:,} left, which the same command resumes" if self.left else ""
        warned = f"; {self.warned:,} have warnings in the log" if self.warned else ""
        lacking = f", {self.impossible:,} impossible" if self.impossible else ""
        lacking += f", {self.unsolved:,} with none found" if self.unsolved else ""
        print(
            f"ran {self.finished:,} in {time.monotonic() - self.started:.1f} s: {self.proved:,} "
            f"proved{lacking}, {self.failed:,} failed; {self.skipped:,} were already done"
            f"{warned}{resume}",
            file=sys.stderr,
        )

    def open_trials(self, trials: Iterable[Trial]) -> Iterator[Trial]:
        for trial in trials:
            if not self.go_on():
                return
            held = next(
                filter(self.log.held_before, filter(None, (trial.key, trial.former_key))), ""
            )
            if held:
                self.skipped += 1
                self.failed_before += held in self.log.failed_keys
            else:
                yield trial

    def record(self, line: Line) -> None:
        self.log.append(line)
        self.finished += 1
        self.proved += is_proved_by_solver(line)
        # A cluster's worker may be of a release without the key.
        self.impossible += line.get("feasible") is False
        self.unsolved += line.get("feasible", True) is None and line["stop_reason"] != "error"
        self.warned += bool(line["warnings"])
        self.failed += line["stop_reason"] == "error"
        if not self.expects_failures:
            self.show_faults(line)
        elif not self.status.enabled and self.finished % max(1, self.total // _PROGRESS_LINES) == 0:
            print(self.progress(), file=sys.stderr, flush=True)

    def show_faults(self, line: Line) -> None:
        for warning in line["warnings"] or ():
            if warning not in self._shown and len(self._shown) < _MOST_SHOWN:
                self._shown.add(warning)
                self.status.clear()
                warn(f"{line['instance']}: {warning}")
        if line["stop_reason"] == "error" and self.failed <= _MOST_SHOWN:
            self.status.clear()
            warn(f"{line['instance']} failed: {line['error']}")

    def progress(self) -> str:
        failed = f", {self.failed:,} failed" if self.failed else ""
        return f"{self.left:,} of {self.total:,} left, {self.proved:,} proved{failed}"

    def go_on(self) -> bool:
        if self.status.enabled:
            # Runs that were already done take no time, and would spoil the estimate.
            seconds = time.monotonic() - self.started
            self.status.show(seconds, self.progress(), self.finished, self.total - self.skipped)
        return not self.interrupted
