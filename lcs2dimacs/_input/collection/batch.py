"""As many records as a search holds at a time."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple

from lcs2dimacs._model.instance import Instance
from lcs2dimacs._problems.base import Letter

OnWarning = Callable[[str], None]

LETTERS_OF_BATCH, _FIRST_BATCH, _LARGEST_BATCH = 4_000_000, 256, 32_768


class Batch(NamedTuple):
    sequences: list[Any]  # as they are compared
    query: Sequence[Letter]  # likewise
    # Makes the instance of the query and one of them, later and without the rest of the batch.
    maker: Callable[[int], Callable[[], Instance]]
    is_plain: bool  # the plain LCS of these is the answer
    is_bounded: bool  # it is a bound, at least
    # Set where they are taken for texts unseen. It gives the batch with each one looked at.
    examined: "Callable[[], Batch] | None" = None


def in_batches(items: Iterable[Any], size_of: Callable[[Any], int]) -> Iterator[list[Any]]:
    """A list is sliced, which saves a fifth of the time of a search among short words."""
    rest, done, size = iter(items), 0, _FIRST_BATCH
    while batch := items[done : done + size] if type(items) is list else list(islice(rest, size)):
        done += len(batch)
        size = min(LETTERS_OF_BATCH // (size_of(batch[-1]) + 1) + 1, _LARGEST_BATCH)
        yield batch
