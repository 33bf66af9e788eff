"""Every solver through runners.solve, and what becomes of wrong answers."""

import re
import shutil
import subprocess
import sys

import psutil
import pytest
from helpers import PROBLEMS, PROGRAMS, brute_force, generated, random_instance, script

from lcs2dimacs import InputError, Instance, TooLargeError, check
from runners import solve
from runners._processes.program import run_program
from runners._run.run import Run

EXACT = [
    "lmc",
    "maxsat",
    "gurobi",
    "cplex",
    "highs",
    *(["cliquer"] if shutil.which("cliquer") else []),
]
# Unreduced, its vertices are (1, 2), (2, 1), (3, 3), (4, 4), and its optimum is 3.
SMALL = Instance(["ABCD", "BACD"])


@pytest.mark.parametrize("reduce", ["none", "paper", "strong"])
@pytest.mark.parametrize("solver", [*EXACT, "lscc-bms"])
def test_solver_agrees_with_brute_force(solver, reduce):
    for problem in PROBLEMS:
        for seed in range(1, 6 if solver in ("lmc", "lscc-bms", "cliquer") else 3):
            instance = random_instance(problem, seed)
            limit = 1.5 if solver == "lscc-bms" else 60
            result = solve(
                instance, solver=solver, reduce=reduce, warm_start=seed > 1, time_limit=limit
            )
            check(instance, result.positions)
            assert result.length == result.solver_length == brute_force(instance)
            assert result.solver_proved or solver == "lscc-bms"
            assert result.graph["vertices"] <= result.graph["matches"]


@pytest.mark.parametrize("solver", ["native", *EXACT, "lscc-bms"])
@pytest.mark.parametrize(
    ("strings", "length"),
    [(["AAA", "CCC"], 0), (["", "A"], 0), (["A", "A"], 1), (["AB", "BA"], 1), (["ACGT"] * 2, 4)],
)
def test_degenerate_instances(solver, strings, length):
    result = solve(Instance(strings), solver=solver, reduce="none")
    assert (result.length, result.optimal, result.stop_reason) == (length, True, "finished")


def test_callback_sees_checked_solutions_and_bounds_close_in():
    instance, seen = generated("lapcs", 150, 75, 0), []
    result = solve(instance, on_progress=seen.append)
    assert len(seen) > 2
    assert [step.length for step in seen] == sorted(step.length for step in seen)
    assert all(step.upper_bound >= result.length for step in seen)
    assert (seen[-1].positions, seen[-1].upper_bound) == (result.positions, result.upper_bound)


@pytest.mark.parametrize(
    ("output", "code", "cause"),
    [
        ("v 1 2 3\ns OPTIMAL 3\n", 0, "wrong answer: order"),
        ("v 1 3 9\ns OPTIMAL 3\n", 0, "no vertex 9"),
        ("v 3 3\ns OPTIMAL 2\n", 0, "listed twice"),
        ("v 1 3\ns OPTIMAL 2\n", 0, "the graph has one of 3"),
        ("v 1 3\ns OPTIMAL 3\n", 0, "announced 3 vertices, but listed 2"),
        ("v 1 3 4\n", 0, "no complete answer"),
        ("v 1 3 4\ns OPTIMAL 3\n", 3, "exited with code 3"),
        ("M 1 3", 1, "no complete answer"),
        ("M 1 3 4 \n", 1, "no complete answer"),
        ("v 1 x\n", 0, "cannot be read"),
        ("", 0, "no complete answer"),
    ],
)
def test_wrong_or_truncated_answer_is_an_error(output, code, cause, tmp_path):
    fake = script(tmp_path, f"print({output!r}, end=''); sys.exit({code})")
    result = solve(SMALL, solver="lmc", solver_path=fake, reduce="none")
    assert (result.stop_reason, result.solver_length, result.solver_proved) == (
        "error",
        None,
        False,
    )
    assert cause in result.error
    check(SMALL, result.positions)


def test_a_failed_solver_takes_its_bound_with_it(tmp_path, open_gap):
    instance = generated("lapcs", 90, 90, 0)
    honest = solve(instance, solver="lmc", solver_path=script(tmp_path, ""), reduce="none")
    liar = script(tmp_path, f"print('b {honest.length}', flush=True); os.abort()")
    result = solve(instance, solver="lmc", solver_path=liar, reduce="none")
    assert "signal 6" in result.error
    assert result.upper_bound == honest.upper_bound > result.length


