"""Rings, strands, families and chromosomes through the commands."""

import json

import pytest
from helpers import EXAMPLES, run, run_json

GENOMES = EXAMPLES / "genomes"
RINGS = [GENOMES / "alpha.gb", GENOMES / "beta.gb"]
TURNED = ["--circular", "--either-strand"]


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_every_output_follows_the_orientation(tmp_path):
    outputs = ["--tsv", "t.tsv", "--plot", "p.svg", "-o", "r.json"]
    done = run("lcs-run", *RINGS, "--genes", "--signed", *TURNED, *outputs)
    assert not done.stderr
    assert "beta reversed, with signs changed, as a ring from position 6" in done.stdout
    assert "beta   6 cox1 trnL cox2" in done.stdout
    first = (tmp_path / "t.tsv").read_text().splitlines()[1].split("\t")
    assert first == ["1", "6", "cox1", "alpha", "+", "beta", "-", "cox1", "COI", "reversed"]
    assert (tmp_path / "p.svg").read_text().count(">atp8<") == 2
    assert run_json("lcs-check", *RINGS, "--solution", "r.json")["length"] == 15

    record = json.loads((tmp_path / "r.json").read_text())
    record["orientation"][1]["start"] = 3
    (tmp_path / "r.json").write_text(json.dumps(record))
    assert "order" in run("lcs-check", *RINGS, "--solution", "r.json", code=1).stdout


def test_a_record_needs_an_orientation_for_every_sequence(tmp_path):
    (tmp_path / "three.fa").write_text(">a\nACGT\n>b\nACGT\n>c\nACGT\n")
    record = run_json("lcs-run", "three.fa")
    record["orientation"] = [{"start": 1, "reversed": False}] * 2
    (tmp_path / "r.json").write_text(json.dumps(record))
    verdict = run("lcs-check", "three.fa", "--solution", "r.json", code=1).stdout
    assert "for each sequence" in verdict


def test_bases_are_drawn_with_their_positions_as_read(tmp_path):
    run("lcs-run", *RINGS, *TURNED, "--plot", "p.svg")
    assert "reverse-complemented" in (tmp_path / "p.svg").read_text()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["lcs2dimacs", "--circular"], "a graph cannot take --circular"),
        (["lcs-run", "--either-strand", "--solver", "lmc"], "lmc cannot take --either-strand"),
        (["lcs-run", "--circular", "--certificate", "p"], "a certificate cannot take --circular"),
        (["lcs-run", "--by-chromosome", "--plot", "p.svg"], "--plot is for one solution"),
    ],
)
def test_what_cannot_be_done_is_refused_by_name(arguments, cause):
    assert cause in run(*arguments, *RINGS, "--genes", code=2).stderr


def test_the_table_of_chromosomes_does_not_depend_on_their_order(files):
    chromosomes = ["# x\n-6 -5 -4 9 $\n", "# y\n1 2 3 $\n", "# z\n7 8 $\n"]
    first = ">a\n# I\n1 2 3 $\n# II\n4 5 6 7 $\n>b\n"
    paths = files(first + "".join(chromosomes), first + "".join(chromosomes[::-1]))
    tables = [run("lcs-run", path, "--by-chromosome", "-o", "r.json").stdout for path in paths]
    assert tables[0] == tables[1]
    rows = [line.split()[:5] for line in tables[0].splitlines()[2:]]
    assert rows[:2] == [["I", "y", "3", "3", "+"], ["II", "x", "3", "3", "-"]]
    assert run_json("lcs-check", paths[0], "--solution", "r.json")["pairs"] == len(rows) == 6


def test_the_records_of_two_files_are_chromosomes_of_bases(files):
    paths = files(">I\nAAAACCCG\n>II\nATATAT\n", ">x\nCGGGTTTT\n")
    best = run_json("lcs-run", *paths, "--by-chromosome")[0]
    assert (best["chromosomes"], best["length"]) == (["I", "x"], 8)


def test_an_experiment_is_repeated_when_its_families_change(files, tmp_path):
    for family, length in [("B", 2), ("C", 1)]:
        genomes, table = files(">a\nx1 x2\n>b\ny1 y2\n", f"x1,A\ny1,A\nx2,B\ny2,{family}\n")
        run("lcs-bench", "run", genomes, "--families", table, "-o", "log")
        assert json.loads((tmp_path / "log").read_text().splitlines()[-1])["length"] == length
