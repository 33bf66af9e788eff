"""The checker."""

import itertools

import pytest
from helpers import PROBLEMS, all_matches, compatible, random_instance

from lcs2dimacs import Instance, InvalidSolutionError, check

FIGURE_4 = Instance(["TAGC", "TATACG"], arcs=[[(2, 4)], [(1, 2), (2, 5)]])


@pytest.mark.parametrize(
    ("positions", "rule"),
    [
        ([[1, 1], [2, 4], [4, 5]], "arcs: arc 2-4 of s1"),
        ([[1, 1], [2, 2]], "arcs: arc 1-2 of s2"),
        ([[2, 4], [1, 1]], "order"),
        ([[1, 1], [1, 3]], "order"),
        ([[1, 2]], "letters"),
        ([[0, 1]], "range"),
        ([[-4, 1]], "range"),
        ([[1.0, 1]], "range"),
        ([[True, 1]], "range"),
        ([[1, 1, 1]], "shape"),
        ([7], "shape"),
    ],
)
def test_first_broken_rule_is_named(positions, rule):
    with pytest.raises(InvalidSolutionError, match=f"^{rule}"):
        check(FIGURE_4, positions)


@pytest.mark.parametrize("problem", PROBLEMS)
def test_checker_accepts_exactly_the_compatible_pairs(problem):
    for seed in range(20):
        instance = random_instance(problem, seed, longest=7)
        for pair in itertools.combinations(all_matches(instance), 2):
            try:
                check(instance, pair)
            except InvalidSolutionError:
                assert not compatible(instance, *pair)
            else:
                assert compatible(instance, *pair)
