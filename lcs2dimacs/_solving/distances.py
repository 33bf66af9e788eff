"""The distances between all pairs of a collection."""

import math
import time
import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations, product
from typing import Any, Literal, overload

import numpy as np
from numpy.typing import NDArray

from lcs2dimacs import _core
from lcs2dimacs._basics.errors import InputError, TooLargeError, require_choice
from lcs2dimacs._basics.files import PathName
from lcs2dimacs._basics.terminal import status_line
from lcs2dimacs._basics.text import show_size
from lcs2dimacs._input.arguments import as_collection, require_no_reading, warn_caller
from lcs2dimacs._input.collection.given import Structure, arcs_in
from lcs2dimacs._input.genes.matching import names_depend_on_company
from lcs2dimacs._input.loading import open_sources
from lcs2dimacs._input.reading import Reading
from lcs2dimacs._input.selection import Selection
from lcs2dimacs._model.given import as_text
from lcs2dimacs._model.instance import Instance
from lcs2dimacs._model.options import DEFAULT_SECONDS, Options
from lcs2dimacs._model.orientation import Reversal, reversal_of
from lcs2dimacs._problems import PROBLEMS, default_problem
from lcs2dimacs._problems.base import Letter, Problem
from lcs2dimacs._problems.classical import Classical
from lcs2dimacs._solving.encoding import Encoded
from lcs2dimacs._solving.search import Budget, wait_for
from lcs2dimacs._solving.solve import solve_here

