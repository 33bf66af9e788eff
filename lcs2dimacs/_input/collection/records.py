"""Reads on past a bad record, in the formats whose records can be read one by one."""

import contextlib
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from lcs2dimacs._basics.errors import InputError
from lcs2dimacs._basics.text import printable
from lcs2dimacs._input.collection.batch import OnWarning
from lcs2dimacs._input.formats import read_records
from lcs2dimacs._input.record import Record
from lcs2dimacs._input.selection import require_read
from lcs2dimacs._input.source import Source

# Where the records of a format begin, if each can be read without the others.
_AFTER_END = r"(?<=\n//\n)"
_STARTS = {
    **dict.fromkeys(("fasta", "arcs", "dot-bracket", "pir", "grimm", "unimog"), r"^(?=>)"),
    **dict.fromkeys(("uniprot", "stockholm", "genbank", "embl"), _AFTER_END),
    "fastq": r"^(?=@.*\n.*\n\+)",
}
_JOIN_THEIR_GENES = ("genbank", "embl")  # over the records of one genome
_NAMELESS = ("chars", "words", "benchmark")
_BLANK_TITLE = re.compile(r"^>[ \t]*$", re.MULTILINE)


def readable_records(
    source: Source, input_format: str, numbers: Iterator[int], warn: OnWarning
) -> Iterator[Record]:
    """Each takes one of the `numbers`, which is its name if it has none."""
    source.request = replace(source.request, input_format=input_format)
    is_joined = source.request.genes and input_format in _JOIN_THEIR_GENES
    pattern = None if is_joined else _STARTS.get(input_format)
    outcomes: Iterator[Record | str]
    if pattern and (starts := re.compile(pattern, re.MULTILINE)).search(source.text):
        outcomes = chain.from_iterable(_salvaged(part, starts) for part in _parts(source, starts))
    else:
        outcomes = _records(source)
    number = 0
    try:
        for outcome, number in zip(outcomes, numbers, strict=False):
            if isinstance(outcome, str):
                warn(f"record {number:,} {outcome}")
            else:
                yield outcome if outcome.name else outcome._replace(name=str(number))
    except InputError as error:
        if not number:
            raise
        warn(f"the rest of a file, after record {number:,}, was passed over: {error}")
    for warning in source.warnings.values():
        warn(warning)


def _records(source: Source) -> Iterator[Record]:
    """The names that a reader makes up are left empty, since it counts only within its part."""
    may_lack_names = source.request.input_format in _NAMELESS or _BLANK_TITLE.search(source.text)
    for number, record in enumerate(read_records(source)[1], 1):
        require_read(source.name, record)
        yield record._replace(name="") if may_lack_names and record.name == f"s{number}" else record


def _salvaged(part: Source, starts: re.Pattern[str]) -> list[Record | str]:
    """Returns the records, with a message in place of each bad one. Only a failure reads singly."""
    with contextlib.suppress(InputError):
        return list(_records(part))
    outcomes: list[Record | str] = []
    line = part.first_line
    for text in starts.split(part.text):
        try:
            outcomes += (
                list(_records(replace(part, text=text, first_line=line))) if text.strip() else []
            )
        except InputError as error:
            title = printable(text.strip().partition("\n")[0], 40)
            outcomes.append(f"({title}) was passed over: {error}")
        line += text.count("\n")
    return outcomes


def _parts(source: Source, starts: re.Pattern[str]) -> Iterator[Source]:
    """The parts end where records do, and share the notes and warnings of the whole."""
    line, begun = 1, list[str]()
    for piece in source.pieces():
        end = max((found.start() for found in starts.finditer(piece)), default=0)
        if end and (text := "".join([*begun, piece[:end]])).strip():
            yield replace(source, text=text, rest=None, first_line=line)
            line, begun, piece = line + text.count("\n"), [], piece[end:]
        begun.append(piece)
    if (text := "".join(begun)).strip():
        yield replace(source, text=text, rest=None, first_line=line)
