"""lcs-bench: resuming, failures, and the reports."""

import csv
import json
import os
import random
import re
import resource
import signal
import subprocess

import psutil
import pytest
from experiments import lines_of, slow_command
from helpers import COMMANDS, EXAMPLES, is_gone, needs_program, run, script, wait_until

from lcs2dimacs import read
from lcs2dimacs._input import generate
from lcs2dimacs._input.reading import Reading
from lcs2dimacs._input.record import Record
from lcs2dimacs._model.options import Options
from runners import solve
from runners._bench.cases import Case
from runners._bench.trial import Setup, trials


def report(log, *options):
    return list(
        csv.DictReader(
            run("lcs-bench", "report", log, "--format", "csv", *options).stdout.splitlines()
        )
    )


def test_every_combination_runs_once(folder, log):
    options = ["--solver", "native", "--solver", "lmc", "--reduce", "none", "--reduce", "paper"]
    command = [
        "lcs-bench",
        "run",
        folder,
        f"{folder}/30*",
        "-o",
        log,
        *options,
        "--seed",
        1,
        "--seed",
        2,
    ]
    run(*command)
    lines = lines_of(log)
    assert len({line["key"] for line in lines}) == len(lines) == 12 * 3 * 2
    assert all(line["length"] == solve(line["inputs"]).length for line in lines[::5])
    assert {"version", "options", "machine"} <= set(lines[0])
    assert "72 were already done" in run(*command, "--jobs", 1).stderr
    assert lines_of(log) == lines


@pytest.mark.long
def test_a_changed_input_or_option_is_run_again_and_counted_once(folder, log):
    run("lcs-bench", "run", folder, "-o", log)
    (folder / "30_12.0").write_text("2 1\n1\n0\n1\n0\n")
    run("lcs-bench", "run", folder, "-o", log)
    assert [line["length"] for line in lines_of(log)[12:]] == [1]
    assert [row["runs"] for row in report(log, log)] == ["6", "6"]
    run("lcs-bench", "run", folder, "-o", log, "--time-limit", 5)
    assert len(lines_of(log)) == 25
    assert {row["solver"] for row in report(log)} == {
        "native time_limit=5.0",
        "native time_limit=60.0",
    }


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
@pytest.mark.long
def test_resume_after_a_signal_and_half_a_line(number, folder, log, tmp_path):
    command = ["lcs-bench", "run", folder, "-o", log, *slow_command(tmp_path)]
    with subprocess.Popen([COMMANDS / command[0], *command[1:]]) as process:
        wait_until(lambda: lines_of(log))
        below = [child.pid for child in psutil.Process(process.pid).children(recursive=True)]
        process.send_signal(number)
    assert process.returncode == (130 if number == signal.SIGINT else -9)
    wait_until(lambda: all(map(is_gone, below)), 5)
    before = lines_of(log)
    assert len(before) < 12
    with log.open("a") as file:
        file.write('{"format_version": 1, "ke')
    run(*command)
    lines = lines_of(log)
    assert lines[: len(before)] == before
    assert len({line["instance"] for line in lines}) == len(lines) == 12
    assert {line["stop_reason"] for line in lines} == {"finished"}


def test_a_second_writer_is_refused(folder, log, tmp_path):
    command = [COMMANDS / "lcs-bench", "run", folder, "-o", log, *slow_command(tmp_path)]
    with subprocess.Popen(command) as first:
        wait_until(lambda: lines_of(log))
        first.send_signal(signal.SIGSTOP)
        try:
            assert "another lcs-bench" in run("lcs-bench", "run", folder, "-o", log, code=2).stderr
        finally:
            first.kill()


def test_a_full_disk_keeps_whole_lines_and_resumes(folder, log):
    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000))

    done = run("lcs-bench", "run", folder, "-o", log, code=2, preexec_fn=limit_files)
    assert "finished runs are kept" in done.stderr
    assert log.read_text().endswith("}\n")
    run("lcs-bench", "run", folder, "-o", log)
    assert len(lines_of(log)) == 12


def test_a_file_that_is_no_log_is_left_alone(folder, log):
    log.write_text("my notes")
    assert (
        "not a line of an experiment log"
        in run("lcs-bench", "run", folder, "-o", log, code=2).stderr
    )
    assert log.read_text() == "my notes"


