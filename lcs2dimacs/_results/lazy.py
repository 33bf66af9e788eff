"""Dataclasses some of whose fields are made when they are first asked for."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Self

Pending = dict[str, Callable[[], Any]]  # by field; they must pickle


class _WithDictionary:
    pass


_DICTIONARY = vars(_WithDictionary)["__dict__"]


class LazyFields(_WithDictionary):
    # The pending fields lie in a slot, so that vars() gives the fields alone.
    __slots__ = ("_pending",)
    _pending: Pending

    @classmethod
    def _lazily(cls, values: dict[str, Any], pending: Pending) -> Self:
        """The two must have every field between them."""
        made = object.__new__(cls)
        _DICTIONARY.__set__(made, values)
        object.__setattr__(made, "_pending", pending)
        return made

    if not TYPE_CHECKING:  # or any name would pass as a field

        def __getattr__(self, name: str) -> Any:
            if name == "_pending" or name not in getattr(self, "_pending", ()):
                raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")
            return _DICTIONARY.__get__(self).setdefault(name, self._pending[name]())

        @property
        def __dict__(self) -> dict[str, Any]:
            for name in getattr(self, "_pending", ()):
                getattr(self, name)
            return _DICTIONARY.__get__(self)

    def __setstate__(self, state: tuple[dict[str, Any], ...] | dict[str, Any]) -> None:
        """Fields, and then slots. A frozen class would refuse those."""
        for values in state if isinstance(state, tuple) else (state,):
            for name, value in values.items():
                object.__setattr__(self, name, value)
