"""Long inputs keep their limits to the end of the run, and get good solutions under constraints."""

import json
import random
import subprocess
import sys

import pytest
from helpers import COMMANDS, run_json, search

from lcs2dimacs import Instance, check

# A child's peak starts at its parent's, so a small Python does the measuring.
LAUNCHER = """
import os, sys
print(os.wait4(os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ), 0)[2].ru_maxrss * 1024)
"""


def relatives(count, length, changes, seed=0):
    draws = random.Random(seed)
    ancestor, strings = draws.choices("ACGT", k=length), []
    for _ in range(count):
        mutant = [*ancestor]
        for place in draws.sample(range(length), changes):
            mutant[place] = draws.choice(("", draws.choice("ACGT"), mutant[place] + "A"))
        strings.append("".join(mutant))
    return strings


def fasta(folder, strings):
    path = folder / "input.fa"
    path.write_text("".join(f">s{number}\n{string}\n" for number, string in enumerate(strings)))
    return path


@pytest.mark.parametrize(
    ("shape", "megabytes", "reason"),
    [
        ((2, 2_000_000, 2000), 100, "finished"),
        ((2, 400_000, 400_000), 80, "finished"),
        ((200, 20_000, 20), 200, "time_limit"),
    ],
    ids=["near", "unrelated", "many"],
)
@pytest.mark.long
def test_the_memory_limit_holds_while_the_result_is_written(shape, megabytes, reason, tmp_path):
    command = [COMMANDS / "lcs-run", fasta(tmp_path, relatives(*shape)), "--threads", "1"]
    command += ["--memory-limit", f"{megabytes}M", "-o", (saved := tmp_path / "result.json")]
    command += ["--time-limit", "100" if reason == "finished" else "3", "--tsv", tmp_path / "m.tsv"]
    output = subprocess.check_output([sys.executable, "-S", "-c", LAUNCHER, *command], text=True)
    peak, record = int(output.split()[-1]), json.loads(saved.read_text())
    assert record["stop_reason"] == reason and len(record["positions"]) == record["length"] > 0
    assert peak <= megabytes << 20 and abs(peak - record["peak_memory"]) < 0.1 * peak
    assert (tmp_path / "m.tsv").read_text().count("\n") == 1 + record["length"]


def test_triples_of_long_relatives_take_little_memory(tmp_path):
    record = run_json("lcs-run", fasta(tmp_path, relatives(3, 20_000, 20)), "--threads", 1)
    assert record["optimal"] and record["peak_memory"] < 150 << 20


def first_length(strings, **rules):
    instance = Instance(strings, **rules)
    shared, _ = search(instance, "heuristic")
    check(instance, shared.best())
    return shared.length


@pytest.mark.parametrize("count", [2, 4])
def test_a_broken_limit_on_gaps_is_mended_where_it_lies(count):
    strings = relatives(count, 6000, 10)
    strings[0] = strings[0][:2000] + "TTGACGGTCA" + strings[0][2000:]
    plain = first_length(strings)
    assert plain - 20 <= first_length(strings, max_gap=3) <= plain


def test_a_limit_that_cannot_be_mended_leaves_the_longer_side():
    first, second = relatives(2, 6000, 10)
    assert 3950 < first_length([first[:2000] + "N" * 30 + first[2000:], second], max_gap=3) < 4050


def test_a_solution_grows_past_its_ends_window_by_window():
    """No stretch of the plain LCS of unrelated strings keeps this limit for long."""
    draws = random.Random(0)
    assert first_length(["".join(draws.choices("ACGT", k=4000)) for _ in "ab"], max_gap=3) > 2000


def test_the_plain_solution_is_repaired_for_patterns():
    strings = relatives(2, 30_000, 30)
    assert first_length(strings, avoid="ACGTTGCA") > 0.75 * 29_900
    ends = [strings[0] + "x" + "A" * 9, strings[1] + "A" * 9 + "x"]
    assert first_length(ends, contain="x") > 29_900
