"""lcs2dimacs.solve: the native solver in the caller's process."""

import _thread
import json
import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest
from Bio.Seq import MutableSeq, Seq
from Bio.SeqRecord import SeqRecord
from helpers import EXAMPLES, PROBLEMS, brute_force, generated, random_instance, run, wait_until

import runners
from lcs2dimacs import InputError, Instance, Result, check, solve
from lcs2dimacs._core import SharedState
from lcs2dimacs._model.solution import Solution

HAIRPINS = EXAMPLES / "hairpins.dbn"
TIMES = {
    "cpu_seconds",
    "solver_cpu_seconds",
    "seconds",
    "seconds_to_best",
    "solver_seconds_to_best",
    "peak_memory",
}


@pytest.fixture(scope="module")
def hard():
    return generated("lapcs", 600, 300, 0)


@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_record_is_that_of_a_supervised_run(problem):
    options = {"threads": 1, "memory_limit": "1G", "seed": 3}
    for seed in range(10):
        instance = random_instance(problem, seed)
        ours, theirs = solve(instance, **options), runners.solve(instance, **options)
        assert type(ours) is type(theirs)
        assert (ours.length, ours.optimal) == (brute_force(instance), True)
        assert {key for key, value in vars(ours).items() if value != vars(theirs)[key]} <= TIMES


def test_it_neither_forks_nor_sets_a_signal_handler(monkeypatch):
    monkeypatch.delattr(os, "fork")
    monkeypatch.delattr(signal, "signal")
    assert solve(HAIRPINS).length == solve([str(HAIRPINS)]).length > 0


def test_the_time_limit_leaves_the_best_so_far_and_progress_is_checked(hard):
    seen = []
    result = solve(hard, time_limit=0.3, on_progress=seen.append)
    assert (result.stop_reason, result.optimal) == ("time_limit", False)
    states = [(progress.length, -progress.upper_bound) for progress in seen]
    assert states == sorted(set(states))
    assert states[-1] == (result.length, -result.upper_bound)
    for progress in seen:
        check(hard, progress.positions)


@pytest.mark.parametrize("error", [KeyboardInterrupt, ZeroDivisionError])
def test_ctrl_c_or_a_failing_callback_ends_the_search(error, hard):
    """The callback runs during the search, which also shows that the GIL is free."""
    threads, calls = _thread._count(), []

    def interrupt(_):
        calls.append(1)
        if error is ZeroDivisionError:
            raise error
        _thread.interrupt_main()

    with pytest.raises(error):
        solve(hard, time_limit=3600, on_progress=interrupt)
    assert len(calls) == 1
    wait_until(lambda: _thread._count() <= threads)


def test_it_works_in_pools_of_threads_and_of_processes():
    instances = [generated("lapcs", 40, 12, seed) for seed in range(8)]
    lengths = [solve(instance).length for instance in instances]
    spawning = multiprocessing.get_context("spawn")
    for pool in (ThreadPoolExecutor(4), ProcessPoolExecutor(1, spawning)):
        with pool:
            assert [result.length for result in pool.map(solve, instances)] == lengths


def test_a_false_solution_is_never_returned(monkeypatch):
    monkeypatch.setattr(SharedState, "best_runs", lambda _: Solution.of([[1, 1], [2, 1]], 2).runs)
    with pytest.raises(RuntimeError, match="failed its check"):
        solve(Instance(["AA", "AA"]))


def test_biopython_sequences_are_taken_as_strings():
    given = [SeqRecord(Seq("GATTACA"), id="one"), MutableSeq("TAGACCA"), SeqRecord(Seq("GACA"))]
    for result in (solve(given), solve(Instance(given)), runners.solve(given)):
        assert (result.subsequence, result.names) == ("GACA", ["one", "s2", "s3"])


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (Seq("GATTACA"), "two or more sequences, not 1"),
        ([Seq("GATTACA"), HAIRPINS], "either paths or sequences"),
        ([Seq(None, length=7), Seq("GACA")], "has no letters"),
        (["GATTACA", str(HAIRPINS)], "GATTACA: no such file.*without paths"),
    ],
)
def test_what_is_no_instance_is_refused(given, message):
    with pytest.raises(InputError, match=message):
        solve(given)


def test_it_imports_no_heavy_package():
    code = f"""
import sys, lcs2dimacs
lcs2dimacs.solve({str(HAIRPINS)!r})
sys.exit(", ".join({{"Bio", "numpy", "rich", "runners", "typer"}} & set(sys.modules)) or None)"""
    subprocess.run([sys.executable, "-c", code], check=True)


def test_a_result_has_a_short_repr_and_prints_as_the_summary(monkeypatch):
    def lines(text):
        return [line for line in text.splitlines() if not line.startswith("time, memory")]

    monkeypatch.setenv("COLUMNS", "90")
    result = pickle.loads(pickle.dumps(solve(HAIRPINS, threads=1)))
    assert repr(result).startswith(f"<Result lapcs of length {result.length}, optimal, ")
    assert lines(str(result)) == lines(run("lcs-run", HAIRPINS, "--threads", 1).stdout)
    rebuilt = Result(**json.loads(json.dumps(vars(result))))
    assert (rebuilt, str(rebuilt)) == (result, repr(result))
