"""Other solvers' answers, as they print them."""

import pytest

from lcs2dimacs import InvalidSolutionError
from lcs2dimacs._graph.answers import read_answer
from lcs2dimacs._input.source import Source


@pytest.mark.parametrize(
    "text",
    [
        "# Hello\nC 3 | 40\nM 5 2 4 \n>>g.clq |V| 5\n",
        "v 1\nc better\nv 2 4 5\ns OPTIMAL 3\n",
        "v 1 3\nv 2 4 5\n",
        "v 2 4\nv 5\n",
        "size=3, weight=3:   2 4 5\n",
        "clique = 2 4 5\n",
        "2 4 5",
        "[2, 4, 5]",
        "solving....\n3 1 4  [3]\nomega:3 ts(s):0.1 steps:2\n",
        "Clique: [1 3 4 (3)]",
        "[2 4 5 (3)]",
        "2\n4\n5\n",
        "0\n1\n0\n1\n1\n",
        "0 1 0 1 1",
        "o 2\ns OPTIMUM FOUND\nv 01011\n",
        "v -1 2 -3 4 5 0\n",
        "s vc 5 2\n1\n3\n",
        "# Objective value = 3\nx_1 -0\nx_2 1\nx_3 1e-09\nx_4 0.99999\nx_5 1\n",
        "Optimal - objective value 3\n 1 x_2 1 1\n 3 x_4 1 1\n 4 x_5 1 1\n",
        "# Primal\nx_1 0\nx_2 1\nx_4 1\nx_5 1\n# Dual\nx_1 1\nx_2 0.5\n",
    ],
)
def test_usual_answer_forms(text):
    assert sorted(read_answer(Source("answer", text), 5)) == [2, 4, 5]


@pytest.mark.parametrize(
    "text", ["size=3, weight=3: 2 4", "0 1 0 1", "x_1 0.5", "[2 4 (3)]", "s vc 5 2\n1\n"]
)
def test_cut_off_or_fractional_answers_are_invalid(text):
    with pytest.raises(InvalidSolutionError):
        read_answer(Source("answer", text), 5)


@pytest.mark.parametrize("text", ["", "o\t0.5\t21", "best weight found:\n3"])
def test_a_weight_is_never_taken_for_a_clique(text):
    assert read_answer(Source("answer", text), 5) is None
