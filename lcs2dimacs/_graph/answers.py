"""Reads a set of vertices from what a clique, ILP or MaxSAT solver printed."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

from lcs2dimacs._basics.errors import InvalidSolutionError
from lcs2dimacs._graph.ilp_answers import chosen_variables
from lcs2dimacs._input.source import Source
from lcs2dimacs._model.check import checked_positions
from lcs2dimacs._model.frozen import FrozenInstance

_NUMBERS = r"-?[0-9]{1,9}(?:[\s,]+-?[0-9]{1,9})*"
_TAGGED = re.compile(rf"(?:M|v|clique\s*[:=]?)(?:\s+({_NUMBERS}|[01]+))?")
_CLIQUER = re.compile(rf"size=([0-9]{{1,9}}), weight=[0-9]+:\s*({_NUMBERS})?")
_BARE = re.compile(rf"[\[{{(]?\s*({_NUMBERS}|[01]+)?[\s,]*[\]}})]?")
_COUNTED = re.compile(rf"(?:[^[]*\[)?\s*({_NUMBERS})\s*[(\[]([0-9]{{1,9}})(?:\)\s*)?\]$")
_COVER = re.compile(r"s vc [0-9]+ ([0-9]{1,9})")


def read_answer(
    source: Source,
    vertices: int,
    variables: int = 0,
    is_clique: Callable[[list[int]], bool] = lambda answer: True,
) -> list[int] | None:
    """Returns the last answer, or None. A model may have more `variables`, after its vertices."""
    lines = [line for _, line in source.lines(comments=())]
    counted = partial(_counted_list, is_clique=is_clique)
    for form in (
        _cliquer_line,
        chosen_variables,
        _vertex_cover,
        _tagged_lines,
        counted,
        _bare_numbers,
    ):
        if (answer := form(lines, max(vertices, variables))) is not None:
            return [vertex for vertex in answer if not vertices < vertex <= variables]
    return None


def clique_test(instance: FrozenInstance, positions: Any) -> Callable[[list[int]], bool]:
    """`positions` has the match of each vertex."""

    def is_clique(vertices: list[int]) -> bool:
        try:
            checked_positions(
                instance, [list(map(int, positions[at - 1])) for at in sorted(vertices)]
            )
        except InvalidSolutionError:
            return False
        return True

    return is_clique


def _words(numbers: str | None) -> list[str]:
    return (numbers or "").replace(",", " ").split()


def _of_declared_size(answer: list[int], size: str) -> list[int]:
    if len(answer) != int(size):
        raise InvalidSolutionError(
            f"size: the answer announces {size} vertices and lists {len(answer)}; is it cut off?"
        )
    return answer


def _cliquer_line(lines: list[str], vertices: int) -> list[int] | None:
    for line in reversed(lines):
        if found := _CLIQUER.fullmatch(line):
            return _of_declared_size(list(map(int, _words(found[2]))), found[1])
    return None


def _counted_list(
    lines: list[str], vertices: int, is_clique: Callable[[list[int]], bool]
) -> list[int] | None:
    """CliSAT prints the vertices and then their number, as 3 5 9 [3] or [3 5 9 (3)].

    It counts vertices from 0. Where that gives no clique, they are taken as they are written.
    """
    for found in filter(None, map(_COUNTED.match, reversed(lines))):
        written = _of_declared_size(list(map(int, _words(found[1]))), found[2])
        shifted = [vertex + 1 for vertex in written]
        is_from_0 = min(written) >= 0 and max(written) < vertices and is_clique(shifted)
        return shifted if is_from_0 else written
    return None


def _vertex_cover(lines: list[str], vertices: int) -> list[int] | None:
    for index, line in enumerate(lines):
        if found := _COVER.fullmatch(line):
            cover = [int(row) for row in lines[index + 1 :] if re.fullmatch("[0-9]{1,9}", row)]
            return sorted(set(range(1, vertices + 1)) - set(_of_declared_size(cover, found[1])))
    return None


def _tagged_lines(lines: list[str], vertices: int) -> list[int] | None:
    """'M ...' or 'v ...'. The last run of such lines is one answer if it reads as one."""
    run: list[list[str]] = []
    for line in reversed(lines):
        if found := _TAGGED.fullmatch(line):
            run.insert(0, _words(found[1]))
        elif run:
            break
    if not run:
        return None
    joined = [word for words in run for word in words]
    # A wrapped answer repeats no vertex; a series of better and better cliques grows.
    growing = len(run) > 1 and len(run[-1]) > len(run[-2])
    return _as_vertices(run[-1] if growing or len(set(joined)) < len(joined) else joined, vertices)


def _bare_numbers(lines: list[str], vertices: int) -> list[int] | None:
    rows = [_BARE.fullmatch(line) for line in lines if not line.startswith(("c ", "#", "%"))]
    if rows and all(rows):
        return _as_vertices([word for row in rows if row for word in _words(row[1])], vertices)
    # Below a program's chatter, only a last line of several numbers is taken for the answer.
    if rows and (last := rows[-1]) and len(_words(last[1])) > 1:
        return _as_vertices(_words(last[1]), vertices)
    return None


def _as_vertices(words: list[str], vertices: int) -> list[int]:
    digits = "".join(words)
    # A lone "1" is vertex 1 either way, and no longer number has as many digits as vertices.
    if len(digits) == vertices and set(digits) <= {"0", "1"} and len(words) in (1, vertices):
        return [vertex for vertex, digit in enumerate(digits, 1) if digit == "1"]
    if any(len(word) > 10 for word in words) or (len(words) > 2 and set(words) <= {"0", "1"}):
        raise InvalidSolutionError(
            f"size: the 0/1 vector has {len(digits)} entries, and the graph {vertices} vertices"
        )
    numbers = list(map(int, words))
    # SAT solvers end a list of literals with 0, and negate the variables that are false.
    signed = any(number < 0 for number in numbers)
    if numbers and numbers[-1] == 0 and (signed or len(numbers) == vertices + 1):
        numbers.pop()
    return [number for number in numbers if number >= 0] if signed else numbers
