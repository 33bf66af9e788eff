"""The memory and the cores that a run may use."""

import contextlib
import functools
import os
import resource
import sys
import time
from pathlib import Path

from lcs2dimacs._basics.text import parse_size

_MOST_DEFAULT_MEMORY = 16 * 1024**3


def available_memory() -> int:
    """Measured once a second at most, since that takes longer than solving a small pair."""
    return _available_memory_in(int(time.monotonic()))


@functools.lru_cache(maxsize=1)
def _available_memory_in(second: int) -> int:
    import psutil

    available = psutil.virtual_memory().available
    # In a container the machine's free memory says little.
    for name in ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"):
        try:
            return min(available, int(Path(name).read_text()))
        except (OSError, ValueError):
            continue
    return available


def memory_limit_in_bytes(limit: str | int | None, runs_at_once: int = 1) -> int:
    if limit is not None:
        return parse_size(limit)
    return min(_MOST_DEFAULT_MEMORY, available_memory() * 4 // 5 // runs_at_once)


def core_count() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def own_memory() -> int:
    import psutil

    return int(psutil.Process().memory_info().rss)


def own_peak_memory() -> int:
    # After an exec, Linux's rusage still holds the old program's peak, and this file does not.
    with contextlib.suppress(OSError, IndexError), open("/proc/self/status", "rb", 0) as status:
        return int(status.read().split(b"VmHWM:")[1].split()[0]) * 1024
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak if sys.platform == "darwin" else peak * 1024
