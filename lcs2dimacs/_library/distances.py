"""The distances between all pairs of a collection."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, Literal, Unpack, overload

import numpy as np
from numpy.typing import NDArray

from lcs2dimacs._basics.errors import InputError
from lcs2dimacs._basics.files import PathName
from lcs2dimacs._basics.terminal import status_line
from lcs2dimacs._input.collection.given import Structure, arcs_in
from lcs2dimacs._input.genes.matching import names_depend_on_company
from lcs2dimacs._input.loading import open_sources
from lcs2dimacs._input.reading import Reading
from lcs2dimacs._input.selection import Selection
from lcs2dimacs._library.arguments import as_list, for_sequences, paths_in, warn_caller
from lcs2dimacs._library.keywords import ManyPairsKeywords, parted, spelled_out
from lcs2dimacs._model.collection import Collection
from lcs2dimacs._model.frozen import FrozenInstance
from lcs2dimacs._model.options import Options
from lcs2dimacs._problems.base import Letter
from lcs2dimacs._solving.driver import Driver, showing_on
from lcs2dimacs._solving.matrix import InstanceOf, Matrix

_Collection = Iterable[Sequence[Letter] | PathName] | PathName
_Structures = Iterable[Structure]
_Distances = NDArray[np.float64]
_Proved = NDArray[np.bool_]


@overload
def distance_matrix(
    sequences: _Collection, *, return_proved: Literal[False] = False, **options: Any
) -> _Distances: ...
@overload
def distance_matrix(
    sequences: _Collection, *, return_proved: Literal[True], **options: Any
) -> tuple[_Distances, _Proved]: ...
@spelled_out  # type: ignore[misc]
def distance_matrix(
    sequences: _Collection,
    *,
    others: _Collection | None = None,
    structures: _Structures | None = None,
    other_structures: _Structures | None = None,
    return_proved: bool = False,
    **keywords: Unpack[ManyPairsKeywords],
) -> _Distances | tuple[_Distances, _Proved]:
    """For each pair, 1 less the length of its solution over the mean of its two lengths.

    Rows and columns are in the order of the sequences. Ctrl-C raises KeyboardInterrupt.

    Parameters
    ----------
    sequences
        A list of what :class:`Instance` takes, compared exactly as given; or files, folders and
        globs, one or a list, read as :func:`read` does and with its arguments.
    others
        Likewise. With these, the sequences have the rows and the others the columns.
    structures, other_structures
        For each sequence of a list, its structure in brackets or as pairs of 1-based positions.
    problem
        By default ``lapcs`` for structures, ``rflcs`` for integers or genes, else ``lcs``.
    return_proved
        Also return a matrix that says which pairs are proved. The others may be nearer than
        they show; without this argument, a RuntimeWarning counts them.
    time_limit
        Seconds for each pair.
    memory_limit, threads
        For all pairs together. By default, all cores.
    circular, either_strand, match
        As for :class:`Instance`, for each pair.
    """
    reading, limits = parted(keywords, ManyPairsKeywords)
    options = Options.resolve(**limits)
    given, columns = as_list(sequences), [] if others is None else as_list(others)
    paths, other_paths = paths_in(sequences, given), paths_in(others, columns)
    if others is not None and bool(paths) != bool(other_paths):
        raise InputError("the sequences and the others must both be paths, or both be lists")
    if others is not None and not (given and columns):
        raise InputError("a distance matrix takes a sequence and one of the others at least")
    has_arcs = structures is not None or other_structures is not None
    if paths and has_arcs:
        raise InputError("structures go with a list of sequences; a file holds its own")
    if paths:
        collection, rows, instance_of = _read(Reading.of(**reading), paths, other_paths)
    else:
        each = [*_one_for_each(given, structures), *_one_for_each(columns, other_structures)]
        collection = _given(given + columns, each if has_arcs else None, for_sequences(reading))
        rows, instance_of = len(given), None
    warn_caller(collection.provenance.warnings)
    matrix = Matrix(len(collection.sequences), rows if columns else 0, return_proved, options)
    with status_line() as status:
        matrix.fill(collection, instance_of, Driver(options, showing_on(status)))
    if matrix.proved is not None:
        return matrix.distances, matrix.proved
    unproved = (
        f"{matrix.table.unproved:,} of {matrix.count:,} pairs are not proved, so their distances "
        "may be too large; return_proved=True tells which"
    )
    warn_caller([unproved] * bool(matrix.table.unproved), RuntimeWarning)
    return matrix.distances


def _read(
    reading: Reading, paths: list[str], other_paths: list[str]
) -> tuple[Collection, int, InstanceOf | None]:
    """Also returns how many records `paths` gave, and how to read a pair if each must be anew."""
    reading = reading.with_family_table()
    selection = reading.selection(open_sources(paths), len(paths))
    rows = len(selection.records)
    if other_paths:
        more = replace(reading, select=()).selection(open_sources(other_paths), len(other_paths))
        selection = Selection(selection.records + more.records, selection.reports + more.reports)
    collection = reading.collection(selection)
    warn_caller(reading.warnings_about_orientation(collection, selection))
    if not (
        reading.equates_names(selection.records) and names_depend_on_company(selection.records)
    ):
        return collection, rows, None
    return (
        collection,
        rows,
        partial(_read_pair, replace(reading, problem=collection.problem), selection),
    )


def _read_pair(reading: Reading, selection: Selection, *numbers: int) -> FrozenInstance:
    pair = Selection([selection.records[number] for number in numbers], selection.reports[:1])
    return reading.instance(pair, ())


def _one_for_each(given: list[Any], structures: _Structures | None) -> list[Structure]:
    if structures is None:
        return [()] * len(given)
    each: list[Structure] = [structures] if isinstance(structures, str) else list(structures)
    if len(each) != len(given):
        raise InputError(f"{len(given)} sequences need {len(given)} structures, not {len(each)}")
    return each


def _given(
    given: list[Any], structures: _Structures | None, rules: Mapping[str, Any]
) -> Collection:
    if len(given) < 2:
        raise InputError(f"a distance matrix takes two sequences or more, not {len(given)}")
    if structures is None:
        return Collection.of(given, **rules)
    bare = Collection.of(given)
    arcs = map(arcs_in, structures, map(len, bare.sequences), bare.names)
    return Collection.of(given, arcs=arcs, **rules)
