"""The formats of the published sets with constraints, by Djukanović, Kartelj and others.

contain-benchmark   `|S|=m Sigma=s |P|=p k=k`, then m strings and k patterns, each after its length
avoid-benchmark     `m s 0 k`, then the same
gap-benchmark       m, then for each string a line of its letters and a line of their limits

The size of the alphabet, s, and the length of the patterns, p, are often wrong, and are ignored.
"""

import re
from collections.abc import Sequence

from lcs2dimacs._basics.text import printable
from lcs2dimacs._input.formats.benchmark import MOST_TITLE_LINES, REMEDY, string_after_length
from lcs2dimacs._input.record import Record
from lcs2dimacs._input.shapes import INTEGER
from lcs2dimacs._input.source import Line, Source

_LEAST_DIGITS = 5  # of a string; fewer are taken for a number, such as a gene
_COUNT = "([0-9]{1,9})"
_CONTAIN_HEADER = rf"(?i)\|S\|\s*=\s*{_COUNT}\W.*\bk\s*=\s*{_COUNT}\W*"
_AVOID_HEADER = rf"{_COUNT}\s+[0-9]+\s+{_COUNT}\s+{_COUNT}"


def format_of(head: Sequence[str]) -> str | None:
    """A damaged file fits too, so that it fails and is not read as something else."""
    for index, line in enumerate(head[: MOST_TITLE_LINES + 1]):
        if line.startswith(">"):
            break
        if re.match(r"\|[Ss]\|\s*=", line):
            return "contain-benchmark"
        if not line[0].isdigit():
            continue
        # A spreadsheet may have parted the cells by commas.
        header, first, second = (
            row.replace(",", " ").replace(";", " ").strip()
            for row in [*head[index : index + 3], "", ""][:3]
        )
        if re.fullmatch(_AVOID_HEADER, header) and _is_string_after_length(first):
            return "avoid-benchmark"
        if re.fullmatch(_COUNT, header) and _are_letters_and_limits(first, second):
            return "gap-benchmark"
        break
    return None


def _is_string_after_length(line: str) -> bool:
    row = re.fullmatch(rf"{_COUNT}\s+(\S+)", line)
    if row and INTEGER.fullmatch(row[2]):
        return int(row[1]) == len(row[2]) >= _LEAST_DIGITS
    return bool(row)


def _are_letters_and_limits(letters: str, limits: str) -> bool:
    if not re.fullmatch(r"\S+", letters) or not re.match(r"-?[0-9]+(\s+-?[0-9]|$)", limits):
        return False
    if INTEGER.fullmatch(letters):
        return len(letters) == len(limits.split()) >= _LEAST_DIGITS
    return len(limits.split()) > 1 or len(letters) == 1


def _below_header(source: Source, header: str, expected: str) -> tuple[int, list[int], list[Line]]:
    """The header's line and its numbers, and the lines after it."""
    lines = list(source.lines())
    for index, (number, line) in enumerate(lines[: MOST_TITLE_LINES + 1]):
        if found := re.fullmatch(header, line):
            for above in lines[:index]:
                source.pass_over(*above)
            return number, list(map(int, found.groups())), lines[index + 1 :]
    source.fail(lines[0][0] if lines else 1, f"expected {expected}. {REMEDY}")


def _read_with_patterns(
    source: Source, header: int, counts: tuple[int, int], lines: list[Line], patterns: list[str]
) -> list[Record]:
    strings = [string_after_length(source, *line) for line in lines]
    count, pattern_count = counts
    if len(strings) != count + pattern_count:
        source.fail(
            lines[-1][0] if lines else header,
            f"{count} strings and {pattern_count} patterns are declared, but there are "
            f"{len(strings)} together; is the file cut off, or a count wrong?",
        )
    for (number, _), pattern in zip(lines[count:], strings[count:], strict=True):
        if not pattern:
            source.fail(number, "this pattern is empty")
        patterns.append(pattern)
    return [
        Record(f"s{number}", string, "text") for number, string in enumerate(strings[:count], 1)
    ]


def read_contain(source: Source) -> list[Record]:
    expected = "a line like '|S|=2 Sigma=4 |P|=5 k=1'"
    header, (count, patterns), lines = _below_header(source, _CONTAIN_HEADER, expected)
    return _read_with_patterns(source, header, (count, patterns), lines, source.contain)


def read_avoid(source: Source) -> list[Record]:
    expected = "the numbers of strings and of letters, 0, and the number of patterns"
    header, (count, zero, patterns), lines = _below_header(source, _AVOID_HEADER, expected)
    if zero:
        source.fail(header, f"the third number is {zero}; only files that have 0 there are known")
    return _read_with_patterns(source, header, (count, patterns), lines, source.avoid)


def read_gaps(source: Source) -> list[Record]:
    header, (count,), lines = _below_header(source, _COUNT, "the number of strings")
    records: list[Record] = []
    for (above, letters), (number, line) in zip(lines[::2], lines[1::2], strict=False):
        if len(letters.split()) > 1:
            source.fail(above, f"expected a string without blanks. {REMEDY}")
        limits = line.split()
        if odd := [word for word in limits if not re.fullmatch(_COUNT, word)]:
            source.fail(number, f"{printable(odd[0], 30)!r} is no limit on a gap. {REMEDY}")
        if len(limits) != len(letters):
            source.fail(number, f"there are {len(limits)} limits for {len(letters)} letters")
        records.append(
            Record(f"s{len(records) + 1}", letters, "text", gaps=tuple(map(int, limits)))
        )
    if len(lines) != 2 * count:
        source.fail(
            lines[-1][0] if lines else header,
            f"{count} strings take {2 * count} lines, but there are {len(lines)}; "
            "is the file cut off, or the count wrong?",
        )
    return records
