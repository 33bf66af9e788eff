"""Which arcs a solution keeps, and structures as brackets."""

from bisect import bisect_right
from collections.abc import Sequence
from string import ascii_lowercase, ascii_uppercase

from lcs2dimacs._model.frozen import FrozenInstance
from lcs2dimacs._model.solution import Solution
from lcs2dimacs._problems.base import Arc

_BRACKETS = [*zip("([{<" + ascii_uppercase, ")]}>" + ascii_lowercase, strict=True)]
# In WUSS, the notation of Stockholm, only pairs of letters may cross others.
WUSS = [*zip("<" + ascii_uppercase, ">" + ascii_lowercase, strict=True)]


def kept_arcs(instance: FrozenInstance, solution: Solution, side: int) -> list[Arc]:
    """The arcs of one sequence with both ends matched; each is then matched to an arc."""
    matched = set().union(*instance.arcs[side]).intersection(solution.column(side))
    return [arc for arc in instance.arcs[side] if arc[0] in matched and arc[1] in matched]


def common_arcs(instance: FrozenInstance, solution: Solution) -> list[Arc]:
    """The kept arcs, in positions of the common subsequence."""
    rows = solution.column(0)
    arcs = kept_arcs(instance, solution, 0)
    return [(bisect_right(rows, left), bisect_right(rows, right)) for left, right in arcs]


def brackets(
    length: int, arcs: Sequence[Arc], kinds: Sequence[tuple[str, str]] = _BRACKETS
) -> tuple[str, bool]:
    """The structure, and whether brackets could express it.

    An arc that shares an end, or crosses more arcs than there are kinds of bracket, shows as '*'.
    """
    symbols = ["."] * length
    open_ends: list[list[int]] = [[] for _ in kinds]  # of each kind, innermost last
    unwritten = []
    for left, right in sorted(arcs):
        for ends, pair in zip(open_ends, kinds, strict=True):
            while ends and ends[-1] < left:
                ends.pop()
            if symbols[left - 1] == symbols[right - 1] == "." and (not ends or right < ends[-1]):
                ends.append(right)
                symbols[left - 1], symbols[right - 1] = pair
                break
        else:
            unwritten += [left, right]
    for position in unwritten:
        symbols[position - 1] = "*"
    return "".join(symbols), not unwritten
