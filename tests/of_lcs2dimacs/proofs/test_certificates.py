"""What the search writes, both checkers accept; and neither accepts a bound that is false."""

import contextlib
import gzip
import itertools
import random
import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest
from helpers import (
    BRANCHING,
    FUZZ_SCALE,
    ROOT,
    SHAPES,
    brute_force,
    folded_pair,
    generated,
    mutated,
    proved_length,
    public_data,
    random_instance,
    search,
    shaped_instance,
)
from naive_checker import (
    CUT,
    DONE,
    FILTER,
    FRONTIER_DP,
    NESTED_ARCS,
    NESTED_FILTER,
    PARTS,
    SPLIT,
    NaiveChecker,
    RefusedError,
    pack,
    unpack,
)
from proofs import kept_search, linked_blocks, side_by_side, verified
from rapidfuzz.distance import LCSseq

from lcs2dimacs import InputError, Instance, InvalidSolutionError, TooLargeError, _core
from lcs2dimacs._problems import PROBLEMS
from lcs2dimacs._proofs.heading import heading_of
from lcs2dimacs._proofs.verify import open_certificate


@pytest.fixture
def path(tmp_path):
    return tmp_path / "proof"


def certified(instance, path, **options):
    shared, bound = kept_search(instance, path, **options)
    checked = verified(instance, path, options.get("threads", 1))
    assert shared.length == shared.bound == bound == checked
    return shared


def small_instances(kind, count):
    for seed in range(count):
        if kind == "parts":
            yield linked_blocks(seed), {"heuristics": False}
        elif kind == "nested":
            yield folded_pair(16, seed), BRANCHING
        else:
            shape, size = list(SHAPES)[seed % len(SHAPES)], {"rflcs": 30, "lapcs": 15}[kind]
            yield shaped_instance(kind, shape, size, seed), BRANCHING


def accepts(instance, path, claim, numbers):
    """Both checkers must agree."""
    path.write_bytes(pack({**heading_of(instance._frozen), "bound": claim}, numbers))
    try:
        ours = verified(instance, path) is not None
    except InvalidSolutionError:
        ours = False
    try:
        NaiveChecker(instance).verify(min(claim, *map(len, instance.sequences)), numbers)
    except RefusedError:
        assert not ours
        return False
    assert ours
    return True


@pytest.mark.parametrize("problem", ["rflcs", "lapcs"])
def test_tiny_and_empty_instances_have_certificates(problem, path):
    for seed in range(150):
        instance = random_instance(problem, seed)
        for switches in ({}, BRANCHING):
            assert certified(instance, path, **switches).length == brute_force(instance)


@pytest.mark.parametrize(
    ("kind", "codes"), [("rflcs", {CUT}), ("lapcs", {CUT, SPLIT}), ("parts", {PARTS})]
)
def test_the_naive_checker_accepts_every_kind_of_step(kind, codes, path):
    seen = set()
    for instance, switches in small_instances(kind, 150):
        length = certified(instance, path, **switches).length
        naive = NaiveChecker(instance)
        naive.verify(length, unpack(path.read_bytes())[1])
        seen |= {code for code, _, _ in naive.steps}
    assert seen >= {FILTER, DONE, *codes}


