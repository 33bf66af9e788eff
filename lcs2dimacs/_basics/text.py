"""Sizes and users' text, made fit to show."""

import re

from lcs2dimacs._basics.errors import InputError

_UNITS = "KMGT"


def printable(text: object, width: int | None = None) -> str:
    """One line with no control characters, which could drive a terminal or end a comment."""
    if not (shown := str(text)).isprintable():
        shown = "".join(letter if letter.isprintable() else "?" for letter in shown)
    return shown if width is None or len(shown) <= width else shown[: width - 3] + "..."


def parse_size(size: str | int) -> int:
    """Bytes in a size such as ``500M`` or ``1.5GiB``. Units are powers of 1,024."""
    found = re.fullmatch(r"(\d{1,20}(?:\.\d*)?) *(?:([KMGT])I?)?B?", str(size).strip().upper())
    if not found or float(found[1]) == 0:
        raise InputError(f"{size!r} is not a size; write it like 500M or 16G")
    return int(float(found[1]) * 1024 ** (_UNITS.index(found[2]) + 1 if found[2] else 0))


def show_size(size: int) -> str:
    for power in range(len(_UNITS), 0, -1):
        if size >= 1024**power:
            whole = size // 1024**power
            amount = show_count(whole) if whole >= 1000 else f"{size / 1024**power:.1f}"
            return f"{amount} {_UNITS[power - 1]}B"
    return f"{size} B"


def show_count(count: int) -> str:
    """Digits in groups, or a power of ten: counts of matches can have hundreds of digits."""
    if count < 10**15:
        return f"{count:,}"
    from decimal import Decimal

    return f"{Decimal(count):.1e}"