def test_a_bad_file_a_crash_and_a_memory_hog_cost_one_run_each(log, tmp_path):
    body = """
size = open(sys.argv[1]).read().count("\\ne ")
if size == 1: os.abort()
if size == 3: held = b"x" * 400_000_000; time.sleep(60)
print(1)"""
    texts = {"bad": "2 4\n3\n1", "crash": "AB\nAB\n", "hog": "ABC\nABC\n", "good": "ABCD\nABCD\n"}
    for name, text in texts.items():
        (tmp_path / name).write_text(text)
    options = ["--solver-command", f"{script(tmp_path, body)} {{graph}}", "--memory-limit", "250M"]
    run("lcs-bench", "run", *texts, "-o", log, *options, cwd=tmp_path)
    reasons = {line["instance"]: line["stop_reason"] for line in lines_of(log)}
    assert reasons == {"bad": "error", "crash": "error", "hog": "memory_limit", "good": "finished"}


def test_manifest_of_pairs(log, tmp_path):
    for name, text in {"a.fa": ">a\nGAUC\n", "b.dbn": ">b\nGAC\n(.)\n"}.items():
        (tmp_path / name).write_text(text)
    (tmp_path / "pairs.tsv").write_text("name\tfirst\tsecond\nok\ta.fa\tb.dbn\nlost\ta.fa\tc.ct\n")
    run("lcs-bench", "run", tmp_path / "pairs.tsv", "-o", log)
    assert {line["instance"]: line["length"] for line in lines_of(log)} == {"ok": 2, "lost": None}


def test_all_pairs_give_a_distance_matrix(log, tmp_path):
    (path := tmp_path / "many.fa").write_text(">=a\nAAAA\n>b:1\nAACC\n>c\nCC\n")
    run("lcs-bench", "run", path, "--all-pairs", "-o", log)
    run(
        "lcs-bench",
        "report",
        log,
        "--distances",
        tmp_path / "d.csv",
        "--distances",
        tmp_path / "d.phy",
    )
    assert (tmp_path / "d.csv").read_text().splitlines()[0].startswith(",")
    header, *rows = (line.split() for line in (tmp_path / "d.phy").read_text().splitlines())
    names = [row[0] for row in rows]
    matrix = {row[0]: dict(zip(names, map(float, row[1:]), strict=True)) for row in rows}
    assert header == ["3"]
    assert matrix["b_1"] == {"=a": 0.5, "b_1": 0, "c": 0.333333}
    assert matrix["c"]["=a"] == 1
    assert "'=a" in (tmp_path / "d.csv").read_text()


@needs_program("phylip")
@pytest.mark.parametrize(
    "names", [("Escherichia_coli", "Escherichia_albertii", "Yersinia"), ("\u00e9" * 6, "b", "c")]
)
@pytest.mark.long
def test_neighbor_reads_the_distances_or_a_warning_says_that_it_will_not(names, log, tmp_path):
    text = "".join(f">{name}\n{'ACGTT'[index:]}\n" for index, name in enumerate(names))
    (path := tmp_path / "many.fa").write_text(text)
    run("lcs-bench", "run", path, "--all-pairs", "-o", log)
    command = ["report", log, "--distances", tmp_path / "d.phy"]
    assert "--short-names" in run("lcs-bench", *command).stderr
    assert not run("lcs-bench", *command, "--short-names").stderr
    subprocess.check_output(["phylip", "neighbor"], input=b"d.phy\nY\n", cwd=tmp_path, timeout=60)
    key = dict(list(csv.reader((tmp_path / "d.phy.names.csv").read_text().splitlines()))[1:])
    leaves = re.findall(r"[(,]\s*([^(),:]+):", (tmp_path / "outtree").read_text())
    assert sorted(key[leaf] for leaf in leaves) == sorted(names)


def test_lines_from_before_an_option_existed_count_with_its_default(folder, log):
    run("lcs-bench", "run", *sorted(folder.glob("30_*"))[:2], "-o", log)
    old, new = lines_of(log)
    del old["setup"]["minimize"]
    log.write_text(f"{json.dumps(old)}\n{json.dumps(new)}\n")
    assert len(report(log)) == 1


def test_small_pairs_need_no_worker_but_keep_their_limits(monkeypatch):
    def line(sequences, **given):
        records = tuple(Record(f"s{side}", row, "text") for side, row in enumerate(sequences))
        options = Options.resolve(**{"time_limit": 5, "memory_limit": "8G", "threads": 1} | given)
        case, setup = Case("pair", "all pairs", (), records), Setup(options, memory_is_given=True)
        return next(trials([case], Reading("rflcs"), [setup])).run(1, own_process=True)

    forks, fork = [], os.fork
    monkeypatch.setattr(os, "fork", lambda: forks.append(1) or fork())
    easy = ["GATTACA", "TAGACCA"]
    assert (line(easy)["length"], len(forks)) == (3, 0)
    assert (line(easy, memory_limit="100M")["length"], len(forks)) == (3, 1)
    assert "was wrong" in line(easy, lower_bound=4)["warnings"][0]
    draws = random.Random(0)
    hard = ["".join(chr(256 + draws.randrange(60)) for _ in range(480)) for _ in range(2)]
    assert line(hard, time_limit=0.001)["stop_reason"] in ("time_limit", "finished")
    assert len(forks) == 3


