"""Saves the steps of a run as it goes, resumes from them, and makes its certificate of them."""

import contextlib
import errno
import fcntl
import os
import tempfile
import time
import zlib
from collections.abc import Iterator
from typing import BinaryIO

from lcs2dimacs import _core
from lcs2dimacs._basics.errors import InputError, InvalidSolutionError, TooLargeError
from lcs2dimacs._basics.files import PathName, is_stream, replacing, require_writable
from lcs2dimacs._model.check import checked_positions
from lcs2dimacs._model.features import PROOF, require_features
from lcs2dimacs._model.frozen import FrozenInstance
from lcs2dimacs._model.options import NATIVE
from lcs2dimacs._proofs.frames import FrameFile, Kind, first_bytes, gzip_member
from lcs2dimacs._proofs.heading import heading_line, heading_of, mismatch, parse_heading
from lcs2dimacs._proofs.proof_index import ProofIndex
from lcs2dimacs._proofs.verify import match_count, require_rule

_SECONDS_BETWEEN_WRITES = 0.1  # what a kill may cost
_SECONDS_BETWEEN_SYNCS = 30  # what a power cut may
_BYTES_PER_MEMBER = 1 << 20


class UnsavedError(Exception):
    """A write failed in the course of a run, whose result still stands."""


@contextlib.contextmanager
def saving_steps(
    instance: FrozenInstance, solver: str, certificate: PathName | None, checkpoint: PathName | None
) -> Iterator["CheckpointWriter"]:
    """Refuses at once what would fail later."""
    paths = [path for path in (certificate, checkpoint) if path is not None]
    what = "checkpoint" if certificate is None else "certificate"
    require_features(PROOF, ["--solver"] * (solver != NATIVE), solver=solver)
    require_rule(instance, what)
    for path in paths:
        if is_stream(path):
            raise InputError(f"cannot write {path}: a certificate or checkpoint needs a plain file")
        require_writable(path, instance.provenance.files)
    if len(set(map(os.path.realpath, paths))) < len(paths):
        raise InputError("the certificate and the checkpoint need a file each")
    if certificate is not None:
        _require_checkable(instance)
    name, start = os.fspath(paths[-1]), first_bytes(heading_line(heading_of(instance)))
    with contextlib.ExitStack() as stack:
        try:
            file = stack.enter_context(
                _nameless(start, name) if checkpoint is None else _locked(start, name)
            )
            frames = FrameFile(file.fileno(), name)
            writer = CheckpointWriter(
                instance, frames, certificate, is_checkpoint=checkpoint is not None
            )
        except OSError as error:
            raise InputError(f"cannot use {name}: {error.strerror}") from None
        yield writer


def _require_checkable(instance: FrozenInstance) -> None:
    if (matches := match_count(instance)) > _core.most_checked_matches:
        raise TooLargeError(
            f"a certificate starts from all {matches:,} matches of the instance, and the checker "
            f"holds {_core.most_checked_matches:,} at most"
        )


@contextlib.contextmanager
def _nameless(start: bytes, beside: str) -> Iterator[BinaryIO]:
    """Nothing is left of it however the run ends. TMPDIR may be small, or lie in memory."""
    with tempfile.TemporaryFile(dir=os.path.dirname(os.path.realpath(beside))) as file:
        file.write(start)
        file.flush()
        yield file


@contextlib.contextmanager
def _locked(start: bytes, name: str) -> Iterator[BinaryIO]:
    if not os.path.exists(name):
        with replacing(name, may_pack=False) as file:
            file.write(start)
    with open(name, "r+b") as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:  # some clusters' file systems have no locks
            if error.errno in (errno.EAGAIN, errno.EACCES):
                raise InputError(f"{name}: another run is using this checkpoint") from None
        try:
            yield file
        finally:
            # Closing would leave the lock with any process that was forked meanwhile.
            with contextlib.suppress(OSError):
                fcntl.flock(file, fcntl.LOCK_UN)


