"""A collection that a program gives."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import islice, repeat
from typing import Any

from lcs2dimacs._basics.errors import InputError
from lcs2dimacs._basics.text import printable
from lcs2dimacs._input.collection.batch import Batch, OnWarning, in_batches
from lcs2dimacs._input.formats.brackets import typed_arcs
from lcs2dimacs._model.given import as_text, frozen
from lcs2dimacs._model.instance import Instance, ordered_arcs, own_name
from lcs2dimacs._model.matching import compared_letters
from lcs2dimacs._problems.base import Arc, Letter

Structure = str | Iterable[Arc]

_LETTERS_OF_UNSEEN = 1000  # a guess, for what is no string


def arcs_in(structure: Structure, length: int, name: str) -> Sequence[Arc]:
    if isinstance(structure, str):
        return typed_arcs(f"the structure of {name}", structure, length)
    return ordered_arcs(structure, length, name)


class Given:
    """A query and a collection in a program's memory, which are compared exactly as they are."""

    def __init__(
        self,
        query: Instance,
        collection: Iterable[Any],
        structures: Iterable[Structure] | None,
        warn: OnWarning,
    ) -> None:
        """`query` holds its sequence twice, with the options for each pair."""
        self._query, self._warn = query, warn
        self._keys = iter(collection) if isinstance(collection, Mapping) else None
        self._items = collection.values() if isinstance(collection, Mapping) else collection
        self._structures = None if structures is None else iter(structures)

    def batches(self) -> Iterator[Batch]:
        before = 0
        for items in in_batches(
            self._items, lambda own: len(own) if type(own) is str else _LETTERS_OF_UNSEEN
        ):
            keys = list(islice(self._keys, len(items))) if self._keys else None
            structures = list(islice(self._structures or (), len(items)))
            if self._structures and len(structures) < len(items):
                raise InputError("the collection has more sequences than structures")
            yield self._batch(items, keys, structures, before)
            before += len(items)
        if self._structures and next(self._structures, None) is not None:
            raise InputError("the collection has more structures than sequences")

    def _batch(
        self, items: list[Any], keys: list[Any] | None, structures: list[Structure], before: int
    ) -> Batch:
        query = self._query

        def name_of(index: int) -> str:
            return (
                printable(keys[index])
                if keys
                else own_name(items[index]) or str(before + index + 1)
            )

        def examined() -> Batch:
            kept = []
            for index, (item, structure) in enumerate(
                zip(items, structures or repeat(()), strict=False)
            ):
                try:
                    kept.append(self._member(name_of(index), item, structure))
                except (InputError, TypeError, ValueError) as error:
                    self._warn(f"record {name_of(index)} was passed over: {error}")
            sequences = [compared_letters(own, arcs, query._match) for _, own, arcs in kept]
            return Batch(sequences, letters, lambda at: partial(self._pair, *kept[at]), *kind)

        letters, is_bounded = query._compared[0], not query._allowed
        kind = (is_bounded and query._variant.solves_pairs_directly, is_bounded)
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

    def _pair(self, name: str, letters: Sequence[Letter], arcs: Sequence[Arc]) -> Instance:
        query = self._query
        return Instance(
            [query.sequences[0], letters],
            query.problem,
            arcs=[query.arcs[0], arcs] if query._variant.uses_arcs else None,
            names=[query.names[0], name],
            circular=query._allowed.circular,
            either_strand=query._allowed.either_strand,
            match=query._match,
        )
