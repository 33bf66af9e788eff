"""The forked process in which a run happens, and how it sends its events."""

import contextlib
import gc
import os
import pickle
import shutil
import signal
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NoReturn

from lcs2dimacs._basics.resources import own_memory, own_peak_memory
from lcs2dimacs._basics.warning_filters import filtering
from runners._processes import tree
from runners._run.events import Event

Send = Callable[[Event], None]

STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)
LENGTH_BYTES = 8  # before each message


@dataclass(frozen=True)
class Greeting:
    """The worker's first message. Only it can tell what it inherits: a fork does not show the
    pages of its parent's mapped files."""

    resident_memory: int


@dataclass(frozen=True)
class Farewell:
    """The worker's last message: it has left nothing running."""

    peak_memory: int


@contextlib.contextmanager
def stop_signals_blocked() -> Iterator[None]:
    """Around a fork, so that a signal waits until the child has handlers of its own."""
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, STOP_SIGNALS)
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def fork_worker(job: Callable[[Send, str], None], folder: str, reader: int, writer: int) -> int:
    parent = os.getpid()
    with stop_signals_blocked():
        # The worker runs our code alone, which takes none of the other threads' locks.
        with filtering("ignore", "This process .* is multi-threaded", __name__):
            process_id = os.fork()
        if process_id == 0:
            os.close(reader)
            _work(job, folder, writer, parent)
        return process_id


def _work(job: Callable[[Send, str], None], folder: str, writer: int, parent: int) -> NoReturn:
    def send(message: Event | Greeting | Farewell) -> None:
        payload = pickle.dumps(message)
        rest = memoryview(len(payload).to_bytes(LENGTH_BYTES) + payload)
        with signals_deferred():  # half a message would garble all later ones
            while rest:
                rest = rest[os.write(writer, rest) :]

    def clean_up() -> None:
        if folder:
            tree.end_own_descendants()
            shutil.rmtree(folder, ignore_errors=True)

    code = 1
    try:
        inherited = own_memory()
        gc.freeze()  # collecting the inherited objects would copy every page of them
        os.setsid()  # a terminal's Ctrl-C goes to the supervisor alone
        signal.set_wakeup_fd(-1)
        # Limits are enforced only while the supervisor runs.
        tree.exit_with_parent(parent, clean_up, pauses=True)
        for number in STOP_SIGNALS:
            signal.signal(number, signal.default_int_handler)
        send(Greeting(inherited))
        with contextlib.suppress(KeyboardInterrupt):
            signal.pthread_sigmask(signal.SIG_UNBLOCK, STOP_SIGNALS)
            job(send, folder)
        for number in STOP_SIGNALS:
            signal.signal(number, signal.SIG_IGN)
        clean_up()
        send(Farewell(own_peak_memory()))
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
    previous = [signal.signal(number, lambda *_: caught.append(1)) for number in STOP_SIGNALS]
    try:
        yield caught
    finally:
        for number, handler in zip(STOP_SIGNALS, previous, strict=True):
            signal.signal(number, handler)
    if caught:
        signal.raise_signal(signal.SIGINT)
