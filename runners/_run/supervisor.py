"""Watches and ends the processes of a run.

Every phase of a run happens in one forked worker, and an outside solver is the worker's child.
So one loop enforces wall time and resident memory on all of it, and a crash costs no more than
what the worker had not yet reported.
"""

import contextlib
import os
import pickle
import select
import shutil
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import psutil

from lcs2dimacs import InputError
from lcs2dimacs._basics.terminal import not_ignored
from runners._processes import tree
from runners._processes.stopping import stop_signals
from runners._run.events import Ended, Event, Refused
from runners._run.worker import LENGTH_BYTES, STOP_SIGNALS, Farewell, Greeting, Send, fork_worker

_SAMPLE_SECONDS = 0.025
# After the first signal: when the solver gets the other one, when it is killed, and when the
# worker is. Memory cannot wait as long.
_GRACE_SECONDS = (0.6, 0.9, 1.2)
_MEMORY_GRACE_SECONDS = (0.0, 0.0, 0.2)
# A fork starts with all its parent's pages. Past an interpreter's worth they are the caller's
# own data, and do not count against the run.
_MOST_INHERITED_BYTES = 64 * 1024**2


@dataclass
class WorkerEnd:
    limit: str | None = None  # the stop reason, if the supervisor stopped the run
    peak_memory: int = 0
    exit_code: int = 0
    cpu_seconds: float | None = None  # of the worker, and of all that it has waited for

    def beside(self, reported: Ended | Refused | None) -> Ended:
        """Says how the run ended, given what the worker reported. Raises the error of a refusal."""
        if isinstance(reported, Refused):
            raise reported.error
        if reported and reported.stop_reason == "error":
            return reported
        if self.limit == "interrupted":
            return Ended("interrupted")
        if reported and reported.stop_reason == "finished":
            return reported
        if self.limit:
            return Ended(self.limit)
        if not reported and self.exit_code == 0:  # someone signalled the worker itself
            return Ended("interrupted")
        return reported or Ended("error", f"the worker {tree.describe_exit(self.exit_code)}")


