"""A collection that a program gives."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import islice, repeat
from typing import Any

from lcs2dimacs._basics.errors import InputError
from lcs2dimacs._basics.text import printable
from lcs2dimacs._input.collection.batch import LARGEST_BATCH, LETTERS_OF_BATCH, Batch, OnWarning
from lcs2dimacs._input.formats.brackets import typed_arcs
from lcs2dimacs._model.collection import Collection
from lcs2dimacs._model.frozen import FrozenInstance
from lcs2dimacs._model.given import as_text, frozen, name_of_record, ordered_arcs
from lcs2dimacs._model.matching import compared_letters, warnings_about_structures
from lcs2dimacs._problems import PROBLEMS
from lcs2dimacs._problems.base import Arc, Letter

Structure = str | Iterable[Arc]

_FIRST_BATCH = 256  # it is small, so that its best records soon rule others out
_LETTERS_OF_UNSEEN = 1000  # a guess, for what is no string


def arcs_in(structure: Structure, length: int, name: str) -> Sequence[Arc]:
    if isinstance(structure, str):
        return typed_arcs(f"the structure of {name}", structure, length)
    return ordered_arcs(structure, length, name)


class Given:
    """A query and a collection in a program's memory, which are compared exactly as they are."""

    def __init__(
        self,
        query: Collection,
        collection: Iterable[Any],
        structures: Iterable[Structure] | None,
    ) -> None:
        """`query` has one sequence, and the rules for each pair."""
        self._query = query
        self._keys = iter(collection) if isinstance(collection, Mapping) else None
        self._items = collection.values() if isinstance(collection, Mapping) else collection
        self._structures = None if structures is None else iter(structures)

    def batches(self, warn: OnWarning) -> Iterator[Batch]:
        query = self._query
        for warning in warnings_about_structures(query.names, query.arcs, query.match):
            warn(warning)
        before = 0
        for items in _in_batches(self._items):
            keys = list(islice(self._keys, len(items))) if self._keys else None
            structures = list(islice(self._structures or (), len(items)))
            if self._structures and len(structures) < len(items):
                raise InputError("the collection has more sequences than structures")
            yield self._batch(items, keys, structures, before, warn)
            before += len(items)
        if self._structures and next(self._structures, None) is not None:
            raise InputError("the collection has more structures than sequences")

    def _batch(
        self,
        items: list[Any],
        keys: list[Any] | None,
        structures: list[Structure],
        before: int,
        warn: OnWarning,
    ) -> Batch:
        query = self._query

        def name_of(index: int) -> str:
            return (
                printable(keys[index])
                if keys
                else name_of_record(items[index]) or str(before + index + 1)
            )

        def examined() -> Batch:
            kept = []
            for index, (item, structure) in enumerate(
                zip(items, structures or repeat(()), strict=False)
            ):
                try:
                    kept.append(self._member(name_of(index), item, structure))
                except (InputError, TypeError, ValueError) as error:
                    warn(f"record {name_of(index)} was passed over: {error}")
            sequences = [compared_letters(member, arcs, query.match) for _, member, arcs in kept]
            return Batch(sequences, letters, lambda at: partial(self._pair, *kept[at]), *kind)

        letters, is_bounded = (
            compared_letters(query.sequences[0], query.arcs[0], query.match),
            not query.allowed,
        )
        kind = (is_bounded and PROBLEMS[query.problem].solves_pairs_directly, is_bounded)
        if structures or not is_bounded or not isinstance(letters, str):
            return examined()
        return Batch(
            items,
            letters,
            lambda at: partial(self._pair, name_of(at), items[at], ()),
            *kind,
            examined,
        )

    def _member(
        self, name: str, item: Any, structure: Structure
    ) -> tuple[str, Sequence[Letter], Sequence[Arc]]:
        is_text = isinstance(self._query.sequences[0], str)
        letters = frozen(as_text(item) if is_text else item)
        return name, letters, arcs_in(structure, len(letters), name)

    def _pair(self, name: str, letters: Sequence[Letter], arcs: Sequence[Arc]) -> FrozenInstance:
        query = self._query
        return Collection.of(
            [query.sequences[0], letters],
            query.problem,
            [query.arcs[0], arcs] if PROBLEMS[query.problem].uses_arcs else None,
            [query.names[0], name],
            query.allowed.circular,
            query.allowed.either_strand,
            query.match,
        ).whole()


def _in_batches(items: Iterable[Any]) -> Iterator[list[Any]]:
    """Measuring each item would triple the time of a search among short words, so the first one
    of a batch stands for all. Slicing a list saves another fifth.
    """
    rest, done = iter(items), 0
    while first := items[done : done + 1] if type(items) is list else list(islice(rest, 1)):
        letters = len(first[0]) if type(first[0]) is str else _LETTERS_OF_UNSEEN
        size = min(LETTERS_OF_BATCH // (letters + 1) + 1, LARGEST_BATCH if done else _FIRST_BATCH)
        yield (
            items[done : done + size] if type(items) is list else [*first, *islice(rest, size - 1)]
        )
        done += size
