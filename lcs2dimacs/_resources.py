"""The memory and the cores that a run may use."""

import os
from pathlib import Path

from lcs2dimacs._errors import InputError
from lcs2dimacs._text import parse_size

DEFAULT_SECONDS = 60.0
_MOST_DEFAULT_MEMORY = 16 * 1024**3


def available_memory() -> int:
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


def require_sound_limits(seconds: float, threads: int, seed: int, lower_bound: int | None) -> None:
    if not 0 < seconds < float("inf"):
        raise InputError(f"the time limit must be a positive number of seconds, not {seconds}")
    if not 1 <= threads <= 1024:
        raise InputError(f"the number of threads must be from 1 to 1024, not {threads}")
    if not 0 <= seed <= 2_000_000_000:
        raise InputError(f"the seed must be from 0 to 2000000000, not {seed}")
    if lower_bound is not None and lower_bound < 0:
        raise InputError(f"the lower bound must not be negative, but is {lower_bound}")
