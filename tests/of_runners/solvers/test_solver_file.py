"""Solvers of the user's own: their proofs, their side of the graph, and mistakes in their file."""

import csv
import io
import os
import shutil
import tomllib

import pytest
from experiments import lines_of
from helpers import (
    COMMANDS,
    EXAMPLES,
    PROGRAMS,
    brute_force,
    random_instance,
    run,
    run_json,
    script,
)

from lcs2dimacs import InputError, Instance
from lcs2dimacs._input import generate
from runners import solve

SMALL = Instance(["ABCD", "BACD"])  # unreduced, its optimum is the vertices 1, 3 and 4
SHIPPED = EXAMPLES / "solvers.toml"


@pytest.fixture(autouse=True)
def in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{COMMANDS}:{PROGRAMS}:{os.environ['PATH']}")


def by_script(folder, body, keys="", words="", **options):
    (folder := folder / "elsewhere").mkdir(exist_ok=True)
    script(folder, body)
    (path := folder / "s.toml").write_text(
        f'[mine]\ncommand = "./solver {{graph}} {words}"\n{keys}'
    )
    return solve(SMALL, solver_file=path, solver="mine", reduce="none", **options)


@pytest.mark.parametrize("name", tomllib.loads(SHIPPED.read_text()))
def test_the_shipped_solvers_prove_the_optimum(name):
    if not shutil.which(tomllib.loads(SHIPPED.read_text())[name]["command"].split()[0]):
        pytest.skip(f"{name} is not installed")
    for problem in ("rflcs", "lapcs"):
        instance = random_instance(problem, 5, longest=11)
        result = solve(instance, solver_file=SHIPPED, solver=name, reduce="none")
        assert (result.solver, result.solver_proved) == (name, True)
        assert result.solver_length == brute_force(instance)


def test_a_proof_counts_only_by_the_agreed_line(tmp_path):
    keys = 'proved = "^done$"\nnodes = "nodes ([0-9]+)"'
    proved = by_script(tmp_path, "print('v 1 3 4\\nnodes 7\\ndone', end='')", keys)
    assert (proved.solver_proved, proved.solver_nodes) == (True, 7)
    assert not by_script(tmp_path, "print('v 1 3 4\\nnot done')", keys).solver_proved
    assert not by_script(tmp_path, "print('v 1 3 4\\ndone')").solver_proved
    assert "the graph has one of 3" in by_script(tmp_path, "print('v 1 3\\ndone')", keys).error
    assert "no clique" in by_script(tmp_path, "print('done')", keys).error
    stopped = by_script(
        tmp_path, "print('v 1 3 4\\ndone', flush=True); time.sleep(99)", keys, time_limit=1
    )
    assert (stopped.solver_length, stopped.solver_proved) == (3, False)


def test_a_solver_may_have_the_conflict_graph(tmp_path):
    body = "assert open(sys.argv[1]).read().endswith('p edge 4 1\\ne 1 2\\n'); print('2 3 4')"
    assert by_script(tmp_path, body, 'graph = "conflict"').solver_length == 3


def test_a_solver_may_be_told_what_is_known(tmp_path):
    body = "assert sys.argv[2:4] == ['3', '3']; assert len(open(sys.argv[4]).read().split()) == 3"
    body += "; print('ok')"
    result = by_script(tmp_path, body, 'proved = "ok"', "{lower_bound} {upper_bound} {start}")
    assert (result.solver_proved, result.known_besides["start_length"]) == (True, 3)


@pytest.mark.parametrize("printed", ["[0 2 3 (3)]", "[1 3 4 (3)]", "[1 2 (2)]"])
def test_a_counted_list_is_read_in_the_numbering_that_makes_it_a_clique(printed, tmp_path):
    assert by_script(tmp_path, f"print({printed!r})").solver_length == int(printed[-3])