class CheckpointWriter:
    """`resume`, `is_due` and `save` are for the worker, and the others for its parent."""

    def __init__(
        self,
        instance: FrozenInstance,
        file: FrameFile,
        certificate: PathName | None,
        is_checkpoint: bool,
    ) -> None:
        saved = parse_heading(file.heading(), file.name, "checkpoint")
        self.instance = instance.as_fingerprinted(saved["instance_sha256"])
        self._heading = heading_of(self.instance)
        self._file = file
        self._certificate = certificate
        self._is_checkpoint = is_checkpoint
        if other := mismatch(saved, self._heading["instance_sha256"]):
            raise InputError(f"{file.name}: the checkpoint {other}; name another file")
        self._index = ProofIndex(file)
        self._journal: _core.Journal | None = None
        self._written_at = self._synced_at = time.monotonic()

    def known(self) -> tuple[list[list[int]], int]:
        """The saved solution and bound, which a run has even if it ends before it has resumed."""
        with self._reading():
            checked_positions(self.instance, positions := self._index.solution())
        if len(positions) > (bound := self._bound()):
            raise self._file.damaged("its solution is longer than its bound")
        return positions, bound

    def _bound(self) -> int:
        return min(self._index.bound(), *map(len, self.instance.sequences))

    def resume(self, shared: _core.SharedState) -> _core.Journal:
        """Puts what earlier runs have found on a fresh shared state."""
        journal = _core.Journal(self._index.last_number)
        first_bound = shared.bound
        with self._reading():
            for frame in self._index.frames_to_go_on_from():
                journal.recall(frame.kind, frame.log, frame.number, frame.value, frame.unpacked())
            journal.restore(shared)
            checked_positions(self.instance, shared.best())
        with self._writing():
            self._file.drop_torn_end()
            if first_bound < self._index.bound():
                self._file.append([(Kind.BOUND, 0, 0, first_bound, b"")])
        self._journal = journal
        return journal

    def is_due(self) -> bool:
        waited = time.monotonic() - self._written_at >= _SECONDS_BETWEEN_WRITES
        return self._journal is not None and (waited or self._journal.is_filling)

    def save(self, shared: _core.SharedState) -> None:
        """Raises UnsavedError once. After it nothing is saved, since it would follow a hole."""
        journal, self._journal = self._journal, None
        if not journal:
            return
        with self._writing():
            self._file.append(journal.take(shared))
            self._written_at = time.monotonic()
            if self._is_checkpoint and self._written_at - self._synced_at >= _SECONDS_BETWEEN_SYNCS:
                self._file.make_certain()
                self._synced_at = self._written_at
        self._journal = journal

    def conclude(self, failed: bool) -> int | None:
        """Returns the bound of the certificate, if it has written one."""
        with self._writing():
            self._index.catch_up()
            if self._is_checkpoint:
                self._file.drop_torn_end()
                self._file.make_certain()
        if self._certificate is None or failed:
            return None
        bound = self._bound()
        try:
            with replacing(self._certificate, may_pack=False) as file:
                file.writelines(self._members(bound))
        except InputError as error:
            raise UnsavedError(str(error)) from None
        return bound

    def _members(self, bound: int) -> Iterator[bytes]:
        loose = bytearray(heading_line({**self._heading, "bound": bound}))
        for piece in self._index.steps():
            packed = b""
            if isinstance(piece, bytes):
                loose += piece
            elif piece.packed:
                packed = piece.content
            else:
                loose += piece.content
            if loose and (packed or len(loose) >= _BYTES_PER_MEMBER):
                yield gzip_member(bytes(loose))
                loose.clear()
            yield packed
        yield gzip_member(bytes(loose))

    @contextlib.contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except (_core.CorruptCheckpoint, InvalidSolutionError, zlib.error):
            raise self._file.damaged("its steps or its solution make no sense") from None

    @contextlib.contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            kept = "; it holds the work so far, to go on from" if self._is_checkpoint else ""
            raise UnsavedError(f"cannot write {self._file.name}: {error.strerror}{kept}") from None