def test_heat_map_orders_clusters_and_marks_what_is_not_proved(log, tmp_path):
    path = tmp_path / "words.fasta"
    path.write_text(">a1\nAAAAAC\n>c1\nCCCCCG\n>d2\nAAAAAT\n>e2\nCCCCGG\n")
    run("lcs-bench", "run", path, "--all-pairs", "-o", log)
    first, *others = map(json.loads, log.read_text().splitlines())
    log.write_text(
        "".join(json.dumps(line) + "\n" for line in [first | {"optimal": False}, *others])
    )
    report = run("lcs-bench", "report", log, "--heat-map", tmp_path / "map.svg")
    assert "1 of 6 pairs are not proved" in report.stderr
    picture = (tmp_path / "map.svg").read_text()
    assert "not proved (1)" in picture
    order = re.findall(r">([a-e][12])<", picture)[:4]
    assert {frozenset(order[:2]), frozenset(order[2:])} == {
        frozenset(("a1", "d2")),
        frozenset(("c1", "e2")),
    }


def test_the_papers_measures(log, tmp_path):
    run("lcs-bench", "run", EXAMPLES / "genes.grimm", "-o", log, "--solver", "lmc")
    (template,) = lines_of(log)
    # For each instance, before and after: the solver's length, its time to it, its time to a proof.
    runs = [
        ((9, 4, 10), (9, 1, 2)),
        ((8, 5, None), (9, 2, 3)),
        ((10, 5, None), (12, 5, None)),
        ((10, 5, None), (9, 5, None)),
        ((None, None, None), (7, 1, None)),
    ]
    lines = [
        template
        | {"key": f"{solver}{index}{level}", "instance": str(index), "solver": solver}
        | {"setup": template["setup"] | {"reduce": level, "solver": solver}}
        | {"solver_length": length, "solver_seconds_to_best": best}
        | {"seconds": proof or 60, "solver_proved": bool(proof)}
        for solver in ("lmc", "lscc-bms")
        for index, pair in enumerate(runs)
        for level, (length, best, proof) in zip(("none", "paper"), pair, strict=True)
    ]
    log.write_text("".join(json.dumps(line) + "\n" for line in lines))
    text = run("lcs-bench", "report", log, "--table", "measures").stdout
    exact, heuristic = (line.split()[3:] for line in text.splitlines() if ", paper" in line)
    assert exact == ["5", "3.00", "8.00", "1", "5.00", "1"]
    assert heuristic == ["5", "3.00", "2", "1", "1"]


@pytest.mark.long
def test_report_formats_keep_names_as_text_beside_a_reference(log, tmp_path):
    (tmp_path / "=a|b_$").mkdir()
    (path := tmp_path / "=a|b_$" / "1e5.0").write_text(generate.rflcs_set1(30, 12, 0))
    (table := tmp_path / "published.tsv").write_text("group\tpublished\n1e5\t7.5\n")
    run("lcs-bench", "run", path, "-o", log, "--solver", "lmc", "--reduce", "paper")
    (row,) = report(log, "--reference", table)
    assert (row["group"], row["published"]) == ("'=a|b_$/1e5", "7.5")
    assert float(row["result"]) == float(row["solver result"]) == solve(read(path)).length
    assert r"=a\|b\_\$/1e5" in run("lcs-bench", "report", log, "--format", "markdown").stdout
    assert r"=a\textbar{}b\_\$/1e5" in run("lcs-bench", "report", log, "--format", "latex").stdout
    table.write_text("group\tpublished\n1e5\t7,5\n")
    refused = run("lcs-bench", "report", log, "--reference", table, code=2)
    assert "line 2: '7,5' is not a plain number" in refused.stderr
    table.write_text("group\tpublished\nother\t7.5\n")
    assert "names no instance" in run("lcs-bench", "report", log, "--reference", table).stderr
    plots = ["--reduction-plot", tmp_path / "box.svg", "--solved-plot", tmp_path / "solved.svg"]
    run("lcs-bench", "report", log, *plots)
    boxes = (tmp_path / "box.svg").read_text()
    assert ">=a|b_$, --reduce paper<" in boxes and ">1e5<" in boxes
    assert "mathdefault" not in (tmp_path / "solved.svg").read_text()
    assert "lmc, paper (1 of 1)" in (tmp_path / "solved.svg").read_text()
