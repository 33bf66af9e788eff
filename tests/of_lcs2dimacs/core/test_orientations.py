"""Rings and strands, against every rotation and strand in turn."""

import itertools
import random

import pytest
from helpers import FUZZ_SCALE, shared_when
from rapidfuzz.distance import LCSseq

from lcs2dimacs import InputError, Instance, InvalidSolutionError, build_graph, check, solve
from lcs2dimacs import distance_matrix as distances

FREEDOMS = [(True, False), (False, True), (True, True)]
COMPLEMENT = str.maketrans("ACGT", "TGCA")


def readings(sequence, circular, either_strand):
    backwards = (
        sequence[::-1].translate(COMPLEMENT)
        if isinstance(sequence, str)
        else [-gene for gene in reversed(sequence)]
    )
    for strand in [sequence, backwards][: 1 + either_strand]:
        yield from (
            strand[at:] + strand[:at] for at in range(max(1, len(strand)) if circular else 1)
        )


def repetition_free_length(first, second):
    def is_within(letters, sequence):
        rest = iter(sequence)
        return all(letter in rest for letter in letters)

    for length in range(len(set(first)), -1, -1):
        for letters in itertools.combinations(first, length):
            if len(set(letters)) == length and is_within(letters, second):
                return length


def signed_genes(draws, alphabet, length):
    """One is negative, since genes without any sign are taken to be unsigned."""
    genes = [draws.choice((-1, 1, 1)) * draws.randint(1, alphabet) for _ in range(length)]
    return draws.sample([*genes, -1], length + 1)


def assert_follows_its_orientation(result, second):
    start, backwards = result.orientation[1]["start"], result.orientation[1]["reversed"]
    order = [
        (start - 1 + (-at if backwards else at)) % len(second) + 1 for at in range(len(second))
    ]
    ranks = [order.index(column) for _, column in result.positions]
    assert ranks == sorted(ranks)
    assert result.orientation[0] == {"start": 1, "reversed": False}


@pytest.mark.parametrize(("circular", "either_strand"), FREEDOMS)
@pytest.mark.parametrize("problem", ["lcs", "rflcs"])
def test_rings_agree_with_brute_force(problem, circular, either_strand):
    """Both rings are rotated here, though the solver rotates only the second."""
    length_of = LCSseq.similarity if problem == "lcs" else repetition_free_length
    gains = 0
    for seed in range(120 * FUZZ_SCALE):
        draws = random.Random(seed)
        first, second = (signed_genes(draws, 2 + seed % 3, draws.randint(0, 7)) for _ in "ab")
        best = max(
            length_of(row, column)
            for row in readings(first, circular, False)
            for column in readings(second, circular, either_strand)
        )
        instance = Instance(
            [first, second], problem, circular=circular, either_strand=either_strand
        )
        result = solve(instance, threads=1)
        assert (result.length, result.optimal) == (best, True), seed
        assert_follows_its_orientation(result, second)
        gains += best > length_of(first, second)
    assert gains >= 5


def test_rings_with_many_repeats_agree_with_each_start_solved_alone():
    """The plain LCS bounds these poorly, so ranges of starts must be searched."""
    for seed in range(12 * FUZZ_SCALE):
        draws = random.Random(seed)
        first, second = (signed_genes(draws, 9 + seed, 50) for _ in "ab")
        turns = list(readings(second, True, True))
        best = max(solve(Instance([first, turn]), threads=1).length for turn in turns)
        result = solve(Instance([first, second], circular=True, either_strand=True), threads=1)
        assert (result.length, result.optimal) == (best, True), seed
        assert seed > 3 or max(LCSseq.similarity(first, turn) for turn in turns) > best


