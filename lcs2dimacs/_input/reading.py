"""From files to an instance: which records, which problem, and how letters compare."""

import os
import warnings
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any, Self
from unicodedata import normalize

from lcs2dimacs._basics.errors import InputError, require_choice
from lcs2dimacs._basics.files import PathName
from lcs2dimacs._basics.text import printable
from lcs2dimacs._input import letters
from lcs2dimacs._input.formats import COMPOSED, READERS, read_records, read_typed
from lcs2dimacs._input.loading import open_sources
from lcs2dimacs._input.record import Record
from lcs2dimacs._input.selection import Selection, Selector
from lcs2dimacs._input.source import Request, Source
from lcs2dimacs._model.constraints import Limit, Pattern, why_refused
from lcs2dimacs._model.given import is_biopython_sequence
from lcs2dimacs._model.instance import Account, Instance
from lcs2dimacs._problems import PROBLEMS, default_problem
from lcs2dimacs._problems.classical import Classical

# An input, the name of its format, and its records. Its remarks are complete once those are read.
Opened = tuple[Source, str, Iterator[Record]]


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
    ignore_case: bool = False
    t_as_u: bool = False
    contain: tuple[str, ...] = ()
    avoid: tuple[str, ...] = ()
    max_gap: int | None = None

    def constrained(
        self, contain: Iterable[str] | None, avoid: Iterable[str] | None, gaps: Iterable[int] | None
    ) -> Self:
        """By options that may be repeated."""
        least = min(gaps or (), default=None)
        return replace(self, contain=tuple(contain or ()), avoid=tuple(avoid or ()), max_gap=least)

    def refuse_constraints(self, what: str) -> None:
        """Those of the options, before any input is read."""
        if self.contain or self.avoid or self.max_gap is not None:
            raise InputError(why_refused(what))

    def require_known_names(self) -> None:
        """Fails at once, where each of many inputs would fail in turn."""
        if self.problem:
            require_choice("problem", self.problem, PROBLEMS)
            if not PROBLEMS[self.problem].takes_constraints:
                self.refuse_constraints(self.problem)
        if self.input_format:
            require_choice("input format", self.input_format, READERS)

    def saved(self) -> dict[str, Any]:
        values = {key: value for key, value in vars(self).items() if value and key != "problem"}
        values |= {} if self.max_gap is None else {"max_gap": self.max_gap}
        return {
            key: list(value) if isinstance(value, tuple) else value for key, value in values.items()
        }

    def load(self, paths: Sequence[PathName]) -> Instance:
        return self.instance(self.selection(open_sources(paths), len(paths)), paths)

    def opened(self, sources: Iterable[Source], count: int, request: Request) -> Iterator[Opened]:
        """Each of `count` files, and then each typed string."""
        self.require_known_names()
        if self.structures and len(self.structures) != len(self.strings):
            raise InputError("give one --structure for each --string")
        if not count and not self.strings:
            raise InputError("no input; give a file, - for standard input, or --string twice")
        request = replace(
            request,
            input_format=self.input_format,
            genes=bool(self.problem and PROBLEMS[self.problem].compares_genes),
            company=count + len(self.strings) > 1,
        )
        for source in sources:
            source.request = request
            yield source, *read_records(source)
        for index, text in enumerate(self.strings):
            source = Source(f"string{index + 1}", text, request=request)
            input_format, records = read_typed(source, self.structures[index : index + 1])
            yield source, input_format, islice(records, 1)

    def selection(self, sources: Iterable[Source], count: int) -> Selection:
        selector, accounts = Selector(self.select), []
        request = Request(wants=selector.wants, choosing=bool(self.select))
        for source, input_format, records in self.opened(sources, count, request):
            selector.take(source.name, records)
            remarks = (tuple(source.notes), tuple(source.doubts.values()))
            patterns = (tuple(source.contain), tuple(source.avoid))
            accounts.append(Account(source.name, input_format, *remarks, *patterns))
        return selector.selection(accounts)

    def instance(self, selection: Selection, inputs: Sequence[PathName]) -> Instance:
        problem, count = self._problem_for(selection), len(selection.records)
        if count > 2 and PROBLEMS[problem].takes_two_only:
            raise _refusal(
                selection,
                f"there are {count} records and {problem} takes two. Choose with --select, by "
                f"name or number: {selection.listing}",
            )
        has_own = any(record.gaps is not None for record in selection.records) or any(
            account.contain or account.avoid for account in selection.accounts
        )
        if has_own and not PROBLEMS[problem].takes_constraints:
            raise _refusal(selection, why_refused(problem))
        instance = self._joined(selection, problem, problem)
        if doubt := letters.doubt_about_overlap(instance.sequences):
            instance._doubts += (doubt,)
        instance._inputs = tuple(os.fspath(path) for path in inputs)
        instance._reading = self.saved()
        return instance

    def collection(self, paths: Sequence[PathName]) -> tuple[Instance, str]:
        """Any number of records as a classical instance, and the problem for a pair of them."""
        selection = self.selection(open_sources(paths), len(paths))
        problem = self._problem_for(selection)
        instance = self._joined(selection, problem, Classical.name)
        if instance._constraints:
            raise _refusal(selection, "a distance matrix would lose its constraints")
        return instance, problem

    def _problem_for(self, selection: Selection) -> str:
        records = selection.records
        if len(records) < 2:
            raise _refusal(
                selection,
                f"{'one sequence is selected' if self.select else 'there is one sequence'}"
                ", and comparing takes two; give another file, --select or --string",
            )
        has_arcs = any(record.arcs is not None for record in records)
        return self.problem or default_problem(has_arcs, all(map(letters.holds_genes, records)))

    def _joined(self, selection: Selection, spelled_for: str, problem: str) -> Instance:
        records = selection.records
        if len({isinstance(record.letters, str) for record in records}) > 1:
            raise _refusal(
                selection,
                "some records are characters and some are genes or words, so none would match; "
                "name the format with --input-format",
            )
        molecules = not self.case_sensitive and any(own.kind == "molecule" for own in records)
        spelling = letters.Spelling(
            folds_case=self.ignore_case or molecules,
            folds_t=self.t_as_u or (molecules and PROBLEMS[spelled_for].uses_arcs),
            signed=self.signed,
        )
        instance = Instance(
            map(spelling.of, records),
            problem,
            arcs=[record.arcs or () for record in records],
            names=distinct_names([printable(record.name) for record in records]),
            contain=self._patterns("contain", selection, spelling),
            avoid=self._patterns("avoid", selection, spelling),
            max_gap=[_least_limit(record.gaps, self.max_gap) for record in records],
        )
        instance._loci = tuple(record.loci for record in records)
        instance._accounts = tuple(selection.accounts)
        instance._doubts = tuple(doubt for own in selection.accounts for doubt in own.doubts)
        if not self.case_sensitive and (doubt := letters.doubt_about_folding(instance.sequences)):
            instance._doubts += (doubt,)
        typed = instance._constraints.avoid[: len(set(self.avoid))]
        instance._doubts += tuple(letters.doubts_about_avoiding(instance.sequences, typed))
        return instance

    def _patterns(
        self, kind: str, selection: Selection, spelling: letters.Spelling
    ) -> list[Pattern]:
        """Those of the options and then those of the files, spelled as the records are."""
        # Lines of text are read with their accents composed, and other input as it is.
        is_composed = any(own.format in COMPOSED for own in selection.accounts) and not self.strings
        texts = [normalize("NFC", own) if is_composed else own for own in getattr(self, kind)]
        texts += [text for own in selection.accounts for text in getattr(own, kind)]
        by_lines = self.input_format == "lines"
        return [spelling.of_pattern(text, selection.records, by_lines) for text in texts]


