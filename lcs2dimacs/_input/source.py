"""The text of one input, as numbered lines, and what its reader has to say about it."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import chain
from pathlib import PurePath
from typing import NoReturn

from lcs2dimacs._basics.errors import InputError, TooLargeError
from lcs2dimacs._basics.text import printable, show_size
from lcs2dimacs._input.shapes import COMPRESSED, looks_like_data

MOST_BYTES = 32 * 1024**2  # that are held at once
PIECE_SIZE = 256 * 1024
_MOST_NOTES, _MOST_WARNINGS = 12, 5
_BLANKS = " \t\f\v"
_COMPRESSED = re.compile(f"{COMPRESSED}$")

Line = tuple[int, str]  # with its number


@dataclass(frozen=True)
class Request:
    """What the caller wants of a file. Readers of large collections build no more than that."""

    input_format: str | None = None
    wants: Callable[[int, str], bool] = lambda index, name: True
    genes: bool = False  # where a file holds both a molecule and its genes
    company: bool = False  # there are other inputs
    choosing: bool = False  # records are being selected or listed


@dataclass
class Source:
    name: str
    text: str  # of a large file, only the beginning
    rest: Iterator[str] | None = None  # of a large file; it can be read once
    request: Request = field(default_factory=Request)
    notes: dict[str, None] = field(default_factory=dict)
    warnings: dict[str, str] = field(default_factory=dict)  # by their cause
    contain: list[str] = field(default_factory=list)  # the patterns that it holds
    avoid: list[str] = field(default_factory=list)
    first_line: int = 1  # in its file, if it is only a part of one

    @property
    def stem(self) -> str:
        return PurePath(_COMPRESSED.sub("", self.name)).stem

    @property
    def extension(self) -> str:
        return PurePath(_COMPRESSED.sub("", self.name)).suffix.lower()

    def pieces(self) -> Iterator[str]:
        """The text in turn. A piece ends with a line, unless that line is very long."""
        start = 0
        while start < len(self.text):
            end = self.text.find("\n", start + PIECE_SIZE) + 1 or len(self.text)
            yield self.text[start:end]
            start = end
        yield from self.rest or ()

    def all_lines(self) -> Iterator[Line]:
        return enumerate(chain.from_iterable(self._batches_of_lines()), 1)

    def lines(self, comments: tuple[str, ...] = ("#",)) -> Iterator[Line]:
        """The stripped lines, less blank lines and comments."""
        for number, whole in self.all_lines():
            line = whole.strip(_BLANKS)
            if line and not line.startswith(comments) and not line.isspace():
                yield number, line

    def _batches_of_lines(self) -> Iterator[list[str]]:
        begun = ""
        for piece in self.pieces():
            *lines, begun = (begun + piece).split("\n")
            yield lines
            if self.rest and len(begun) > MOST_BYTES:
                raise TooLargeError(f"{self.name}: a line is longer than {show_size(MOST_BYTES)}")
        yield [begun] if begun else []

    def _place(self, line: int) -> str:
        return f"{self.name}, line {self.first_line - 1 + line}"

    def fail(self, line: int, cause: str) -> NoReturn:
        raise InputError(f"{self._place(line)}: {cause}")

    def note(self, remark: str) -> None:
        """A note says what is certain, but changes what is compared. The summary shows it."""
        if len(self.notes) < _MOST_NOTES:
            self.notes[remark] = None

    def warn(self, cause: str, line: int | None = None) -> None:
        """A warning says what may have been misread."""
        if len(self.warnings) < _MOST_WARNINGS:
            where = self._place(line) if line else self.name
            self.warnings.setdefault(cause, f"{where}: {cause}")

    def assume(self, assumption: str, input_format: str) -> None:
        """An assumption is a warning until the user names the format, and then a note."""
        if self.request.input_format:
            self.note(assumption)
        else:
            self.warn(f"{assumption}; --input-format {input_format} accepts that")

    def pass_over(self, number: int, line: str) -> None:
        """Every line that a reader takes for a title or a remark comes here."""
        if looks_like_data(line):
            shown = printable(line, 40)
            self.warn(
                f"{shown!r} looks like data, but belongs to no record and was left out; "
                "if it is a remark, start it with '#'",
                number,
            )
