"""The distances between all pairs of a collection."""

import os
import threading
import time
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any, Literal, overload

import numpy as np
from numpy.typing import NDArray

from lcs2dimacs import _core
from lcs2dimacs._basics.errors import InputError, TooLargeError, require_choice
from lcs2dimacs._basics.files import PathName
from lcs2dimacs._basics.terminal import StatusLine
from lcs2dimacs._basics.text import show_size
from lcs2dimacs._input.formats.brackets import typed_arcs
from lcs2dimacs._input.reading import Reading, warn_caller
from lcs2dimacs._model.given import is_biopython_sequence
from lcs2dimacs._model.instance import Instance
from lcs2dimacs._model.options import DEFAULT_SECONDS, Options
from lcs2dimacs._problems import PROBLEMS, default_problem
from lcs2dimacs._problems.base import Arc, Letter, Problem
from lcs2dimacs._problems.classical import Classical
from lcs2dimacs._solving.encoding import Encoded
from lcs2dimacs._solving.search import Budget, wait_for

_Collection = Iterable[Sequence[Letter]] | PathName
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
) -> _Distances | tuple[_Distances, _Proved]:
    """For each pair, 1 less the length of its solution over the mean of its two lengths.

    Rows and columns are in the order of the sequences. Ctrl-C raises KeyboardInterrupt.

    Parameters
    ----------
    sequences
        A list of what :class:`Instance` takes, compared exactly as given; or a path, which is
        read as :func:`read` does, with the arguments from ``select`` on.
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
    """
    options = Options.resolve(
        time_limit=time_limit, memory_limit=memory_limit, threads=threads, seed=seed
    )
    reading = Reading(None, tuple(map(str, select)), input_format, case_sensitive, signed)
    reading = replace(reading, ignore_case=ignore_case, t_as_u=t_as_u)
    if isinstance(sequences, str | os.PathLike):
        if structures is not None:
            raise InputError("structures go with a list of sequences; a file holds its own")
        collection, problem = replace(reading, problem=problem).collection([sequences])
        warn_caller(collection)
    else:
        if reading.saved():
            raise InputError(f"{', '.join(reading.saved())}: only for a path, not for a list")
        collection = _collection_of(sequences, structures)
        problem = problem or default_problem(structures is not None, collection._has_integers())
    require_choice("problem", problem, PROBLEMS)

    distances, proved, table = measure(collection, PROBLEMS[problem], options, return_proved)
    if proved is not None:
        return distances, proved
    if table.unproved:
        warnings.warn(
            f"{table.unproved:,} of {table.done:,} pairs are not proved, so their distances may be "
            "too large; return_proved=True tells which",
            RuntimeWarning,
            stacklevel=2,
        )
    return distances


def _collection_of(
    sequences: Iterable[Sequence[Letter]], structures: Iterable[str | Iterable[Arc]] | None
) -> Instance:
    given = [sequences] if is_biopython_sequence(sequences) else list(sequences)
    if len(given) < 2:
        raise InputError(f"a distance matrix takes two sequences or more, not {len(given)}")
    collection = Instance(given, Classical.name)  # type: ignore[arg-type]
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
    table = _core.DistanceTable(distances, proved)
    budget = Budget(float("inf"), options.memory_limit - size, options.threads, options.seed)
    settings, encoded = budget.settings(_core.Effort.solve), Encoded(collection).input
    board, pairs = _core.Scoreboard(2, 0), count * (count - 1) // 2
    started = time.monotonic()
    # Several threads would draw over one another.
    with StatusLine(threading.current_thread() is threading.main_thread()) as status:

        def show() -> None:
            text = f"{table.done:,} of {pairs:,} pairs"
            status.show(time.monotonic() - started, text, table.done, pairs)

        def run() -> None:
            seconds = options.time_limit
            _core.measure_all_pairs(problem.core, encoded, settings, seconds, table, board)

        wait_for(run, board, show)
    return distances, proved, table
