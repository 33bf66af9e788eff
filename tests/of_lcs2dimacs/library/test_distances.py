"""lcs2dimacs.distance_matrix."""

import _thread
import csv
import itertools
import os
import pty
import random
import subprocess
import sys
import threading

import numpy as np
import pytest
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord
from helpers import EXAMPLES, brute_force, generated, random_instance, run
from rapidfuzz.distance import Indel

from lcs2dimacs import InputError, Instance, TooLargeError, distance_matrix
from lcs2dimacs._solving import driver


@pytest.mark.parametrize(
    ("longest", "alphabet"),
    [(32, 2), (33, 4), (64, 4), (128, 20), (190, 4), (700, 300), (4000, 40_000)],
)
def test_plain_distances_agree_with_rapidfuzz(longest, alphabet):
    """Each size of row has a loop of its own; the last strings have too many letters for any."""
    draws = random.Random(longest)
    lengths = [0, 0, longest, *(draws.randrange(longest + 1) for _ in range(34))]
    strings = [draws.choices(range(alphabet), k=length) for length in lengths]
    expected = [[Indel.normalized_distance(one, other) for other in strings] for one in strings]
    assert np.allclose(distance_matrix(strings, problem="lcs", threads=3), expected, atol=1e-12)


@pytest.mark.parametrize("problem", ["rflcs", "lapcs"])
def test_searched_distances_agree_with_brute_force(problem):
    members = [random_instance(problem, seed) for seed in range(6)]
    sequences = [sequence for member in members for sequence in member.sequences]
    arcs = [pairs for member in members for pairs in member.arcs]
    structures = arcs if problem == "lapcs" else None
    matrix, proved = distance_matrix(
        sequences, structures=structures, return_proved=True, threads=3
    )
    assert proved.all()
    assert (matrix == matrix.T).all() and not matrix.diagonal().any()
    for one, other in itertools.combinations(range(len(sequences)), 2):
        pair = Instance([sequences[one], sequences[other]], problem, arcs=[arcs[one], arcs[other]])
        total = sum(map(len, pair.sequences))
        assert matrix[one, other] == pytest.approx(total and 1 - 2 * brute_force(pair) / total)


def test_a_file_gives_the_matrix_of_lcs_bench(tmp_path):
    path = tmp_path / "three.dbn"
    path.write_text(">a\nGGGAAACCC\n(((...)))\n>b\nggaaatcc\n((....))\n>c\nGGGAUACCC\n.........\n")
    run("lcs-bench", "run", path, "--all-pairs", "-o", tmp_path / "log")
    table = run("lcs-bench", "report", tmp_path / "log", "--distances", "-").stdout
    expected = np.array([row[1:] for row in csv.reader(table.splitlines())][1:], dtype=float)
    assert np.allclose(distance_matrix(path), expected, atol=1e-6)
    assert distance_matrix(path, select=["c", "a"])[0, 1] == pytest.approx(expected[0, 2], abs=1e-6)
    with pytest.warns(UserWarning, match="--t-as-u"):
        assert distance_matrix(path, problem="lcs")[0, 2] == pytest.approx(1 / 9)
    given = [SeqRecord(Seq("GGGAAACCC")), Seq("GGGAUACCC")]
    by_hand = distance_matrix(given, structures=["(((...)))", []])
    assert by_hand[0, 1] == pytest.approx(expected[0, 2], abs=1e-6)


def hard_collection():
    hard = generated("lapcs", 600, 300, 0)
    return {"sequences": [*hard.sequences, "GA"], "structures": [*hard.arcs, []]}


def test_pairs_that_run_out_of_time_are_told():
    matrix, proved = distance_matrix(**hard_collection(), time_limit=0.5, return_proved=True)
    assert np.argwhere(~proved).tolist() == [[0, 1], [1, 0]]
    assert 0.4 < matrix[0, 1] < 0.6
    with pytest.warns(RuntimeWarning, match="1 of 3 pairs are not proved"):
        distance_matrix(**hard_collection(), time_limit=0.5)


def test_ctrl_c_ends_all_searches():
    threading.Timer(0.3, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        distance_matrix(**hard_collection(), time_limit=3600)


def test_long_work_shows_progress_on_a_terminal():
    code = """
import lcs2dimacs, helpers
hard = helpers.generated("lapcs", 600, 300, 0)
lcs2dimacs.distance_matrix(hard.sequences, structures=hard.arcs, time_limit=1, return_proved=True)
"""
    terminal, far_end = pty.openpty()
    environment = os.environ | {"TERM": "xterm", "PYTHONPATH": str(EXAMPLES.parent / "tests")}
    subprocess.run([sys.executable, "-c", code], stderr=far_end, env=environment, check=True)
    os.close(far_end)
    assert b"0 of 1 pairs" in os.read(terminal, 4096)
    os.close(terminal)


@pytest.mark.parametrize(
    ("sequences", "options", "message"),
    [
        (["GA"], {}, "two sequences or more, not 1"),
        (Seq("GATTACA"), {}, "two sequences or more, not 1"),
        (["GA", "GC"], {"structures": ["()"]}, "2 sequences need 2 structures, not 1"),
        (["GA", "GC"], {"structures": ["()", "..."]}, "structure of s2.*has length 3"),
        (["GA", "GC"], {"structures": ["()", "(("]}, "structure of s2.*unbalanced"),
        (["GA", "GC"], {"select": [1]}, "select: only for a path"),
        (["GA", "GC"], {"problem": "other"}, "unknown problem"),
        (["GA", "GC"], {"threads": 0}, "number of threads"),
        (EXAMPLES / "hairpins.dbn", {"structures": []}, "a file holds its own"),
    ],
)
def test_bad_input_is_named(sequences, options, message):
    with pytest.raises(InputError, match=message):
        distance_matrix(sequences, **options)


def test_a_matrix_past_the_memory_limit_is_refused():
    with pytest.raises(TooLargeError, match=r"2,000 sequences takes 30\.5 MB"):
        distance_matrix(["GA"] * 2000, memory_limit="20M")


def test_rings_are_solved_on_all_threads(monkeypatch):
    both_have_begun, native = threading.Barrier(2, timeout=30), driver.NativeSearch
    monkeypatch.setattr(
        driver, "NativeSearch", lambda pair: (both_have_begun.wait(), native(pair))[1]
    )
    matrix = distance_matrix(["AACC"], others=["CCAA", "ACAC"], circular=True, threads=2)
    assert matrix.tolist() == [[0, 0.25]]
