"""A batch is as many records as a search holds at a time."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from lcs2dimacs._model.frozen import FrozenInstance
from lcs2dimacs._problems.base import Letter

OnWarning = Callable[[str], None]

LETTERS_OF_BATCH, LARGEST_BATCH = 4_000_000, 32_768


class Batch(NamedTuple):
    sequences: list[Any]  # as they are compared
    query: Sequence[Letter]  # likewise
    # Makes the instance of the query and one of them, later and without the rest of the batch.
    maker: Callable[[int], Callable[[], FrozenInstance]]
    is_plain: bool  # the plain LCS of these is the answer
    is_bounded: bool  # it is a bound, at least
    # Set where they are taken for texts unseen. It gives the batch with each one looked at.
    examined: "Callable[[], Batch] | None" = None
