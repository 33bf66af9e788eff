"""The experiment log: JSON Lines, one finished run to a line."""

import contextlib
import errno
import fcntl
import json
import os
import time
from collections.abc import Iterator
from types import TracebackType
from typing import BinaryIO, Self

import numpy as np

from lcs2dimacs import InputError
from lcs2dimacs._input.saved import RECORD_FORMAT_VERSION, require_saved
from lcs2dimacs._results.record import json_pieces
from runners._bench.trial import Line

_KEYS = {"key": str, "instance": str, "group": str, "solver": str, "setup": dict}
_LINE_START = b'{"format_version"'
_SECONDS_BETWEEN_SYNCS = 1.0
_KEY_TYPE = "S32"


def _scan(file: BinaryIO, path: str) -> Iterator[tuple[Line, int]]:
    """Each record, and where it ends. A last line that a kill cut short is passed over."""
    end = 0
    for number, text in enumerate(file, 1):
        end += len(text)
        if not text.strip():
            continue
        where = f"{path}, line {number}"
        try:
            content = json.loads(text)
        except (ValueError, RecursionError):
            looks_ours = number > 1 or _LINE_START.startswith(text[: len(_LINE_START)])
            if looks_ours and not text.endswith(b"\n"):
                return
            raise InputError(
                f"{where}: not a line of an experiment log; mend or remove it"
            ) from None
        yield (
            require_saved(
                content, where, "line of an experiment log", RECORD_FORMAT_VERSION, _KEYS
            ),
            end,
        )


def read_log(path: str) -> Iterator[Line]:
    try:
        with open(path, "rb") as file:
            yield from (line for line, _ in _scan(file, path))
    except OSError as error:
        raise InputError(f"{path}: cannot read it: {error.strerror}") from None


class Log:
    """Open for appending, and locked against a second writer."""

    def __init__(self, path: str) -> None:
        self._path = path
        self._synced_at = time.monotonic()
        self.failed_keys: set[str] = set()  # of earlier commands
        try:
            self._descriptor = os.open(path, os.O_RDWR | os.O_CREAT | os.O_APPEND, 0o666)
        except OSError as error:
            raise InputError(f"cannot write {path}: {error.strerror}") from None
        try:
            self._lock()
            self._done = self._recover()
        except BaseException:
            os.close(self._descriptor)
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, _: TracebackType | None
    ) -> None:
        with contextlib.suppress(OSError):
            os.fsync(self._descriptor)
        os.close(self._descriptor)

    def held_before(self, key: str) -> bool:
        """Whether an earlier command finished this run."""
        index = int(np.searchsorted(self._done, key.encode()))
        return index < len(self._done) and self._done[index] == key.encode()

    def append(self, line: Line) -> None:
        size = os.fstat(self._descriptor).st_size
        try:
            with open(self._descriptor, "w", closefd=False) as file:
                file.writelines(json_pieces(line))
                file.write("\n")
        except BaseException as error:
            with contextlib.suppress(OSError):
                os.ftruncate(self._descriptor, size)
            if not isinstance(error, OSError):
                raise
            raise InputError(
                f"cannot write {self._path}: {error.strerror}. The finished runs are kept; make "
                "room, and the same command resumes"
            ) from None
        if time.monotonic() > self._synced_at + _SECONDS_BETWEEN_SYNCS:
            with contextlib.suppress(OSError):  # not every kind of file can be synced
                os.fsync(self._descriptor)
            self._synced_at = time.monotonic()

    def _lock(self) -> None:
        # Unlike flock, this lock is not inherited by workers, so it ends with this process.
        try:
            fcntl.lockf(self._descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:  # some clusters' file systems have no locks
            if error.errno in (errno.EACCES, errno.EAGAIN):
                raise InputError(
                    f"cannot lock {self._path}: another lcs-bench is writing to it; wait, or use "
                    "another file"
                ) from None

    def _recover(self) -> np.ndarray:
        """The keys of the finished runs, sorted and packed: 32 bytes a run."""
        keys, end = bytearray(), 0
        if size := os.fstat(self._descriptor).st_size:
            with open(self._descriptor, "rb", closefd=False) as file:
                for line, end in _scan(file, self._path):  # noqa: B007
                    keys += line["key"].encode()[:32].ljust(32)
                    if line.get("stop_reason") == "error":
                        self.failed_keys.add(line["key"])
            if end < size:
                os.ftruncate(self._descriptor, end)
            if end and os.pread(self._descriptor, 1, end - 1) != b"\n":
                os.write(self._descriptor, b"\n")
        done = np.frombuffer(keys, dtype=_KEY_TYPE)
        done.sort()
        return done
