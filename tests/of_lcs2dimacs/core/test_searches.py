"""The native searches against brute force, and against exact solvers on the unreduced graph."""

import csv
import random

import pytest
from helpers import (
    BRANCHING,
    PROBLEMS,
    brute_force,
    generated,
    proved_length,
    public_data,
    public_files,
    random_instance,
    search,
)

from lcs2dimacs import Instance, check, read
from runners import solve


@pytest.mark.parametrize("heuristics", [True, False])
@pytest.mark.parametrize("problem", PROBLEMS)
def test_search_agrees_with_brute_force(problem, heuristics):
    for seed in range(400):
        instance = random_instance(problem, seed, longest=8 + seed % 7)
        assert proved_length(instance, heuristics=heuristics, seed=seed) == brute_force(instance)


MEDIUM = [
    *(("rflcs_set1", length, length // part) for length in (40, 70, 110) for part in (2, 3)),
    ("rflcs_set1", 48, 16),
    ("rflcs_set2", 24, 6),
    ("rflcs_set2", 40, 5),
    *(("lapcs", 32, arcs) for arcs in (0, 8, 16, 32, 64)),
]


@pytest.mark.parametrize("recipe", MEDIUM, ids=str)
@pytest.mark.long
def test_exact_search_alone_agrees_with_lmc_on_the_unreduced_graph(recipe):
    for seed in range(8):
        instance = generated(*recipe, seed)
        reference = solve(instance, solver="lmc", reduce="none", warm_start=False)
        assert reference.solver_proved
        assert proved_length(instance, **BRANCHING) == reference.solver_length
        assert proved_length(instance, seed=seed) == reference.solver_length


@pytest.mark.parametrize(
    "recipe",
    [("rflcs_set2", 100, 8), ("rflcs_set1", 300, 60), ("rflcs_set1", 200, 40), ("lapcs", 90, 60)],
    ids=str,
)
def test_deep_proofs_agree_across_mirror_images_and_threads(recipe):
    """Multipliers and cuts differ in each image, so a lost optimum would show."""
    for seed in range(4):
        instance = generated(*recipe, seed)
        ends = [len(sequence) + 1 for sequence in instance.sequences]
        flipped = [
            [(end - left, end - right) for left, right in arcs]
            for end, arcs in zip(ends, instance.arcs, strict=True)
        ]
        backwards = Instance(
            [row[::-1] for row in instance.sequences], instance.problem, arcs=flipped
        )
        swapped = Instance(instance.sequences[::-1], instance.problem, arcs=instance.arcs[::-1])
        length = proved_length(instance)
        assert proved_length(backwards, **BRANCHING) == length
        assert proved_length(swapped, **BRANCHING, threads=3) == length


@pytest.mark.parametrize("recipe", [("rflcs_set2", 160, 8), ("lapcs", 130, 65)], ids=str)
def test_a_search_stopped_at_any_moment_has_lost_nothing(recipe):
    """The bound stays true, and the matches that the filters kept still hold the optimum."""
    for seed in range(3):
        instance = generated(*recipe, seed)
        optimum = proved_length(instance)
        for seconds in (0, 0.03, 0.1):
            progress, kept = search(instance, "reduce", **BRANCHING, seconds=seconds)
            assert progress.length <= optimum <= progress.bound
            if kept is not None and progress.length < optimum:
                assert len(kept) >= optimum
                rows = [set(kept[:, side].tolist()) for side in (0, 1)]
                # Blanking the positions that no kept match uses must not lower the optimum.
                sequences = [
                    [letter if at in rows[side] else f"gone{side}" for at, letter in enumerate(row)]
                    for side, row in enumerate(instance.sequences)
                ]
                rest = Instance(sequences, instance.problem, arcs=instance.arcs)
                assert proved_length(rest) == optimum


def test_many_independent_repeats_do_not_multiply_the_search():
    """Each block has a gap between bound and optimum; branching alone would take 2**150 steps."""
    blocks = [generated("rflcs_set1", 14, 7, seed) for seed in range(150)]
    sequences = [
        [
            7 * number + letter
            for number, block in enumerate(blocks)
            for letter in block.sequences[side]
        ]
        for side in (0, 1)
    ]
    assert proved_length(Instance(sequences)) == sum(map(brute_force, blocks))


def test_related_genomes_that_fall_into_linked_parts_agree_with_lmc():
    """Short shuffled blocks with tandem copies, and a few genes copied from far away."""
    for seed in range(60):
        draws = random.Random(seed)
        genomes = [[], []]
        for block in range(10):
            far = [draws.randrange(50) for _ in range(draws.randrange(2))]
            for genome in genomes:
                genome += draws.choices([*range(5 * block, 5 * block + 5), *far], k=7)
                genome += [100 + 9 * block + anchor for anchor in range(seed % 4)]
        instance = Instance(genomes)
        optimum = solve(instance, solver="lmc", reduce="none", warm_start=False).solver_length
        assert proved_length(instance) == proved_length(instance, heuristics=False) == optimum


@pytest.mark.parametrize("recipe", [("rflcs_set2", 128, 8), ("lapcs", 120, 60)], ids=str)
def test_one_thread_and_a_seed_give_one_answer(recipe):
    instance = generated(*recipe, 1)
    first, second = (search(instance, seed=7)[0].best() for _ in range(2))
    assert first == second


@pytest.mark.parametrize("recipe", [("rflcs_set2", 200, 8), ("lapcs", 200, 100)], ids=str)
@pytest.mark.parametrize("memory", [2**20, 2**23, 2**25])
def test_too_little_memory_leaves_a_solution_and_a_true_bound(recipe, memory):
    instance = generated(*recipe, 2)
    progress, _ = search(instance, memory=memory, seconds=0.3)
    check(instance, progress.best())
    optimum = proved_length(instance)
    assert 0.7 * optimum <= progress.length <= optimum <= progress.bound


def test_published_rflcs_optima_of_one_instance_in_each_group():
    with open(public_data("rflcs", "optima.tsv")) as table:
        rows = [
            row for row in csv.DictReader(table, delimiter="\t") if row["instance"][-2:] == ".3"
        ]
    assert len(rows) == 101
    for row in rows:
        assert proved_length(read(public_data("rflcs", row["instance"]))) == int(row["optimum"])


def test_optima_of_the_real_rna_pairs():
    first_proved_here = {"Real_3": 331}  # the others equal the best length known before
    with open(public_data("lapcs-real", "reference.tsv")) as table:
        for row in csv.DictReader(table, delimiter="\t"):
            instance = read(*public_files(f"lapcs-real/{row['pair']}_?.bpseq"))
            assert proved_length(instance) == first_proved_here.get(
                row["pair"], int(row["best_known"])
            )
    assert proved_length(read(*public_files("lapcs-real/Real_10_*"), case_sensitive=True)) == 361


def test_whole_genomes():
    path = public_data("genomes", "human_mouse.grimm")
    assert proved_length(read(path)) == 1767
    assert proved_length(read(path, problem="lcs")) == 1859
