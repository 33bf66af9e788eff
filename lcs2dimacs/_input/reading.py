"""From files to an instance: which records, which problem, and how letters compare."""

import os
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from lcs2dimacs._basics.errors import InputError, require_choice
from lcs2dimacs._basics.files import PathName
from lcs2dimacs._basics.text import printable
from lcs2dimacs._input.formats import READERS, read_records
from lcs2dimacs._input.formats.brackets import typed_arcs
from lcs2dimacs._input.source import Record, Source, load_source
from lcs2dimacs._model.instance import Instance, is_biopython_sequence
from lcs2dimacs._problems import PROBLEMS, default_problem
from lcs2dimacs._problems.base import Letter
from lcs2dimacs._problems.classical import Classical

_MOST_NAMES_LISTED = 12
_INTEGER = re.compile(r"-?[0-9]{1,18}")


@dataclass(frozen=True)
class Reading:
    """How inputs become an instance. Records and maps save it, for lcs-check to repeat."""

    problem: str | None = None
    select: tuple[str, ...] = ()
    input_format: str | None = None
    case_sensitive: bool = False
    signed: bool = False
    strings: tuple[str, ...] = ()
    structures: tuple[str, ...] = ()

    def require_known_names(self) -> None:
        """Fails at once, where each of many inputs would fail in turn."""
        if self.problem:
            require_choice("problem", self.problem, PROBLEMS)
        if self.input_format:
            require_choice("input format", self.input_format, READERS)

    def saved(self) -> dict[str, Any]:
        values = {key: value for key, value in vars(self).items() if value and key != "problem"}
        return {
            key: list(value) if isinstance(value, tuple) else value for key, value in values.items()
        }

    def records(self, sources: Iterable[Source]) -> list[list[Record]]:
        """The records of each file, then one list for each typed string."""
        files = [read_records(source, self.input_format) for source in sources]
        if self.structures and len(self.structures) != len(self.strings):
            raise InputError("give one --structure for each --string")
        files += [[self._typed(index)] for index in range(len(self.strings))]
        if not files:
            raise InputError("no input; give a file, - for standard input, or --string twice")
        return files

    def instance(self, files: list[list[Record]], inputs: Sequence[PathName]) -> Instance:
        names = tuple(os.fspath(path) for path in inputs)
        where = ", ".join(names) or "--string"
        available = [record for records in files for record in records]
        records = self.selected(files, where)
        problem = self.problem or _default_problem(records)
        require_choice("problem", problem, PROBLEMS)
        if len(records) < 2:
            raise InputError(
                f"{where}: {'one sequence is selected' if self.select else 'there is one sequence'}"
                ", and comparing takes two; give another file, --select or --string"
            )
        if len(records) > 2 and PROBLEMS[problem].takes_two_only:
            raise InputError(
                f"{where}: there are {len(records)} records and {problem} takes two. Choose with "
                f"--select, by name or number: {_listing(available)}"
            )
        instance = self._joined(records, problem, problem, where)
        instance._inputs = names
        instance._reading = self.saved()
        return instance

    def collection(self, paths: Sequence[PathName]) -> tuple[Instance, str]:
        """Any number of records as a classical instance, and the problem for a pair of them."""
        where = ", ".join(os.fspath(path) for path in paths)
        records = self.selected(self.records(map(load_source, paths)), where)
        problem = self.problem or _default_problem(records)
        require_choice("problem", problem, PROBLEMS)
        if len(records) < 2:
            raise InputError(f"{where}: there is one sequence, and comparing takes two")
        return self._joined(records, problem, Classical.name, where), problem

    def _joined(
        self, records: list[Record], spelled_for: str, problem: str, where: str
    ) -> Instance:
        if len({isinstance(record.letters, str) for record in records}) > 1:
            raise InputError(
                f"{where}: some records are characters and some are genes or words, so none "
                "would match; name the format with --input-format"
            )
        return Instance(
            [self._letters(record, spelled_for) for record in records],
            problem,
            arcs=[record.arcs or () for record in records],
            names=distinct_names([printable(record.name) for record in records]),
        )

    def load(self, paths: Sequence[PathName]) -> Instance:
        return self.instance(self.records(map(load_source, paths)), paths)

    def _typed(self, index: int) -> Record:
        name, text = f"string{index + 1}", self.strings[index]
        if self.structures:
            arcs = typed_arcs(f"--structure {index + 1}", self.structures[index], len(text))
            return Record(name, text, "molecule", arcs)
        if self.input_format in (None, "chars"):
            return Record(name, text, "text")
        return replace(read_records(Source(name, text), self.input_format)[0], name=name)

    def selected(self, files: list[list[Record]], where: str) -> list[Record]:
        available = [record for records in files for record in records]
        if not self.select:
            return available
        chosen = [_find(available, choice, where) for choice in self.select]
        if len(chosen) > 1:
            return chosen
        # One record chosen from a collection is compared with the files that hold only one.
        return [
            record
            for records in files
            for record in records
            if record is chosen[0] or len(records) == 1
        ]

    def _letters(self, record: Record, problem: str) -> Sequence[Letter]:
        letters = record.letters
        if isinstance(letters, str):
            if record.kind != "molecule" or self.case_sensitive:
                return letters
            # Only ASCII: some other letters change their length with their case.
            upper = letters.upper() if letters.isascii() else letters.translate(_ASCII_UPPER)
            return upper.replace("T", "U") if PROBLEMS[problem].uses_arcs else upper
        if record.kind != "genes" and not all(map(_INTEGER.fullmatch, letters)):
            return letters
        genes = {word: self._gene(word) for word in set(letters)}
        return [genes[word] for word in letters]

    def _gene(self, word: str) -> Letter:
        gene = word.removeprefix("+") if self.signed else word.lstrip("+-")
        return int(gene) if _INTEGER.fullmatch(gene) and gene != "-0" else gene


