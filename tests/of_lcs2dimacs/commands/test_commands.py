"""lcs2dimacs, lcs-check and lcs-gen as users run them."""

import collections
import json
import subprocess

import pytest
from helpers import EXAMPLES, PROGRAMS, brute_force, generated, run, run_json

from lcs2dimacs import read
from runners import solve

HAIRPINS, GENES = EXAMPLES / "hairpins.dbn", EXAMPLES / "genes.grimm"


def test_stats_and_list_write_nothing(tmp_path):
    path = tmp_path / "graph.clq"
    stats = run_json("lcs2dimacs", GENES, "--reduce", "none", "-o", path, "--stats")
    listed = run_json("lcs2dimacs", HAIRPINS, "--list", "-o", path)
    assert list(listed[0].values()) == ["long_stem", 39, 13, "dot-bracket", ""]
    assert not list(tmp_path.iterdir())
    graph = run("lcs2dimacs", GENES, "--reduce", "none").stdout
    assert len(graph) == stats["file_size"]
    assert f"p edge {stats['vertices']} {stats['edges']}\n" in graph


def test_a_subsequence_alone_is_checked(tmp_path):
    record, strings = tmp_path / "record.json", ("-s", "GATTACA", "-s", "TAGACCA")
    record.write_text('{"subsequence": "GACA"}')
    report = run_json("lcs-check", *strings, "--solution", record)
    assert report["positions"] == [[1, 3], [2, 4], [6, 5], [7, 7]]
    repeated = run("lcs-check", *strings, "--problem", "rflcs", "--solution", record, code=1)
    assert "invalid" in repeated.stdout
    assert "'positions'" in run("lcs-check", HAIRPINS, "--solution", record, code=2).stderr
    record.write_text('{"subsequence": "GATA"}')
    assert "only its first 2" in run("lcs-check", *strings, "--solution", record, code=1).stdout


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
