"""Searches and tables of chromosomes keep their limits and their files, as a single run does."""

import json
import os
import random
import signal
import subprocess

import psutil
import pytest
from helpers import COMMANDS, EXAMPLES, run, run_json, wait_until

from lcs2dimacs import search

TRNAS = EXAMPLES / "trnas.dbn"


@pytest.fixture(autouse=True)
def in_a_folder_with_a_collection(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "folder").mkdir()
    (tmp_path / "q.fa").write_text(">q\nGGGTTTAAACCC\n")
    (tmp_path / "folder" / "c.fa").write_text(">c\nGGGTTAACC\n>c\nGGGTTTAAACC\n")
    (tmp_path / "s.dbn").write_text(">s\nGGGUUUAAACCC\n((........))\n")


def fasta(path, sizes, seed=0):
    bases = "".join(random.Random(seed).choices("ACGT", k=max(sizes) + len(sizes)))
    path.write_text("".join(f">s{at}\n{bases[at : at + size]}\n" for at, size in enumerate(sizes)))
    return path


def interrupted(*arguments):
    """Sends Ctrl-C once the worker has worked for a while, and returns the records."""
    command = [COMMANDS / "lcs-run", *map(str, arguments), "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        [worker] = wait_until(psutil.Process(process.pid).children)
        wait_until(lambda: worker.cpu_times().user > 1.5)
        process.send_signal(signal.SIGINT)
        records = json.loads(process.stdout.read())
    assert process.returncode == 130
    return records


@pytest.mark.parametrize(
    "arguments",
    [
        ["lcs-run", "q.fa", "--against", "folder", "--tsv", "folder/c.fa"],
        ["lcs-run", "q.fa", "--against", "f*/*.fa", "-o", "folder/c.fa"],
        ["lcs-run", "q.fa", "-", "--fasta", "folder/c.fa"],
        ["lcs-run", "q.fa", "s.dbn", "--families", "folder/c.fa", "--certificate", "folder/c.fa"],
        ["lcs2dimacs", "q.fa", "s.dbn", "--families", "folder/c.fa", "-o", "folder/c.fa"],
    ],
    ids=range(5),
)
def test_no_output_replaces_an_input(arguments, tmp_path):
    before = (collection := tmp_path / "folder" / "c.fa").read_text()
    with open(collection) as opened:
        assert "one of the inputs" in run(*arguments, code=2, stdin=opened).stderr
    assert collection.read_text() == before


def test_a_failed_output_costs_no_other(tmp_path):
    done = run(
        "lcs-run", "q.fa", "--against", "folder", "-o", "/dev/full", "--tsv", "t.tsv", code=2
    )
    assert "/dev/full" in done.stderr and "similarity" in done.stdout
    assert len((tmp_path / "t.tsv").read_text().splitlines()) == 3
    reader, writer = os.pipe()
    os.close(reader)
    command = [COMMANDS / "lcs-run", "q.fa", "s.dbn", "--plot", "p.svg"]
    assert subprocess.run(command, stdout=writer).returncode == 128 + signal.SIGPIPE
    os.close(writer)
    assert "LAPCS" in (tmp_path / "p.svg").read_text()


def test_millions_of_contig_pairs_keep_the_limits(tmp_path):
    drafts = [fasta(tmp_path / f"{seed}.fa", [200] * 3000, seed) for seed in (1, 2)]
    done = run(
        "lcs-run", *drafts, "--by-chromosome", "--time-limit", 2, "--memory-limit", "100M", "--json"
    )
    records = json.loads(done.stdout)
    assert records and max(record["peak_memory"] for record in records) < 100 * 2**20
    assert f"limit before it came to {9_000_000 - len(records):,} of the pairs" in done.stderr


def test_long_records_are_searched_within_the_memory_limit(tmp_path):
    genomes = fasta(tmp_path / "genomes.fa", [300_000] * 100)
    options = ["--against", genomes, "--top", 1, "--problem", "lcs", "--memory-limit"]
    [hit] = run_json("lcs-run", "q.fa", *options, "100M")
    assert (hit["length"], hit["warnings"]) == (12, []) and hit["peak_memory"] < 100 * 2**20
    assert "reached the memory limit" in run("lcs-run", "q.fa", *options, "20M").stderr


def test_a_format_that_is_held_whole_is_searched_under_a_low_limit(tmp_path):
    (tmp_path / "lines.txt").write_text("".join(f"{'word ' * 2000}{n}\n" for n in range(300)))
    [hit] = search("299", "lines.txt", input_format="chars", top=1, memory_limit="64M")
    assert (hit.names[1], hit.length) == ("300", 3)


def test_ctrl_c_leaves_the_hits_so_far(tmp_path):
    query, records = fasta(tmp_path / "a.fa", [19_000]), fasta(tmp_path / "b.fa", [100_000] * 400)
    hits = interrupted(query, "--against", records, "--top", 2, "--threads", 1)
    assert hits and "nearer records may be missing" in hits[0]["warnings"][-1]


def test_ctrl_c_keeps_the_pair_under_way(tmp_path):
    draws = random.Random(0)
    genes = (" ".join(map(str, draws.choices(range(1, 400), k=4000))) for _ in "ab")
    (tmp_path / "hard").write_text(">a\n{} $\n>b\n{} $\n".format(*genes))
    [record] = interrupted("hard", "--by-chromosome")
    assert record["stop_reason"] == "interrupted" and 0 < record["length"] < record["upper_bound"]


def test_the_order_of_a_collection_changes_no_score():
    for paths in (["folder", "s.dbn"], ["s.dbn", "folder"]):
        with pytest.warns(UserWarning, match="some records are compared by .* give --problem"):
            hits = search("q.fa", paths)
        assert [(hit.problem, hit.length) for hit in hits] == [
            ("lcs", 11),
            ("lcs", 9),
            ("lapcs", 10),
        ]


def test_a_missing_structure_is_warned_of():
    for arguments in (["--against", TRNAS], ["s.dbn"]):
        done = run("lcs-run", "q.fa", *arguments, "--match", "structure")
        assert done.stderr.count("q has no structure") == 1
    with pytest.warns(UserWarning, match="query has no structure"):
        search("GC", ["GC"], structures=["()"], match="structure")


def test_the_list_of_a_search_is_checked(tmp_path):
    run("lcs-run", "q.fa", "--against", "folder", "--against", "s.dbn", "-o", "hits.json")
    for inputs in ([], ["folder", "s.dbn"], ["--against", "s.dbn", "--against", "folder"]):
        assert run_json("lcs-check", "q.fa", *inputs, "--solution", "hits.json")["pairs"] == 3
    assert (
        "no record 's'"
        in run("lcs-check", "q.fa", "folder", "--solution", "hits.json", code=2).stderr
    )
    hits = json.loads((tmp_path / "hits.json").read_text())
    hits[2]["positions"][0][1] = 7
    (tmp_path / "hits.json").write_text(json.dumps(hits))
    assert "(record s)" in run("lcs-check", "q.fa", "--solution", "hits.json", code=1).stdout


@pytest.mark.parametrize(
    ("arguments", "flags"),
    [
        (
            ["lcs-run", "--against", "folder", "--lower-bound", 3, "--reduce", "none"],
            "--reduce --lower-bound",
        ),
        (["lcs-run", "q.fa", "--genes", "--lp-model", "pairs"], "--genes --lp-model"),
        (
            ["lcs-run", "q.fa", "--solver", "lscc-bms", "--reduce", "none", "--no-warm-start"],
            "--no-warm-start",
        ),
        (
            ["lcs2dimacs", "q.fa", "--lp-model", "pairs", "--reduce", "none", "--lower-bound", 1],
            "--lp-model --lower-bound",
        ),
        (
            ["lcs-bench", "run", "--all-pairs", "folder", "-o", "log", "--lp-model", "pairs"],
            "--lp-model",
        ),
    ],
    ids=range(5),
)
def test_an_option_without_effect_is_warned_of(arguments, flags):
    warnings = run(*arguments, "q.fa").stderr.splitlines()
    assert [line.split()[1] for line in warnings if "has no effect" in line] == flags.split()


def test_help_has_sections_and_examples():
    titles = [line for line in run("lcs-run", "-h").stdout.splitlines() if line.endswith(":")]
    assert titles[1] == "Common options:" and {"Genomes:", "Examples:"} <= set(titles)
