"""From files to an instance: which records, which problem, and how letters compare."""

import os
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from itertools import chain, islice
from typing import Any, Self
from unicodedata import normalize

from lcs2dimacs._basics.errors import InputError, require_choice
from lcs2dimacs._basics.files import PathName
from lcs2dimacs._basics.text import printable
from lcs2dimacs._input import letters, orientation_warnings
from lcs2dimacs._input.formats import (
    COMPOSED,
    READERS,
    has_genes_beside_annotated,
    read_records,
    read_typed,
)
from lcs2dimacs._input.genes.families import MOST_TABLE_BYTES, families_in
from lcs2dimacs._input.genes.matching import Matching, have_names, match_by_family, match_by_name
from lcs2dimacs._input.loading import load_bytes, open_sources
from lcs2dimacs._input.record import Record
from lcs2dimacs._input.selection import Selection, Selector
from lcs2dimacs._input.source import MOST_BYTES, Request, Source
from lcs2dimacs._model.constraints import Limit, Pattern, why_refused
from lcs2dimacs._model.instance import Instance, ReadingReport
from lcs2dimacs._model.matching import LETTERS, MATCHES
from lcs2dimacs._model.orientation import AllowedOrientations, Reversal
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
    circular: bool = False
    either_strand: bool = False
    genes: bool = False
    families: str | None = None
    exact_names: bool = False
    all_records: bool = False
    match: str | None = None
    # The content of `families`, once it is to travel to other machines.
    family_table: bytes | None = field(default=None, repr=False)

    @classmethod
    def of(cls, arguments: Mapping[str, Any]) -> Self:
        """From the arguments of a command or function, which have the names of these fields."""
        values = {own.name: arguments[own.name] for own in fields(cls) if own.name in arguments}
        for key in values.keys() & {"select", "strings", "structures"}:
            values[key] = tuple(map(str, values[key] or ()))
        for key in values.keys() & {"contain", "avoid"}:
            values[key] = _texts(values[key])
        if isinstance(gaps := values.get("max_gap"), list | tuple):  # the option may be repeated
            values["max_gap"] = min(gaps, default=None)
        if values.get("families") is not None:
            values["families"] = os.fspath(values["families"])
        return cls(**values)

    def with_family_table(self) -> Self:
        if self.families is None or self.family_table is not None:
            return self
        return replace(self, family_table=load_bytes(self.families, MOST_TABLE_BYTES))

    def refuse_constraints(self, what: str) -> None:
        """Those of the options, before any input is read."""
        if self.contain or self.avoid or self.max_gap is not None:
            raise InputError(why_refused(what))

    def require_plain(self, what: str) -> None:
        """For all that works on a conflict graph."""
        self.refuse_constraints(what)
        self._allowed.refuse(what)

    def require_known_names(self) -> None:
        """Fails at once, where each of many inputs would fail in turn."""
        if self.problem:
            require_choice("problem", self.problem, PROBLEMS)
            if not PROBLEMS[self.problem].takes_constraints:
                self.refuse_constraints(self.problem)
        require_choice("match", self.match or LETTERS, MATCHES)
        if self.all_records and self.select:
            raise InputError("give either --all or --select")
        if self.input_format:
            require_choice("input format", self.input_format, READERS)

    def saved(self) -> dict[str, Any]:
        unsaved = ("problem", "family_table")
        values = {key: value for key, value in vars(self).items() if value and key not in unsaved}
        if self.match == LETTERS:
            del values["match"]
        values |= {} if self.max_gap is None else {"max_gap": self.max_gap}
        return {
            key: list(value) if isinstance(value, tuple) else value for key, value in values.items()
        }

    def load(self, paths: Sequence[PathName]) -> Instance:
        return self.instance(self.selection(open_sources(paths), len(paths)), paths)

    def wants_genes(self) -> bool:
        """Of a file that holds both a molecule and its genes."""
        by_problem = self.problem and PROBLEMS[self.problem].compares_genes
        return bool(self.genes or self.families is not None or by_problem)

    def opened(self, sources: Iterable[Source], count: int, request: Request) -> Iterator[Opened]:
        """Each of `count` files, and then each typed string."""
        self.require_known_names()
        if self.structures and len(self.structures) != len(self.strings):
            raise InputError("give one --structure for each --string")
        if not count and not self.strings:
            raise InputError("no input; give a file, - for standard input, or --string twice")
        genes, sources = self.wants_genes(), iter(sources)
        if count > 1 and not genes and not self.input_format:
            ahead = _first_sources(sources)
            genes = has_genes_beside_annotated(ahead)
            sources = chain(ahead, sources)
        company = count + len(self.strings) > 1
        request = replace(request, input_format=self.input_format, genes=genes, company=company)
        for source in sources:
            source.request = request
            yield source, *read_records(source)
        for index, text in enumerate(self.strings):
            source = Source(f"string{index + 1}", text, request=request)
            input_format, records = read_typed(source, self.structures[index : index + 1])
            yield source, input_format, islice(records, 1)

    def selection(self, sources: Iterable[Source], count: int) -> Selection:
        selector, reports = Selector(self.select), []
        request = Request(wants=selector.wants, choosing=bool(self.select))
        for source, input_format, records in self.opened(sources, count, request):
            if self.families is not None:
                records = (record._replace(origin=source.stem) for record in records)
            selector.take(source.name, records)
            remarks = (tuple(source.notes), tuple(source.warnings.values()))
            patterns = (tuple(source.contain), tuple(source.avoid))
            reports.append(ReadingReport(source.name, input_format, *remarks, *patterns))
        return selector.selection(reports)

    def instance(self, selection: Selection, inputs: Sequence[PathName]) -> Instance:
        problem, count = self._problem_for(selection), len(selection.records)
        is_meant = self.select or self.all_records or count == len(selection.reports)
        if count > 2 and not (is_meant or PROBLEMS[problem].takes_collections):
            raise refusal(
                selection,
                f"there are {count} records. Give --all for the {problem} of them all, or choose "
                f"with --select, by name or number: {selection.listing}",
            )
        has_own = any(record.gaps is not None for record in selection.records) or any(
            report.contain or report.avoid for report in selection.reports
        )
        if has_own and not PROBLEMS[problem].takes_constraints:
            raise refusal(selection, why_refused(problem))
        instance = self._joined(selection, problem, problem)
        instance._allow_orientations(
            self.circular, self.either_strand, self.reversal(selection.records)
        )
        if not instance._variant.uses_arcs:
            instance._warnings += self.warnings_about_orientation(instance, selection)
        first, *others = instance._compared
        if self.either_strand:
            others = [[*own.sequences[1], *own._other_strand] for own in instance._pairs]
        if warning := letters.warning_about_overlap([first, *others]):
            instance._warnings += (warning,)
        instance._inputs = tuple(os.fspath(path) for path in inputs)
        instance._reading = self.saved()
        return instance

    def warnings_about_orientation(
        self, instance: Instance, selection: Selection
    ) -> tuple[str, ...]:
        if {own.format for own in selection.reports} == {"benchmark"}:
            return ()  # these are no genomes, and are read by the thousand
        reversal = self.reversal(selection.records)
        return orientation_warnings.find(instance, selection.records, self._allowed, reversal)

    @property
    def _allowed(self) -> AllowedOrientations:
        return AllowedOrientations(self.circular, self.either_strand)

    def reversal(self, records: Sequence[Record]) -> Reversal | None:
        """None for characters, which may be bases."""
        if isinstance(records[0].letters, str):
            return None
        return "signs" if self.signed and all(map(letters.holds_genes, records)) else "nothing"

    def collection(self, paths: Sequence[PathName]) -> tuple[Instance, str]:
        return self.collection_of(self.selection(open_sources(paths), len(paths)))

    def collection_of(self, selection: Selection) -> tuple[Instance, str]:
        """Any number of records as a classical instance, and the problem for a pair of them."""
        problem = self._problem_for(selection)
        instance = self._joined(selection, problem, Classical.name)
        if instance._constraints:
            raise refusal(selection, "a comparison of all pairs would lose its constraints")
        return instance, problem

    def _matching(self, selection: Selection) -> Matching:
        records = selection.records
        if self.families is not None:
            if isinstance(records[0].letters, str):
                raise refusal(selection, "--families is for genes, and these are characters")
            table = self.with_family_table().family_table
            return match_by_family(records, families_in(self.families, table))
        if all(own.kind == "genes" for own in records):
            return match_by_name(records, exact=not self.equates_names(records))
        return Matching(records)

    def renames_genes(self, records: Sequence[Record]) -> bool:
        """Whether their letters may depend on which of them are compared."""
        are_genes = all(own.kind == "genes" for own in records)
        return self.families is not None or (are_genes and have_names(records))

    def equates_names(self, records: Sequence[Record]) -> bool:
        is_ruled_out = self.exact_names or self.case_sensitive or self.families is not None
        return not is_ruled_out and all(own.kind == "genes" for own in records)

    def _problem_for(self, selection: Selection) -> str:
        records = selection.records
        if len(records) < 2:
            raise refusal(
                selection,
                f"{'one sequence is selected' if self.select else 'there is one sequence'}"
                ", and comparing takes two; give another file, --select or --string",
            )
        has_arcs = any(record.arcs is not None for record in records)
        return self.problem or default_problem(has_arcs, all(map(letters.holds_genes, records)))

    def spelling(self, records: Sequence[Record], problem: str) -> letters.Spelling:
        molecules = not self.case_sensitive and any(own.kind == "molecule" for own in records)
        return letters.Spelling(
            folds_case=self.ignore_case or molecules,
            folds_t=self.t_as_u or (molecules and PROBLEMS[problem].uses_arcs),
            signed=self.signed,
        )

    def _joined(self, selection: Selection, spelled_for: str, problem: str) -> Instance:
        records = selection.records
        if len({isinstance(record.letters, str) for record in records}) > 1:
            raise refusal(
                selection,
                "some records are characters and some are genes or words, so none would match; "
                "for the genes of GenBank or EMBL give --genes, or else name the format with "
                "--input-format",
            )
        matching = self._matching(selection)
        spelling = self.spelling(records, spelled_for)
        instance = Instance(
            map(spelling.of, matching.records),
            problem,
            arcs=[record.arcs or () for record in records],
            names=distinct_names([printable(record.name) for record in records]),
            contain=self._patterns("contain", selection, spelling, matching),
            avoid=self._patterns("avoid", selection, spelling, matching),
            max_gap=[_least_limit(record.gaps, self.max_gap) for record in records],
        )
        instance._match_by(self.match or LETTERS, spelled_for)
        instance._loci = tuple(record.loci for record in records)
        if matching.records != records:
            instance._as_spelled = tuple(tuple(spelling.of(record)) for record in records)
        instance._reports = tuple(selection.reports)
        instance._warnings = tuple(warning for own in selection.reports for warning in own.warnings)
        instance._warnings += matching.warnings
        instance._matching_notes = matching.notes
        if not self.case_sensitive and (
            warning := letters.warning_about_folding(instance.sequences)
        ):
            instance._warnings += (warning,)
        typed = instance._constraints.avoid[: len(set(self.avoid))]
        instance._warnings += tuple(letters.warnings_about_avoiding(instance.sequences, typed))
        return instance

    def _patterns(
        self, kind: str, selection: Selection, spelling: letters.Spelling, matching: Matching
    ) -> list[Pattern]:
        """Those of the options and then those of the files, spelled as the records are."""
        # Lines of text are read with their accents composed, and other input as it is.
        is_composed = any(own.format in COMPOSED for own in selection.reports) and not self.strings
        texts = [normalize("NFC", own) if is_composed else own for own in getattr(self, kind)]
        texts += [text for own in selection.reports for text in getattr(own, kind)]
        by_lines = self.input_format == "lines"
        if matching.letter_of:
            texts = list(map(matching.of_pattern, texts))
        return [spelling.of_pattern(text, selection.records, by_lines) for text in texts]