class Supervisor:
    def __init__(
        self,
        deadline: float,
        memory_limit: int,
        on_event: Callable[[Event], None],
        on_sample: Callable[[int], None],
    ) -> None:
        self._deadline = deadline
        self._memory_limit = memory_limit
        self._on_event = on_event
        self._on_sample = on_sample
        self._outcome = WorkerEnd()
        self._stop_wanted: str | None = None
        self._insist_at = self._kill_solver_at = self._kill_worker_at = float("inf")
        self._second_signals: dict[psutil.Process, int] = {}
        self._caught: set[int] = set()
        self._received = bytearray()
        self._said_farewell = False
        self._inherited: int | None = None  # until the worker has said
        self._has_descendants = False
        self._below: list[psutil.Process] = []

    def stop(self, reason: str) -> None:
        self._stop_wanted = self._stop_wanted or reason

    def run(self, job: Callable[[Send, str], None], starts_programs: bool) -> WorkerEnd:
        """Runs job(send, folder) in a worker. One that starts programs gets a temporary folder."""
        self._has_descendants = starts_programs
        with self._catching_signals(), contextlib.ExitStack() as cleanup:
            folder = ""
            if starts_programs:
                import tempfile

                try:
                    folder = tempfile.mkdtemp(prefix="lcs2dimacs-")
                except OSError as error:
                    raise InputError(
                        f"cannot use {error.filename or 'TMPDIR'}: {error.strerror}"
                    ) from None
                cleanup.callback(shutil.rmtree, folder, ignore_errors=True)
            reader, writer = os.pipe()
            cleanup.callback(os.close, reader)
            try:
                worker = psutil.Process(fork_worker(job, folder, reader, writer))
            finally:
                os.close(writer)
            try:
                self._watch(worker, reader)
            finally:
                self._finish(worker)
        return self._outcome

    @contextlib.contextmanager
    def _catching_signals(self) -> Iterator[None]:
        in_main_thread = threading.current_thread() is threading.main_thread()

        def note(number: int, _: object) -> None:
            self._caught.add(number)
            self.stop("interrupted")

        numbers = not_ignored(STOP_SIGNALS) if in_main_thread else []
        # Our commands end at a hang-up as at Ctrl-C. To a library's caller it may mean anything.
        if in_main_thread and signal.getsignal(signal.SIGHUP) is signal.default_int_handler:
            numbers.append(signal.SIGHUP)
        previous = {number: signal.signal(number, note) for number in numbers}
        try:
            yield
        finally:
            for number, handler in previous.items():
                signal.signal(number, signal.SIG_DFL if handler is None else handler)
            # A pool ends its workers by SIGTERM, and then waits for them without end.
            if signal.SIGTERM in self._caught and _is_child_of_multiprocessing():
                signal.raise_signal(signal.SIGTERM)

    def _watch(self, worker: psutil.Process, reader: int) -> None:
        pipe = select.poll()
        pipe.register(reader, select.POLLIN)
        next_sample = time.monotonic() + _SAMPLE_SECONDS
        while not self._said_farewell:
            if pipe.poll(max(0.0, next_sample - time.monotonic()) * 1000):
                if not self._receive(reader):
                    return
            elif _has_ended(worker) and not pipe.poll(0):
                return  # some other process holds the pipe open
            if (now := time.monotonic()) >= next_sample and not self._said_farewell:
                if tree.is_stopped(worker):  # it has paused while we did
                    tree.send_signal([worker], signal.SIGCONT)
                self._sample(worker)
                self._enforce(worker, now)
                # Listing processes is slow on a busy machine; it gets a tenth of a core at most.
                next_sample = now + max(_SAMPLE_SECONDS, min(0.2, 10 * (time.monotonic() - now)))

    def _receive(self, reader: int) -> bool:
        received = self._received
        received += (piece := os.read(reader, 1 << 16))
        while len(received) >= (end := LENGTH_BYTES + int.from_bytes(received[:LENGTH_BYTES])):
            message = pickle.loads(received[LENGTH_BYTES:end])
            del received[:end]
            if isinstance(message, Greeting):
                self._inherited = max(0, message.resident_memory - _MOST_INHERITED_BYTES)
            elif isinstance(message, Farewell):
                self._said_farewell = True
                self._note_memory(message.peak_memory, 0)
            else:
                self._on_event(message)
        return bool(piece)

    def _note_memory(self, of_worker: int, of_programs: int) -> int:
        uninherited = 0 if self._inherited is None else max(0, of_worker - self._inherited)
        memory = uninherited + of_programs
        self._outcome.peak_memory = max(self._outcome.peak_memory, memory)
        return memory

    def _sample(self, worker: psutil.Process) -> None:
        if self._has_descendants:  # listing processes would cost a search some of its core
            self._below = tree.descendants(worker)
        # Between fork and exec a child shows all of the worker's pages as its own.
        started = [process for process in self._below if not _is_copy_of(process, worker)]
        memory = self._note_memory(tree.resident_memory([worker]), tree.resident_memory(started))
        if memory > self._memory_limit:
            self.stop("memory_limit")
        self._on_sample(memory)

    def _enforce(self, worker: psutil.Process, now: float) -> None:
        if now >= self._deadline:
            self.stop("time_limit")
        if self._stop_wanted and not self._outcome.limit:
            self._outcome.limit = self._stop_wanted
            over_memory = self._stop_wanted == "memory_limit"
            graces = _MEMORY_GRACE_SECONDS if over_memory else _GRACE_SECONDS
            self._insist_at, self._kill_solver_at, self._kill_worker_at = (
                now + grace for grace in graces
            )
            tree.send_signal([worker], signal.SIGINT)
            self._below = tree.descendants(worker)  # one may have started since the last sample
            for process in self._below:
                first, self._second_signals[process] = stop_signals(process)
                tree.send_signal([process], first)
        while now >= self._insist_at and self._second_signals:
            process, second = self._second_signals.popitem()
            tree.send_signal([process], second)
        if now >= self._kill_solver_at:
            tree.send_signal(self._below, signal.SIGKILL)
        if now >= self._kill_worker_at:
            tree.send_signal([worker], signal.SIGKILL)

    def _finish(self, worker: psutil.Process) -> None:
        if not self._said_farewell:
            below = [*self._below, *tree.descendants(worker)]
            tree.send_signal([worker, *below], signal.SIGKILL)
            # The worker is not reaped yet, so its number cannot belong to another group.
            with contextlib.suppress(OSError):
                os.killpg(worker.pid, signal.SIGKILL)
        with contextlib.suppress(ChildProcessError):
            _, status, usage = os.wait4(worker.pid, 0)
            self._outcome.exit_code = os.waitstatus_to_exitcode(status)
            self._outcome.cpu_seconds = usage.ru_utime + usage.ru_stime
        if self._stop_wanted == "interrupted":
            self._outcome.limit = "interrupted"


def _is_child_of_multiprocessing() -> bool:
    module = sys.modules.get("multiprocessing")  # importing it would slow every start
    return module is not None and module.parent_process() is not None


def _has_ended(process: psutil.Process) -> bool:
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.Error:
        return True


def _is_copy_of(process: psutil.Process, worker: psutil.Process) -> bool:
    try:
        return process.ppid() == worker.pid and process.cmdline() == worker.cmdline()
    except psutil.Error:
        return False
