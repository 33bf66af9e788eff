"""A collection in files."""

from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import count, groupby

from lcs2dimacs._basics.errors import InputError
from lcs2dimacs._basics.files import PathName
from lcs2dimacs._basics.text import printable
from lcs2dimacs._input.collection.batch import LARGEST_BATCH, LETTERS_OF_BATCH, Batch, OnWarning
from lcs2dimacs._input.collection.records import readable_records
from lcs2dimacs._input.formats import read_records
from lcs2dimacs._input.letters import holds_genes
from lcs2dimacs._input.loading import open_sources
from lcs2dimacs._input.reading import Reading, refusal
from lcs2dimacs._input.record import Record
from lcs2dimacs._input.selection import Selection
from lcs2dimacs._input.source import Request, Source
from lcs2dimacs._model.features import SEARCH
from lcs2dimacs._model.frozen import FrozenInstance
from lcs2dimacs._model.matching import compared_letters, warnings_about_structures
from lcs2dimacs._model.provenance import ReadingReport

# Records of one kind, the instance of the first, and the means to make that of any.
_Group = tuple[list[Record], FrozenInstance, Callable[[Record], FrozenInstance]]

_COPIES_OF_TEXT = 32  # a file is held whole only if the memory limit has room for so many


class Files:
    """A query and a collection. Each record is read as if it were compared with the query alone."""

    def __init__(
        self, reading: Reading, query: Sequence[PathName], paths: Sequence[PathName], memory: int
    ) -> None:
        reading.require_route(SEARCH, "a search")
        self._reading, self._paths = reading.with_family_table(), paths
        self._query = _query_in(self._reading, query)
        self._query_paths, self._held_bytes = query, memory // _COPIES_OF_TEXT

    def batches(self, warn: OnWarning) -> Iterator[Batch]:
        query = self._query.records[0]
        structures = warnings_about_structures(
            [query.name], [query.arcs or ()], self._reading.match
        )
        for warning in (*self._query.reports[0].warnings, *structures):
            warn(warning)
        problems: set[str] = set()
        for records, first, instance in self._groups(warn):
            if len(problems) == 1 and first.problem not in problems:
                warn(
                    f"some records are compared by {min(problems)} and others by {first.problem}, "
                    "as each would be alone with the query; give --problem to rank all by one"
                )
            problems.add(first.problem)
            yield self._batch(records, first, instance)

    def instances_named(self, names: Container[str]) -> Iterator[FrozenInstance]:
        for records, _, instance in self._groups(lambda warning: None):
            yield from (instance(record) for record in records if printable(record.name) in names)

    def _groups(self, warn: OnWarning) -> Iterator[_Group]:
        numbers, is_empty = count(1), True
        for path in self._paths:
            try:
                for source in open_sources([path], self._held_bytes):
                    for group in self._groups_in(source, numbers, warn):
                        is_empty = False
                        yield group
            except InputError as error:
                if len(self._paths) == 1:
                    raise
                warn(f"a file was passed over: {error}")
        if is_empty:
            raise InputError("the collection has no record that can be read")

    def _groups_in(
        self, source: Source, numbers: Iterator[int], warn: OnWarning
    ) -> Iterator[_Group]:
        reading, query = self._reading, self._query.records[0]
        genes = reading.wants_genes() or query.kind == "genes"
        source.request = Request(reading.input_format, genes=genes, company=True, choosing=True)
        input_format, _ = read_records(source)
        for _, alike in groupby(readable_records(source, input_format, numbers, warn), _kind_of):
            for records in _in_batches(alike):
                remarks = (tuple(source.notes), (), tuple(source.contain), tuple(source.avoid))
                report = ReadingReport(source.name, input_format, *remarks)
                instance = partial(self._instance, report, source.stem)
                # The first pair shows whether such records can be compared, and by which problem.
                first = instance(records[0])
                first.require_route(SEARCH, "a search")
                yield records, first, partial(instance, problem=first.problem)

    def _instance(
        self, report: ReadingReport, origin: str, record: Record, problem: str | None = None
    ) -> FrozenInstance:
        query, problem = self._query.records[0], problem or self._reading.problem
        names = (query.name, record.name)
        reading = replace(self._reading, problem=problem, select=names, all_records=False)
        reports = [self._query.reports[0]._replace(warnings=()), report]
        pair = Selection([query, record._replace(origin=origin)], reports)
        instance = reading.instance(pair, [*self._query_paths, report.input])
        return instance._replace(names=tuple(map(printable, names)))

    def _batch(
        self,
        records: list[Record],
        first: FrozenInstance,
        instance: Callable[[Record], FrozenInstance],
    ) -> Batch:
        reading, query = self._reading, self._query.records[0]
        spelling = reading.spelling([query, records[0]], first.problem)
        letters, *compared = (
            compared_letters(spelling.of(record), record.arcs or (), reading.match)
            for record in (query, *records)
        )
        is_bounded = not (first.allowed or reading.renames_genes([query, *records]))
        is_plain = is_bounded and first.variant.solves_pairs_directly
        return Batch(
            compared, letters, lambda at: partial(instance, records[at]), is_plain, is_bounded
        )


def _in_batches(records: Iterable[Record]) -> Iterator[list[Record]]:
    batch, letters = [], 0
    for record in records:
        batch.append(record)
        if (letters := letters + record.length) >= LETTERS_OF_BATCH or len(batch) == LARGEST_BATCH:
            yield batch
            batch, letters = [], 0
    if batch:
        yield batch


def _kind_of(record: Record) -> tuple[object, ...]:
    """Returns all that bears on the problem of its pair, and on how its letters are spelled."""
    return record.kind, type(record.letters), record.arcs is None, holds_genes(record)


def _query_in(reading: Reading, paths: Sequence[PathName]) -> Selection:
    selection = reading.selection(open_sources(paths), len(paths))
    if len(selection.records) != 1:
        raise refusal(
            selection,
            f"a search takes one query, not {len(selection.records)}. Choose it with --select, by "
            f"name or number: {selection.listing}",
        )
    return selection
