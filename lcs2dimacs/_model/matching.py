"""Which positions of a structure match: those with one letter, or with one role in a pair."""

from collections.abc import Sequence

from lcs2dimacs._basics.errors import InputError
from lcs2dimacs._basics.text import printable
from lcs2dimacs._problems.base import Arc, Letter

MATCHES = LETTERS, STRUCTURE = ("letters", "structure")

# No file can hold these. They are part of the digest in saved files.
_OPENS, _CLOSES, _DOES_BOTH = "\x01", "\x02", "\x03"
_ROLES: dict[Letter, str] = {
    _OPENS: "an opening base",
    _CLOSES: "a closing base",
    _DOES_BOTH: "a base that opens and closes",
}


def shown_letter(letter: Letter) -> str:
    return _ROLES.get(letter, repr(letter))


def compared_letters(
    sequence: Sequence[Letter], arcs: Sequence[Arc], match: str | None
) -> Sequence[Letter]:
    """By structure, each paired base gives way to a letter for its role."""
    if match != STRUCTURE:
        return sequence
    if not _ROLES.keys().isdisjoint(sequence):
        raise InputError("matching by structure takes no control characters as letters")
    letters = list(sequence)
    for left, _ in arcs:
        letters[left - 1] = _OPENS
    for _, right in arcs:
        letters[right - 1] = _DOES_BOTH if letters[right - 1] in (_OPENS, _DOES_BOTH) else _CLOSES
    return "".join(map(str, letters)) if isinstance(sequence, str) else tuple(letters)


def warnings_about_structures(
    names: Sequence[str], arcs: Sequence[Sequence[Arc]], match: str | None
) -> tuple[str, ...]:
    bare = [name for name, pairs in zip(names, arcs, strict=True) if not pairs]
    if match != STRUCTURE or not bare:
        return ()
    who = printable(bare[0], 40) + (f" and {len(bare) - 1:,} more have" if bare[1:] else " has")
    return (
        f"{who} no structure, so --match structure finds no match for the paired bases of the "
        "others; give a structure, or match by letters",
    )
