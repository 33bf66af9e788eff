"""The distances between all pairs of a collection."""

import math
import os
import threading
import time
import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations
from typing import Any, Literal, overload

import numpy as np
from numpy.typing import NDArray

from lcs2dimacs import _core
from lcs2dimacs._basics.errors import InputError, TooLargeError, require_choice
from lcs2dimacs._basics.files import PathName
from lcs2dimacs._basics.terminal import StatusLine
from lcs2dimacs._basics.text import show_size
from lcs2dimacs._input.arguments import refuse_letters_as_paths, warn_caller
from lcs2dimacs._input.formats.brackets import typed_arcs
from lcs2dimacs._input.genes.matching import names_depend_on_company
from lcs2dimacs._input.loading import open_sources
from lcs2dimacs._input.reading import Reading
from lcs2dimacs._input.selection import Selection
from lcs2dimacs._input.shapes import is_file_name
from lcs2dimacs._model.given import as_text, is_biopython_sequence, listed
from lcs2dimacs._model.instance import Instance
from lcs2dimacs._model.options import DEFAULT_SECONDS, Options
from lcs2dimacs._model.orientation import Reversal, reversal_of
from lcs2dimacs._problems import PROBLEMS, default_problem
from lcs2dimacs._problems.base import Arc, Letter, Problem
from lcs2dimacs._problems.classical import Classical
from lcs2dimacs._solving.encoding import Encoded
from lcs2dimacs._solving.search import Budget, wait_for
from lcs2dimacs._solving.solve import solve_here

_Collection = Iterable[Sequence[Letter] | PathName] | PathName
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
    structures: Iterable[str | Iterable[Arc]] | None = None,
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
) -> _Distances | tuple[_Distances, _Proved]:
    """For each pair, 1 less the length of its solution over the mean of its two lengths.

    Rows and columns are in the order of the sequences. Ctrl-C raises KeyboardInterrupt.

    Parameters
    ----------
    sequences
        A list of what :class:`Instance` takes, compared exactly as given; or a path or a list of
        paths, read as :func:`read` does, with the arguments from ``select`` on.
    structures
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
    circular, either_strand
        As for :class:`Instance`, for each pair.
    """
    options = Options.resolve(
        time_limit=time_limit, memory_limit=memory_limit, threads=threads, seed=seed
    )
    reading = Reading.of({**locals(), "structures": ()})  # these are no typed structures
    instance_of: _InstanceOf | None = None
    is_one = isinstance(sequences, str | os.PathLike) or is_biopython_sequence(sequences)
    given: list[Any] = [sequences] if is_one else listed(sequences)
    if isinstance(sequences, str) or _are_paths(given):
        refuse_letters_as_paths(given, "give a list of sequences")
        if structures is not None:
            raise InputError("structures go with a list of sequences; a file holds its own")
        reading = reading.with_family_table()
        selection = reading.selection(open_sources(given), len(given))
        collection, problem = reading.collection_of(selection)
        if not PROBLEMS[problem].uses_arcs:
            collection._warnings += reading.warnings_about_orientation(collection, selection)
        warn_caller(collection)
        reversal = reading.reversal(selection.records)
        if reading.equates_names(selection.records) and names_depend_on_company(selection.records):
            instance_of = partial(_read_pair, replace(reading, problem=problem), selection)
    else:
        if for_paths := replace(reading, circular=False, either_strand=False).saved():
            raise InputError(f"{', '.join(for_paths)}: only for a path, not for a list")
        if either_strand:
            given = list(map(as_text, given))
        collection, reversal = _collection_of(given, structures), None
        problem = problem or default_problem(structures is not None, collection._has_integers())
    require_choice("problem", problem, PROBLEMS)
    if (circular or either_strand) and not instance_of:
        allowed = (circular, either_strand, reversal or reversal_of(collection.sequences))
        instance_of = partial(_freed_pair, collection, problem, allowed)

    proved: _Proved | None
    if instance_of:
        distances, proved = _measure_each(collection, instance_of, options)
        unproved = int(np.count_nonzero(~proved)) // 2
    else:
        distances, proved, table = measure(collection, PROBLEMS[problem], options, return_proved)
        unproved = table.unproved
    if return_proved and proved is not None:
        return distances, proved
    if unproved:
        pairs = math.comb(len(distances), 2)
        warnings.warn(
            f"{unproved:,} of {pairs:,} pairs are not proved, so their distances may be "
            "too large; return_proved=True tells which",
            RuntimeWarning,
            stacklevel=2,
        )
    return distances


