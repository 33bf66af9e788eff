"""The exact search for a few strings: alone, and as a part of the whole search."""

import itertools
import random
import threading
import time

import pytest
from helpers import FUZZ_SCALE, brute_force, by_dominant_points, proved_length, public_data, search
from strings import by_enumeration, by_table, drawn, family

from lcs2dimacs import Instance, _core, check, read
from lcs2dimacs._solving.search import Budget, NativeSearch


def assert_optimum(instance, optimum, **options):
    """Lower targets leave wide layers, and higher ones narrow tables."""
    for known in {0, optimum * 3 // 4, max(optimum - 1, 0)} - {optimum}:
        assert by_dominant_points(instance, known, **options) == (optimum, optimum)
    for known in (optimum, optimum + 3):
        assert by_dominant_points(instance, known, **options) == (0, known)


def unrelated(draws, count, length, alphabet):
    lengths = [draws.randint(length // 2, length) for _ in range(count)]
    return [draws.choices(range(alphabet), k=size) for size in lengths]


def repeats(draws, count, length, alphabet):
    """Runs of a few short words, which give a great many equal states."""
    words = [draws.choices(range(alphabet), k=draws.randint(1, 3)) for _ in range(3)]
    pieces = [
        [draws.choice(words) * draws.randint(1, 4) for _ in range(length)] for _ in range(count)
    ]
    return [[*itertools.chain(*row)][: draws.randint(length // 2, length)] for row in pieces]


def related(draws, count, length, alphabet):
    return family(count, length * 4 // 5, alphabet, draws.random(), 0.7)[0]


SHAPES = [unrelated, repeats, related]


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(("count", "length"), [(2, 400), (3, 150), (4, 48), (5, 22)])
def test_it_agrees_with_the_whole_table(count, length, shape):
    for seed, alphabet in itertools.product(range(2 * FUZZ_SCALE), (2, 4, 20)):
        strings = shape(random.Random(seed), count, length, alphabet)
        assert_optimum(Instance(strings, "lcs"), by_table(strings), threads=1 + seed % 2)


@pytest.mark.parametrize("shape", SHAPES)
def test_many_short_strings_agree_with_enumeration(shape):
    for seed in range(30 * FUZZ_SCALE):
        draws = random.Random(seed)
        count, alphabet = draws.randint(5, 20), draws.randint(2, 4)
        strings = shape(draws, 1, 11, alphabet) + shape(draws, count, 20, alphabet)
        assert_optimum(Instance(strings, "lcs"), by_enumeration(strings))


def test_an_alphabet_too_large_for_a_table_agrees_with_brute_force():
    for seed in range(3 * FUZZ_SCALE):
        draws = random.Random(seed)
        genes = [*range(16), *draws.sample(range(16), 2)]
        strings = [sorted(genes, key=lambda gene: gene + draws.gauss(0, 2)) for _ in range(4)]
        optimum = brute_force(Instance(strings, "lcs"))
        for own, string in enumerate(strings, 1):
            for letter in range(100):
                string.insert(draws.randrange(len(string)), 1000 * own + letter)
        assert_optimum(Instance(strings, "lcs"), optimum)


@pytest.mark.parametrize("rules", [("contain",), ("avoid",), ("contain", "avoid")], ids="+".join)
def test_patterns_agree_with_enumeration(rules):
    for seed in range(1, 100 * FUZZ_SCALE):
        strings, given = drawn(rules, seed)
        if all(strings):
            assert_optimum(Instance(strings, "lcs", **given), by_enumeration(strings, **given) or 0)


def test_threads_and_tables_of_wide_layers_agree_with_the_star():
    """LAPCS without arcs is the plain LCS, with nothing but the star to solve it."""
    draws = random.Random(0)
    strings = [draws.choices(range(4), k=length) for length in (64, 70, 72, 75, 80, 90)]
    optimum = proved_length(Instance(strings, "lapcs"), heuristics=False)
    assert_optimum(Instance(strings, "lcs"), optimum, threads=3)


def test_it_gives_way_where_the_memory_does_not_suffice():
    draws = random.Random(0)
    instance = Instance([draws.choices(range(4), k=90) for _ in range(8)], "lcs")
    optimum = proved_length(instance)
    with pytest.raises(_core.TooLarge):
        by_dominant_points(instance, optimum, memory=2**17)
    shared, _ = search(instance, "reduce", memory=2**19)
    check(instance, shared.best())
    assert shared.length <= optimum < shared.bound


@pytest.mark.parametrize(("count", "length", "alphabet"), [(6, 150, 4), (10, 100, 4), (8, 170, 20)])
def test_the_whole_search_proves_what_its_beams_cannot(count, length, alphabet):
    draws = random.Random(length)
    instance = Instance([draws.choices(range(alphabet), k=length) for _ in range(count)], "lcs")
    optimum = proved_length(instance)
    assert by_dominant_points(instance, optimum - 1) == (optimum, optimum)
    assert search(instance, "heuristic", shortcuts=False)[0].bound > optimum + 4


def test_the_bound_falls_below_that_of_any_three_strings():
    draws = random.Random(0)
    strings = [draws.choices(range(4), k=120) for _ in range(25)]
    by_triples = min(
        by_dominant_points(Instance(triple, "lcs"), 40)[1]
        for triple in itertools.combinations(strings, 3)
    )
    shared, _ = search(Instance(strings, "lcs"), "reduce")
    assert shared.length < shared.bound < by_triples - 4


def seeded(count, length):
    return [random.Random(seed).choices(range(4), k=length) for seed in range(count)]


def stopped_after(seconds, instance, **switches):
    """The deadline is seen only at a poll, so a timer does the stopping."""
    running = NativeSearch(instance._frozen)
    timer = threading.Timer(seconds, running.shared.stop)
    timer.start()
    running.run(_core.Effort.solve, Budget(float("inf"), 2**30, 2), **switches)
    timer.cancel()
    return running.shared


@pytest.mark.parametrize(
    ("strings", "problem", "heuristics"),
    [
        (unrelated(random.Random(0), 3, 2200, 4), "lcs", True),
        pytest.param(seeded(4, 900), "lcs", True, marks=pytest.mark.long),
        pytest.param(seeded(7, 170), "lcs", False, marks=pytest.mark.long),
        (family(7, 2500, 4, 0, 0.05)[0], "lapcs", False),
    ],
    ids=["a triple's table", "dominant points", "the star's layers", "the star's steps"],
)
def test_a_stop_at_any_moment_leaves_a_true_bound(strings, problem, heuristics):
    """A search that a stop has emptied would claim the best length so far as its bound."""
    instance, began = Instance(strings, problem), time.monotonic()
    optimum = stopped_after(100, instance, heuristics=heuristics).length
    whole, moments = time.monotonic() - began, 10
    assert optimum == proved_length(Instance(strings, "lcs"))
    midway = 0
    for moment in range(1, moments):
        shared = stopped_after(whole * (moment / moments) ** 3, instance, heuristics=heuristics)
        check(instance, shared.best())
        assert shared.length <= optimum <= shared.bound
        midway += shared.length < optimum
    assert midway


@pytest.mark.parametrize(("name", "published"), [("10_100_2_20_5_0", 59), ("10_100_4_20_10_0", 50)])
def test_published_optima_under_patterns_are_proved(name, published):
    assert proved_length(read(public_data(f"constrained/contain/Random/{name}.txt"))) == published
