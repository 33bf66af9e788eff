"""Reads the arcs of a structure written in brackets: dot-bracket and WUSS."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from lcs2dimacs._input.source import Line, Source

UNPAIRED = ".,:_-~+&/"  # among them gaps, G-quadruplexes and breaks between strands
_OPENER_OF = {")": "(", "]": "[", "}": "{", ">": "<"}


def arcs_of(source: Source, lines: Iterable[Line]) -> tuple[tuple[int, int], ...]:
    """`lines` are the pieces of one structure, with their line numbers.

    Tools disagree on whether 'A' or 'a' opens a pair, so the one that comes first does.
    """
    arcs = []
    waiting: dict[str, list[tuple[int, int]]] = defaultdict(list)  # positions and line numbers
    position = 0
    for number, piece in lines:
        for symbol in piece:
            position += 1
            if symbol in UNPAIRED:
                continue
            is_letter = symbol.isascii() and symbol.isalpha()
            opener = symbol.swapcase() if is_letter else _OPENER_OF.get(symbol, "")
            if waiting[opener]:
                arcs.append((waiting[opener].pop()[0], position))
            elif is_letter or symbol in _OPENER_OF.values():
                waiting[symbol].append((position, number))
            else:
                cause = "closes no bracket" if opener else "is not a symbol of a structure"
                prefix = "unbalanced brackets: " if opener else ""
                source.fail(number, f"{prefix}{symbol!r} at position {position} {cause}")
    unclosed = [(*stack[0], symbol) for symbol, stack in waiting.items() if stack]
    if unclosed:
        position, number, symbol = min(unclosed)
        source.fail(
            number, f"unbalanced brackets: {symbol!r} at position {position} is never closed"
        )
    return tuple(sorted(arcs))


def arcs_along(source: Source, lines: Sequence[Line], length: int) -> tuple[tuple[int, int], ...]:
    """The same, for a structure that must be as long as its sequence."""
    if (total := sum(len(piece) for _, piece in lines)) != length:
        source.fail(
            lines[0][0], f"the structure has length {total}, but its sequence has length {length}"
        )
    return arcs_of(source, lines)


def typed_arcs(name: str, structure: str, length: int) -> tuple[tuple[int, int], ...]:
    """The arcs of a structure that was given apart from its sequence."""
    source = Source(name, structure)
    return arcs_along(source, [(1, structure)], length)
