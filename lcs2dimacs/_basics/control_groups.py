"""The limits that Linux's control groups set on this process, as in a SLURM job or a container.

Both versions of them are read, from the process's own group up to the root: any of those may
hold the limit. `root` is where the file system begins.
"""

import math
import re
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

_MEMORY_FILES = ("memory.max", "memory.high", "memory.limit_in_bytes")
# File caches count as use too, but give way. Shared memory is listed among them, and does not.
_HELD = re.compile(r"^(?:anon|shmem|total_rss|total_shmem) ([0-9]+)$", re.MULTILINE)
_LEAST_SHARE = 10  # of a limit that is nearly used up, one part in so many is still tried


def memory_left(root: Path) -> int | None:
    left = []
    for folder in _folders(root, "memory"):
        if limits := [limit for name in _MEMORY_FILES for limit in _numbers(folder / name)]:
            held = sum(map(int, _HELD.findall(_text(folder / "memory.stat"))))
            left.append(max(min(limits) - held, min(limits) // _LEAST_SHARE))
    return min(left, default=None)


def core_quota(root: Path) -> int | None:
    """Rounded up, so that none of it goes unused."""
    quotas = []
    for folder in _folders(root, "cpu"):
        times = _numbers(folder / "cpu.max") or [
            *_numbers(folder / "cpu.cfs_quota_us"),
            *_numbers(folder / "cpu.cfs_period_us"),
        ]
        if len(times) == 2 and all(times):
            quotas.append(math.ceil(times[0] / times[1]))
    return min(quotas, default=None)


def _folders(root: Path, controller: str) -> Iterator[Path]:
    """Some may not exist: a container can have its own group mounted as the root."""
    mounts = root / "sys/fs/cgroup"
    yield from (mounts, mounts / controller)
    for line in _text(root / "proc/self/cgroup").splitlines():
        controllers, _, group = line.partition(":")[2].partition(":")
        if controllers and controller not in controllers.split(","):
            continue
        parts = PurePosixPath(group).parts[1:]
        if ".." not in parts:  # such a group lies outside what is mounted
            mount = mounts / controller if controllers else mounts
            yield from (mount.joinpath(*parts[:depth]) for depth in range(1, len(parts) + 1))


def _numbers(path: Path) -> list[int]:
    """'max' and -1, which stand for no limit, are left out."""
    return [int(word) for word in _text(path).split() if word.isdecimal()]


def _text(path: Path) -> str:
    try:
        return path.read_text(errors="replace")
    except OSError:
        return ""
