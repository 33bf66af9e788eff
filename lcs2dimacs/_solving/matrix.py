"""A matrix of distances, and how the driver fills it."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from itertools import combinations, product

import numpy as np

from lcs2dimacs import _core
from lcs2dimacs._basics.errors import TooLargeError
from lcs2dimacs._basics.text import show_size
from lcs2dimacs._model.collection import Collection
from lcs2dimacs._model.frozen import FrozenInstance
from lcs2dimacs._model.options import Options
from lcs2dimacs._results.run import Outcome
from lcs2dimacs._solving.driver import Driver, Pair

InstanceOf = Callable[[int, int], FrozenInstance]  # by the numbers of two sequences


class Matrix:
    """The first `rows` sequences have rows, and the rest columns. With 0 rows it is square."""

    def __init__(self, sequences: int, rows: int, with_proved: bool, options: Options) -> None:
        shape = (rows or sequences, sequences - rows)
        size = math.prod(shape) * (np.dtype(np.float64).itemsize + with_proved)
        if size > options.memory_limit:
            raise TooLargeError(
                f"the matrix of {sequences:,} sequences takes {show_size(size)}, and the memory "
                f"limit is {show_size(options.memory_limit)}"
            )
        self.distances = np.empty(shape)  # unlike zeros, it gets huge pages
        np.fill_diagonal(self.distances, 0)
        self.proved = np.ones(shape, dtype=bool) if with_proved else None
        self.table = _core.DistanceTable(self.distances, self.proved, not rows)
        self.count = math.prod(shape) if rows else math.comb(sequences, 2)
        self._rows, self._memory_left = rows, options.memory_limit - size

    def fill(self, collection: Collection, instance_of: InstanceOf | None, driver: Driver) -> None:
        if not (instance_of or collection.allowed):
            return driver.measure(collection, self.table, self.count, self._memory_left)
        numbers, rows = range(len(collection.sequences)), self._rows

        def end(cell: tuple[int, int], letters: int, outcome: Outcome) -> None:
            self.table.enter(*cell, _core.distance_of(outcome.length, letters), outcome.is_proved)

        def pairs() -> Iterator[Pair]:
            for cell in (
                product(numbers[:rows], numbers[rows:]) if rows else combinations(numbers, 2)
            ):
                instance = (instance_of or collection.pair)(*cell)
                on_end = partial(end, cell, sum(map(len, instance.sequences)))
                yield Pair(instance, driver.options.time_limit, on_end)

        driver.solve(pairs(), self.count)
