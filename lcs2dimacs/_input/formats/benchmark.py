"""The format of the published benchmark sets.

First the number of strings and the size of the alphabet; then each string's length and either
its integer letters or the string itself. The alphabet's size is often wrong, and is ignored.
"""

import re
from itertools import islice, takewhile

from lcs2dimacs._basics.errors import InputError
from lcs2dimacs._basics.text import printable
from lcs2dimacs._input.record import Record
from lcs2dimacs._input.source import Source

_COUNTS = re.compile(r"[0-9]{1,9}[ \t]+[0-9]{1,9}")
_INTEGERS = re.compile(r"[0-9 \t+-]+")
_LENGTH_AND_STRING = re.compile(r"([0-9]{1,9})(?:[ \t]+([^ \t]+))?")
REMEDY = "If this is no benchmark file, name its format with --input-format"
MOST_TITLE_LINES = 5

_Lines = list[tuple[int, str]]


def _data_lines(source: Source, limit: int | None = None) -> _Lines:
    lines = list(islice(source.lines(), limit))
    for index, (_, line) in enumerate(lines[: MOST_TITLE_LINES + 1]):
        if line.startswith(">"):
            break
        if _INTEGERS.fullmatch(line):
            return lines[index:]
    return []


def fits(source: Source) -> bool:
    head = _data_lines(source, MOST_TITLE_LINES + 2)
    if not head:
        return False
    if _COUNTS.fullmatch(head[0][1]):
        return int(head[0][1].split()[0]) >= 2
    # Any white space may part the numbers, so other layouts count if the lengths all work out.
    try:
        return len(read(Source(source.name, source.text))) >= 2
    except InputError:
        return False


def read(source: Source) -> list[Record]:
    lines = _data_lines(source)
    if not lines:
        source.fail(1, "expected the number of strings and the size of the alphabet")
    for number, line in takewhile(lambda above: above[0] < lines[0][0], source.lines()):
        source.pass_over(number, line)
    if _holds_strings(lines):
        return _read_strings(source, lines)
    return _read_integers(source, lines)


def _holds_strings(lines: _Lines) -> bool:
    """A string may be of digits, as in '4 0110'; it then has its declared length."""
    rows = [_LENGTH_AND_STRING.fullmatch(line) for _, line in lines[1:]]
    if not _COUNTS.fullmatch(lines[0][1]) or not rows or not rows[0]:
        return False
    if all(row and int(row[1]) == len(row[2] or "") for row in rows):
        return any(row and row[2] and (len(row[2]) > 1 or not row[2].isdigit()) for row in rows)
    return bool(rows[0][2] and (len(rows[0][2]) > 9 or not _INTEGERS.fullmatch(rows[0][2])))


def string_after_length(source: Source, number: int, line: str) -> str:
    row = _LENGTH_AND_STRING.fullmatch(line)
    if not row:
        source.fail(number, f"expected a length and a string. {REMEDY}")
    letters = row[2] or ""
    if int(row[1]) != len(letters):
        source.fail(number, f"the string has {len(letters)} letters, but {row[1]} are declared")
    return letters


def _read_strings(source: Source, lines: _Lines) -> list[Record]:
    count = int(lines[0][1].split()[0])
    records = [
        Record(f"s{index}", string_after_length(source, *line), "text")
        for index, line in enumerate(lines[1:], 1)
    ]
    if len(records) != count:
        source.fail(lines[-1][0], f"there are {len(records)} strings, but {count} are declared")
    return records


def _read_integers(source: Source, lines: _Lines) -> list[Record]:
    words: list[str] = []
    line_of: list[int] = []
    for number, line in lines:
        row = line.split()
        if not "".join(row).isdigit() or not line.isascii():
            for word in row:
                if not re.fullmatch(r"[+-]?[0-9]+", word):
                    source.fail(number, f"{printable(word, 30)!r} is not an integer. {REMEDY}")
        words += row
        line_of += [number] * len(row)

    def count_at(index: int, meaning: str) -> int:
        if index >= len(words):
            source.fail(line_of[-1], f"the file ends before {meaning}; is it cut off? {REMEDY}")
        if not words[index].isdigit() or len(words[index]) > 9:
            source.fail(line_of[index], f"{printable(words[index], 30)} cannot be {meaning}")
        return int(words[index])

    records = []
    index = 2
    for string in range(1, count_at(0, "the number of strings") + 1):
        length = count_at(index, f"the length of string {string}")
        letters = tuple(words[index + 1 : index + 1 + length])
        if len(letters) < length:
            source.fail(
                line_of[index],
                f"string {string} is declared to have {length} letters, but only {len(letters)} "
                f"follow; is the file cut off, or a length wrong? {REMEDY}",
            )
        records.append(Record(f"s{string}", letters, "genes"))
        index += 1 + length
    if index < len(words):
        source.fail(line_of[index], f"numbers are left over; is a declared length wrong? {REMEDY}")
    return records
