"""lcs-run as users run it."""

import gzip
import json
import subprocess
import sys

import pytest
from helpers import EXAMPLES, brute_force, run, run_json

from lcs2dimacs import read

HAIRPINS, GENES = EXAMPLES / "hairpins.dbn", EXAMPLES / "genes.grimm"
RECORD_KEYS = [
    "format_version",
    "problem",
    "solver",
    "inputs",
    "length",
    "subsequence",
    "positions",
    "upper_bound",
    "optimal",
    "solver_length",
    "stop_reason",
    "seconds",
    "seconds_to_best",
    "peak_memory",
    "graph",
]


def test_record_has_the_promised_keys(tmp_path):
    record = run_json("lcs-run", GENES, "-o", tmp_path / "result.json")
    assert set(RECORD_KEYS) <= set(record)
    assert record == json.loads((tmp_path / "result.json").read_text())
    assert (record["format_version"], record["inputs"], record["graph"]) == (1, [str(GENES)], None)
    assert (record["problem"], record["length"]) == ("rflcs", brute_force(read(GENES)))


def test_input_from_a_pipe_gzipped_or_typed():
    packed = gzip.compress(b">s1\nTAGC\narcs: 2-4\n>s2\nTATACG\narcs: 1-2 2-5\n")
    assert (
        run_json("lcs-run", "-", input=packed.decode("latin-1"), encoding="latin-1")["length"] == 3
    )
    typed = ["-s", "GAUC", "--structure", "(..)", "-s", "gatc", "--structure", "...."]
    assert run_json("lcs-run", *typed)["length"] == 3


def test_a_native_run_imports_no_heavy_package():
    code = f"""
import sys
from runners._commands.run import main
main([{str(GENES)!r}], standalone_mode=False)
heavy = {{"Bio", "numpy", "matplotlib", "gurobipy", "highspy", "rich"}}
sys.exit(", ".join(heavy & set(sys.modules)) or None)"""
    subprocess.run([sys.executable, "-c", code], check=True, capture_output=True)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["lcs-run", "missing.fa"], "missing.fa: no such file"),
        (["lcs-run", "ACGT", "ACG"], "--string"),
        (["lcs-run", EXAMPLES], "Is a directory"),
        (["lcs-run"], "no input"),
        (["lcs-run", GENES, "-o", "/no/such/result.json"], "does not exist"),
        (["lcs-run", GENES, "-o", GENES], "one of the inputs"),
        (["lcs-run", GENES, "--plot", "picture.gif"], ".svg"),
        (["lcs-run", GENES, HAIRPINS, "--problem", "lcs"], "some records are characters"),
        (["lcs-run", GENES, "--solver", "lmc", "--lower-bound", "99"], "lower bound 99 is wrong"),
        (["lcs2dimacs", GENES, "--format", "lp", "--complement"], "always states the conflicts"),
        (["lcs-check", GENES], "--solution"),
        (["lcs-check", GENES, "--solution", GENES], "line 1: not a result record"),
        (["lcs-gen", "lapcs", "-n", "3", "--arcs", "4"], "from 0 to 3 arcs"),
    ],
)
def test_bad_usage_is_one_message(arguments, message):
    done = run(*arguments, code=2)
    assert (done.stdout, done.stderr.count("\n")) == ("", 1)
    assert message in done.stderr


def test_a_failed_solver_exits_with_1_and_keeps_the_heuristic_solution():
    record = run_json("lcs-run", GENES, "--solver-command", "false {graph}", code=1)
    assert (record["stop_reason"], record["solver_length"]) == ("error", None)
    assert record["length"] > 0


def test_missing_solver_is_listed_with_a_remedy():
    listed = run_json("lcs-run", "--list-solvers", env={"PATH": "/nowhere"})
    by_name = {row["name"]: row for row in listed}
    assert by_name["lmc"]["version"] == by_name["native"]["version"]
    assert "apt install cliquer" in by_name["cliquer"]["note"]