def _are_paths(given: list[Any]) -> bool:
    """A word like 'ACGT' may happen to name a file, and is a sequence all the same."""

    def is_file(item: object) -> bool:
        is_marked = isinstance(item, str) and ("." in item or os.sep in item)
        return isinstance(item, os.PathLike) or (is_marked and os.path.isfile(str(item)))

    if not given or not all(
        is_file(own) or (isinstance(own, str) and is_file_name(own)) for own in given
    ):
        return False
    if not any(map(is_file, given)):
        cause = "these look like the names of files, but none exists, so the names are compared"
        warnings.warn(cause, UserWarning, stacklevel=3)
    return any(map(is_file, given))


def _read_pair(reading: Reading, selection: Selection, *numbers: int) -> Instance:
    pair = Selection([selection.records[own] for own in numbers], selection.reports[:1])
    return reading.instance(pair, ())


def _freed_pair(
    collection: Instance, problem: str, allowed: tuple[bool, bool, Reversal], *numbers: int
) -> Instance:
    instance = Instance([collection.sequences[own] for own in numbers], problem)
    instance._allow_orientations(*allowed)
    return instance


def _collection_of(given: list[Any], structures: Iterable[str | Iterable[Arc]] | None) -> Instance:
    if len(given) < 2:
        raise InputError(f"a distance matrix takes two sequences or more, not {len(given)}")
    collection = Instance(given, Classical.name)
    if structures is None:
        return collection
    listed = [structures] if isinstance(structures, str) else list(structures)
    if len(listed) != len(given):
        raise InputError(f"{len(given)} sequences need {len(given)} structures, not {len(listed)}")
    arcs = [
        typed_arcs(f"the structure of {name}", own, len(sequence)) if isinstance(own, str) else own
        for name, sequence, own in zip(collection.names, collection.sequences, listed, strict=True)
    ]
    return Instance(collection.sequences, Classical.name, arcs=arcs, names=collection.names)


def measure(
    collection: Instance, problem: Problem, options: Options, with_proved: bool
) -> tuple[_Distances, _Proved | None, _core.DistanceTable]:
    distances, proved, size = _matrices(collection, options, with_proved)
    count = len(distances)
    table = _core.DistanceTable(distances, proved)
    budget = Budget(float("inf"), options.memory_limit - size, options.threads, options.seed)
    settings, encoded = budget.settings(_core.Effort.solve), Encoded(collection).input
    shared, pairs = _core.SharedState(2, 0), count * (count - 1) // 2
    started = time.monotonic()
    with _status_line() as status:

        def show() -> None:
            text = f"{table.done:,} of {pairs:,} pairs"
            status.show(time.monotonic() - started, text, table.done, pairs)

        def run() -> None:
            seconds = options.time_limit
            _core.measure_all_pairs(problem.core, encoded, settings, seconds, table, shared)

        wait_for(run, shared, show)
    return distances, proved, table


def _measure_each(
    collection: Instance, instance_of: _InstanceOf, options: Options
) -> tuple[_Distances, _Proved]:
    """For pairs that are more than two of the collection's sequences."""
    distances, proved, _ = _matrices(collection, options, with_proved=True)
    assert proved is not None
    pairs, begun = math.comb(len(distances), 2), time.monotonic()
    with _status_line() as status:
        for done, pair in enumerate(combinations(range(len(distances)), 2)):
            started = time.monotonic()
            status.show(started - begun, f"{done:,} of {pairs:,} pairs", done, pairs)
            instance = instance_of(*pair)
            result = solve_here(instance, options, started, started + options.time_limit)
            distance = _core.distance_of(result.length or 0, sum(map(len, instance.sequences)))
            distances[pair] = distances[pair[::-1]] = distance
            proved[pair] = proved[pair[::-1]] = result.optimal
    return distances, proved


def _status_line() -> StatusLine:
    """Several threads would draw over one another."""
    return StatusLine(threading.current_thread() is threading.main_thread())


def _matrices(
    collection: Instance, options: Options, with_proved: bool
) -> tuple[_Distances, _Proved | None, int]:
    """With their size in bytes."""
    count = len(collection.sequences)
    size = count**2 * (np.dtype(np.float64).itemsize + with_proved)
    if size > options.memory_limit:
        raise TooLargeError(
            f"the matrix of {count:,} sequences takes {show_size(size)}, and the memory limit is "
            f"{show_size(options.memory_limit)}"
        )
    distances = np.empty((count, count))  # unlike zeros, it gets huge pages
    np.fill_diagonal(distances, 0)
    proved = np.ones((count, count), dtype=bool) if with_proved else None
    return distances, proved, size
