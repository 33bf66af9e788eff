"""The file of a checkpoint: entries in frames with checksums, which are only ever appended.

Its start says how much of it has reached the disk for certain. A bad frame before that point is
damage; one after it is a write that a kill or a full disk cut short, and the file ends there.
"""

import enum
import os
import struct
import zlib
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from lcs2dimacs._basics.errors import InputError

MAGIC = b"lcs2dimacs checkpoint\n"
_SIZE = struct.Struct("<Q")
_HEAD = struct.Struct("<B?IIqI")  # kind, packed, log, number, value, bytes of content
_CHECKSUM_BYTES = 4
_START = len(MAGIC) + _SIZE.size + _CHECKSUM_BYTES
_GZIP = 16 + zlib.MAX_WBITS
_LEAST_PACKED_BYTES = 1024
_MOST_UNPACKED_BYTES = 1024**3


class Kind(enum.IntEnum):
    HEADING = 0
    ROOT = 1
    STEPS = 2
    BOUND = 3
    SOLUTION = 4
    SCHEDULE = 5
    PART = 6
    DIVISION = 7
    TURN = 8


Entry = tuple[int, int, int, int, bytes]  # kind, log, number, value, content


class Frame(NamedTuple):
    kind: int
    packed: bool  # then the content is a gzip member, which a certificate takes as it is
    log: int
    number: int
    value: int
    content: bytes

    @property
    def size(self) -> int:
        return _HEAD.size + len(self.content) + _CHECKSUM_BYTES

    def unpacked(self) -> bytes:
        if not self.packed:
            return self.content
        return zlib.decompressobj(_GZIP).decompress(self.content, _MOST_UNPACKED_BYTES)


def gzip_member(content: bytes) -> bytes:
    # Multipliers do not repeat, so a search for more than runs would only cost time.
    packer = zlib.compressobj(1, zlib.DEFLATED, _GZIP, strategy=zlib.Z_RLE)
    return packer.compress(content) + packer.flush()


def _sealed(content: bytes) -> bytes:
    return content + zlib.crc32(content).to_bytes(_CHECKSUM_BYTES, "little")


def _is_sealed(content: bytes) -> bool:
    checksum = int.from_bytes(content[-_CHECKSUM_BYTES:], "little")
    return zlib.crc32(memoryview(content)[:-_CHECKSUM_BYTES]) == checksum


def _framed(entry: Entry) -> bytes:
    kind, log, number, value, content = entry
    if packed := len(content) >= _LEAST_PACKED_BYTES:
        content = gzip_member(content)
    return _sealed(_HEAD.pack(kind, packed, log, number, value, len(content)) + content)


def first_bytes(heading: bytes) -> bytes:
    """A whole file with no work in it."""
    frame = _framed((Kind.HEADING, 0, 0, 0, heading))
    return MAGIC + _sealed(_SIZE.pack(_START + len(frame))) + frame


class FrameFile:
    """It never moves the descriptor's offset, so that a forked process can use it too."""

    def __init__(self, descriptor: int, name: str) -> None:
        self.name = name
        self._descriptor = descriptor
        self._read_to = self._end = _START  # of the good frames
        start = os.pread(descriptor, _START, 0)
        if not start.startswith(MAGIC):
            raise InputError(f"{name}: not a checkpoint{'' if start else ': it is empty'}")
        if len(start) < _START or not _is_sealed(start[len(MAGIC) :]):
            raise self.damaged("its start is cut off or altered")
        (self._certain,) = _SIZE.unpack_from(start, len(MAGIC))

    def damaged(self, how: str) -> InputError:
        return InputError(f"{self.name}: the checkpoint is damaged: {how}")

    def at(self, offset: int) -> Frame:
        if frame := self._read(offset):
            return frame
        raise self.damaged(f"it is cut off or altered after byte {offset:,}")

    def heading(self) -> bytes:
        return self.at(_START).unpacked()

    def new_frames(self) -> Iterator[tuple[int, Frame]]:
        """Yields the frames not given before, with their offsets. Call it before any write."""
        while frame := (self.at if self._read_to < self._certain else self._read)(self._read_to):
            yield self._read_to, frame
            self._read_to += frame.size
        self._end = self._read_to

    def old_frames(self) -> Iterator[Frame]:
        offset = _START
        while offset < self._end:
            yield (frame := self.at(offset))
            offset += frame.size

    def drop_torn_end(self) -> None:
        os.ftruncate(self._descriptor, self._end)

    def append(self, entries: Iterable[Entry]) -> None:
        rest = memoryview(b"".join(map(_framed, entries)))
        end = self._end + len(rest)
        while rest:
            rest = rest[os.pwrite(self._descriptor, rest, end - len(rest)) :]
        self._end = end

    def make_certain(self) -> None:
        os.fsync(self._descriptor)
        os.pwrite(self._descriptor, _sealed(_SIZE.pack(self._end)), len(MAGIC))

    def _read(self, offset: int) -> Frame | None:
        head = os.pread(self._descriptor, _HEAD.size, offset)
        if len(head) < _HEAD.size:
            return None
        kind, packed, log, number, value, length = _HEAD.unpack(head)
        size = _HEAD.size + length + _CHECKSUM_BYTES
        if offset + size > os.fstat(self._descriptor).st_size:
            return None
        if not _is_sealed(whole := os.pread(self._descriptor, size, offset)):
            return None
        return Frame(kind, packed, log, number, value, whole[_HEAD.size : -_CHECKSUM_BYTES])
