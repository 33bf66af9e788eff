"""lcs2dimacs, lcs-run, lcs-check and lcs-gen as a user runs them."""

import collections
import gzip
import json
import subprocess
import sys

import pytest
from helpers import EXAMPLES, PROGRAMS, ROOT, brute_force, generated, run, run_json

from lcs2dimacs import read
from runners import solve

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
from runners._run_command import main
main([{str(GENES)!r}], standalone_mode=False)
sys.exit(", ".join({{"numpy", "matplotlib", "gurobipy", "highspy"}} & set(sys.modules)) or None)"""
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


def test_stats_and_list_write_nothing(tmp_path):
    path = tmp_path / "graph.clq"
    stats = run_json("lcs2dimacs", GENES, "--reduce", "none", "-o", path, "--stats")
    listed = run_json("lcs2dimacs", HAIRPINS, "--list", "-o", path)
    assert listed[0] == {"name": "long_stem", "length": 39, "arcs": 13}
    assert not list(tmp_path.iterdir())
    graph = run("lcs2dimacs", GENES, "--reduce", "none").stdout
    assert len(graph) == stats["file_size"]
    assert f"p edge {stats['vertices']} {stats['edges']}\n" in graph


def test_export_solve_and_check_by_hand(tmp_path):
    graph, answer = tmp_path / "graph.clq", tmp_path / "answer"
    run("lcs2dimacs", GENES, "--signed", "--reduce", "paper", "-o", graph)
    answer.write_bytes(subprocess.check_output([PROGRAMS / "lmc", graph]))
    report = run_json("lcs-check", GENES, "--graph", graph, "--clique", answer)
    assert (report["valid"], report["length"]) == (True, brute_force(read(GENES, signed=True)))
    other = run("lcs-check", HAIRPINS, "--graph", graph, "--clique", answer, code=2)
    assert "another instance" in other.stderr
    answer.write_text("1 2 3 4 5 6 7")
    assert (
        "invalid: " in run("lcs-check", GENES, "--graph", graph, "--clique", answer, code=1).stdout
    )


@pytest.mark.parametrize(
    ("change", "rule"),
    [
        ({"length": 99}, "length"),
        ({"subsequence": "ACGU"}, "subsequence"),
        ({"upper_bound": 3}, "upper bound"),
        ({"upper_bound": 99}, "optimal"),
        ({"positions": [[1, 1], [1, 2]]}, "order"),
    ],
)
def test_a_false_record_names_the_rule(change, rule, tmp_path):
    (path := tmp_path / "record").write_text(json.dumps(solve(HAIRPINS).to_dict() | change))
    assert run_json("lcs-check", HAIRPINS, "--solution", path, code=1)["error"].startswith(rule)


def test_files_of_format_version_1_still_open(tmp_path):
    """These files were saved by the first release, and must never be regenerated."""
    saved = ROOT / "tests" / "saved" / "version_1"
    script = [sys.executable, ROOT / "scripts" / "check_solution.py"]
    verdict = subprocess.check_output([*script, HAIRPINS, "--solution", saved / "record.json"])
    assert verdict.startswith(b"valid")
    clique = ["--graph", saved / "graph.clq", "--clique", "-"]
    assert run_json("lcs-check", GENES, *clique, input="1 2 3")["length"] == 3
    assert "examples/genes" in run("lcs-bench", "report", saved / "log.jsonl").stdout
    (newer := tmp_path / "newer.json").write_text('{"format_version": 2, "positions": []}')
    assert "upgrade" in run("lcs-check", GENES, "--solution", newer, code=2).stderr


def test_generated_families_follow_their_recipe_and_seed(tmp_path):
    def make(*arguments):
        run("lcs-gen", *arguments, "-o", tmp_path / "made")
        return read(tmp_path / "made")

    first = make("rflcs-set1", "-n", 64, "--alphabet", 8, "--seed", 1)
    assert [(len(row), set(row)) for row in first.sequences] == [(64, set(range(8)))] * 2
    assert first.sequences == generated("rflcs_set1", 64, 8, 1).sequences
    assert first.sequences != generated("rflcs_set1", 64, 8, 2).sequences
    counts = collections.Counter(
        make("rflcs-set2", "--alphabet", 99, "--repetitions", 3).sequences[0]
    )
    assert (len(counts), set(counts.values())) == (99, {1, 2, 3})
    rna = make("lapcs", "-n", 100, "--arcs", 50)
    assert (rna.problem, len(rna.arcs[1]), set(rna.sequences[0])) == ("lapcs", 50, set("ACGU"))


def test_missing_solver_is_listed_with_a_remedy():
    listed = run_json("lcs-run", "--list-solvers", env={"PATH": "/nowhere"})
    by_name = {row["name"]: row for row in listed}
    assert by_name["lmc"]["version"] == by_name["native"]["version"]
    assert "apt install cliquer" in by_name["cliquer"]["note"]
