"""Each technique that only makes a search better still does so.

Efforts are counted in steps, so these figures do not depend on the machine. Each limit lies between
what the search does with the technique and without it. The techniques without which an instance is
not proved at all have their tests beside those of their searches.
"""

import pytest
from helpers import generated, public_data, search

from lcs2dimacs import check, read


def length_at(effort, instance):
    shared, _ = search(instance, effort)
    check(instance, shared.best())
    return shared.length


def nodes_of_proof(instance):
    shared, _ = search(instance)
    assert shared.length == shared.bound
    return shared.nodes


def test_the_best_first_search_ends_easy_instances_before_any_depth_first_search():
    ends = [search(generated("rflcs_set1", 256, 64, seed), "heuristic")[0] for seed in range(4)]
    assert all(end.length == end.bound for end in ends) and any(end.nodes for end in ends)


@pytest.mark.parametrize(
    ("recipe", "least"),
    [(("rflcs_set1", 4096, 512), 572), (("lapcs", 600, 300), 652)],
    ids=["sweeps", "beliefs and the exact search among them"],
)
def test_a_primal_heuristic_lengthens_solutions(recipe, least):
    assert sum(length_at("heuristic", generated(*recipe, seed)) for seed in range(2)) >= least


@pytest.mark.long
def test_targets_are_skipped_where_proofs_grow_slowly():
    assert 0 < nodes_of_proof(generated("lapcs", 1000, 100, 1_000_100_003)) < 4000


def test_beams_from_the_far_end_find_what_those_from_the_start_miss():
    assert length_at("heuristic", read(public_data("mlcs/Rat/4_10_600.rat"))) >= 207


@pytest.mark.parametrize(
    ("name", "rules", "least"),
    [
        ("mlcs/Bacteria/Chloroflexi.bacchg", {}, 570),
        ("mlcs/Rat/4_150_600.rat", {}, 130),
        ("constrained/gaps/Real/4_60_600.virus", {}, 100),
        ("constrained/gaps/Real/4_150_600.virus", {}, 55),
        ("mlcs/Bacteria/SR1.bacchg", {"max_gap": 5}, 900),
        ("constrained/avoid/RANDOM/3_1000_5_50_4_0.txt", {}, 555),
    ],
    ids=[
        "progressive windows",
        "exact probabilities",
        "gap probabilities",
        "randomised and resumed beams",
        "progressive guide",
        "dominance by top states",
    ],
)
def test_a_guide_lengthens_solutions(name, rules, least):
    assert length_at("reduce", read(public_data(name), **rules)) >= least


@pytest.mark.parametrize(
    ("names", "most"),
    [
        (["rna/tmRNA_TMR_00051.bpseq", "rna/tmRNA_TMR_00607.bpseq"], 3000),
        (["constrained/contain/Random/5_100_4_50_2_0.txt"], 30),
    ],
    ids=["pseudocosts", "dominant points with patterns"],
)
def test_a_technique_shortens_a_proof(names, most):
    assert 0 < nodes_of_proof(read(*(public_data(name) for name in names))) < most
