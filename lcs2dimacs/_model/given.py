"""Sequences and numbers as programs give them: plain, or of NumPy or Biopython."""

from collections.abc import Iterable, Mapping, Sequence, Set
from numbers import Integral
from typing import Any

from lcs2dimacs._basics.errors import InputError
from lcs2dimacs._basics.text import printable
from lcs2dimacs._problems.base import Letter


def is_whole(value: object) -> bool:
    return type(value) is int or (isinstance(value, Integral) and not isinstance(value, bool))


def is_biopython_sequence(item: object) -> bool:
    """A Seq, a MutableSeq or a SeqRecord, told without importing Biopython."""
    return type(item) is not str and hasattr(item, "reverse_complement")


def frozen(sequence: Sequence[Letter]) -> Sequence[Letter]:
    if isinstance(sequence, str):
        return sequence
    if is_biopython_sequence(sequence):
        letters_only = getattr(sequence, "seq", sequence)
        if letters_only is None or not getattr(letters_only, "defined", True):
            raise InputError("a Seq or SeqRecord has no letters; its file may give only a length")
        return str(letters_only)
    if not isinstance(sequence, Iterable) or isinstance(sequence, Set | Mapping):
        raise InputError(f"a sequence cannot be {printable(repr(sequence), 40)}")
    letters = tuple(sequence.tolist() if hasattr(sequence, "tolist") else sequence)
    if strange := set(map(type, letters)) - {str, int}:
        raise InputError(f"letters must be strings or integers, not {strange.pop().__name__}")
    return letters


def is_bytes(item: object) -> bool:
    return isinstance(item, bytes | bytearray)


def as_text(item: Any) -> Any:
    """Bytes become a character each."""
    return item.decode("latin-1") if is_bytes(item) else item


def listed(sequences: Any) -> list[Any]:
    """Of a dict, its values."""
    if not isinstance(sequences, Iterable) or is_bytes(sequences):
        raise InputError(f"give a list of sequences, not {printable(repr(sequences), 40)}")
    return list(sequences.values() if isinstance(sequences, Mapping) else sequences)
