"""From files to an instance: which records, which problem, and how letters compare."""

import os
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice
from unicodedata import normalize

from lcs2dimacs._basics.errors import InputError
from lcs2dimacs._basics.files import PathName
from lcs2dimacs._basics.text import printable
from lcs2dimacs._input import letters, orientation_warnings
from lcs2dimacs._input.formats import (
    COMPOSED,
    has_genes_beside_annotated,
    read_records,
    read_typed,
)
from lcs2dimacs._input.genes.families import families_in
from lcs2dimacs._input.genes.matching import Matching, have_names, match_by_family, match_by_name
from lcs2dimacs._input.loading import open_sources
from lcs2dimacs._input.reading_options import ReadingOptions
from lcs2dimacs._input.record import Record
from lcs2dimacs._input.selection import Selection, Selector
from lcs2dimacs._input.source import MOST_BYTES, Request, Source
from lcs2dimacs._model.collection import Collection
from lcs2dimacs._model.constraints import Constraints, Limit, Pattern, constraints_on
from lcs2dimacs._model.features import SEARCH, no_effect, require_features
from lcs2dimacs._model.flags import flags_given
from lcs2dimacs._model.frozen import FrozenInstance
from lcs2dimacs._model.matching import LETTERS
from lcs2dimacs._model.orientation import Reversal
from lcs2dimacs._model.provenance import Provenance, ReadingReport
from lcs2dimacs._problems import PROBLEMS, default_problem

# An input, the name of its format, and its records. Its remarks are complete once those are read.
Opened = tuple[Source, str, Iterator[Record]]


