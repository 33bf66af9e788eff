"""LAPCS: two matches are joined by an arc in all sequences, or in none."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from lcs2dimacs import _core
from lcs2dimacs._basics.errors import InvalidSolutionError
from lcs2dimacs._problems.base import Letter, Match, Problem, Sequences


class ArcPreserving(Problem):
    name = "lapcs"
    title = "longest arc-preserving common subsequence"
    core = _core.lapcs
    uses_arcs = True
    checked_rule = _core.CheckedRule.arc_preserving

    def check_rule(
        self, instance: Sequences, matches: Iterable[Match], letters: Sequence[Letter]
    ) -> None:
        # An arc that each sequence hands on to the next, and the last to the first, is in all.
        for side, other in pairwise([*range(len(instance.arcs)), 0]):
            ends = set().union(*instance.arcs[side])
            image = {match[side]: match[other] for match in matches if match[side] in ends}
            other_arcs = set(instance.arcs[other])
            for left, right in instance.arcs[side]:
                if (
                    left in image
                    and right in image
                    and (image[left], image[right]) not in other_arcs
                ):
                    raise InvalidSolutionError(
                        f"arcs: arc {left}-{right} of {instance.names[side]} is matched to "
                        f"{image[left]}-{image[right]} of {instance.names[other]}, which is no arc"
                    )