@pytest.mark.parametrize(("length", "changes"), [(300, 1), (2300, 0.02), (2300, 0.3)])
def test_molecules_agree_with_rapidfuzz(length, changes):
    """The longer ones span several strips of rows and ranges of starts."""
    draws = random.Random(length)
    first = "".join(draws.choices("ACGT", k=length))
    second = "".join(
        "".join(draws.choices("ACGT", k=draws.randrange(3))) if draws.random() < changes else base
        for base in first
    )
    turns = list(readings(second, True, True))
    best = max(LCSseq.similarity(first, turn) for turn in turns)
    result = solve(Instance([first, draws.choice(turns)], circular=True, either_strand=True))
    assert (result.length, result.optimal) == (best, True)


def test_threads_find_the_best_start_of_long_rings():
    """From 100 million cells on, threads share the ranges of starts."""
    draws = random.Random(1)
    first, second = ("".join(draws.choices("ACGT", k=10_100)) for _ in "ab")
    alone, shared = (
        solve(Instance([first, turn], circular=True), threads=threads)
        for turn, threads in [(second, 1), (second[3333:] + second[:3333], 2)]
    )
    assert (shared.length, shared.optimal, alone.optimal) == (alone.length, True, True)
    at = alone.orientation[1]["start"] - 1
    assert LCSseq.similarity(first, second[at:] + second[:at]) == alone.length
    assert LCSseq.similarity(first, second) < alone.length


def test_a_search_that_is_cut_short_keeps_a_true_bound():
    draws = random.Random(0)
    first, second = (draws.choices(range(100), k=800) for _ in "ab")
    result = solve(Instance([first, second], circular=True), time_limit=0.2, threads=1)
    alone = solve(Instance([first, second[400:] + second[:400]]), time_limit=0.2, threads=1)
    assert (result.optimal, result.stop_reason) == (False, "time_limit")
    assert result.upper_bound >= alone.length > 0


@pytest.mark.parametrize(
    ("first", "second"),
    [("AACGU", "ACGUU"), ("aaRgt", "acYtt"), ("hello", "olleh"), ([1, 2, 3], [3, 2, 1])],
)
def test_the_other_strand_is_of_the_kind_of_its_letters(first, second):
    result = solve(Instance([first, second], "lcs", either_strand=True))
    assert (result.length, result.orientation[1]["reversed"]) == (len(first), True)


def test_the_checker_allows_one_turn_in_one_direction():
    rings = Instance([[1, 2, 3, 4], [3, 4, 1, 2]], circular=True)
    check(rings, [[1, 3], [2, 4], [3, 1], [4, 2]])
    twice_around = Instance([[1, 2, 3], [3, 2, 1]], circular=True)
    with pytest.raises(InvalidSolutionError, match="order"):
        check(twice_around, [[1, 3], [2, 2], [3, 1]])
    with pytest.raises(InvalidSolutionError, match="letter"):
        check(Instance(["AC", "CA"], either_strand=True), [[1, 2], [2, 1]])


def test_what_cannot_take_rings_says_so():
    for others in ({"problem": "lapcs"}, {"avoid": "A"}):
        with pytest.raises(InputError, match="cannot take --circular"):
            Instance(["AC", "CA"], circular=True, **others)
    with pytest.raises(InputError, match="a graph cannot take --circular"):
        build_graph(Instance(["AC", "CA"], circular=True))


def test_a_distance_matrix_turns_each_pair():
    rings = [[1, 2, 3, 4], [3, 4, 1, 2], [-2, -1, -4, -3], [1, 2, 4, 3]]
    matrix = distances(rings, circular=True, either_strand=True)
    assert matrix.tolist() == [[0, 0, 0, 0.25]] * 3 + [[0.25, 0.25, 0.25, 0]]


@pytest.mark.long
def test_rings_of_millions_have_a_solution_long_before_their_proof():
    draws = random.Random(0)
    first = draws.randbytes(2_000_000).translate(b"ACGT" * 64).decode()
    second = "".join(first[at : at + 49] + "A" for at in range(0, len(first), 50))
    rings = Instance([first, second[700_000:] + second[:700_000]], circular=True)
    shared = shared_when(rings, lambda shared: shared.length > 0)
    assert 0.97 * len(first) < shared.length < shared.bound
