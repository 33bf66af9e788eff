"""The search on structures like RNA's, where one molecule's nested arcs are kept exactly."""

from collections import Counter

import pytest
from helpers import (
    BRANCHING,
    brute_force,
    folded_pair,
    proved_length,
    public_data,
    search,
)
from naive_checker import CUT, NESTED_ARCS, NESTED_FILTER, SPLIT, NaiveChecker, unpack
from proofs import kept_search, nests_in, root_steps, verified

from lcs2dimacs import Instance, read


@pytest.fixture
def path(tmp_path):
    return tmp_path / "proof"


def without_nested_dp(instance):
    """The same optimum, but arcs that share an end, on unmatched letters, bar the nested DP."""
    first, second = instance.sequences
    end = len(first)
    forked = [*instance.arcs[0], (end + 1, end + 2), (end + 1, end + 3)]
    return Instance([[*first, *"XXX"], second], "lapcs", arcs=[forked, instance.arcs[1]])


def test_nested_steps_agree_with_brute_force(path):
    seen, sides = Counter(), set()
    for seed in range(1200):
        instance = folded_pair(22, seed)
        # Few of this size branch at all.
        if seed > 20 and search(instance, **BRANCHING)[0].nodes < 3:
            continue
        shared, bound = kept_search(instance, path, **BRANCHING)
        assert shared.length == bound == verified(instance, path) == brute_force(instance)
        naive, numbers = NaiveChecker(instance), unpack(path.read_bytes())[1]
        naive.verify(bound, numbers)
        if NESTED_ARCS in (codes := {code for code, _, _ in naive.steps}):
            seen.update(codes)
            sides.add(numbers[naive.roles.index("side")])
    assert seen[NESTED_FILTER] >= 15
    assert min(seen[CUT], seen[SPLIT]) >= 2
    assert sides == {0, 1}


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("switches", [{}, BRANCHING], ids=["best first", "branching"])
@pytest.mark.long
def test_nested_proofs_agree_with_those_by_chains(switches, threads, path, tmp_path):
    nodes = 0
    for seed in range(8):
        instance, saved = folded_pair(110, seed), tmp_path / str(seed)
        shared, bound = kept_search(instance, path, saved, threads, **switches)
        assert shared.length == bound == verified(instance, path)
        assert bound == proved_length(without_nested_dp(instance))
        nodes += shared.nodes * nests_in(saved)
    assert nodes > 50


def test_threads_work_beside_the_first_filter(path, tmp_path):
    """The sanitizers run this. The instance is just large enough for threads to start."""
    instance, saved = folded_pair(260, 0), tmp_path / "saved"
    shared, bound = kept_search(instance, path, saved, threads=3, nodes=15)
    assert shared.bound == bound == verified(instance, path)
    assert NESTED_FILTER in root_steps(saved)


def test_shared_ends_bar_the_nested_dp(tmp_path):
    instance = folded_pair(110, 1)
    for tried, count in ((instance, 1), (without_nested_dp(instance), 0)):
        kept_search(tried, None, saved := tmp_path / str(count), **BRANCHING)
        assert nests_in(saved) == count


def test_chains_go_on_where_the_tables_do_not_fit(tmp_path):
    instance, kinds = folded_pair(400, 2), []
    for memory in (2**30, 2**27):
        kept_search(instance, None, saved := tmp_path / str(memory), memory=memory, nodes=30)
        kinds.append(nests_in(saved))
        # A later run may have less memory than the steps need, or more.
        shared, _ = kept_search(instance, None, saved, memory=2**30 + 2**27 - memory, nodes=30)
        assert verified(instance, saved) == shared.bound
    assert kinds == [1, 0]


@pytest.mark.long
def test_a_table_too_large_for_the_memory_is_filtered_in_blocks(path, tmp_path):
    """The checker has tables of its own, and must reach the same bound."""
    instance, saved = folded_pair(700, 2), tmp_path / "saved"
    shared, bound = kept_search(instance, path, saved, memory=330 * 2**20, nodes=12)
    assert NESTED_FILTER in root_steps(saved)
    assert shared.bound == bound == verified(instance, path)


def test_a_stop_ends_the_first_nested_filter(path, tmp_path):
    instance, saved = folded_pair(800, 0), tmp_path / "saved"
    for _ in range(5):  # on a busy machine the stop may come too late
        saved.unlink(missing_ok=True)
        shared, bound = kept_search(instance, path, saved, until=lambda: nests_in(saved))
        assert shared.bound == bound == verified(instance, path)
        if root_steps(saved)[-1] == NESTED_ARCS:
            return
    pytest.fail("every filter ran to its end")


def test_a_distant_pair_of_rnase_p_is_proved(path, tmp_path):
    instance = read(
        *(public_data("rna", f"RNaseP_ASE_{number}.bpseq") for number in ("00032", "00153"))
    )
    shared, bound = kept_search(instance, path, saved := tmp_path / "saved")
    assert shared.length == bound == verified(instance, path) == 212
    assert nests_in(saved) == 1
