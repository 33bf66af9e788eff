"""A collection in files."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import count, groupby

from lcs2dimacs._basics.errors import InputError
from lcs2dimacs._basics.files import PathName
from lcs2dimacs._basics.text import printable
from lcs2dimacs._input.collection.batch import Batch, OnWarning, in_batches
from lcs2dimacs._input.collection.records import readable_records
from lcs2dimacs._input.formats import read_records
from lcs2dimacs._input.loading import open_sources
from lcs2dimacs._input.reading import Reading, refusal
from lcs2dimacs._input.record import Record
from lcs2dimacs._input.selection import Selection
from lcs2dimacs._input.source import Request, Source
from lcs2dimacs._model.instance import Instance, ReadingReport
from lcs2dimacs._model.matching import compared_letters
from lcs2dimacs._problems import PROBLEMS


class Files:
    """A query and a collection, which are read as if each record were compared with it alone."""

    def __init__(
        self,
        reading: Reading,
        query: Sequence[PathName],
        paths: Sequence[PathName],
        warn: OnWarning,
    ) -> None:
        reading.refuse_constraints("a search")
        self._reading, self._paths, self._warn = reading.with_family_table(), paths, warn
        self._query = _query_in(self._reading, query)
        self._query_paths = query
        for warning in self._query.reports[0].warnings:
            warn(warning)

    def batches(self) -> Iterator[Batch]:
        numbers, is_empty = count(1), True
        for path in self._paths:
            try:
                for source in open_sources([path]):
                    for batch in self._batches_in(source, numbers):
                        is_empty = False
                        yield batch
            except InputError as error:
                if len(self._paths) == 1:
                    raise
                self._warn(f"a file was passed over: {error}")
        if is_empty:
            raise InputError("the collection has no record that can be read")

    def _batches_in(self, source: Source, numbers: Iterator[int]) -> Iterator[Batch]:
        reading, query = self._reading, self._query.records[0]
        genes = reading.wants_genes() or query.kind == "genes"
        source.request = Request(reading.input_format, genes=genes, company=True, choosing=True)
        input_format, _ = read_records(source)
        records = readable_records(source, input_format, numbers, self._warn)
        for _, alike in groupby(records, lambda own: (own.kind, type(own.letters))):
            for batch in in_batches(alike, lambda own: own.length):
                yield self._batch(batch, source, input_format)

    def _batch(self, records: list[Record], source: Source, input_format: str) -> Batch:
        query, origin = self._query.records[0], source.stem
        inputs = [*self._query_paths, source.name]
        remarks = (tuple(source.notes), (), tuple(source.contain), tuple(source.avoid))
        reports = [
            replace(self._query.reports[0], warnings=()),
            ReadingReport(source.name, input_format, *remarks),
        ]

        def instance(record: Record) -> Instance:
            reading = replace(self._reading, select=(query.name, record.name), all_records=False)
            pair = Selection([query, record._replace(origin=origin)], reports)
            own = reading.instance(pair, inputs)
            own.names = (printable(query.name), printable(record.name))
            return own

        # The first pair settles the problem, and shows whether such records can be compared.
        first = instance(records[0])
        first._constraints.refuse("a search")
        reading = self._reading = replace(self._reading, problem=first.problem)
        spelling = reading.spelling([query, records[0]], first.problem)
        compared = [
            compared_letters(spelling.of(own), own.arcs or (), reading.match)
            for own in (query, *records)
        ]
        is_bounded = not (first._allowed or reading.renames_genes([query, *records]))
        is_plain = is_bounded and PROBLEMS[first.problem].solves_pairs_directly
        return Batch(
            compared[1:],
            compared[0],
            lambda at: partial(instance, records[at]),
            is_plain,
            is_bounded,
        )


def _query_in(reading: Reading, paths: Sequence[PathName]) -> Selection:
    selection = reading.selection(open_sources(paths), len(paths))
    if len(selection.records) != 1:
        raise refusal(
            selection,
            f"a search takes one query, not {len(selection.records)}. Choose it with --select, by "
            f"name or number: {selection.listing}",
        )
    return selection
