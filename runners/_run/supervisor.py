"""Starts, watches and ends the processes of a run.

Every phase of a run happens in one forked worker, and an outside solver is the worker's child.
So one loop enforces wall time and resident memory on all of it, and a crash costs no more than
what the worker had not yet reported.
"""

import contextlib
import gc
import os
import pickle
import select
import shutil
import signal
import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NoReturn

import psutil

from lcs2dimacs._for_runners import filtering, own_peak_memory
from runners._processes import tree
from runners._run.events import Event

Send = Callable[[Event], None]

_SAMPLE_SECONDS = 0.025
# After SIGINT: when the solver is killed, and when the worker. Memory cannot wait as long.
_GRACE_SECONDS = (0.6, 1.0)
_MEMORY_GRACE_SECONDS = (0.0, 0.2)
# A fork starts with all its parent's pages. Past an interpreter's worth they are the caller's
# own data, and do not count against the run.
_MOST_INHERITED_BYTES = 64 * 1024**2
_STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)
_LENGTH_BYTES = 8


@dataclass
class WorkerEnd:
    limit: str | None = None  # the stop reason, if the supervisor stopped the run
    peak_memory: int = 0
    exit_code: int = 0


@dataclass(frozen=True)
class _Farewell:
    """The worker's last message: it has left nothing running."""

    peak_memory: int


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
        self._kill_solver_at = self._kill_worker_at = float("inf")
        self._received = bytearray()
        self._said_farewell = False
        self._inherited = max(0, psutil.Process().memory_info().rss - _MOST_INHERITED_BYTES)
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

                folder = tempfile.mkdtemp(prefix="lcs2dimacs-")
                cleanup.callback(shutil.rmtree, folder, ignore_errors=True)
            reader, writer = os.pipe()
            cleanup.callback(os.close, reader)
            try:
                worker = psutil.Process(_fork_worker(job, folder, reader, writer))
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
        previous = {
            number: signal.signal(number, lambda *_: self.stop("interrupted"))
            for number in (_STOP_SIGNALS if in_main_thread else ())
        }
        try:
            yield
        finally:
            for number, handler in previous.items():
                signal.signal(number, signal.SIG_DFL if handler is None else handler)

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
                self._sample(worker)
                self._enforce(worker, now)
                # Listing processes is slow on a busy machine; it gets a tenth of a core at most.
                next_sample = now + max(_SAMPLE_SECONDS, min(0.2, 10 * (time.monotonic() - now)))

    def _receive(self, reader: int) -> bool:
        received = self._received
        received += (piece := os.read(reader, 1 << 16))
        while len(received) >= (end := _LENGTH_BYTES + int.from_bytes(received[:_LENGTH_BYTES])):
            message = pickle.loads(received[_LENGTH_BYTES:end])
            del received[:end]
            if isinstance(message, _Farewell):
                self._said_farewell = True
                self._note_memory(message.peak_memory)
            else:
                self._on_event(message)
        return bool(piece)

    def _note_memory(self, resident: int) -> int:
        memory = max(0, resident - self._inherited)
        self._outcome.peak_memory = max(self._outcome.peak_memory, memory)
        return memory

    def _sample(self, worker: psutil.Process) -> None:
        if self._has_descendants:  # listing processes would cost a search some of its core
            self._below = tree.descendants(worker)
        # Between fork and exec a child shows all of the worker's pages as its own.
        started = [process for process in self._below if not _is_copy_of(process, worker)]
        memory = self._note_memory(tree.resident_memory([worker, *started]))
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
            self._kill_solver_at, self._kill_worker_at = (now + grace for grace in graces)
            tree.send_signal([worker, *self._below], signal.SIGINT)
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
            self._outcome.exit_code = os.waitstatus_to_exitcode(os.waitpid(worker.pid, 0)[1])
        if self._stop_wanted == "interrupted":
            self._outcome.limit = "interrupted"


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


def _fork_worker(job: Callable[[Send, str], None], folder: str, reader: int, writer: int) -> int:
    parent = os.getpid()
    # Blocked, a signal waits until the worker has handlers of its own.
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, _STOP_SIGNALS)
    try:
        # The worker runs our code alone, which takes none of the other threads' locks.
        with filtering("ignore", "This process .* is multi-threaded", __name__):
            process_id = os.fork()
        if process_id == 0:
            os.close(reader)
            _work(job, folder, writer, parent)
        return process_id
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def _work(job: Callable[[Send, str], None], folder: str, writer: int, parent: int) -> NoReturn:
    def send(message: Event | _Farewell) -> None:
        payload = pickle.dumps(message)
        rest = memoryview(len(payload).to_bytes(_LENGTH_BYTES) + payload)
        with signals_deferred():  # half a message would garble all later ones
            while rest:
                rest = rest[os.write(writer, rest) :]

    def clean_up() -> None:
        if folder:
            tree.end_own_descendants()
            shutil.rmtree(folder, ignore_errors=True)

    code = 1
    try:
        gc.disable()  # a collection would copy every inherited page, and a job makes few cycles
        os.setsid()  # a terminal's Ctrl-C goes to the supervisor alone
        signal.set_wakeup_fd(-1)
        tree.exit_with_parent(parent, clean_up)
        for number in _STOP_SIGNALS:
            signal.signal(number, signal.default_int_handler)
        with contextlib.suppress(KeyboardInterrupt):
            signal.pthread_sigmask(signal.SIG_UNBLOCK, _STOP_SIGNALS)
            job(send, folder)
        for number in _STOP_SIGNALS:
            signal.signal(number, signal.SIG_IGN)
        clean_up()
        send(_Farewell(own_peak_memory()))
        code = 0
    finally:
        try:
            if code:
                clean_up()
        finally:
            os._exit(code)


@contextlib.contextmanager
def signals_deferred() -> Iterator[list[int]]:
    """In the worker: notes stop signals in the list, and interrupts only after the block."""
    caught: list[int] = []
    previous = [signal.signal(number, lambda *_: caught.append(1)) for number in _STOP_SIGNALS]
    try:
        yield caught
    finally:
        for number, handler in zip(_STOP_SIGNALS, previous, strict=True):
            signal.signal(number, handler)
    if caught:
        signal.raise_signal(signal.SIGINT)
