"""What was released keeps working: names, arguments, flags and saved files."""

import json
import shutil
import subprocess
import sys

from helpers import EXAMPLES, ROOT, run, run_json
from interface import interface

import lcs2dimacs
import runners
from lcs2dimacs._input.reading import Reading
from lcs2dimacs._input.record import Record
from lcs2dimacs._model.options import Options
from runners._bench.cases import Case
from runners._bench.trial import Setup, trials

HAIRPINS, GENES = EXAMPLES / "hairpins.dbn", EXAMPLES / "genes.grimm"


def test_released_names_arguments_and_flags_are_all_there():
    """interface.json is what interface.py printed for the release, and is never regenerated."""
    released = json.loads((ROOT / "tests" / "saved" / "version_1" / "interface.json").read_text())
    today = interface()
    assert {"runners.solve", "lcs2dimacs.Graph.decode", "lcs-run --no-warm-start"} <= set(released)
    assert set(released) <= set(today)
    # A default may give way to one whose results are never worse.
    released["runners.solve"]["reduce"][1] = "'auto'"
    for name, arguments in released.items():
        assert {key: today[name].get(key) for key in arguments} == arguments, name
        added = [value for key, value in today[name].items() if key not in arguments]
        assert all(default != "required" for _, default in added), name


def test_both_packages_offer_one_result_class():
    assert (runners.Result, runners.Progress) == (lcs2dimacs.Result, lcs2dimacs.Progress)


def test_a_released_log_is_resumed_by_the_same_keys():
    """The key is the one that the release gave this run."""
    case = Case("words", "group", ("/words.txt",), (Record("a", "GATTACA", "text"),) * 2)
    options = Options.resolve(time_limit=5.0, memory_limit="1G", threads=1, warm_start=False)
    [trial] = trials([case], Reading(), [Setup(options, memory_is_given=False)])
    assert trial.key == "34b23733a72ef8d0abdbc38d2d010655"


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


def test_certificates_and_checkpoints_of_format_version_1_still_open(tmp_path):
    """These must never be regenerated either. The checkpoints were cut short within a proof."""
    saved = ROOT / "tests" / "saved" / "version_1"
    for problem, optimum in [("rflcs", 58), ("lapcs", 38)]:
        instance, proof = saved / f"{problem}.txt", saved / f"{problem}.proof"
        assert run_json("lcs-check", instance, "--certificate", proof)["verified_bound"] == optimum
        copy = shutil.copy(saved / f"{problem}.checkpoint", tmp_path)
        result = runners.solve(instance, checkpoint=copy, certificate=(proof := tmp_path / "proof"))
        assert result.optimal
        assert run_json("lcs-check", instance, "--certificate", proof)["verified_bound"] == optimum


def test_files_saved_with_genes_as_spelled_still_verify_and_resume(tmp_path):
    """Their solution has both lexA_1 and lexA_2, which are one gene to a new run."""
    saved = ROOT / "tests" / "saved" / "version_1"
    inputs = [saved / "spelled_a.gff", saved / "spelled_b.gff"]
    solution, proof = ["--solution", saved / "spelled.json"], saved / "spelled.proof"
    for options in (solution, [*solution, "--certificate", proof]):
        last = run("lcs-check", *inputs, *options).stdout.splitlines()[-1]
        assert " 5, where by the saved file genes match only as they are spelled" in last
    resumed = runners.solve(inputs, checkpoint=shutil.copy(saved / "spelled.checkpoint", tmp_path))
    assert {"lexA_1", "lexA_2"} < set(resumed.subsequence) and "spelled" in resumed.warnings[0]
    assert "lexA" in runners.solve(inputs).subsequence
    (new := tmp_path / "new.json").write_text(json.dumps(resumed.to_dict()))
    run("lcs-check", *inputs, "--solution", new)


def test_a_program_may_still_assign_to_an_instance():
    instance = lcs2dimacs.Instance([[1, 2, 1], [-1, -2, -1]], either_strand=True)
    before = lcs2dimacs.solve(instance)
    instance.problem, instance.names, instance.label = "lcs", ("a", "b"), "mine"
    assert (before.length, lcs2dimacs.solve(instance).length) == (2, 3)
    instance.sequences = ((1, 2, 1), (-2, -1))
    result = runners.solve(instance)
    assert (result.length, result.names, before.similarity) == (2, ["a", "b"], 2 / 3)