def test_an_unknown_placeholder_of_a_command_is_warned_of():
    with pytest.warns(UserWarning, match="{bound} is no placeholder; those are {graph}"):
        solve(SMALL, solver_command="sh -c 'echo 1 ${HOME#$HOME}' {graph} {bound}", reduce="none")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[a\n", "not valid TOML.*line 1"),
        ("", "no table"),
        ('command = "x {graph}"', "'command' belongs in a table"),
        ('[lmc]\ncommand = "x {graph}"', r"\[lmc\]: that name is taken"),
        ('[a]\nformat = "lp"', r"\[a\], key 'command': it is missing"),
        ('[a]\ncomand = "x {graph}"', r"\[a\], key 'comand': unknown key"),
        ('[a]\ncommand = "x"', "key 'command': it needs a program and {graph}"),
        ('[a]\ncommand = "x {graph} {second}"', "key 'command': {second} is no placeholder"),
        ('[a]\ncommand = ["x"]', "key 'command': it must be a string"),
        ('[a]\ngraph = "conflict"\nformat = "clq"', "key 'format': unknown graph format"),
        ('[a]\ngraph = "both"', "key 'graph': unknown graph"),
        ('[a]\nformat = "lp"\ngraph = "complement"', "key 'graph': .*always states the conflicts"),
        ("[a]\nminimize = true", "key 'minimize': .*lp and mps"),
        ('[a]\nproved = "("', "key 'proved': not a regular expression"),
        ('[a]\nproved = ".*"', "key 'proved': it matches an empty line"),
        ('[a]\nnodes = "nodes"', "key 'nodes': it needs a group"),
        ('[a]\ncommand = "no-such {graph}"', "no-such was not found; check the command of a"),
        ('[b]\ncommand = "x {graph}"', "unknown solver 'a'.*, b"),
    ],
    ids=range(18),
)
def test_a_mistake_is_named_with_its_table_and_key(text, message, files):
    with pytest.raises(InputError, match=message):
        solve(SMALL, solver="a", solver_file=files(text)[0])


def test_a_study_compares_solvers_by_name(tmp_path):
    (tmp_path / "set").mkdir()
    for seed in range(2):
        (tmp_path / "set" / f"64_n-div-4.{seed}").write_text(generate.rflcs_set1(64, 16, seed))
    exact = '[exact]\ncommand = "lmc {graph}"\nproved = "^s OPTIMAL"\nnodes = "nodes ([0-9]+)"\n'
    (file := tmp_path / "s.toml").write_text(
        exact + '[quick]\ncommand = "lscc-bms {graph} --steps 9"'
    )
    commands = [
        word
        for steps in (1, 2)
        for word in ("--solver-command", f"lscc-bms {{graph}} --steps {steps}")
    ]
    study = ["lcs-bench", "run", "set", "--solver-file", file, *commands, "-o", "log"]
    run(*study)
    table = run("lcs-bench", "report", "log", "--format", "csv", "--profile-plot", "p.svg").stdout
    rows = {row["solver"]: row for row in csv.DictReader(io.StringIO(table))}
    names = ["command lscc-bms 1", "command lscc-bms 2", "exact", "quick"]
    assert list(rows) == [f"{name}, auto" for name in names]
    assert [row["proved"] for row in rows.values()] == ["0", "0", "2", "0"]
    assert float(rows["exact, auto"]["nodes"]) > 0 < float(rows["quick, auto"]["CPU s"])
    assert "exact, auto (2 of 2)" in (tmp_path / "p.svg").read_text()
    assert "solver result" not in run("lcs-bench", "report", "log").stdout
    # Only a solver whose table has changed is run again.
    file.write_text(file.read_text().replace("--steps 9", "--steps 8"))
    run(*study)
    assert [line["solver"] for line in lines_of(tmp_path / "log")[8:]] == ["quick"] * 2
    assert run_json("lcs-run", "--list-solvers", "--solver-file", file)[-1]["name"] == "quick"
