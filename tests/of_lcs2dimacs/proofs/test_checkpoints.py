"""A proof that is stopped, killed or cut short goes on, and still has a whole certificate."""

import multiprocessing
import random
import time
from collections import Counter

import pytest
from helpers import (
    BRANCHING,
    FUZZ_SCALE,
    folded_pair,
    generated,
    mutated,
    proved_length,
    search,
    shaped_instance,
)
from naive_checker import NESTED_ARCS
from proofs import (
    frames_of,
    kept_search,
    linked_blocks,
    loosely_linked,
    nests_in,
    side_by_side,
    verified,
)

from lcs2dimacs import InputError, Instance, InvalidSolutionError
from lcs2dimacs._core import CorruptCheckpoint
from lcs2dimacs._proofs.checkpoint_writer import saving_steps
from lcs2dimacs._proofs.frames import FrameFile, Kind, first_bytes

INSTANCES = {
    "rflcs": lambda: generated("rflcs_set1", 700, 88, 3),
    "lapcs": lambda: generated("lapcs", 130, 100, 0),
    "nested": lambda: folded_pair(160, 1),
    "parts": lambda: side_by_side([generated("rflcs_set1", 700, 88, seed) for seed in (2, 3)]),
}


@pytest.fixture
def saved(tmp_path):
    return tmp_path / "saved"


@pytest.fixture
def proof(tmp_path):
    return tmp_path / "proof"


def entries_of(path):
    return [
        (frame.kind, frame.log, frame.number, frame.value, frame.unpacked())
        for _, frame in frames_of(path)
    ]


def write_entries(path, heading, entries):
    path.write_bytes(first_bytes(heading[-1]))
    with open(path, "r+b") as file:
        list((frames := FrameFile(file.fileno(), "")).new_frames())
        frames.append(entries)


def as_a_kill_leaves_it(content, heading, size):
    start = first_bytes(heading)
    return start + content[len(start) : size]


@pytest.mark.parametrize("kind", INSTANCES)
@pytest.mark.long
def test_a_proof_stopped_again_and_again_goes_on(kind, saved, proof):
    """No run is long enough for the last proof, so only kept steps can finish it."""
    instance = INSTANCES[kind]()
    whole, _ = search(instance)
    boards = []
    while not boards or boards[-1].length < boards[-1].bound:
        assert len(boards) < 40
        share, threads = whole.nodes // 6, 1 + len(boards) % 3
        boards.append(kept_search(instance, None, saved, threads, share)[0])
        assert verified(instance, saved) == boards[-1].bound
    assert len(boards) >= 3
    assert boards[-1].length == whole.length
    shared, bound = kept_search(instance, proof, saved)
    assert (shared.nodes, shared.length) == (0, whole.length)
    assert bound == verified(instance, proof) == whole.length


@pytest.mark.parametrize("kind", ["rflcs", "lapcs"])
def test_threads_take_up_open_regions(kind, saved, proof):
    """The sanitizers run this, so it is short."""
    instance = generated(
        *{"rflcs": ("rflcs_set1", 1024, 128), "lapcs": ("lapcs", 130, 130)}[kind], 3
    )
    attempts = []
    for _ in range(2):
        shared, bound = kept_search(instance, proof, saved, threads=3, nodes=40, **BRANCHING)
        assert shared.length < shared.bound == bound == verified(instance, proof)
        attempts.append([frame.number for _, frame in frames_of(saved) if frame.kind == Kind.STEPS])
    assert len(attempts[1]) > len(attempts[0]) > 0


@pytest.mark.parametrize(
    ("make", "switches"),
    [
        (lambda: generated("rflcs_set2", 200, 8, 3), {}),
        (lambda: generated("rflcs_set2", 200, 8, 3), BRANCHING),
        (lambda: generated("lapcs", 110, 70, 3), BRANCHING),
        (lambda: folded_pair(110, 1), BRANCHING),
        (lambda: loosely_linked(0), {}),
        (lambda: linked_blocks(3, 12), {"heuristics": False}),
        (
            lambda: side_by_side([generated("rflcs_set2", 130, 8, index) for index in (1, 2)]),
            BRANCHING | {"shortcuts": True},
        ),
    ],
    ids=["best first", "rflcs", "lapcs", "nested", "relaxed", "linked", "parts"],
)
@pytest.mark.long
def test_a_kill_at_any_byte_leaves_a_checkpoint(make, switches, saved, proof):
    instance, draws = make(), random.Random(0)
    optimum = kept_search(instance, proof, saved, **switches)[0].length
    content, frames = saved.read_bytes(), frames_of(saved)
    bounds = set()
    for offset, frame in draws.sample(frames[1:], min(12, len(frames) - 1)):
        size = offset + draws.choice((0, draws.randrange(frame.size)))
        saved.write_bytes(as_a_kill_leaves_it(content, frames[0][1].unpacked(), size))
        bounds.add(verified(instance, saved))
        shared, bound = kept_search(instance, proof, saved, **switches)
        assert shared.length == bound == verified(instance, proof) == optimum
    assert len(bounds) > 1


