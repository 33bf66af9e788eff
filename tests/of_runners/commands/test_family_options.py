"""Three sequences or more on the command line."""

import json

import pytest
from helpers import EXAMPLES, public_data, run, run_json

from lcs2dimacs import InputError, read

TRNAS = EXAMPLES / "trnas.dbn"
GENOMES = [EXAMPLES / "genomes" / f"{name}.gb" for name in ("alpha", "beta", "gamma")]
RINGS = ["--genes", "--circular", "--either-strand"]


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_collection_is_taken_whole_only_when_that_is_meant():
    assert "--all" in run("lcs-run", TRNAS, code=2).stderr
    assert (
        "either --all or --select" in run("lcs-run", TRNAS, "--all", "--select", 1, code=2).stderr
    )
    assert len(read(TRNAS, all_records=True).sequences) == 4
    assert read(TRNAS, select=[4, 1, 2]).names == ("aspartate", "phenylalanine", "alanine")
    assert read(*GENOMES, genes=True, circular=True, either_strand=True).problem == "rflcs"
    with pytest.raises(InputError, match="6 records"):
        read(TRNAS, EXAMPLES / "hairpins.dbn")


def test_the_structure_of_a_family_is_shown_saved_and_checked(tmp_path):
    outputs = ["-o", "r.json", "--dot-bracket", "r.dbn", "--tsv", "r.tsv", "--plot", "r.svg"]
    summary = run("lcs-run", TRNAS, "--all", "--time-limit", 0.5, *outputs).stdout
    record = json.loads((tmp_path / "r.json").read_text())
    _, letters, structure = (tmp_path / "r.dbn").read_text().splitlines()
    assert letters == record["subsequence"] and structure.count("(") > 0
    assert f"{structure.count('(')} of 21, 21, 21 and 21" in summary
    assert (tmp_path / "r.tsv").read_text().split("\n")[0].split() == [*record["names"], "letter"]
    assert all(name in (tmp_path / "r.svg").read_text() for name in record["names"])
    assert "all records are compared" in run("lcs-check", TRNAS, "--solution", "r.json").stdout


def test_each_genome_has_its_own_orientation(tmp_path):
    summary = run("lcs-run", *GENOMES, *RINGS, "-o", "r.json", "--tsv", "r.tsv", "--plot", "r.svg")
    record = json.loads((tmp_path / "r.json").read_text())
    assert record["optimal"] and len(record["orientation"]) == 3
    assert summary.stdout.count("as a ring from") == 2
    assert (tmp_path / "r.tsv").read_text().count(" direction") == 2
    run("lcs-check", *GENOMES, "--solution", "r.json")
    record["orientation"][2]["reversed"] ^= True
    (tmp_path / "r.json").write_text(json.dumps(record))
    assert record["names"][2] in run("lcs-check", *GENOMES, "--solution", "r.json", code=1).stdout


def test_the_graph_of_a_family_is_exported_solved_and_mapped_back(tmp_path):
    (tmp_path / "genes").write_text(">a\n1 2 1 3 4 $\n>b\n2 1 2 1 3 4 $\n>c\n1 2 4 1 3 $\n")
    record = run_json("lcs-run", "genes", "--all", "--solver", "lmc", "--reduce", "none")
    assert (record["length"], record["solver_proved"]) == (3, True)
    run("lcs2dimacs", "genes", "--all", "--reduce", "none", "-o", "g.clq")
    run("lcs-check", "genes", "--graph", "g.clq", "--clique", "-", input="v 1")
    run("lcs-bench", "run", "genes", "--all", "-o", "log.jsonl")
    assert json.loads((tmp_path / "log.jsonl").read_text())["length"] == 3


@pytest.mark.parametrize("kind", ["certificate", "checkpoint"])
def test_proofs_refuse_a_family_by_name(kind):
    refusal = run("lcs-run", TRNAS, "--all", f"--{kind}", "proof", code=2).stderr
    assert f"a {kind} is for two sequences, and there are 4" in refusal


def test_the_backbone_of_the_flatworms_is_proved():
    record = run_json("lcs-run", public_data("genomes/organelles/flatworms.gb.gz"), "--all", *RINGS)
    assert (len(record["names"]), record["length"], record["optimal"]) == (21, 7, True)
