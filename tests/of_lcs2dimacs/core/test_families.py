"""Three sequences or more: the star's bound, its layered search, and rings."""

import itertools
import random

import pytest
from helpers import (
    FUZZ_SCALE,
    PROBLEMS,
    all_matches,
    brute_force,
    by_dominant_points,
    compatible,
    proved_length,
    public_data,
    search,
)

import runners
from lcs2dimacs import Instance, InvalidSolutionError, build_graph, check, read, solve

# Without heuristics, the nodes are the layered searches alone.
STAR_ALONE = {"heuristics": False}


def relatives(problem, count, length, alphabet, rate, seed):
    """Descendants of one sequence and its arcs, which may cross and share ends."""
    draws = random.Random(f"{problem} {count} {seed}")
    ancestor = draws.choices(range(alphabet), k=length)
    pairs = [draws.sample(range(length), 2) for _ in range(int(length * draws.choice((0.3, 1))))]
    sequences, arcs = [], []
    for _ in range(count):
        letters, place_of = [], {}
        for place, letter in enumerate(ancestor):
            other = draws.randrange(alphabet)
            changes = ([], [other], [other, letter])
            if change := draws.choice(changes) if draws.random() < rate else [letter]:
                letters += change
                place_of[place] = len(letters)
        kept = [arc for arc in pairs if set(arc) <= place_of.keys() and draws.random() > rate / 2]
        sequences.append(letters)
        arcs.append([[place_of[end] for end in arc] for arc in kept])
    return Instance(sequences, problem, arcs=arcs if problem == "lapcs" else None)


