"""Plain text, compared by characters, by words or by lines."""

import unicodedata
from collections.abc import Sequence

from lcs2dimacs._input.record import Record
from lcs2dimacs._input.source import Source


def _lines(source: Source, comments: tuple[str, ...]) -> list[str]:
    # Some systems save an accented letter as two characters.
    return [unicodedata.normalize("NFC", line) for _, line in source.lines(comments)]


def _records(source: Source, sequences: Sequence[str | tuple[str, ...]]) -> list[Record]:
    return [
        Record(source.stem if len(sequences) == 1 else f"s{number}", letters, "text")
        for number, letters in enumerate(sequences, 1)
    ]


def read_characters(source: Source) -> list[Record]:
    """Each line is a sequence of characters."""
    return _records(source, _lines(source, ("#",)))


def read_words(source: Source) -> list[Record]:
    """Each line is a sequence of words."""
    return _records(source, [tuple(line.split()) for line in _lines(source, ("#",))])


def read_lines(source: Source) -> list[Record]:
    """The whole file is one sequence of lines, as for a diff, so comments count too."""
    return _records(source, [tuple(_lines(source, ()))])
