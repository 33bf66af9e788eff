"""The problem variants, a file for each. Other code asks a variant, and never for its name."""

from lcs2dimacs._problems.arc_preserving import ArcPreserving
from lcs2dimacs._problems.base import Problem
from lcs2dimacs._problems.classical import Classical
from lcs2dimacs._problems.repetition_free import RepetitionFree

PROBLEMS: dict[str, Problem] = {
    problem.name: problem for problem in (Classical(), RepetitionFree(), ArcPreserving())
}


def default_problem(has_arcs: bool, has_genes: bool) -> str:
    return (ArcPreserving if has_arcs else RepetitionFree if has_genes else Classical).name


# The modules that `runners` may import.
__all__ = []
