"""Finding, measuring and ending the processes below one. Any of them may vanish at any time."""

import contextlib
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterable

import psutil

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


def adopt_orphans() -> Callable[[], object] | None:
    """Makes orphans below this process its children, so that none escapes (Linux only).

    Returns what a child should call to die with this process, even if nothing can clean up.
    """
    if sys.platform != "linux":
        return None
    import ctypes

    control = ctypes.CDLL(None).prctl
    control(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
    return lambda: control(_PR_SET_PDEATHSIG, int(signal.SIGKILL), 0, 0, 0)


def exit_with_parent(parent: int, clean_up: Callable[[], None] | None = None) -> None:
    """From now on, ends this process soon after `parent` ends, however that happens."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(_PARENT_POLL_SECONDS)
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