def _first_sources(sources: Iterator[Source]) -> list[Source]:
    """As many as may be held. A file that streams is closed once the next is asked for."""
    ahead, size = [], 0
    for source in sources:
        ahead.append(source)
        if source.rest or (size := size + len(source.text)) > MOST_BYTES:
            break
    return ahead


def _least_limit(own: tuple[int, ...] | None, overall: int | None) -> Limit:
    if own is None or overall is None:
        return overall if own is None else own
    return tuple(min(limit, overall) for limit in own)


def refusal(selection: Selection, cause: str) -> InputError:
    """With the warnings, one of which may be the true cause."""
    where = ", ".join(f"{report.input} (read as {report.format})" for report in selection.reports)
    warnings = [f". Also, {warning}" for report in selection.reports for warning in report.warnings]
    return InputError(f"{where}: {cause}{''.join(warnings[:1])}")


def _texts(patterns: str | Iterable[str] | None) -> tuple[str, ...]:
    texts = (patterns,) if isinstance(patterns, str) else tuple(patterns or ())
    if not all(isinstance(text, str) for text in texts):
        raise InputError("read() takes patterns as text, with blanks between genes or words")
    return texts


def distinct_names(names: list[str], joint: str = ":") -> list[str]:
    """Names that occur twice get their 1-based number added."""
    counts = Counter(names)
    numbered = enumerate(names, 1)
    return [name if counts[name] == 1 else f"{name}{joint}{number}" for number, name in numbered]
