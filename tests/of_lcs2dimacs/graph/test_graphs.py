"""Graphs and reductions against their definitions."""

import functools
import itertools

import pytest
from helpers import (
    PROBLEMS,
    all_matches,
    brute_force,
    compatible,
    generated,
    public_files,
    random_instance,
    shaped_instance,
)

from lcs2dimacs import InputError, Instance, TooLargeError, build_graph, read


@pytest.mark.parametrize("problem", PROBLEMS)
def test_unreduced_graph_is_the_definition(problem):
    for seed in range(80):
        instance = random_instance(problem, seed)
        graph, matches = build_graph(instance, reduce="none"), all_matches(instance)
        assert list(map(tuple, graph.positions.tolist())) == matches
        pairs = list(itertools.combinations(range(1, len(matches) + 1), 2))
        edges = [[u, v] for u, v in pairs if compatible(instance, matches[u - 1], matches[v - 1])]
        assert graph.edge_array().tolist() == edges
        assert (graph.matches, graph.edges) == (len(matches), len(edges))
        assert len(graph.edge_array(conflict=True)) == len(pairs) - len(edges)
        matrix = graph.adjacency_matrix()
        assert (matrix == matrix.T).all()
        assert matrix.sum() == 2 * len(edges)


@pytest.mark.parametrize("reduce", ["paper", "strong"])
@pytest.mark.parametrize("problem", PROBLEMS)
def test_largest_clique_of_a_reduced_graph_is_the_optimum(problem, reduce):
    for seed in range(40):
        instance = random_instance(problem, seed)
        optimum = brute_force(instance)
        for lower_bound in (None, optimum):
            graph = build_graph(instance, reduce=reduce, lower_bound=lower_bound)
            assert brute_force(instance, graph.positions.tolist()) == optimum


@pytest.mark.parametrize("problem", ["rflcs", "lapcs"])
def test_matches_kept_by_an_unfinished_strong_reduction_hold_the_optimum(problem, open_gap):
    with_choices = filtered = 0
    for seed in range(40):
        instance = shaped_instance(problem, "uniform", 14 if problem == "lapcs" else 36, seed)
        optimum = brute_force(instance)
        for lower_bound in (None, optimum):
            graph = build_graph(instance, reduce="strong", lower_bound=lower_bound)
            assert brute_force(instance, graph.positions.tolist()) == optimum
            with_choices += graph.vertices > optimum
            filtered += optimum < graph.vertices < len(all_matches(instance))
    assert with_choices >= filtered >= 5


@functools.cache
def lcs_length(first, second):
    row = [0] * (len(second) + 1)
    for letter in first:
        above, row = row, [0]
        for index, other in enumerate(second):
            row.append(max(row[-1], above[index + 1], above[index] + (letter == other)))
    return row[-1]


def paper_bound(problem, parts, own_letter):
    bound = min(lcs_length(*pair) for pair in itertools.pairwise(parts))
    counts = {letter: min(part.count(letter) for part in parts) for letter in parts[0]}
    if problem == "rflcs":
        return min(bound, sum(count > 0 for key, count in counts.items() if key != own_letter))
    return min(bound, sum(counts.values()))


def equation_one(instance, length):
    kept = []
    for match in all_matches(instance):
        rows = list(zip(instance.sequences, match, strict=True))
        letter = instance.sequences[0][match[0] - 1]
        sides = [row[: place - 1] for row, place in rows], [row[place:] for row, place in rows]
        if 1 + sum(paper_bound(instance.problem, side, letter) for side in sides) >= length:
            kept.append(list(match))
    return kept


@pytest.mark.parametrize("problem", PROBLEMS)
def test_paper_reduction_is_equation_one(problem):
    for seed in range(60):
        instance = random_instance(problem, seed, longest=12)
        length = build_graph(instance, reduce="strong").vertices - seed % 2
        graph = build_graph(instance, reduce="paper", lower_bound=max(0, length))
        assert graph.positions.tolist() == equation_one(instance, length)


@pytest.mark.parametrize("alphabet", [3, 40, 1500])
def test_equation_one_holds_across_machine_words_and_on_sparse_matches(alphabet):
    length = 70 if alphabet < 100 else 330
    instance = Instance(generated("rflcs_set1", length, alphabet, 5).sequences, "lcs")
    bound = lcs_length(*instance.sequences) - 1
    graph = build_graph(instance, reduce="paper", lower_bound=bound)
    assert graph.positions.tolist() == equation_one(instance, bound)


@pytest.mark.parametrize(
    ("pattern", "lower_bound", "sizes"),
    [
        ("rflcs/set1/256_n-div-4.0", 41, (1043, 795, 199_864)),
        ("rflcs/set1/512_3n-div-8.0", 59, (1384, 746, 208_413)),
        ("rflcs/set1/1024_n-div-2.0", 77, (2050, 513, 111_496)),
        ("lapcs-real/Real_5_?.bpseq", 179, (15_609, 1090, 575_905)),
        ("lapcs-real/Real_9_?.bpseq", 304, (35_654, 1790, 1_561_242)),
    ],
)
def test_sizes_match_an_independent_implementation(pattern, lower_bound, sizes):
    instance = read(*public_files(pattern))
    graph = build_graph(instance, reduce="paper", lower_bound=lower_bound)
    assert (graph.matches, graph.vertices, graph.edges) == sizes
    assert build_graph(instance, reduce="paper").vertices == graph.vertices


@pytest.mark.parametrize("reduce", ["paper", "strong"])
def test_impossible_lower_bound_is_named(reduce):
    with pytest.raises(InputError, match="lower bound 3 is wrong"):
        build_graph(Instance(["ABCD", "DCBA"]), reduce=reduce, lower_bound=3)


@pytest.mark.parametrize("reduce", ["none", "paper", "strong"])
def test_many_long_strings_are_refused_with_their_size(reduce):
    strings = [generated("rflcs_set1", 600, 4, seed).sequences[0] for seed in range(10)]
    with pytest.raises(TooLargeError, match=r"e\+22 matches.*native"):
        build_graph(Instance(strings, "lcs"), reduce=reduce, memory_limit="300M")


def test_edge_count_does_not_overflow():
    graph = build_graph(Instance(["A" * 700] * 2), reduce="none")
    assert graph.edges == (700 * 699 // 2) ** 2
    with pytest.raises(TooLargeError, match="memory limit"):
        graph.edge_array()


def test_networkx_graph_has_the_same_cliques():
    import networkx

    instance = random_instance("lapcs", 4)
    graph = build_graph(instance, reduce="none")
    clique, size = networkx.max_weight_clique(graph.to_networkx(), weight=None)
    assert size == brute_force(instance) == len(graph.decode(clique))
