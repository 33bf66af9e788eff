"""The memory and the cores that a run may use."""

import contextlib
import functools
import os
import resource
import sys
import time
from pathlib import Path

from lcs2dimacs._basics import control_groups
from lcs2dimacs._basics.text import parse_size

_MOST_DEFAULT_MEMORY = 16 * 1024**3
_ROOT = Path("/")


def memory_limit_in_bytes(limit: str | int | None, runs_at_once: int = 1) -> int:
    if limit is not None:
        return parse_size(limit)
    share = _available_memory(_this_second()) * 4 // 5 // runs_at_once
    return min(_MOST_DEFAULT_MEMORY, share, _share_of_dask_worker() or share)


def core_count() -> int:
    has_affinity = hasattr(os, "sched_getaffinity")
    cores = len(os.sched_getaffinity(0)) if has_affinity else os.cpu_count() or 1
    return min(cores, _core_quota(_this_second()) or cores)


def _this_second() -> int:
    """Limits are read once a second at most, since that takes longer than solving a small pair."""
    return int(time.monotonic())


@functools.lru_cache(maxsize=1)
def _available_memory(second: int) -> int:
    import psutil

    available = psutil.virtual_memory().available
    return min(available, control_groups.memory_left(_ROOT) or available)


@functools.lru_cache(maxsize=1)
def _core_quota(second: int) -> int | None:
    return control_groups.core_quota(_ROOT)


def _share_of_dask_worker() -> int | None:
    """Each of its threads may have a run, and Dask does not watch the processes of those."""
    try:
        worker = sys.modules["distributed"].get_worker()
    except (KeyError, AttributeError, ValueError):  # this is no task of a worker
        return None
    return int(worker.memory_manager.memory_limit or 0) // int(worker.state.nthreads)


def own_memory() -> int:
    import psutil

    return int(psutil.Process().memory_info().rss)


def own_peak_memory() -> int:
    # After an exec, Linux's rusage still holds the old program's peak, and this file does not.
    with contextlib.suppress(OSError, IndexError), open("/proc/self/status", "rb", 0) as status:
        return int(status.read().split(b"VmHWM:")[1].split()[0]) * 1024
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak if sys.platform == "darwin" else peak * 1024


def recent_peak_memory() -> int:
    """Asking takes longer than a small run does, so this asks again only once the peak may move."""
    return _peak_memory_as_of(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss, _this_second())


@functools.lru_cache(maxsize=1)
def _peak_memory_as_of(peak_of_rusage: int, second: int) -> int:
    return own_peak_memory()
