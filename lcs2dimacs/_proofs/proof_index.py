"""Finds, among all that a search has saved, the best bound and the steps that prove it."""

import re
from array import array
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial

from lcs2dimacs._proofs.frames import Frame, FrameFile, Kind

_NO_BOUND = 2**31
_DEEPEST_PARTS = 200  # as in the checker

# Steps, as docs/certificate-format.md defines them, on region 0.
_FILTER_WITHOUT_MULTIPLIERS = bytes([1, 0, 1, 0])
_DONE = bytes([4, 0])
_PARTS = bytes([5, 0])
_END = bytes([0])

_NUMBER = re.compile(rb"[\x80-\xff]{0,7}[\x00-\x7f]")

_offsets = partial(array, "q")


@dataclass
class _Division:
    floor: int  # the best length when it was made; its parts hold only longer solutions
    parts: dict[int, int]  # for each one's log, the offset of its rows


@dataclass
class _ProofLog:
    """The work on the instance, or on a part of it."""

    depth: int = 0
    bound: int = _NO_BOUND
    proved_by: int = 0  # an attempt, or 0 if the root's filters suffice
    open_attempt: int = 0
    root: "array[int]" = field(default_factory=_offsets)
    divisions: list[_Division] = field(default_factory=list)


class ProofIndex:
    def __init__(self, file: FrameFile) -> None:
        self.last_number = 0
        self._file = file
        self._logs = {0: _ProofLog()}
        self._attempts: defaultdict[int, array[int]] = defaultdict(_offsets)
        self._new_parts: dict[int, int] = {}
        self._best = 0  # the offset of the whole instance's solution
        self.catch_up()

    def catch_up(self) -> None:
        for offset, frame in self._file.new_frames():
            self._enter(offset, frame)

    def _enter(self, offset: int, frame: Frame) -> None:
        log = self._logs.get(frame.log)
        if not log or log.depth > _DEEPEST_PARTS or not self._is_in_range(frame):
            raise self._file.damaged(f"the entry at byte {offset:,} makes no sense")
        self.last_number = max(self.last_number, frame.number)
        match frame.kind:
            case Kind.ROOT:
                log.root.append(offset)
            case Kind.STEPS:
                self._attempts[frame.number].append(offset)
                if frame.value:  # a target, which best-first searches lack
                    log.open_attempt = frame.number
            case Kind.BOUND:
                if frame.value < log.bound:
                    log.bound, log.proved_by = frame.value, frame.number
                if frame.number == log.open_attempt:
                    log.open_attempt = 0
            case Kind.SOLUTION if frame.log == 0:
                self._best = offset
            case Kind.PART:
                self._logs[frame.number] = _ProofLog(log.depth + 1, bound=frame.value)
                self._new_parts[frame.number] = offset
            case Kind.DIVISION:
                # Parts with lower numbers belong to a division that a kill cut short.
                parts = {
                    number: at for number, at in self._new_parts.items() if number > frame.number
                }
                log.divisions.append(_Division(frame.value, parts))
                self._new_parts = {}

    def _is_in_range(self, frame: Frame) -> bool:
        is_work = frame.kind in (Kind.SCHEDULE, Kind.TURN)
        return (
            frame.kind <= max(Kind)
            and frame.number < _NO_BOUND // 2
            and (is_work or 0 <= frame.value < _NO_BOUND // 2)
            and (frame.kind != Kind.PART or frame.number > self.last_number)
        )

    def frames_to_go_on_from(self) -> Iterator[Frame]:
        wanted = {log.open_attempt for log in self._logs.values()}
        for frame in self._file.old_frames():
            if frame.kind != Kind.HEADING and (frame.kind != Kind.STEPS or frame.number in wanted):
                yield frame

    def solution(self) -> list[list[int]]:
        """The solution has 1-based positions, and is not checked here."""
        content = self._file.at(self._best).unpacked() if self._best else b""
        places = [
            1 + sum((byte & 127) << 7 * at for at, byte in enumerate(number))
            for number in _NUMBER.findall(content)
        ]
        return [places[at : at + 2] for at in range(0, len(places), 2)]

    def bound(self, log_number: int = 0) -> int:
        log = self._logs[log_number]
        return min([log.bound, *map(self._sum, log.divisions)])

    def _sum(self, division: _Division) -> int:
        return max(division.floor, sum(map(self.bound, division.parts)))

    def steps(self, log_number: int = 0) -> Iterator[Frame | bytes]:
        """The proof of a log's bound."""
        log = self._logs[log_number]
        yield _FILTER_WITHOUT_MULTIPLIERS
        yield from map(self._file.at, log.root)
        division = min(log.divisions, key=self._sum, default=None)
        if division and self._sum(division) < log.bound:
            yield _PARTS + _number(len(division.parts))
            for part, rows in division.parts.items():
                yield _number(self.bound(part))
                yield self._file.at(rows)
                yield from self.steps(part)
        elif log.proved_by:
            yield from map(self._file.at, self._attempts[log.proved_by])
        else:
            yield _DONE
        yield _END


def _number(value: int) -> bytes:
    return bytes([value]) if value < 128 else bytes([value & 127 | 128]) + _number(value >> 7)