def small_family(problem, count, seed):
    length = {3: 10, 4: 8, 5: 7}[count]
    alphabet = 3 + seed % 3 + 2 * (problem == "rflcs")
    return relatives(problem, count, length, alphabet, (0.2, 0.5, 0.9)[seed // 3 % 3], seed)


@pytest.mark.parametrize("count", [3, 4, 5])
@pytest.mark.parametrize("problem", PROBLEMS)
def test_families_agree_with_brute_force(problem, count):
    searched = bitten = 0
    for seed in range(90 * FUZZ_SCALE):
        instance = small_family(problem, count, seed)
        if len(matches := all_matches(instance)) > 250:
            continue
        optimum = brute_force(instance, matches)
        shared, _ = search(instance, **STAR_ALONE)
        check(instance, shared.best())
        assert shared.length == shared.bound == optimum, seed
        assert proved_length(instance, seed=seed) == optimum, seed
        searched += shared.nodes > 0
        bitten += optimum < proved_length(Instance(instance.sequences, "lcs"))
    assert searched >= 40
    assert problem == "lcs" or bitten >= 10


@pytest.mark.parametrize(
    ("problem", "count", "length", "alphabet"),
    [("lcs", 4, 30, 8), ("rflcs", 3, 60, 20), ("rflcs", 5, 36, 18), ("lapcs", 3, 26, 5)],
)
def test_families_agree_with_the_graph_route(problem, count, length, alphabet):
    for seed in range(3 * FUZZ_SCALE):
        instance = relatives(problem, count, length, alphabet, 0.5, seed)
        reduce = ("none", "paper", "strong")[seed % 3]
        by_graph = runners.solve(instance, solver="lmc", reduce=reduce, warm_start=False)
        shared, _ = search(instance, **STAR_ALONE)
        assert by_graph.solver_proved and shared.nodes
        assert shared.length == shared.bound == by_graph.length == proved_length(instance), seed


@pytest.mark.parametrize("problem", ["rflcs", "lapcs"])
def test_the_graph_of_a_family_is_the_definition(problem):
    for seed in range(12):
        instance = small_family(problem, 3 + seed % 2, seed)
        graph = build_graph(instance, reduce="none")
        pairs = itertools.combinations(all_matches(instance), 2)
        assert graph.edges == sum(compatible(instance, *pair) for pair in pairs), seed


@pytest.mark.parametrize("threads", [1, 2])
def test_long_tables_and_wide_layers_agree_with_dominant_points(threads):
    """Tables this large are kept in blocks, and the first layers are too narrow for a proof.

    LAPCS without arcs is the plain LCS, with nothing but the star to solve it.
    """
    for count, length, rate in [(3, 900, 0.3), (4, 220, 0.5)]:
        instance = relatives("lcs", count, length, 4, rate, 0)
        shared, _ = search(Instance(instance.sequences, "lapcs"), threads=threads, **STAR_ALONE)
        assert shared.nodes > 2
        assert by_dominant_points(instance, shared.length - 1) == (shared.length, shared.bound)


@pytest.mark.parametrize(("problem", "length", "alphabet"), [("rflcs", 150, 45), ("lapcs", 44, 4)])
def test_multipliers_and_narrowed_bands_agree_with_the_pair_solver(problem, length, alphabet):
    """The third sequence only adds letters to the second, so the first two decide.

    A second layered search comes after subgradient steps, which smaller families never need.
    """
    stepped = 0
    for seed in range(15 * FUZZ_SCALE):
        pair, draws = relatives(problem, 2, length, alphabet, 0.9, seed), random.Random(seed)
        third, places = [], []
        for letter in pair.sequences[1]:
            third += [*draws.choices(range(alphabet), k=draws.random() < 0.2), letter]
            places.append(len(third))
        arcs = [(places[left - 1], places[right - 1]) for left, right in pair.arcs[1]]
        family = Instance([*pair.sequences, third], problem, arcs=[*pair.arcs, arcs])
        shared, _ = search(family, **STAR_ALONE)
        check(family, shared.best())
        assert shared.length == shared.bound == proved_length(pair), seed
        stepped += shared.nodes > 1
    assert stepped >= 5


def test_many_relatives_are_proved_where_no_three_of_them_bound_as_well():
    instance = relatives("lcs", 9, 1500, 4, 0.02, 0)
    optimum = proved_length(instance, threads=2)
    assert search(instance, "reduce", shortcuts=False)[0].bound > optimum + 30
    mirrored = Instance([member[::-1] for member in instance.sequences[::-1]], "lcs")
    assert proved_length(mirrored, **STAR_ALONE) == optimum


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_star_of_those_sequences_that_fit_the_memory_gives_a_true_bound(problem):
    instance = relatives(problem, 7, 24 if problem == "lapcs" else 60, 100, 0.15, 1)
    optimum = proved_length(instance)
    bounds = []
    for memory in [*range(100_000, 3_000_000, 100_000), 2**30]:
        shared, _ = search(instance, "reduce", memory=memory, **STAR_ALONE)
        check(instance, shared.best())
        assert shared.length <= optimum <= shared.bound
        bounds.append(shared.bound)
    assert bounds[-1] == optimum and (problem == "lcs" or bounds[0] > optimum)


def test_an_arc_must_be_in_all_sequences_or_in_none():
    for lacking in range(3):
        arcs = [[] if side == lacking else [(1, 2)] for side in range(3)]
        with pytest.raises(InvalidSolutionError, match=f"of s{lacking + 1}, which is no arc"):
            check(Instance(["GC"] * 3, arcs=arcs), [(1, 1, 1), (2, 2, 2)])


def turns(sequence, circular, either_strand):
    for strand in [sequence, sequence[::-1]][: 1 + either_strand]:
        yield from (strand[at:] + strand[:at] for at in range(len(strand) if circular else 1))


def longest_in_any_turns(sequences, problem, *freedom):
    def is_within(letters, sequence):
        rest = iter(sequence)
        return all(letter in rest for letter in letters)

    first, *others = sequences
    return max(
        length
        for length in range(len(first) + 1)
        for letters in itertools.combinations(first, length)
        if (problem == "lcs" or len(set(letters)) == length)
        and all(
            any(is_within(letters, turn) for turn in turns(other, *freedom)) for other in others
        )
    )


@pytest.mark.parametrize("freedom", [(True, False), (False, True), (True, True)])
@pytest.mark.parametrize("problem", ["lcs", "rflcs"])
def test_many_rings_agree_with_brute_force(problem, freedom):
    gains = 0
    for seed in range(40 * FUZZ_SCALE):
        draws = random.Random(seed)
        family = relatives(problem, 3 + seed % 3, 9, 4 + seed % 5, (0.3, 0.7)[seed % 2], seed)
        sequences = [
            draws.choice(list(turns([*member, 1], True, True))) for member in family.sequences
        ]
        circular, either_strand = freedom
        instance = Instance(sequences, problem, circular=circular, either_strand=either_strand)
        result = solve(instance, threads=1)
        best = longest_in_any_turns(sequences, problem, *freedom)
        assert (result.length, result.optimal) == (best, True), seed
        for side, turn in enumerate(result.orientation):
            step, size = -1 if turn["reversed"] else 1, len(sequences[side])
            ranks = [step * (match[side] - turn["start"]) % size for match in result.positions]
            assert ranks == sorted(ranks)
        gains += best > proved_length(Instance(sequences, problem))
    assert gains >= 10


def test_turning_long_relatives_loses_nothing():
    family = relatives("lcs", 5, 600, 4, 0.03, 0)
    draws = random.Random(0)
    turned = [draws.choice(list(turns(member, True, True))) for member in family.sequences]
    lengths = [
        proved_length(Instance(given, "lcs", circular=True, either_strand=True))
        for given in (family.sequences, turned)
    ]
    assert lengths[0] == lengths[1] >= proved_length(family)


@pytest.mark.parametrize(
    ("path", "optimum"),
    [("mlcs/Bacteria/Thermodesulfobacteria.bacchg", 1241), ("families/turtles5.fa", 15_955)],
)
def test_real_families_are_proved(path, optimum):
    assert proved_length(read(public_data(path)), threads=2) == optimum