@pytest.mark.parametrize(
    "verdict",
    [
        ">>g.clq |V| 4 |E| 5 KG+1 3 MaxCLQ 3 InitCLQ 3 Tree 7 \\\\",
        "s Instance g.clq Max_CLQ 3 Branching 7 Time 0.00",
    ],
    ids=["LMC", "MoMC"],
)
def test_the_authors_programs_are_understood(tmp_path, verdict):
    body = f"""
assert len(sys.argv) == 2 and sys.argv[1].endswith(".clq") and "e 1 3" in open(sys.argv[1]).read()
print("C    3 |  40 | 0\\nM 4 2 3 \\n{verdict}")
sys.exit(1)"""
    result = solve(SMALL, solver="lmc", solver_path=script(tmp_path, body), reduce="none")
    assert (result.stop_reason, result.solver_length, result.solver_proved) == ("finished", 3, True)
    assert result.solver_nodes == 7


def test_a_graph_without_edges_never_reaches_a_program(tmp_path):
    crashing = script(tmp_path, "os.abort()")
    result = solve(Instance(["AB", "BA"]), solver="lmc", solver_path=crashing, reduce="none")
    assert (result.stop_reason, result.solver_length) == ("finished", 1)


def test_an_unknown_program_is_checked_and_its_proof_ignored(open_gap):
    instance = generated("lapcs", 36, 60, 1)
    command = f"{PROGRAMS / 'lmc'} {{graph}} --time-limit {{seconds}}"
    result = solve(instance, solver_command=command, reduce="paper")
    assert result.solver_length == solve(instance).length < result.upper_bound
    assert (result.solver, result.stop_reason, result.optimal) == ("command", "finished", False)


def test_a_command_gets_no_shell_and_may_answer_in_a_file(tmp_path):
    body = """
assert open(sys.argv[1]).readline() == "4 1\\n" and sys.argv[3:] == ["$HOME;", "a b"]
open(sys.argv[2][len("--output="):], "w").write("0\\n1\\n1\\n1\\n")"""
    command = f"{script(tmp_path, body)} {{graph}} --output={{solution}} $HOME; 'a b'"
    assert (
        solve(SMALL, solver_command=command, graph_format="metis", reduce="none").solver_length == 3
    )


def test_a_wrong_lower_bound_gives_a_warning_and_no_optimum(open_gap):
    instance = generated("lapcs", 36, 60, 1)
    optimum = solve(instance).length
    result = solve(instance, solver="lmc", reduce="paper", lower_bound=optimum + 1)
    assert (result.optimal, result.solver_proved) == (False, False)
    assert f"lower bound {optimum + 1} was wrong" in result.warnings[0]


@pytest.mark.parametrize("length", [30, 95], ids=["rows", "variables"])
@pytest.mark.parametrize("solver", ["gurobi", "cplex"])
def test_a_model_past_the_free_licence_names_highs(solver, length):
    result = solve(generated("lapcs", length, 5, 0), solver=solver, reduce="none", lp_model="pairs")
    if result.stop_reason != "error":
        pytest.skip("this machine has a full licence")
    assert f"size-limited {solver} licence" in result.error.lower()
    assert "--solver highs" in result.error


