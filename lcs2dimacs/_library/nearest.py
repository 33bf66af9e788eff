"""The records of a collection that are nearest to a query."""

import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice
from typing import Any, Unpack

from lcs2dimacs._basics.errors import InputError
from lcs2dimacs._basics.files import PathName
from lcs2dimacs._basics.terminal import status_line
from lcs2dimacs._basics.text import printable
from lcs2dimacs._input.collection.files import Files
from lcs2dimacs._input.collection.given import Given, Structure, arcs_in
from lcs2dimacs._input.reading import Reading
from lcs2dimacs._library.arguments import for_sequences, looks_like_path, paths_in, warn_caller
from lcs2dimacs._library.keywords import ManyPairsKeywords, parted, spelled_out
from lcs2dimacs._library.result import Result
from lcs2dimacs._model.collection import Collection
from lcs2dimacs._model.given import as_text, frozen, is_biopython_sequence, is_bytes, name_of_record
from lcs2dimacs._model.options import DEFAULT_TOP, Options
from lcs2dimacs._problems.base import Letter
from lcs2dimacs._solving.driver import Driver, showing_on
from lcs2dimacs._solving.ranking import Ranking


@spelled_out
def search(
    query: Sequence[Letter] | PathName,
    collection: Iterable[Sequence[Letter] | PathName] | PathName,
    *,
    top: int | None = DEFAULT_TOP,
    min_similarity: float = 0,
    structure: Structure | None = None,
    structures: Iterable[Structure] | None = None,
    **keywords: Unpack[ManyPairsKeywords],
) -> list[Result]:
    """The results of the query with its most similar records, the best first.

    The last of each one's ``names`` is the record's; an unnamed one has its number, from 1. Of
    equally similar records, the earlier comes first. A bad record is passed over with a warning,
    and so is one that a limit has left undecided. A hit that is not proved is not ``optimal``.

    Parameters
    ----------
    query
        A sequence, or the path of a file with one record, which ``select`` may choose.
    collection
        Sequences, in a list, a dict or an iterator, compared exactly as given; or files, folders
        and globs, one or a list, read as :func:`read` does and with its arguments.
    top, min_similarity
        The most results, or None for all; and the least :attr:`Result.similarity`.
    structure, structures
        For a query and a collection that are no files: in brackets, or as pairs of positions.
    time_limit
        Seconds for each pair.
    """
    reading, limits = parted(keywords, ManyPairsKeywords)
    options = Options.resolve(**limits)
    is_file, (collection, paths) = looks_like_path(query), _with_paths(collection)
    if (is_file and structure is not None) or (paths and structures is not None):
        raise InputError("structures go with sequences; a file holds its own")
    members: Files | Given
    if paths and is_file:
        members = Files(
            Reading.of(**reading), paths_in(query, [query]), paths, options.memory_limit
        )
    elif paths:
        members = Files(
            _with_typed(Reading.of(**reading), query, structure), [], paths, options.memory_limit
        )
    elif is_file:
        paths_in(query, [query])  # names a missing file as that
        raise InputError("a query from a file takes a collection in files; or give its letters")
    else:
        letters = frozen(as_text(query))
        arcs = [arcs_in(() if structure is None else structure, len(letters), "the query")]
        alone = Collection.of(
            [letters],
            arcs=None if structure is None and structures is None else arcs,
            names=[name_of_record(query) or "query"],
            **for_sequences(reading),
        )
        members = Given(alone, collection, structures)
    ranking, remarks = Ranking(members.batches, top, min_similarity), list[str]()
    try:
        with status_line() as status:
            driver = Driver(options, showing_on(status))
            ranking.run(
                driver, lambda found: remarks.append(found) if isinstance(found, str) else None
            )
    finally:
        warn_caller(remarks)
    warn_caller(ranking.warnings(), RuntimeWarning)
    return [Result._of(hit.instance, hit.outcome, options.recorded) for hit in ranking.hits]


def _with_paths(collection: Any) -> tuple[Any, list[str]]:
    """An iterator may be too long to hold, so only a path object at its start makes it paths."""
    if isinstance(collection, str | os.PathLike):
        return collection, paths_in(collection, [collection])
    if (
        not isinstance(collection, Iterable)
        or is_biopython_sequence(collection)
        or is_bytes(collection)
    ):
        raise InputError(f"give a list of sequences, not {printable(repr(collection), 40)}")
    if isinstance(collection, Iterator):
        first = list(islice(collection, 1))
        collection = chain(first, collection)
        collection = list(collection) if first and isinstance(first[0], os.PathLike) else collection
    is_held = isinstance(collection, list | tuple)
    return collection, paths_in(collection, collection) if is_held else []


def _with_typed(reading: Reading, query: Any, structure: Structure | None) -> Reading:
    """Beside files, the query is read as `lcs-run` reads a --string."""
    letters = frozen(as_text(query))
    if not isinstance(letters, str) or not isinstance(structure, str | None):
        raise InputError(
            "beside files, give the query as a file, or as text with any structure in brackets"
        )
    return replace(
        reading, strings=(letters,), structures=() if structure is None else (structure,)
    )