@pytest.mark.parametrize(("problem", "size"), [("rflcs", 70), ("lapcs", 24)])
def test_a_longer_solution_may_empty_the_open_regions(problem, size, saved, proof):
    """A kill after any entry, where the optimum has been saved too."""
    resumed_steps = 0
    for seed in range(8):
        instance = shaped_instance(problem, "skewed_letters", size, seed)
        saved.unlink(missing_ok=True)
        optimum = kept_search(instance, None, saved, **BRANCHING)[0].length
        heading, *entries = entries_of(saved)
        best = [entry for entry in entries if entry[0] == Kind.SOLUTION][-1]
        for end, entry in enumerate(entries, 1):
            write_entries(saved, heading, [*entries[:end], best])
            shared, bound = kept_search(instance, proof, saved, **BRANCHING)
            assert shared.length == bound == verified(instance, proof) == optimum
            resumed_steps += entry[0] == Kind.STEPS
    assert resumed_steps > 3


@pytest.mark.long
def test_relaxed_parts_are_joined_until_their_solutions_agree(saved, proof):
    """A solution that is checked and a bound that is verified leave no room for a fault."""
    joined = 0
    for seed in range(10):
        instance = loosely_linked(seed)
        saved.unlink(missing_ok=True)
        shared, bound = kept_search(instance, proof, saved)
        assert shared.length == bound == verified(instance, proof) == proved_length(instance)
        heading, *entries = entries_of(saved)
        turns = [at for at, entry in enumerate(entries) if entry[0] == Kind.TURN and entry[4]]
        if not turns:
            continue
        joined += 1
        # A later run goes on with the last grouping.
        write_entries(saved, heading, entries[: turns[-1] + 1])
        assert kept_search(instance, None, saved)[0].length == bound == verified(instance, saved)
        later = entries_of(saved)[turns[-1] + 2 :]
        log = entries[turns[-1]][1]
        assert (Kind.DIVISION, log) not in [entry[:2] for entry in later]
    assert joined >= 3


def test_nested_arcs_without_their_filter_are_made_anew(saved, proof):
    instance = folded_pair(110, 1)
    optimum = kept_search(instance, None, saved, **BRANCHING)[0].length
    heading, *entries = entries_of(saved)
    (at,) = (
        at
        for at, entry in enumerate(entries)
        if entry[0] == Kind.ROOT and entry[4][0] == NESTED_ARCS
    )
    write_entries(saved, heading, entries[: at + 1])
    shared, bound = kept_search(instance, proof, saved, **BRANCHING)
    assert shared.length == bound == verified(instance, proof) == optimum
    assert nests_in(saved) == 2


def test_a_damaged_checkpoint_is_refused_and_left_as_it_is(saved):
    instance, draws = generated("rflcs_set2", 200, 8, 3), random.Random(0)
    kept_search(instance, None, saved)
    content = saved.read_bytes()
    for at in [*range(60), *draws.sample(range(len(content)), 60)]:
        flipped = content[:at] + bytes([content[at] ^ 1 << at % 8]) + content[at + 1 :]
        for damaged in (flipped, content[:at]):
            saved.write_bytes(damaged)
            with pytest.raises(InputError, match=r"not a checkpoint|is damaged"):
                kept_search(instance, None, saved)
            assert saved.read_bytes() == damaged


def test_fuzzed_checkpoints_with_good_checksums_prove_nothing_false(saved):
    draws, outcomes = random.Random(0), Counter()
    for instance in (
        linked_blocks(3),
        shaped_instance("lapcs", "uniform", 24, 1),
        folded_pair(24, 1),
    ):
        saved.unlink(missing_ok=True)
        optimum = kept_search(instance, None, saved, heuristics=False)[0].length
        heading, *whole = entries_of(saved)
        for _ in range(60 * FUZZ_SCALE):
            entries = list(map(list, whole[: draws.randint(1, len(whole))]))
            entry, field = draws.choice(entries), draws.choice((0, 1, 2, 3, 4, 4, 4))
            entry[field] = mutated(entry[4], draws) if field == 4 else draws.randrange(12)
            write_entries(saved, heading, entries)
            try:
                kept_search(instance, None, saved)
                assert verified(instance, saved) >= optimum
                outcomes["true"] += 1
            except (InputError, InvalidSolutionError, CorruptCheckpoint) as error:
                outcomes[type(error)] += 1
    assert outcomes["true"] and outcomes[InputError]


@pytest.mark.filterwarnings("ignore:.*multi-threaded")
def test_a_process_forked_meanwhile_does_not_keep_the_lock(tmp_path):
    instance, path = Instance([[1, 2], [2, 1]]), tmp_path / "saved"
    child = multiprocessing.get_context("fork").Process(target=time.sleep, args=(60,))
    with saving_steps(instance._frozen, "native", None, path):
        child.start()
        with pytest.raises(InputError, match="another run"):
            kept_search(instance, checkpoint=path)
    try:
        assert kept_search(instance, checkpoint=path)[0].length == 1
    finally:
        child.kill()
