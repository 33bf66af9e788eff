"""The records of a collection that are nearest to a query."""

import os
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from lcs2dimacs._basics.errors import InputError
from lcs2dimacs._basics.files import PathName
from lcs2dimacs._basics.terminal import status_line
from lcs2dimacs._basics.text import printable
from lcs2dimacs._input.arguments import are_paths, as_collection, require_no_reading
from lcs2dimacs._input.collection.files import Files
from lcs2dimacs._input.collection.given import Given, Structure, arcs_in
from lcs2dimacs._input.reading import Reading
from lcs2dimacs._model.given import as_text, frozen, is_biopython_sequence, is_bytes
from lcs2dimacs._model.instance import Instance, own_name
from lcs2dimacs._model.matching import LETTERS
from lcs2dimacs._model.options import DEFAULT_SECONDS, DEFAULT_TOP, Options
from lcs2dimacs._problems.base import Letter
from lcs2dimacs._results.result import Result
from lcs2dimacs._solving.ranking import Ranking


def search(
    query: Sequence[Letter] | PathName,
    collection: Iterable[Sequence[Letter] | PathName] | PathName,
    *,
    top: int | None = DEFAULT_TOP,
    min_similarity: float = 0,
    structure: Structure | None = None,
    structures: Iterable[Structure] | None = None,
    problem: str | None = None,
    time_limit: float = DEFAULT_SECONDS,
    memory_limit: str | int | None = None,
    threads: int | None = None,
    seed: int = 0,
    select: Iterable[str | int] = (),
    input_format: str | None = None,
    case_sensitive: bool = False,
    signed: bool = False,
    ignore_case: bool = False,
    t_as_u: bool = False,
    circular: bool = False,
    either_strand: bool = False,
    genes: bool = False,
    families: PathName | None = None,
    exact_names: bool = False,
    match: str = "letters",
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
        Sequences, in a list, a dict or an iterator, compared exactly as given; or a path or a list
        of paths, read as :func:`read` does, with the arguments from ``select`` on.
    top, min_similarity
        The most results, or None for all; and the least :attr:`Result.similarity`.
    structure, structures
        For a query and a collection that are no files: in brackets, or as pairs of positions.
    time_limit
        Seconds for each pair.
    """
    options = Options.resolve(
        time_limit=time_limit, memory_limit=memory_limit, threads=threads, seed=seed
    )
    reading = Reading.of({**locals(), "structures": ()})  # these are no typed structures
    reading.require_known_names()
    is_file, is_of_files = are_paths([query]), _is_of_files(collection)
    if (is_file and structure is not None) or (is_of_files and structures is not None):
        raise InputError("structures go with sequences; a file holds its own")
    remarks: list[str] = []
    members: Files | Given
    if is_of_files:
        typed = reading if is_file else _with_typed(reading, query, structure)
        paths: list[Any] = [query] * is_file
        members = Files(typed, paths, as_collection(collection)[0], remarks.append)
    elif is_file:
        raise InputError("a query from a file takes a collection in files; or give its letters")
    else:
        require_no_reading(reading)
        doubled = _doubled(reading, query, structure, structures is not None)
        members = Given(doubled, collection, structures, remarks.append)  # type: ignore[arg-type]
    with status_line() as status:
        ranking = Ranking(top, min_similarity, options, status)
        try:
            ranking.take(members.batches())
        finally:
            for remark in remarks:
                warnings.warn(remark, UserWarning, stacklevel=2)
    return ranking.results(lambda remark: warnings.warn(remark, RuntimeWarning, stacklevel=4))


def _is_of_files(collection: object) -> bool:
    if isinstance(collection, str | os.PathLike):
        return True
    if (
        not isinstance(collection, Iterable)
        or is_biopython_sequence(collection)
        or is_bytes(collection)
    ):
        raise InputError(f"give a list of sequences, not {printable(repr(collection), 40)}")
    return isinstance(collection, list | tuple) and are_paths(collection)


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


def _doubled(reading: Reading, query: Any, structure: Structure | None, has_arcs: bool) -> Instance:
    """The query with itself, which settles the problem and checks the options."""
    letters = frozen(as_text(query))
    arcs = arcs_in(() if structure is None else structure, len(letters), "the query")
    return Instance(
        [letters] * 2,
        reading.problem,
        arcs=[arcs] * 2 if has_arcs or structure is not None else None,
        names=[own_name(query) or "query"] * 2,
        circular=reading.circular,
        either_strand=reading.either_strand,
        match=reading.match or LETTERS,
    )
