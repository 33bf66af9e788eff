"""The branch and bound on inputs where it really branches, against independent oracles."""

import functools
import json
import os
import random
import subprocess
import sys

import psutil
import pytest
from helpers import BRANCHING, ROOT, SHAPES, brute_force, generated, search, shaped_instance

from lcs2dimacs import Instance, check
from lcs2dimacs._core import Effort
from lcs2dimacs._solving.search import Budget, NativeSearch
from runners import solve

LANES = 32


def proof(instance, **options):
    """The optimum, and the nodes that proving it took."""
    progress, _ = search(instance, **options)
    check(instance, progress.best())
    assert progress.length == progress.bound
    return progress.length, progress.nodes


def by_lmc(instance):
    result = solve(instance, solver="lmc", reduce="none", warm_start=False)
    assert result.solver_proved
    return result.solver_length


def by_enumeration(instance):
    if instance.problem == "lapcs":
        return brute_force(instance)
    first, second = instance.sequences

    @functools.cache
    def longest(row, column, unused):
        lengths = [0]
        for letter in unused:
            at, other = first.index(letter, row) + 1, second.index(letter, column) + 1
            rest = unused.intersection(first[at:], second[other:]) - {letter}
            lengths.append(1 + longest(at, other, rest))
        return max(lengths)

    return longest(0, 0, frozenset(first).intersection(second))


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(("problem", "size"), [("rflcs", 44), ("lapcs", 18)])
def test_branching_agrees_with_enumeration(problem, size, shape):
    branched = 0
    for seed in range(60):
        instance = shaped_instance(problem, shape, size, seed)
        length, nodes = proof(instance, **BRANCHING)
        assert length == proof(instance, seed=seed)[0] == by_enumeration(instance)
        branched += nodes >= 3
    assert branched >= 4


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(("problem", "size"), [("rflcs", 480), ("lapcs", 70)])
@pytest.mark.long
def test_proofs_in_lanes_agree_with_proofs_of_the_mirror_image(problem, size, shape):
    most = 0
    size += size // 4 * (shape == "uniform")  # the easiest shape
    for seed in range(6):
        instance = shaped_instance(problem, shape, size, seed)
        ends = [len(sequence) + 1 for sequence in instance.sequences]
        arcs = [
            [(end - left, end - right) for left, right in pairs]
            for end, pairs in zip(ends, instance.arcs, strict=True)
        ]
        mirrored = Instance(
            [row[::-1] for row in instance.sequences[::-1]], problem, arcs=arcs[::-1]
        )
        length, nodes = proof(instance, **BRANCHING)
        assert proof(mirrored, **BRANCHING, threads=3)[0] == proof(mirrored)[0] == length
        most = max(most, nodes)
    assert most > LANES


def test_long_reversed_blocks_agree_with_lmc():
    """Each match of a block follows all 80 of the last, which is too many for direct links."""
    nodes = 0
    for seed in range(8):
        draws = random.Random(seed)
        blocks = [draws.sample(range(400), 80) for _ in range(4)]
        sequences = [[letter for block in blocks for letter in block[::way]] for way in (1, -1)]
        for sequence in sequences:
            for _ in range(60):
                sequence.insert(draws.randrange(len(sequence)), 400 + draws.randrange(14))
        instance = Instance(sequences)
        length, count = proof(instance, **BRANCHING)
        assert length == proof(instance)[0] == by_lmc(instance)
        nodes += count
    assert nodes > 8


def test_tandem_repeats_are_solved_without_branching():
    saved = 0
    for seed in range(60):
        instance = shaped_instance("rflcs", "tandem_repeats", 150, seed)
        length, nodes = proof(instance, **BRANCHING)
        assert proof(instance, heuristics=False) == (length, 0)
        saved += nodes > 0
    assert saved >= 20


def test_a_long_tandem_array_is_proved():
    """Its gaps add up, with no place to cut it into parts; branching alone would never end."""
    instance = shaped_instance("rflcs", "tandem_repeats", 6000, 0)
    backwards = Instance([sequence[::-1] for sequence in instance.sequences])
    assert proof(instance)[0] == proof(backwards)[0]


@pytest.mark.parametrize("recipe", [("rflcs_set2", 400, 8), ("lapcs", 110, 70)], ids=str)
def test_threads_share_one_proof(recipe):
    instance = generated(*recipe, 3)
    length, nodes = proof(instance, **BRANCHING)
    assert nodes > 5 * LANES
    assert proof(instance, **BRANCHING, threads=4)[0] == proof(instance, threads=4)[0] == length


@pytest.mark.parametrize(
    ("recipe", "switches"),
    [(("rflcs_set1", 1024, 128), BRANCHING), (("lapcs", 130, 130), {})],
    ids=["proof", "heuristics"],
)
def test_threads_work_side_by_side(recipe, switches):
    """The sanitizers run this. A whole proof would take them minutes, so it is cut short."""
    instance, counts = generated(*recipe, 3), []

    def stop_when_seen(shared):
        counts.append((psutil.Process().num_threads(), shared.nodes))
        crowded = [nodes for threads, nodes in counts if threads >= min(counts)[0] + 3]
        if crowded and shared.nodes > crowded[0] + 3 * LANES:
            shared.stop()

    running = NativeSearch(instance._frozen, stop_when_seen)
    stop_when_seen(running.shared)
    running.run(Effort.solve, Budget(float("inf"), 2**30, threads=4), **switches)
    check(instance, running.shared.best())
    assert running.shared.length < running.shared.bound


SEARCH_TWO = """
from helpers import *
for recipe in ("rflcs_set2", 200, 8), ("lapcs", 110, 70):
    progress, _ = search(generated(*recipe, 3))
    print(json.dumps([progress.nodes, progress.best()]))

import lcs2dimacs, proofs, tempfile
draws = random.Random(0)
strings = ["".join(draws.choices("ACGT", k=size)) for size in (3000, 2500, 40, 45, 50)]
plain = [search(Instance(half))[0].best() for half in (strings[:2], strings[2:])]
plain.append(lcs2dimacs.solve(Instance(strings[:2], circular=True), threads=1).positions)
plain.append(lcs2dimacs.distance_matrix(strings).tolist())
with tempfile.NamedTemporaryFile() as proof:
    for instance in shaped_instance("rflcs", "tandem_repeats", 90, 0), folded_pair(60, 1):
        bound = proofs.kept_search(instance, proof.name)[1]
        assert proofs.verified(instance, proof.name) == bound
print(json.dumps([None, plain]))
"""


def test_every_instruction_set_makes_the_same_search():
    def searches(held_to):
        environment = os.environ | {"LCS2DIMACS_CPU": held_to}
        command = [sys.executable, "-c", SEARCH_TWO]
        lines = subprocess.check_output(command, env=environment, cwd=ROOT / "tests").splitlines()
        return [json.loads(line) for line in lines]

    widest = searches("")
    assert all(nodes > LANES for nodes, _ in widest[:2])
    assert searches("avx2") == searches("plain") == widest


def test_the_record_counts_the_nodes():
    instance = generated("rflcs_set2", 200, 8, 3)
    nodes = solve(instance, threads=1).to_dict()["nodes"]
    assert nodes == proof(instance)[1] > 0