def test_a_graph_too_large_for_memory_is_refused():
    with pytest.raises(TooLargeError, match=r"vertices.*memory limit is 200.0 MB.*native"):
        solve(generated("lapcs", 600, 5, 0), solver="lmc", reduce="none", memory_limit="200M")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"solver": "mosek"}, "unknown solver 'mosek'"),
        ({"time_limit": float("nan")}, "time limit"),
        ({"memory_limit": "lots"}, "not a size"),
        ({"threads": 0}, "threads"),
        ({"reduce": "all"}, "unknown reduction"),
        ({"solver_path": "lmc"}, "needs --solver"),
        ({"solver": "lmc", "solver_path": "/no/such"}, "was not found"),
        ({"solver": "highs", "minimize": True}, "--minimize goes with --solver-command"),
        ({"solver_command": "true"}, "{graph}"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(InputError) as caught:
        solve(SMALL, **options)
    assert message in str(caught.value)


@pytest.mark.parametrize("solver", ["lmc", "lscc-bms"])
def test_a_graph_past_our_programs_limit_is_refused_before_its_export(solver, tmp_path):
    with pytest.raises(TooLargeError, match=rf"202,500 vertices.*{solver} takes 200,000"):
        solve(Instance(["A" * 450] * 2), solver=solver, reduce="none", memory_limit="16G")
    (path := tmp_path / "graph.clq").write_text("p edge 200001 0\n")
    assert (
        "200000" in subprocess.run([PROGRAMS / solver, path], capture_output=True, text=True).stderr
    )


def test_a_run_says_when_the_reduction_has_left_the_solver_no_work():
    result = solve(SMALL, solver="lmc", reduce="strong")
    assert "lmc was handed only the solution" in str(result)
    (warning,) = result.warnings
    assert re.search("left only the solution.*--reduce paper", warning)
    assert solve(SMALL, solver="lmc", reduce="paper").warnings == solve(SMALL).warnings == []
    (warning,) = solve(Instance(["ABCA", "ABCA"]), solver="lmc", reduce="paper").warnings
    assert warning.endswith("--reduce none leaves it work")


def test_an_expired_gurobi_licence_is_named(tmp_path, monkeypatch):
    """As gurobipy 12 fails."""
    (tmp_path / "gurobipy.py").write_text("""
class GurobiError(Exception):
    errno = 10009
class GRB:
    Callback = None
def read(): pass
def Env(params):
    raise GurobiError("License expired 2026-11-23")
""")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    result = solve(SMALL, solver="gurobi", reduce="none")
    assert re.search("licence has expired.*upgrade gurobipy.*--solver highs", result.error)


@pytest.mark.parametrize("solver", ["highs", "gurobi", "cplex"])
def test_every_ilp_solver_takes_the_flow_model(solver):
    for problem, warm_start in [("rflcs", True), ("lapcs", False)]:
        instance = random_instance(problem, 5, longest=11)
        result = solve(
            instance, solver=solver, reduce="none", lp_model="flow", warm_start=warm_start
        )
        assert (result.solver_length, result.solver_proved) == (brute_force(instance), True)
        assert result.solver_nodes is not None
    with pytest.raises(InputError, match="flow is for two sequences, and there are 3"):
        solve(["AB"] * 3, solver=solver, lp_model="flow")


@pytest.mark.parametrize("warm_start", [False, True])
def test_maxsat_reports_each_bound_as_it_falls(warm_start, monkeypatch):
    bounds, take = [], Run.take
    monkeypatch.setattr(
        Run, "take", lambda run, event: (take(run, event), bounds.append(run.solver_bound))
    )
    instance = generated("rflcs_set1", 256, 64, 0)
    result = solve(instance, solver="maxsat", reduce="paper", warm_start=warm_start)
    *earlier, last = dict.fromkeys(filter(None, bounds))
    assert len(earlier) > 1 and earlier == sorted(earlier, reverse=True)
    assert result.solver_proved and last == result.solver_length == solve(instance).length


@pytest.mark.parametrize(("solver", "module"), [("maxsat", "pysat"), ("cplex", "cplex")])
def test_a_missing_extra_says_how_to_install_it(solver, module, monkeypatch):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(InputError, match=f"install the '{solver}' extra, or run 'pip install"):
        solve(SMALL, solver=solver)


def test_the_record_has_the_solvers_own_cpu_time_and_nodes(tmp_path):
    body = "time.sleep(1)\nwhile time.process_time() < 0.2: pass\nprint('v 1 3 4\\ns OPTIMAL 3')"
    sleeper = solve(SMALL, solver="lmc", solver_path=script(tmp_path, body), reduce="none")
    assert 0.2 <= sleeper.solver_cpu_seconds < sleeper.cpu_seconds < sleeper.seconds - 0.5
    assert sleeper.solver_nodes is None
    instance = generated("rflcs_set1", 128, 32, 0)
    assert solve(instance, solver="lmc", reduce="paper").solver_nodes > 10
    native = solve(generated("lapcs", 100, 50, 1))
    assert native.solver_nodes == native.nodes > 0 and native.solver_cpu_seconds > 0


@pytest.mark.filterwarnings("error")
def test_the_pipes_of_a_program_are_closed(monkeypatch):
    monkeypatch.setattr("runners._processes.tree.adopt_orphans", lambda: None)
    before = psutil.Process().num_fds()
    with pytest.raises(ZeroDivisionError) as kept_alive:
        run_program(["yes"], lambda line: 1 / 0)
    assert kept_alive and psutil.Process().num_fds() == before


@pytest.mark.parametrize(("model", "first_bound"), [(None, 3), ("colours", 3), ("vertices", 4)])
def test_maxsat_starts_from_the_soft_clauses_of_its_model(model, first_bound, monkeypatch):
    bounds, take = [], Run.take

    def noting(run, event):
        take(run, event)
        bounds.append(run.solver_bound)

    monkeypatch.setattr(Run, "take", noting)
    result = solve(SMALL, solver="maxsat", maxsat_model=model, reduce="none", warm_start=False)
    assert (next(filter(None, bounds)), result.solver_length) == (first_bound, 3)


@pytest.mark.parametrize(
    ("solver", "option", "flag"),
    [
        ("maxsat", {"lp_model": "flow"}, "--lp-model"),
        ("highs", {"maxsat_model": "vertices"}, "--maxsat-model"),
    ],
)
def test_a_model_that_the_solver_does_not_get_has_a_warning(solver, option, flag):
    with pytest.warns(UserWarning, match=f"{flag} has no effect with {solver}"):
        assert solve(SMALL, solver=solver, **option).length == 3