class Reading(ReadingOptions):
    """Turns inputs into an instance or a collection, as its options say."""

    def load(self, paths: Sequence[PathName]) -> FrozenInstance:
        return self.instance(self.selection(open_sources(paths), len(paths)), paths)

    def wants_genes(self) -> bool:
        """Says which to take from a file that holds both a molecule and its genes."""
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

    def instance(self, selection: Selection, inputs: Sequence[PathName]) -> FrozenInstance:
        problem, count = self._problem_for(selection), len(selection.records)
        is_meant = self.select or self.all_records or count == len(selection.reports)
        if count > 2 and not (is_meant or PROBLEMS[problem].takes_collections):
            raise refusal(
                selection,
                f"there are {count} records. Give --all for the {problem} of them all, or choose "
                f"with --select, by name or number: {selection.listing}",
            )
        collection, constraints = self._joined(selection, problem, inputs)
        try:
            instance = collection.whole(constraints)
        except InputError as error:
            raise refusal(selection, str(error)) from None
        alphabets = list(map(set, instance.compared))
        for alphabet, strand in zip(alphabets[1:], instance.other_strands, strict=False):
            alphabet.update(strand)
        overlap = letters.warning_about_overlap(alphabets)
        turned = self.warnings_about_orientation(collection, selection)
        return instance.with_warnings([*turned, *filter(None, [overlap])])

    def warnings_about_orientation(
        self, collection: Collection, selection: Selection
    ) -> tuple[str, ...]:
        # The benchmarks are no genomes, and are read by the thousand.
        is_benchmark = {report.format for report in selection.reports} == {"benchmark"}
        if is_benchmark or PROBLEMS[collection.problem].uses_arcs:
            return ()
        records = selection.records
        return orientation_warnings.find(collection, records, self.reversal(records))

    def reversal(self, records: Sequence[Record]) -> Reversal | None:
        """None for characters, which may be bases."""
        if isinstance(records[0].letters, str):
            return None
        return "signs" if self.signed and all(map(letters.holds_genes, records)) else "nothing"

    def collection(self, selection: Selection, inputs: Sequence[PathName] = ()) -> Collection:
        """Takes any number of records, for a comparison of their pairs."""
        collection, constraints = self._joined(selection, self._problem_for(selection), inputs)
        require_features(SEARCH, constraints.flags(), "a comparison of all pairs")
        return collection

    def _matching(self, selection: Selection) -> Matching:
        records = selection.records
        if self.families is not None:
            if isinstance(records[0].letters, str):
                raise refusal(selection, "--families is for genes, and these are characters")
            table = self.with_family_table().family_table
            return match_by_family(records, families_in(self.families, table))
        if all(record.kind == "genes" for record in records):
            return match_by_name(records, exact=not self.equates_names(records))
        return Matching(records)

    def renames_genes(self, records: Sequence[Record]) -> bool:
        """Whether their letters may depend on which of them are compared."""
        are_genes = all(record.kind == "genes" for record in records)
        return self.families is not None or (are_genes and have_names(records))

    def equates_names(self, records: Sequence[Record]) -> bool:
        is_ruled_out = self.exact_names or self.case_sensitive or self.families is not None
        return not is_ruled_out and all(record.kind == "genes" for record in records)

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
        molecules = not self.case_sensitive and any(record.kind == "molecule" for record in records)
        return letters.Spelling(
            folds_case=self.ignore_case or molecules,
            folds_t=self.t_as_u or (molecules and PROBLEMS[problem].uses_arcs),
            signed=self.signed,
        )

    def _joined(
        self, selection: Selection, problem: str, inputs: Sequence[PathName]
    ) -> tuple[Collection, Constraints]:
        records = selection.records
        if len({isinstance(record.letters, str) for record in records}) > 1:
            raise refusal(
                selection,
                "some records are characters and some are genes or words, so none would match; "
                "for the genes of GenBank or EMBL give --genes, or else name the format with "
                "--input-format",
            )
        matching = self._matching(selection)
        spelling = self.spelling(records, problem)
        collection = Collection.of(
            map(spelling.of, matching.records),
            problem,
            [record.arcs or () for record in records],
            distinct_names([printable(record.name) for record in records]),
            self.circular,
            self.either_strand,
            self.match or LETTERS,
        )
        constraints = constraints_on(
            sequences := collection.sequences,
            self._patterns("contain", selection, spelling, matching),
            self._patterns("avoid", selection, spelling, matching),
            [_least_limit(record.gaps, self.max_gap) for record in records],
        )
        warnings = (
            *(warning for report in selection.reports for warning in report.warnings),
            *matching.warnings,
            *filter(
                None, [None if self.case_sensitive else letters.warning_about_folding(sequences)]
            ),
            *letters.warnings_about_avoiding(sequences, constraints.avoid[: len(set(self.avoid))]),
            *collection.provenance.warnings,
            *self.warnings_about_options(records),
        )
        is_renamed = matching.records != records
        provenance = Provenance(
            inputs=tuple(os.fspath(path) for path in inputs),
            reading=self.saved(),
            reports=tuple(selection.reports),
            warnings=warnings,
            matching_notes=matching.notes,
            loci=tuple(record.loci for record in records),
            as_spelled=tuple(tuple(spelling.of(record)) for record in records if is_renamed),
        )
        allowed = collection.allowed
        allowed = allowed._replace(reversal=self.reversal(records) or allowed.reversal)
        return collection._replace(allowed=allowed, provenance=provenance), constraints

    def warnings_about_options(self, records: Sequence[Record]) -> list[str]:
        """Some options are for genes alone, and some for characters."""
        given = flags_given(self, vars(self))
        for_genes = [flag for flag in ("--genes", "--signed", "--exact-names") if flag in given]
        if for_genes and not any(map(letters.holds_genes, records)):
            return no_effect(for_genes, "on this input, which holds no genes")
        is_idle = self.t_as_u and not isinstance(records[0].letters, str)
        return no_effect(["--t-as-u"] * is_idle, "on genes or words")

    def _patterns(
        self, kind: str, selection: Selection, spelling: letters.Spelling, matching: Matching
    ) -> list[Pattern]:
        """Lists the patterns of the options and then of the files, spelled as the records are."""
        # Lines of text are read with their accents composed, and other input as it is.
        is_composed = (
            any(report.format in COMPOSED for report in selection.reports) and not self.strings
        )
        texts = [normalize("NFC", text) if is_composed else text for text in getattr(self, kind)]
        texts += [text for report in selection.reports for text in getattr(report, kind)]
        by_lines = self.input_format == "lines"
        if matching.letter_of:
            texts = list(map(matching.of_pattern, texts))
        return [spelling.of_pattern(text, selection.records, by_lines) for text in texts]


def _first_sources(sources: Iterator[Source]) -> list[Source]:
    """Reads as many as may be held. A file that streams is closed once the next is asked for."""
    ahead, size = [], 0
    for source in sources:
        ahead.append(source)
        if source.rest or (size := size + len(source.text)) > MOST_BYTES:
            break
    return ahead


def _least_limit(of_record: tuple[int, ...] | None, overall: int | None) -> Limit:
    if of_record is None or overall is None:
        return overall if of_record is None else of_record
    return tuple(min(limit, overall) for limit in of_record)


def refusal(selection: Selection, cause: str) -> InputError:
    """The error also gives the first warning, which may be the true cause."""
    where = ", ".join(f"{report.input} (read as {report.format})" for report in selection.reports)
    warnings = [f". Also, {warning}" for report in selection.reports for warning in report.warnings]
    return InputError(f"{where}: {cause}{''.join(warnings[:1])}")


def distinct_names(names: list[str], joint: str = ":") -> list[str]:
    """Names that occur twice get their 1-based number added."""
    counts = Counter(names)
    numbered = enumerate(names, 1)
    return [name if counts[name] == 1 else f"{name}{joint}{number}" for number, name in numbered]
