"""The classical LCS of two strings and of many, related or not."""

import itertools
import random

import pytest
from helpers import proved_length, public_data, search, shared_when
from rapidfuzz.distance import LCSseq
from strings import by_table, family, mutated

from lcs2dimacs import Instance, check, read
from runners import solve


@pytest.mark.parametrize("alphabet", [2, 4, 30, 300, 50_000])
def test_two_strings_agree_with_rapidfuzz(alphabet):
    draws = random.Random(alphabet)
    for lengths in ((63, 64), (65, 129), (1, 500), (3000, 2000), (9000, 11_000)):
        strings = [draws.choices(range(alphabet), k=length) for length in lengths]
        assert proved_length(Instance(strings, "lcs")) == LCSseq.similarity(*strings)


@pytest.mark.parametrize("alphabet", [2, 4, 30, 300])
def test_two_similar_strings_agree_with_rapidfuzz(alphabet):
    """The best way leaves the first bands, or runs along their edges."""
    draws = random.Random(alphabet)
    for shift, rate in itertools.product((0, 255, 257, 400, 1100, 2500), (0, 0.02, 0.3)):
        common, first, second = (draws.choices(range(alphabet), k=k) for k in (6000, shift, shift))
        cut = draws.choice((0, draws.randrange(3000)))
        strings = [
            common[:cut] + first + common[cut:],
            mutated(common, rate, alphabet, draws) + second[: draws.choice((shift, shift // 3))],
        ]
        draws.shuffle(strings)
        assert proved_length(Instance(strings, "lcs")) == LCSseq.similarity(*strings)


def test_millions_of_letters_with_few_differences_are_proved():
    """Their whole table would take minutes."""
    letters = "".join(random.Random(0).choices("ACGT", k=3_000_000))
    first, second = "X" * 700 + letters, letters[:1_000_000] + letters[1_000_300:] + "Y" * 900
    shared, _ = search(Instance([first, second]), seconds=60)
    assert shared.length == shared.bound == 3_000_000 - 300


@pytest.mark.parametrize("count", [3, 4, 5])
@pytest.mark.parametrize("alphabet", [2, 4, 20])
def test_few_strings_agree_with_dynamic_programming(alphabet, count):
    length = {3: 90, 4: 40, 5: 28}[count]
    draws, windows = random.Random(alphabet), 0
    for seed in range(3):
        unrelated = [draws.choices(range(alphabet), k=length - cut) for cut in range(count)]
        for strings in (unrelated, family(count, length, alphabet, seed, 0.8)[0]):
            instance, optimum = Instance(strings, "lcs"), by_table(strings)
            assert proved_length(instance, heuristics=False) == optimum
            shared, _ = search(instance, seed=seed)
            check(instance, shared.best())
            assert shared.length == shared.bound == optimum
            windows += shared.nodes
    assert windows


@pytest.mark.parametrize("related", [False, True])
def test_the_bound_is_the_least_of_any_three_strings(related):
    draws = random.Random(1)
    strings = [draws.choices(range(4), k=150) for _ in range(3)]
    if related:
        strings = family(3, 150, 4, 1)[0]
    least = by_table(strings)
    assert least < min(itertools.starmap(LCSseq.similarity, itertools.combinations(strings, 2)))
    # These only add letters to the three.
    for string in strings * 3:
        strings.append([*string])
        for _ in range(10):
            strings[-1].insert(draws.randrange(150), draws.randrange(4))
    draws.shuffle(strings)
    assert search(Instance(strings, "lcs"), "heuristic")[0].bound == least


@pytest.mark.parametrize(
    ("count", "length", "alphabet"), [(40, 900, 4), (300, 300, 4), (30, 600, 20), (8, 9000, 4)]
)
def test_a_family_keeps_more_than_its_conserved_letters(count, length, alphabet):
    strings, conserved = family(count, length, alphabet, count)
    instance = Instance(strings, "lcs")
    shared, _ = search(instance, "heuristic")
    check(instance, shared.best())
    assert conserved <= shared.length <= shared.bound
    assert shared.nodes


def test_a_family_of_many_letters_needs_no_table():
    strings, conserved = family(12, 3000, 400, 0)
    strings = [[letter if letter % 2 else 0 for letter in string] for string in strings]
    shared = shared_when(Instance(strings, "lcs"), lambda shared: shared.nodes > 20, memory=2**22)
    assert conserved <= shared.length <= shared.bound


def test_threads_share_one_solution():
    strings, conserved = family(12, 400, 4, 0)
    shared = shared_when(Instance(strings, "lcs"), lambda shared: shared.nodes > 60, threads=3)
    assert conserved <= shared.length < shared.bound
    assert shared.nodes > 60


def test_windows_go_on_when_no_wider_beam_fits():
    instance = Instance([random.Random(seed).choices("ACGT", k=3000) for seed in range(6)], "lcs")
    beams_alone, _ = search(instance, memory=2**19, heuristics=False)
    assert not beams_alone.nodes
    enough = 1.02 * beams_alone.length
    assert (
        shared_when(instance, lambda shared: shared.length > enough, memory=2**19).length > enough
    )


def test_one_thread_and_a_seed_give_one_answer():
    instance = Instance(family(20, 500, 4, 0)[0], "lcs")
    first, second = (search(instance, "heuristic", seed=7)[0].best() for _ in range(2))
    assert first == second


def test_many_genomes_agree_with_lmc():
    draws = random.Random(0)
    genomes = [sorted(range(400), key=lambda gene: gene + draws.gauss(0, 6)) for _ in range(4)]
    instance = Instance(genomes, "lcs")
    assert proved_length(instance) == solve(instance, solver="lmc", reduce="none").solver_length


@pytest.mark.parametrize(
    ("name", "published"),
    [("Bacteria/Tenericutes.bacchg", 544), ("BB/4_100_1000.het0.1.1", 389)],
)
def test_related_benchmarks_pass_their_published_lengths(name, published):
    shared = shared_when(read(public_data("mlcs", name)), lambda shared: shared.length > published)
    assert published < shared.length <= shared.bound
