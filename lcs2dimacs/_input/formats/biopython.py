"""Runs Biopython's parsers on a source. Its readers import Biopython only once they are called."""

import io
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Any, TypeVar

from lcs2dimacs._basics.errors import InputError
from lcs2dimacs._basics.text import printable
from lcs2dimacs._basics.warning_filters import filtering
from lcs2dimacs._input.source import Line, Source

_Item = TypeVar("_Item")

# Biopython only warns of these, though letters are missing. Its other warnings concern the layout
# of headers and features.
_SIGNS_OF_LOSS = ".*(Premature end|Expected sequence length|Invalid indentation)"
_LENGTHS = "Expected sequence length ([0-9]+), found ([0-9]+)"
_ITS_MODULES = r"Bio\b"
_LINES_EXAMINED = 40
_MOST_READS_PAST_END = 100


def lines_from(source: Source, start: re.Pattern[str]) -> Iterator[Line]:
    """Starts at the first line that fits `start`, since the parsers allow no title."""
    sample = [line.strip() for line in source.text.split("\n", _LINES_EXAMINED)[:_LINES_EXAMINED]]
    # Blank lines mean something in these formats, but not one after every line.
    spaced = len(sample) > 3 and not (any(sample[::2]) and any(sample[1::2]))
    lines = source.all_lines()
    for number, line in lines:
        if start.match(line.rstrip()):
            yield number, line.rstrip()
            rest = islice(lines, 1, None, 2) if spaced else lines
            yield from ((number, line.rstrip()) for number, line in rest)
        elif not line.startswith("#"):
            source.pass_over(number, line)


class Feed(io.TextIOBase):
    """Lines as a file, which knows how far a parser has come."""

    def __init__(self, source: Source, title: str, lines: Iterable[Line]) -> None:
        self._source, self._title, self._lines = source, title, iter(lines)
        self._reads_past_end = 0
        self.number = 1

    def readline(self, size: int = -1) -> str:  # type: ignore[override]
        if (line := next(self._lines, None)) is None:
            # Some parsers would wait for ever for a line that a broken file lacks.
            self._reads_past_end += 1
            if self._reads_past_end > _MOST_READS_PAST_END:
                raise EOFError("it ends too soon")
            return ""
        self.number = line[0]
        return line[1] + "\n"

    def read(self, size: int | None = -1) -> str:
        return "" if size == 0 else "".join(iter(self.readline, ""))

    def parsed(self, parse: Callable[[Any], Iterable[_Item]]) -> Iterator[_Item]:
        """What `parse` yields. Its many kinds of error all become InputError."""
        try:
            yield from parse(self)
        except (InputError, MemoryError):
            raise
        except Warning as loss:
            cause, lengths = printable(loss, 200), re.search(_LENGTHS, str(loss))
            if lengths and int(lengths[2]) > int(lengths[1]):
                self._source.fail(
                    self.number, f"{cause} The sequence is longer than its header says"
                )
            self._source.fail(self.number, f"{cause}; is it cut off?")
        except Exception as error:
            cause = printable(" ".join(str(error).split()), 200) or "its layout is broken"
            self._source.fail(self.number, f"not valid {self._title}: {cause}")

    def watched(self, parse: Callable[[Any], Iterable[_Item]]) -> Iterator[_Item]:
        """Some parsers report a mistake by a warning, so this runs them with warnings watched."""
        items = self.parsed(parse)
        while True:
            with (
                filtering("ignore", "", _ITS_MODULES),
                filtering("error", _SIGNS_OF_LOSS, _ITS_MODULES),
            ):
                item = next(items, None)
            if item is None:
                return
            yield item
