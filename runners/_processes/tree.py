"""Finding, measuring and ending the processes below one. Any of them may vanish at any time."""

import contextlib
import fcntl
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, Any

import psutil

if TYPE_CHECKING:
    import subprocess

_PR_SET_PDEATHSIG = 1
_PR_SET_CHILD_SUBREAPER = 36
_PARENT_POLL_SECONDS = 0.1


def descendants(process: psutil.Process) -> list[psutil.Process]:
    try:
        return process.children(recursive=True)
    except psutil.Error:
        return []


def resident_memory(processes: Iterable[psutil.Process]) -> int:
    total = 0
    for process in processes:
        with contextlib.suppress(psutil.Error):
            total += process.memory_info().rss
    return total


def send_signal(processes: Iterable[psutil.Process], number: int) -> None:
    for process in processes:
        with contextlib.suppress(psutil.Error):
            process.send_signal(number)


def end_own_descendants() -> None:
    """Kills and reaps them. It repeats, since one may start another meanwhile."""
    for _ in range(100):
        if not (left := descendants(psutil.Process())):
            return
        send_signal(left, signal.SIGKILL)
        psutil.wait_procs(left, timeout=0.02)


def _control(option: int, value: int) -> None:
    if sys.platform == "linux":
        import ctypes

        ctypes.CDLL(None).prctl(option, value, 0, 0, 0)


def adopt_orphans() -> None:
    """Makes orphans below this process its children, so that none escapes (Linux only)."""
    _control(_PR_SET_CHILD_SUBREAPER, 1)


@contextlib.contextmanager
def tied_child(command: list[str], **streams: Any) -> Iterator["subprocess.Popen[bytes]"]:
    """A program that dies with this process, even if nothing can clean up (Linux only).

    It holds one end of a pipe, which has the kernel kill it once the other end closes. That needs
    no code between fork and exec, where any other thread's lock could be held for ever.
    """
    import subprocess

    reader, writer = os.pipe()
    with open(reader, "rb"), open(writer, "wb"):
        child = subprocess.Popen(command, pass_fds=[reader], **streams)
        if sys.platform == "linux":
            with contextlib.suppress(OSError):
                fcntl.fcntl(reader, fcntl.F_SETOWN, child.pid)
                fcntl.fcntl(reader, fcntl.F_SETSIG, signal.SIGKILL)
                fcntl.fcntl(reader, fcntl.F_SETFL, os.O_ASYNC)
        try:
            yield child
        finally:
            for pipe in filter(None, (child.stdout, child.stderr)):
                pipe.close()


def is_stopped(process: psutil.Process) -> bool:
    try:
        return process.status() == psutil.STATUS_STOPPED
    except psutil.Error:
        return False


def _pause_while_stopped(parent: int) -> None:
    """Stops this process and all below it, if `parent` is stopped, as by Ctrl-Z. The parent must
    continue this process; its death does so too.
    """
    with contextlib.suppress(psutil.Error):
        if is_stopped(psutil.Process(parent)):
            _control(_PR_SET_PDEATHSIG, signal.SIGCONT)
            send_signal(below := descendants(psutil.Process()), signal.SIGSTOP)
            if os.getppid() == parent:
                signal.raise_signal(signal.SIGSTOP)
            send_signal(below, signal.SIGCONT)


def exit_with_parent(
    parent: int, clean_up: Callable[[], None] | None = None, pauses: bool = False
) -> None:
    """From now on, ends this process soon after `parent` ends, however that happens."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(_PARENT_POLL_SECONDS)
            if pauses:
                _pause_while_stopped(parent)
        try:
            if clean_up:
                clean_up()
        finally:
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def describe_exit(code: int) -> str:
    if code >= 0:
        return f"exited with code {code}"
    return f"was ended by signal {-code} ({signal.strsignal(-code)})"