def alterations(naive, numbers, draws):
    for role in (
        "multiplier",
        "unit",
        "name",
        "corner",
        "region",
        "code",
        "claim",
        "row",
        "arc",
        "border",
    ):
        if places := [at for at, found in enumerate(naive.roles) if found == role]:
            altered = list(numbers)
            for at in draws.choices(places, k=draws.choice((1, 1, 5))):
                old = altered[at]
                altered[at] = max(0, draws.choice((old - 1, old + 1, 2 * old, old // 2, 0)))
            yield role, altered
    _, start, end = draws.choice(naive.steps)
    yield "dropped step", numbers[:start] + numbers[end:]
    yield "dropped subtree", [*numbers[:start], DONE, numbers[start + 1], *numbers[end:]]
    yield "frontier", [*numbers[:start], FRONTIER_DP, numbers[start + 1], *numbers[end:]]
    yield "early end", [*numbers[:start], 0]
    yield "cut off", numbers[: draws.randrange(len(numbers))]


@pytest.mark.parametrize("kind", ["rflcs", "lapcs", "parts", "nested"])
@pytest.mark.long
def test_no_altered_certificate_proves_a_false_bound(kind, path):
    draws, refused, last = random.Random(kind), Counter(), None
    for instance, switches in small_instances(kind, 40):
        shared = certified(instance, path, **switches)
        optimum = proved_length(instance) if kind == "parts" else brute_force(instance)
        numbers, naive = unpack(path.read_bytes())[1], NaiveChecker(instance)
        naive.verify(shared.bound, numbers)
        assert not accepts(instance, path, optimum - 1, numbers)
        for how, altered in alterations(naive, numbers, draws):
            refused[how] += not accepts(instance, path, optimum, altered)
            assert not accepts(instance, path, optimum - 1, altered)
        assert not last or not accepts(instance, path, optimum - 1, last)
        last = numbers
    expected = {
        "multiplier",
        "unit",
        "region",
        "code",
        "dropped step",
        "dropped subtree",
        "cut off",
    }
    of_kind = {"parts": {"claim", "row"}, "nested": {"arc", "border"}}.get(kind, {"corner"})
    assert set(+refused) >= expected | of_kind


@pytest.mark.parametrize("problem", ["rflcs", "lapcs"])
@pytest.mark.long
def test_a_proof_for_a_neighbour_with_a_longer_solution_fails(problem, path):
    """The nearest thing to a forgery: a true proof, of an instance that differs in one letter."""
    draws, tried = random.Random(problem), 0
    for instance, switches in small_instances(problem, 40):
        length = certified(instance, path, **switches).length
        numbers = unpack(path.read_bytes())[1]
        for _ in range(12):
            first, second = instance.sequences[0], list(instance.sequences[1])
            second[draws.randrange(len(second))] = draws.choice(first)
            arcs = [draws.sample(pairs, max(0, len(pairs) - 1)) for pairs in instance.arcs]
            other = Instance([first, second], problem, arcs=draws.choice((instance.arcs, arcs)))
            if brute_force(other) > length:
                assert not accepts(other, path, length, numbers)
                tried += 1
    assert tried > 5


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("switches", [{}, BRANCHING], ids=["best first", "branching"])
@pytest.mark.parametrize("recipe", [("rflcs_set2", 240, 8), ("lapcs", 110, 70)], ids=str)
def test_proofs_in_lanes_are_verified(recipe, switches, threads, path):
    instance = generated(*recipe, 3)
    shared = certified(instance, path, threads=threads, **switches)
    assert shared.nodes > 10  # with threads, luck decides how many
    if threads == 1:
        assert shared.nodes == search(instance, **switches)[0].nodes > 64


@pytest.mark.parametrize("recipe", [("rflcs_set1", 1024, 128), ("lapcs", 300, 150)], ids=str)
def test_a_stop_leaves_a_certificate_of_the_bound(recipe, path):
    instance, bounds = generated(*recipe, 3), set()
    for nodes in (0, 30, 1000):
        shared, bound = kept_search(instance, path, threads=2, nodes=nodes)
        assert shared.length < shared.bound == bound == verified(instance, path)
        bounds.add(bound)
    assert len(bounds) > 1


def test_parts_that_branch_are_verified(path):
    blocks = [generated("rflcs_set2", 200, 8, seed) for seed in range(3)]
    shared = certified(side_by_side(blocks), path)
    assert shared.length == sum(map(proved_length, blocks))
    assert shared.nodes > 100


def test_tandem_repeats_are_proved_by_the_frontier_dp(path):
    by_frontier = 0
    for seed in range(20):
        instance = shaped_instance("rflcs", "tandem_repeats", 90, seed)
        shared = certified(instance, path, heuristics=False)
        naive = NaiveChecker(instance)
        naive.verify(shared.length, unpack(path.read_bytes())[1])
        by_frontier += any(code == FRONTIER_DP for code, _, _ in naive.steps)
    assert by_frontier >= 5
    assert certified(shaped_instance("rflcs", "tandem_repeats", 6000, 0), path).nodes == 0


@pytest.mark.parametrize("shape", SHAPES)
def test_the_frontier_dp_finds_the_optimum(shape, path):
    for seed in range(40):
        instance = shaped_instance("rflcs", shape, 300 if shape == "tandem_repeats" else 40, seed)
        optimum, heading = proved_length(instance), heading_of(instance._frozen)
        path.write_bytes(pack({**heading, "bound": optimum}, [FRONTIER_DP, 0, 0]))
        assert verified(instance, path) == optimum
        path.write_bytes(pack({**heading, "bound": optimum - 1}, [FRONTIER_DP, 0, 0]))
        with pytest.raises(InvalidSolutionError, match="beats the claim"):
            verified(instance, path)


@pytest.mark.parametrize("threads", [2, 5])
def test_threads_leave_no_region_unchecked(threads, path):
    """A cut at the top left drops nothing. The copies fill several batches, and one is not true."""
    instance, count = Instance(["AB", "BA"], "rflcs"), 9000

    def copies(faulty):
        for name in range(1, count):
            yield from (CUT, 0, 0, 0, name, *[FILTER, name, 1, 0] * (name != faulty))
        for name in range(1, count):
            yield from (DONE, name)

    def verify_with(outer=None, inner=None):
        part = [*copies(inner), *[FILTER, 0, 1, 0] * (inner != 0), DONE, 0, 0]
        steps = [*copies(outer), PARTS, 0, 1, 1, 2, 0, 0, *part, 0]
        path.write_bytes(pack({**heading_of(instance._frozen), "bound": 1}, steps))
        return verified(instance, path, threads)

    assert verify_with() == 1
    for faulty in ({"outer": 1}, {"outer": 4000}, {"inner": 0}, {"inner": count - 1}):
        with pytest.raises(InvalidSolutionError, match="may beat"):
            verify_with(**faulty)


@pytest.mark.parametrize(
    ("length", "unit"), [(300, 1), (300, 999), (5000, 9), (17_000, 9), (40_000, 65_536)]
)
def test_long_chains_are_weighed_in_wide_enough_integers(length, unit, path):
    draws = random.Random(length)
    second = list(range(length))
    for at in draws.sample(range(length - 9), length // 20):
        second.insert(at + draws.randrange(9), second.pop(at))
    instance = Instance([list(range(length)), second])
    optimum = LCSseq.similarity(*instance.sequences)
    for claim in (optimum, optimum - 1):
        path.write_bytes(
            pack({**heading_of(instance._frozen), "bound": claim}, [FILTER, 0, unit, 0, DONE, 0, 0])
        )
        with contextlib.nullcontext() if claim == optimum else pytest.raises(InvalidSolutionError):
            assert verified(instance, path) == claim


def test_fuzzed_certificates_are_refused_or_true(path):
    draws, outcomes = random.Random(0), Counter()
    for kind in ("rflcs", "lapcs", "parts", "nested"):
        for instance, switches in small_instances(kind, 6):
            optimum = certified(instance, path, **switches).length
            packed = path.read_bytes()
            for trial in range(60 * FUZZ_SCALE):
                text = gzip.decompress(packed)
                if trial % 2:
                    text = re.sub(rb'"bound": \d+', b'"bound": %d' % (optimum - 1), text)
                line, _, steps = text.partition(b"\n")
                texts = (line + b"\n" + mutated(steps, draws), mutated(text, draws))
                path.write_bytes(draws.choice((*map(gzip.compress, texts), mutated(packed, draws))))
                try:
                    assert verified(instance, path) >= optimum
                    outcomes["true"] += 1
                except (InputError, InvalidSolutionError) as error:
                    outcomes[type(error)] += 1
    assert len(outcomes) == 3


@pytest.mark.parametrize(
    ("numbers", "failure"),
    [
        ([FILTER, 0, 1, 2**50], "out of range"),
        ([FILTER, 0, 2**40, 0], "out of range"),
        ([FILTER, 0, 0, 0], "a unit is 0"),
        ([FILTER, 2**70], "too long"),
        ([PARTS, 0, 2**50], "out of range"),
        ([PARTS, 0, 1, 0, 0] * 100_000, "nested too deeply"),
        (
            [number for name in range(1, 9999) for number in (CUT, 0, 0, 0, name)],
            "too many regions",
        ),
        ([CUT, 0, 0, 0, 0], "share a name"),
    ],
    ids=range(8),
)
@pytest.mark.parametrize("threads", [1, 2])
def test_absurd_certificates_are_refused(numbers, failure, threads, path):
    instance = Instance(["A" * 600] * 2, "rflcs")
    path.write_bytes(pack({**heading_of(instance._frozen), "bound": 0}, numbers))
    with pytest.raises((InvalidSolutionError, TooLargeError), match=failure):
        verified(instance, path, threads)


def test_limits_past_any_machine_are_no_limits(path):
    instance = Instance(["AB", "BA"], "rflcs")
    certified(instance, path)
    with open_certificate(str(path)) as certificate:
        assert certificate.verified_bound(instance._frozen, threads=10**20, memory=10**30) == 1


def widest_step(side, names, rows, columns):
    skips = [name - last - 1 for last, name in itertools.pairwise([-1, *names])]
    return [
        NESTED_ARCS,
        0,
        side,
        len(names),
        *skips,
        rows + 1,
        *[0] * (rows + 1),
        columns,
        *[0] * rows,
    ]


@pytest.mark.parametrize("side", [0, 1])
def test_a_nested_filter_alone_is_exact_where_one_sequence_has_no_arcs(side, path):
    for seed in range(0, 40, 2):
        pair = folded_pair(14, seed)
        arcs = [pairs if at == side else [] for at, pairs in enumerate(pair.arcs)]
        instance = Instance(pair.sequences, "lapcs", arcs=arcs)
        lengths = len(pair.sequences[side]), len(pair.sequences[1 - side])
        steps = [*widest_step(side, range(len(arcs[side])), *lengths), NESTED_FILTER, 0, 7, 0]
        optimum = brute_force(instance)
        assert accepts(instance, path, optimum, [*steps, DONE, 0, 0])
        assert not accepts(instance, path, optimum - 1, [*steps, DONE, 0, 0])


@pytest.mark.parametrize("seed", [0, 2])
def test_a_nested_filter_is_exact_where_its_tables_are_dropped_and_made_again(seed, path):
    """Of tens of millions of spans, those of a solution must outlast the first filter."""
    pair = folded_pair(560, seed)
    instance = Instance(pair.sequences, "lapcs", arcs=[pair.arcs[0], []])
    nested = widest_step(0, range(len(pair.arcs[0])), *map(len, pair.sequences))
    optimum = proved_length(instance)

    def verify_with(claim):
        steps = [*nested, *[NESTED_FILTER, 0, 7, 0] * 2, DONE, 0, 0]
        path.write_bytes(pack({**heading_of(instance._frozen), "bound": claim}, steps))
        return verified(instance, path)

    assert verify_with(optimum) == optimum
    with pytest.raises(InvalidSolutionError, match="may beat the claim"):
        verify_with(optimum - 1)


@pytest.mark.parametrize(
    ("numbers", "failure"),
    [
        ([NESTED_FILTER, 0, 1, 0], "has no nested arcs"),
        (widest_step(0, [0, 2], 4, 4), "cross"),
        (widest_step(0, [0, 1], 4, 4), "share an end"),
        (widest_step(1, [0], 4, 4), "other sequence"),
        (widest_step(0, [], 3, 4), "number of borders"),
        (widest_step(0, [], 4, 3), "misses a corner"),
        ([NESTED_ARCS, 0, 0, 0, 5, 0, 0, 4, 0, 0, 0, 0, 4, 0, 0], "is broken"),
        ([NESTED_ARCS, 0, 0, 0, 5, 0, 1, 0, 0, 0, 4, 0, 0, 0, 0], "outside the corridor"),
        ([*widest_step(0, [0], 4, 4), NESTED_FILTER, 0, 65_535, 0], "unit is too large"),
    ],
    ids=range(9),
)
def test_unsound_nests_are_refused(numbers, failure, path):
    instance = Instance(["AAAA"] * 2, "lapcs", arcs=[[(1, 3), (1, 4), (2, 4)], []])
    assert not accepts(instance, path, 4, [*numbers, DONE, 0, 0])
    with pytest.raises(InvalidSolutionError, match=failure):
        verified(instance, path)


@pytest.mark.parametrize(("length", "failure"), [(2000, "too many spans"), (9000, "too long")])
def test_absurd_nests_are_refused(length, failure, path):
    letters = list(range(length))
    instance = Instance([letters, letters[::-1]], "lapcs", arcs=[[(1, length)], []])
    path.write_bytes(
        pack({**heading_of(instance._frozen), "bound": 0}, widest_step(0, [0], length, length))
    )
    with pytest.raises(InvalidSolutionError, match=failure):
        verified(instance, path)


def test_the_checker_includes_nothing_of_ours():
    text = (ROOT / "lcs2dimacs" / "core" / "checker.hpp").read_text()
    assert "#include <" in text
    assert not re.search(r'#include "|\b(float|double)\b', text)


@pytest.mark.long
def test_the_checker_builds_alone_and_trusts_no_job_queue(tmp_path):
    source, program = Path(__file__).with_name("faulty_job_queues.cpp"), tmp_path / "program"
    core = ROOT / "lcs2dimacs" / "core"
    subprocess.check_call(["c++", "-std=c++20", "-I", core, source, "-o", program])
    assert subprocess.check_output([program], text=True).splitlines() == [
        "at once: verified",
        "put off: verified",
        "too early: a step is taken out of turn",
        "twice: a step is taken out of turn",
        "never: a step was not taken",
    ]


@pytest.mark.long
def test_the_records_certificates_prove_their_optima():
    [folder] = {public_data(name).parent for name in ("rflcs", "lapcs-real")}
    script = ROOT / "scripts" / "verify_records.py"
    output = subprocess.check_output([sys.executable, script, "--data", folder])
    assert output.count(b"the optimum is verified") == 5


@pytest.mark.parametrize("arcs", [[(0, 1), (0, 1)], [(0, 2), (0, 1)], [(1, 0)], [(0, 3)]])
def test_the_checker_trusts_nothing_of_the_arcs(arcs):
    """With one arc twice, a nested filter would charge for a copy that it never refunds."""

    def verify(given):
        pieces = iter([bytes([DONE, 0, 0])])
        letters = [[0, 1, 2], [0, 1, 2]]
        _core.verify(
            PROBLEMS["lapcs"].checked_rule,
            letters,
            [given, []],
            3,
            lambda: next(pieces, b""),
            1,
            2**20,
        )

    verify([(0, 1), (0, 2)])
    with pytest.raises(_core.InvalidProof, match="arc"):
        verify(arcs)
