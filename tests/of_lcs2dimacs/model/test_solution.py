"""Solutions as runs: their check, their writers, and the fields that are made on demand."""

import copy
import dataclasses
import json
import pickle
import random
import subprocess
import sys
import tracemalloc
from array import array
from itertools import chain

import pytest
from helpers import compatible

from lcs2dimacs import Instance, InvalidSolutionError, solve
from lcs2dimacs._model.check import checked
from lcs2dimacs._model.solution import Solution
from lcs2dimacs._results.record import json_pieces


@pytest.mark.parametrize("count", [2, 3, 700])
def test_runs_give_back_their_matches(count):
    draws, last = random.Random(count), [0] * count
    matches = [
        last := [position + 1 + (draws.random() < 0.1 / count) for position in last]
        for _ in range(80_000 // count)
    ]
    solution = Solution.of(matches, count)
    assert list(solution) == solution.positions() == matches and len(solution) == len(matches)
    assert list(solution.column(1)) == [match[1] for match in matches]
    assert len(solution.runs) < 4 * count * len(matches) // 3
    record = {"length": 1, "positions": solution}
    assert "".join(json_pieces(record)) == json.dumps({**record, "positions": matches})


@pytest.mark.parametrize("kinds", [(str, str), (str, tuple), (tuple, tuple)])
@pytest.mark.parametrize("letters", ["ab", "a\u0161", "\u0161\U00010161"])
def test_the_check_of_runs_agrees_with_the_definition(kinds, letters):
    draws, verdicts = random.Random(0), []
    for _ in range(1500):
        texts = ["".join(draws.choices(letters, (4, 1), k=5)) for _ in kinds]
        instance = Instance([kind(text) for kind, text in zip(kinds, texts, strict=True)])
        runs = [[draws.randint(-1, 4) for _ in range(3)] for _ in range(draws.randint(1, 2))]
        matches = [
            (row + at + 1, column + at + 1) for size, row, column in runs for at in range(size)
        ]
        is_valid = (
            all(size > 0 for size, _, _ in runs)
            and all(1 <= place <= 5 for match in matches for place in match)
            and all(texts[0][row - 1] == texts[1][column - 1] for row, column in matches)
            and matches == sorted(matches)
            and all(compatible(instance, *matches[at : at + 2]) for at in range(len(matches) - 1))
        )
        try:
            found = checked(instance._frozen, Solution(array("i", chain(*runs)).tobytes(), 2))
            assert "".join(found.letters) == "".join(texts[0][row - 1] for row, _ in matches)
            verdicts.append(True)
        except InvalidSolutionError:
            verdicts.append(False)
        assert verdicts[-1] == is_valid, (texts, runs)
    assert sum(verdicts) > 20


@pytest.mark.parametrize(
    "use",
    [
        lambda result: result.positions,
        lambda result: vars(result)["positions"],
        lambda result: result.to_dict()["positions"],
        lambda result: dataclasses.asdict(result)["positions"],
        lambda result: dataclasses.replace(result, nodes=1).positions,
        lambda result: pickle.loads(pickle.dumps(result)).positions,
        lambda result: copy.deepcopy(result).positions,
        lambda result: copy.copy(result).positions,
    ],
)
def test_positions_are_lists_however_they_are_asked_for(use):
    result = solve(Instance(["xAB", "AyB"]))
    assert use(result) == [[2, 1], [3, 3]] and result.positions is result.positions
    assert set(vars(result)) == {field.name for field in dataclasses.fields(result)}
    assert result.options["threads"] >= 1 and str(copy.copy(result)) == str(result)
    assert not hasattr(result, "position")


def test_a_long_solution_takes_no_object_for_each_letter():
    text = "".join(random.Random(0).choices("ACGT", k=500_000))
    tracemalloc.start()
    try:
        result = solve(Instance([text, text[:999] + text[1100:]]), on_progress=lambda _: None)
        written = sum(map(len, json_pieces(result._compact_record())))
        assert "499899 (optimal)" in str(result)
        assert tracemalloc.get_traced_memory()[1] < 10 * len(text) < written
    finally:
        tracemalloc.stop()


def test_a_small_solve_needs_no_thread_no_reader_and_no_look_at_the_machine():
    program = """
import _thread, os, sys, lcs2dimacs
_thread.start_new_thread = os.sched_getaffinity = None
assert lcs2dimacs.solve(lcs2dimacs.Instance(["GATTACA" * 900, "TAGACCA" * 900])).optimal
print(*sys.modules)
"""
    modules = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert not {"psutil", "lcs2dimacs._input.reading", "lcs2dimacs._input.formats"} & set(modules)