_ASCII_UPPER = {code: code - 32 for code in range(ord("a"), ord("z") + 1)}


def read(
    *paths: PathName,
    problem: str | None = None,
    select: Iterable[str | int] = (),
    input_format: str | None = None,
    case_sensitive: bool = False,
    signed: bool = False,
) -> Instance:
    """Reads an instance from one file or several, in any mix of the known formats.

    Parameters
    ----------
    problem
        By default ``lapcs`` for structures, ``rflcs`` for integers or genes, else ``lcs``.
    select
        The records to compare, by name or by 1-based number over all the files.
    input_format
        Overrides the format that the content suggests.
    case_sensitive
        Keep the letter case of molecules, and tell T from U in structures.
    signed
        Tell gene ``-5`` from ``5``.
    """
    chosen = tuple(map(str, select))
    return Reading(problem, chosen, input_format, case_sensitive, signed).load(paths)


def as_instance(given: Instance | PathName | Sequence[Any]) -> Instance:
    """The first argument of either `solve`: an instance, paths, or Biopython's sequences."""
    if isinstance(given, Instance):
        return given
    if isinstance(given, str | os.PathLike):
        return read(given)
    items = [given] if is_biopython_sequence(given) else list(given)
    if items and all(map(is_biopython_sequence, items)):
        return Instance(items)
    if not all(isinstance(item, str | os.PathLike) for item in items):
        raise InputError(
            "a list holds either paths, or Seq and SeqRecord objects; "
            "put other sequences in an Instance"
        )
    return read(*items)


def _default_problem(records: list[Record]) -> str:
    genes = all(
        record.kind == "genes"
        or (isinstance(record.letters, tuple) and all(map(_INTEGER.fullmatch, record.letters)))
        for record in records
    )
    return default_problem(any(record.arcs is not None for record in records), genes)


def _find(records: list[Record], choice: str, where: str) -> Record:
    named = [record for record in records if record.name == choice]
    numbered = choice.isdecimal() and len(choice) < 10 and 1 <= int(choice) <= len(records)
    if named and all(record == named[0] for record in named):
        return named[0]
    if numbered:
        return records[int(choice) - 1]
    cause = f"{len(named)} records are named" if named else "no record has the name or number"
    raise InputError(f"{where}: {cause} {choice!r}. Choose from: {_listing(records)}")


def _listing(records: list[Record]) -> str:
    shown = enumerate(records[:_MOST_NAMES_LISTED], 1)
    listing = ", ".join(f"{number} {printable(record.name, 50)}" for number, record in shown)
    if len(records) > _MOST_NAMES_LISTED:
        listing += f", ... ('lcs2dimacs --list' shows all {len(records)})"
    return listing


def distinct_names(names: list[str], joint: str = ":") -> list[str]:
    """Names that occur twice get their 1-based number added."""
    counts = Counter(names)
    numbered = enumerate(names, 1)
    return [name if counts[name] == 1 else f"{name}{joint}{number}" for number, name in numbered]
