"""Instances far from the benchmarks: very long, very many, and very many arcs at one end."""

import random
import signal

import pytest
from helpers import generated, shared_when
from rapidfuzz.distance import LCSseq

from lcs2dimacs import Instance, TooLargeError, build_graph


def dna(length, seed):
    return "".join(random.Random(seed).choices("ACGT", k=length))


@pytest.mark.parametrize(
    ("problem", "count", "share"), [("lcs", 2, 0.645), ("lapcs", 2, 0.64), ("lcs", 3, 0.5)]
)
def test_long_strings_have_a_good_solution_long_before_a_bound(problem, count, share):
    length = 300_000
    arcs = [[(at, at + 50) for at in range(1, length - 50, 100)]] * count
    instance = Instance([dna(length, seed) for seed in range(count)], problem, arcs=arcs)
    shared = shared_when(instance, lambda shared: shared.length)
    assert share * length < shared.length < 0.9 * length < shared.bound


@pytest.mark.parametrize(
    "sequences",
    [
        (dna(150_000, 1), dna(150_000, 2)),
        (dna(220_000, 1), dna(100_000, 2)),
        (dna(100_000, 1), dna(220_000, 2)),
        (
            dna(70_000, 1) + "N" * 5000 + dna(70_000, 2),
            dna(70_000, 3) + "X" * 5000 + dna(70_000, 4),
        ),
    ],
    ids=["square", "tall", "wide", "a stretch with nothing in common"],
)
def test_a_stop_before_the_end_of_the_table_leaves_a_good_solution(sequences):
    shared = shared_when(Instance(sequences), lambda shared: True)
    assert 0.97 * LCSseq.similarity(*sequences) < shared.length < shared.bound


def test_equation_one_in_a_band_keeps_what_the_whole_table_keeps():
    first = dna(6000, 0)
    second = first[:2000] + first[2003:4000] + "AC" + first[4000:]
    instance, length = Instance([first, second]), LCSseq.similarity(first, second)
    kept = build_graph(instance, reduce="paper", lower_bound=length - 2).positions.tolist()
    near = [(row, row + shift) for row in range(1, 6001, 7) for shift in range(-9, 9)]
    expected = [
        [row, column]
        for row, column in near
        if 1 <= column <= len(second)
        and first[row - 1] == second[column - 1]
        and LCSseq.similarity(first[: row - 1], second[: column - 1])
        + LCSseq.similarity(first[row:], second[column:])
        >= length - 3
    ]
    assert [match for match in kept if match[0] % 7 == 1] == expected
    assert len(expected) > 6000 / 7


@pytest.mark.parametrize("both", [False, True])
def test_many_arcs_may_share_one_end(both):
    """Quadratic work on these would take minutes."""
    count, letters = 100_000, dna(100_000, 0)
    star = [(1, other) for other in range(2, count + 1)]
    graph = build_graph(Instance([letters] * 2, arcs=[star, star if both else []]), time_limit=1)
    assert graph.vertices == count or (not both and graph.vertices == count - 1)
    clique = count if both else count - 1
    assert graph.edges == clique * (clique - 1) // 2


def test_a_pass_over_all_pairs_of_vertices_heeds_a_signal():
    graph = build_graph(Instance(["A" * 99] * 3), reduce="none", memory_limit="1G")
    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    signal.setitimer(signal.ITIMER_REAL, 0.2)
    with pytest.raises(KeyboardInterrupt):
        graph.edges  # noqa: B018
    signal.signal(signal.SIGALRM, previous)
    assert "_exact_degrees" not in vars(graph)


@pytest.mark.parametrize("memory_limit", ["1G", "64G"])
def test_equation_one_takes_very_many_sequences(memory_limit):
    instance = Instance(["A"] * 100_000)
    graph = build_graph(instance, reduce="paper", lower_bound=1, memory_limit=memory_limit)
    assert graph.positions.shape == (1, 100_000)


def test_a_refusal_does_not_blame_matches_that_are_few():
    instance = Instance(["A" * 500 + "C", "A" * 500 + "C", "C"])
    with pytest.raises(TooLargeError, match=r"consecutive sequences.*--reduce none.*only 1$"):
        build_graph(instance, reduce="paper", lower_bound=1, memory_limit="20M")


@pytest.mark.long
def test_a_hard_part_does_not_starve_a_later_one():
    """The larger part comes later. Its first turn leaves it short of a length that it can reach."""
    hard, later = generated("rflcs_set1", 2048, 200, 0), generated("rflcs_set1", 2100, 300, 0)
    pairs = zip(hard.sequences, later.sequences, strict=True)
    both = Instance([[*first, *(letter + 200 for letter in second)] for first, second in pairs])

    def length_of_later(shared):
        return sum(row > 2048 for row, _ in shared.best())

    shared = shared_when(both, lambda shared: length_of_later(shared) >= 192)
    assert length_of_later(shared) >= 192
    assert shared.length < shared.bound