_Collection = Iterable[Sequence[Letter] | PathName] | PathName
_Structures = Iterable[Structure]
_InstanceOf = Callable[[int, int], Instance]  # by the numbers of two sequences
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
def distance_matrix(  # type: ignore[misc]
    sequences: _Collection,
    *,
    others: _Collection | None = None,
    structures: _Structures | None = None,
    other_structures: _Structures | None = None,
    problem: str | None = None,
    return_proved: bool = False,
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
) -> _Distances | tuple[_Distances, _Proved]:
    """For each pair, 1 less the length of its solution over the mean of its two lengths.

    Rows and columns are in the order of the sequences. Ctrl-C raises KeyboardInterrupt.

    Parameters
    ----------
    sequences
        A list of what :class:`Instance` takes, compared exactly as given; or a path or a list of
        paths, read as :func:`read` does, with the arguments from ``select`` on.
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
    options = Options.resolve(
        time_limit=time_limit, memory_limit=memory_limit, threads=threads, seed=seed
    )
    reading = Reading.of({**locals(), "structures": ()})  # these are no typed structures
    instance_of: _InstanceOf | None = None
    given, are_paths = as_collection(sequences)
    columns, are_other_paths = ([], are_paths) if others is None else as_collection(others)
    if are_paths != are_other_paths:
        raise InputError("the sequences and the others must both be paths, or both be lists")
    rows = 0 if others is None else len(given)  # where it is not square
    if are_paths:
        if structures is not None or other_structures is not None:
            raise InputError("structures go with a list of sequences; a file holds its own")
        reading = reading.with_family_table()
        selection = reading.selection(open_sources(given), len(given))
        if others is not None:
            rows = len(selection.records)
            more = replace(reading, select=()).selection(open_sources(columns), len(columns))
            selection = Selection(
                selection.records + more.records, selection.reports + more.reports
            )
        collection, problem = reading.collection_of(selection)
        if not PROBLEMS[problem].uses_arcs:
            collection._warnings += reading.warnings_about_orientation(collection, selection)
        warn_caller(collection)
        reversal = reading.reversal(selection.records)
        if reading.equates_names(selection.records) and names_depend_on_company(selection.records):
            instance_of = partial(_read_pair, replace(reading, problem=problem), selection)
    else:
        require_no_reading(reading)
        if others is not None and not (given and columns):
            raise InputError("a distance matrix takes a sequence and one of the others at least")
        arcs = None
        if structures is not None or other_structures is not None:
            arcs = [*_one_for_each(given, structures), *_one_for_each(columns, other_structures)]
        given += columns
        collection = _collection_of(list(map(as_text, given)) if either_strand else given, arcs)
        problem = problem or default_problem(arcs is not None, collection._has_integers())
        require_choice("problem", problem, PROBLEMS)
        collection._match_by(match, problem)
        reversal = None
    if (circular or either_strand) and not instance_of:
        allowed = (circular, either_strand, reversal or reversal_of(collection.sequences))
        instance_of = partial(_freed_pair, collection, problem, allowed)

    proved: _Proved | None
    if instance_of:
        distances, proved, unproved = _measure_each(collection, rows, instance_of, options)
    else:
        variant = PROBLEMS[problem]
        distances, proved, table = measure(collection, variant, options, return_proved, rows)
        unproved = table.unproved
    if return_proved and proved is not None:
        return distances, proved
    if unproved:
        warnings.warn(
            f"{unproved:,} of {_count_pairs(distances, rows):,} pairs are not proved, so their "
            "distances may be too large; return_proved=True tells which",
            RuntimeWarning,
            stacklevel=2,
        )
    return distances


def _count_pairs(distances: _Distances, rows: int) -> int:
    return distances.size if rows else math.comb(len(distances), 2)


def _read_pair(reading: Reading, selection: Selection, *numbers: int) -> Instance:
    pair = Selection([selection.records[own] for own in numbers], selection.reports[:1])
    return reading.instance(pair, ())


def _freed_pair(
    collection: Instance, problem: str, allowed: tuple[bool, bool, Reversal], *numbers: int
) -> Instance:
    instance = Instance([collection.sequences[own] for own in numbers], problem)
    instance._allow_orientations(*allowed)
    return instance


def _one_for_each(given: list[Any], structures: _Structures | None) -> list[Structure]:
    if structures is None:
        return [()] * len(given)
    each: list[Structure] = [structures] if isinstance(structures, str) else list(structures)
    if len(each) != len(given):
        raise InputError(f"{len(given)} sequences need {len(given)} structures, not {len(each)}")
    return each


def _collection_of(given: list[Any], structures: _Structures | None) -> Instance:
    if len(given) < 2:
        raise InputError(f"a distance matrix takes two sequences or more, not {len(given)}")
    collection = Instance(given, Classical.name)
    if structures is None:
        return collection
    arcs = map(arcs_in, structures, map(len, collection.sequences), collection.names)
    return Instance(collection.sequences, Classical.name, arcs=arcs, names=collection.names)


def measure(
    collection: Instance, problem: Problem, options: Options, with_proved: bool, rows: int = 0
) -> tuple[_Distances, _Proved | None, _core.DistanceTable]:
    distances, proved, size = _matrices(collection, rows, options, with_proved)
    table = _core.DistanceTable(distances, proved, not rows)
    budget = Budget(float("inf"), options.memory_limit - size, options.threads, options.seed)
    settings, encoded = budget.settings(_core.Effort.solve), Encoded(collection).input
    shared, pairs = _core.SharedState(2, 0), _count_pairs(distances, rows)
    started = time.monotonic()
    with status_line() as status:

        def show() -> None:
            text = f"{table.done:,} of {pairs:,} pairs"
            status.show(time.monotonic() - started, text, table.done, pairs)

        def run() -> None:
            seconds = options.time_limit
            _core.measure_all_pairs(problem.core, encoded, settings, seconds, table, shared)

        wait_for(run, shared, show)
    return distances, proved, table


def _measure_each(
    collection: Instance, rows: int, instance_of: _InstanceOf, options: Options
) -> tuple[_Distances, _Proved, int]:
    """For pairs that are more than two of the collection's sequences. It counts the unproved."""
    distances, proved, _ = _matrices(collection, rows, options, with_proved=True)
    assert proved is not None
    count, begun, unproved = _count_pairs(distances, rows), time.monotonic(), 0
    numbers = range(len(collection.sequences))
    pairs = product(numbers[:rows], numbers[rows:]) if rows else combinations(numbers, 2)
    with status_line() as status:
        for done, (first, second) in enumerate(pairs):
            started = time.monotonic()
            status.show(started - begun, f"{done:,} of {count:,} pairs", done, count)
            instance = instance_of(first, second)
            result = solve_here(instance, options, started, started + options.time_limit)
            distance = _core.distance_of(result.length or 0, sum(map(len, instance.sequences)))
            for cell in [(first, second - rows)] if rows else [(first, second), (second, first)]:
                distances[cell], proved[cell] = distance, result.optimal
            unproved += not result.optimal
    return distances, proved, unproved


def _matrices(
    collection: Instance, rows: int, options: Options, with_proved: bool
) -> tuple[_Distances, _Proved | None, int]:
    """With their size in bytes."""
    count = len(collection.sequences)
    shape = (rows or count, count - rows)
    size = math.prod(shape) * (np.dtype(np.float64).itemsize + with_proved)
    if size > options.memory_limit:
        raise TooLargeError(
            f"the matrix of {count:,} sequences takes {show_size(size)}, and the memory limit is "
            f"{show_size(options.memory_limit)}"
        )
    distances = np.empty(shape)  # unlike zeros, it gets huge pages
    np.fill_diagonal(distances, 0)
    proved = np.ones(shape, dtype=bool) if with_proved else None
    return distances, proved, size
