"""Sequences and numbers as programs give them: plain, or of NumPy or Biopython."""

from collections.abc import Iterable, Mapping, Sequence, Set
from itertools import chain, repeat
from numbers import Integral
from typing import Any

from lcs2dimacs._basics.errors import InputError
from lcs2dimacs._basics.text import printable
from lcs2dimacs._problems.base import Arc, Letter


def is_whole(value: object) -> bool:
    return type(value) is int or (isinstance(value, Integral) and not isinstance(value, bool))


def is_biopython_sequence(item: object) -> bool:
    """Tells a Seq, a MutableSeq or a SeqRecord without importing Biopython."""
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
    """A dict gives its values."""
    if not isinstance(sequences, Iterable) or is_bytes(sequences):
        raise InputError(f"give a list of sequences, not {printable(repr(sequences), 40)}")
    return list(sequences.values() if isinstance(sequences, Mapping) else sequences)


def are_integers(sequences: Sequence[Sequence[Letter]]) -> bool:
    return any(sequences) and all(map(isinstance, chain.from_iterable(sequences), repeat(int)))


def name_of_record(sequence: object) -> str | None:
    """Only a SeqRecord has a name."""
    name = getattr(sequence, "id", None) if is_biopython_sequence(sequence) else None
    return None if name in (None, "", "<unknown id>") else printable(name)


def ordered_arcs(arcs: Iterable[Arc], length: int, name: str) -> tuple[Arc, ...]:
    ordered = sorted(dict.fromkeys((int(min(arc)), int(max(arc))) for arc in arcs))
    for left, right in ordered:
        if not 1 <= left < right <= length:
            raise InputError(
                f"{name}: arc {left}-{right} must join two different positions from 1 to {length}"
            )
    return tuple(ordered)
