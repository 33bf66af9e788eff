"""--certificate and --checkpoint, as users meet them."""

import json
import resource
import signal
import subprocess

import psutil
import pytest
from helpers import COMMANDS, EXAMPLES, is_gone, run, run_json, wait_until

import runners
from lcs2dimacs._commands.saved_reading import _PHRASES
from lcs2dimacs._input import generate
from lcs2dimacs._input.reading import Reading

SAVED = ["--certificate", "proof", "-o", "result"]
HAIRPINS, GENES = EXAMPLES / "hairpins.dbn", EXAMPLES / "genes.grimm"


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def hard(tmp_path):
    (tmp_path / "hard").write_text(generate.rflcs_set1(4096, 512, 0))
    return "hard"


def names_in(folder):
    return sorted(path.name for path in folder.iterdir())


@pytest.mark.parametrize("name", ["proof", "proof.gz"])
def test_an_optimum_is_verified_as_its_input_was_read(name, tmp_path):
    length = run_json("lcs-run", GENES, "--signed", "--certificate", name, "-o", "result")["length"]
    assert names_in(tmp_path) == [name, "result"]
    alone = run_json("lcs-check", GENES, "--certificate", name)
    assert (alone["verified_bound"], alone["optimal"]) == (length, False)
    assert alone["reading"] == {"signed": True}
    both = run("lcs-check", GENES, "--certificate", name, "--solution", "result").stdout
    assert f"the optimum is verified: {length}" in both
    assert both.splitlines()[-1].endswith("by the saved file genes keep their signs")


def test_a_gap_is_verified_as_a_bound_only(hard):
    record = run_json("lcs-run", hard, "--time-limit", 1, "--certificate", "proof", "-o", "result")
    report = run_json("lcs-check", hard, "--certificate", "proof", "--solution", "result")
    assert report["length"] < report["verified_bound"] == record["upper_bound"]
    assert not report["optimal"]


def test_failed_proofs_and_unreadable_files_have_their_exit_codes(tmp_path):
    runners.solve(HAIRPINS, certificate="proof")
    report = run_json(
        "lcs-check",
        "-s",
        "AC",
        "-s",
        "CA",
        "--structure",
        "()",
        "--structure",
        "()",
        "--certificate",
        "proof",
        code=1,
    )
    assert "another instance" in report["error"]
    assert "verified_bound" not in report
    (tmp_path / "cut").write_bytes((tmp_path / "proof").read_bytes()[:-5])
    for name, cause in [("cut", "cut off"), ("none", "No such file"), (GENES, "not a certificate")]:
        assert cause in run("lcs-check", HAIRPINS, "--certificate", name, code=2).stderr


@pytest.mark.parametrize("option", ["--certificate", "--checkpoint"])
@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["file", "-s", "AC", "-s", "CA"], "lcs is solved in another way"),
        (["file", GENES, "--solver", "lmc"], "lmc does not give its steps"),
        (["file", GENES, "-o", "./file"], "the same place"),
        (["no/file", GENES], "does not exist"),
        (["-", GENES], "a plain file"),
    ],
)
def test_what_cannot_work_is_refused_at_once(option, arguments, cause, tmp_path):
    assert cause in run("lcs-run", option, *arguments, code=2).stderr
    assert not names_in(tmp_path)


def test_too_many_matches_for_the_checker_are_refused_at_once():
    strings = ["-s", "A" * 6000] * 2
    refusal = run("lcs-run", *strings, "--problem", "rflcs", "--certificate", "proof", code=2)
    assert "36,000,000 matches" in refusal.stderr


def test_other_files_are_not_taken_for_checkpoints(tmp_path):
    runners.solve(HAIRPINS, checkpoint="saved", certificate="proof")
    for name, cause in [("saved", "another instance: lapcs of"), ("proof", "not a checkpoint")]:
        before = (tmp_path / name).read_bytes()
        assert cause in run("lcs-run", GENES, "--checkpoint", name, code=2).stderr
        assert (tmp_path / name).read_bytes() == before


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
@pytest.mark.long
def test_a_checkpoint_survives_signals(number, hard, tmp_path):
    options = ["--checkpoint", "saved", "--certificate", "proof", "--threads", "1", "--json"]
    with subprocess.Popen([COMMANDS / "lcs-run", hard, *options], stdout=subprocess.PIPE) as first:
        saved = tmp_path / "saved"
        wait_until(lambda: saved.exists() and saved.stat().st_size > 100_000)
        assert "another run" in run("lcs-run", hard, "--checkpoint", saved, code=2).stderr
        [worker] = psutil.Process(first.pid).children()
        first.send_signal(number)
        output = first.communicate()[0]
    wait_until(lambda: is_gone(worker.pid))
    bound = run_json("lcs-check", hard, "--certificate", saved)["verified_bound"]
    if number == signal.SIGKILL:
        assert names_in(tmp_path) == ["hard", "saved"]
    else:
        assert (first.returncode, json.loads(output)["upper_bound"]) == (130, bound)
        assert run_json("lcs-check", hard, "--certificate", "proof")["verified_bound"] == bound
    later = runners.solve(hard, checkpoint=saved, time_limit=0.001)
    assert 250 < later.length < later.upper_bound <= bound


@pytest.mark.parametrize("option", ["--certificate", "--checkpoint"])
def test_a_full_disk_costs_neither_the_solution_nor_the_checkpoint(option, hard, tmp_path):
    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (50_000, 50_000))

    record = run_json("lcs-run", hard, option, "file", code=1, preexec_fn=limit_files)
    assert "cannot write file" in record["error"]
    assert record["length"] > 0
    if option == "--certificate":
        assert names_in(tmp_path) == ["hard"]
        return
    later = runners.solve(hard, checkpoint="file", certificate="proof", time_limit=1)
    assert (
        run_json("lcs-check", hard, "--certificate", "proof")["verified_bound"] == later.upper_bound
    )


def test_a_saved_file_cannot_replace_the_input():
    typed = ["-s", "A", "-s", "A", "--structure", ".", "--structure", "."]
    run("lcs-run", *typed, "--select", "string1", "--select", "string2", *SAVED)
    for saved in (["--certificate", "proof"], ["--solution", "result"]):
        assert "not be about your input" in run("lcs-check", HAIRPINS, *saved, code=2).stderr
    last = run("lcs-check", "--certificate", "proof", "--solution", "result").stdout
    assert "the sequences A, A come from that file" in last.splitlines()[-1]


def test_no_saved_option_is_cut_from_the_verdict(files):
    name = "x" * 300
    [path] = files(f">{name}\na b C\n>b\nA B c\n")
    choice = ["--select", name, "--select", name, "--input-format", "grimm", "--ignore-case"]
    run("lcs-run", path, *choice, *SAVED)
    lines = run("lcs-check", path, "--certificate", "proof", "--solution", "result").stdout
    last = lines.splitlines()[-1]
    assert "only the records xxx" in last and last.endswith("case is ignored")


def test_every_option_of_a_reading_has_its_words():
    assert set(_PHRASES) == set(vars(Reading())) - {"family_table"}