def _least_limit(own: tuple[int, ...] | None, overall: int | None) -> Limit:
    if own is None or overall is None:
        return overall if own is None else own
    return tuple(min(limit, overall) for limit in own)


def _refusal(selection: Selection, cause: str) -> InputError:
    """With the doubts, one of which may be the true cause."""
    where = ", ".join(
        f"{account.input} (read as {account.format})" for account in selection.accounts
    )
    doubts = [f". Also, {doubt}" for account in selection.accounts for doubt in account.doubts]
    return InputError(f"{where}: {cause}{''.join(doubts[:1])}")


def read(
    *paths: PathName,
    problem: str | None = None,
    select: Iterable[str | int] = (),
    input_format: str | None = None,
    case_sensitive: bool = False,
    signed: bool = False,
    ignore_case: bool = False,
    t_as_u: bool = False,
    contain: str | Iterable[str] = (),
    avoid: str | Iterable[str] = (),
    max_gap: int | None = None,
) -> Instance:
    """Reads an instance from one file or several, in any mix of the known formats.

    A doubt about the reading is a UserWarning, and stands in the ``warnings`` of its results.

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
    ignore_case, t_as_u
        Fold the case of text and gene names too; read T as U without structures too.
    contain, avoid, max_gap
        Constraints, as the options of ``lcs-run`` take them, beside any in the files.
    """
    reading = Reading(problem, tuple(map(str, select)), input_format, case_sensitive, signed)
    reading = replace(reading, ignore_case=ignore_case, t_as_u=t_as_u, max_gap=max_gap)
    instance = replace(reading, contain=_texts(contain), avoid=_texts(avoid)).load(paths)
    warn_caller(instance)
    return instance


def _texts(patterns: str | Iterable[str] | None) -> tuple[str, ...]:
    texts = (patterns,) if isinstance(patterns, str) else tuple(patterns or ())
    if not all(isinstance(text, str) for text in texts):
        raise InputError("read() takes patterns as text, with blanks between genes or words")
    return texts


def warn_caller(instance: Instance) -> None:
    """For the public function that calls this."""
    for doubt in instance._doubts:
        warnings.warn(doubt, UserWarning, stacklevel=3)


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


def distinct_names(names: list[str], joint: str = ":") -> list[str]:
    """Names that occur twice get their 1-based number added."""
    counts = Counter(names)
    numbered = enumerate(names, 1)
    return [name if counts[name] == 1 else f"{name}{joint}{number}" for number, name in numbered]
