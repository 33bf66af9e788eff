"""Picks the records to compare while the files go by, and keeps no others."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from lcs2dimacs._basics.errors import InputError, TooLargeError
from lcs2dimacs._basics.text import printable, show_size
from lcs2dimacs._input.record import Record
from lcs2dimacs._input.source import MOST_BYTES
from lcs2dimacs._model.collection import MOST_LETTERS
from lcs2dimacs._model.provenance import ReadingReport

_MOST_NAMES_LISTED = 12
_MOST_RECORDS = 2_000_000


@dataclass
class Selection:
    records: list[Record]
    reports: list[ReadingReport]  # of every input
    # The same records, each with its input, by their numbers over all inputs.
    numbered: dict[int, tuple[Record, int]] = field(default_factory=dict)
    listing: str = ""  # of the first records that there were to choose from
    offered: int = 0  # how many there were


class Selector:
    def __init__(self, choices: Sequence[str]) -> None:
        self._choices = choices
        self._names = set(choices)
        self._numbers = {_number_in(choice) for choice in choices}
        self._kept: dict[int, tuple[Record, int]] = {}  # by number, each with its input
        self._named: dict[str, dict[int, Record]] = {}  # those with a chosen name, by number
        self._first_names: list[str] = []
        self._alone: list[int] = []  # the numbers of records that have a file to themselves
        self._before = self._inputs = self._letters = 0

    def wants(self, index: int, name: str) -> bool:
        """About a record of the file that is being read."""
        if not self._choices or name in self._names or self._before + index + 1 in self._numbers:
            return True
        return index == 0 and len(self._choices) == 1  # it may be alone in its file

    def take(self, where: str, records: Iterable[Record]) -> None:
        """The records of one file."""
        index = -1
        for index, record in enumerate(records):
            if len(self._first_names) < _MOST_NAMES_LISTED:
                self._first_names.append(record.name)
            if self.wants(index, record.name):
                self._kept[self._before + index + 1] = (record, self._inputs)
                if record.name in self._names:
                    self._named.setdefault(record.name, {})[self._before + index + 1] = record
                self._require_room(where, record)
        self._alone += [self._before + 1] * (index == 0)
        self._before += index + 1
        self._inputs += 1

    def selection(self, reports: list[ReadingReport]) -> Selection:
        where = ", ".join(dict.fromkeys(report.input for report in reports))
        numbers = [self._find(choice, where) for choice in self._choices] or list(self._kept)
        # One record chosen from a collection is compared with the files that hold only one.
        if len(self._choices) == 1:
            numbers = sorted({*numbers, *self._alone})
        records = [self._kept[number][0] for number in numbers]
        numbered = {number: self._kept[number] for number in numbers}
        for record in records:
            require_read(where, record)
        return Selection(records, reports, numbered, self._listing(), self._before)

    def _require_room(self, where: str, record: Record) -> None:
        if not self._choices:
            require_read(where, record)
        self._letters += len(record.letters)
        if self._letters > MOST_BYTES or len(self._kept) > _MOST_RECORDS:
            raise TooLargeError(
                f"{where}: the records pass the limit of {show_size(MOST_BYTES)} or "
                f"{_MOST_RECORDS:,} sequences; choose fewer with --select, by the names or "
                "numbers that 'lcs2dimacs --list' shows"
            )

    def _find(self, choice: str, where: str) -> int:
        named = self._named.get(choice, {})
        if len({(record.letters, record.arcs, record.unread) for record in named.values()}) == 1:
            return min(named)
        if (number := _number_in(choice)) in self._kept:
            return number
        cause = f"{len(named)} records are named" if named else "no record has the name or number"
        raise InputError(f"{where}: {cause} {choice!r}. Choose from: {self._listing()}")

    def _listing(self) -> str:
        shown = enumerate(self._first_names, 1)
        listing = ", ".join(f"{number} {printable(name, 50)}" for number, name in shown)
        if self._before > _MOST_NAMES_LISTED:
            listing += f", ... ('lcs2dimacs --list' shows all {self._before})"
        return listing


def _number_in(choice: str) -> int:
    return int(choice) if choice.isdecimal() and len(choice) < 10 else 0


def require_read(where: str, record: Record) -> None:
    if record.unread:
        raise TooLargeError(
            f"{where}: {printable(record.name, 50)} has {record.unread:,} letters; the limit is "
            f"{MOST_LETTERS:,}. Choose other records with --select"
        )
