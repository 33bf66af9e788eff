"""Our models through the real CBC, GLPK and HiGHS, and their solution files back."""

import json
import subprocess

import pytest
from helpers import brute_force, needs_program, random_instance, run, run_json

from lcs2dimacs import Instance, InvalidSolutionError, build_graph, check, write_graph
from lcs2dimacs._graph.answers import read_answer
from lcs2dimacs._input.loading import load_source
from lcs2dimacs._input.source import Source

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

WITH_CONFLICTS = random_instance("lapcs", 5, longest=11)
GRAPHS = {
    "conflicts": (WITH_CONFLICTS, "none"),
    "one clique": (WITH_CONFLICTS, "strong"),
    "one vertex": (Instance(["A", "A"]), "none"),
    "no vertex": (Instance(["A", "C"]), "none"),
}
MODELS = [("m.lp", False), ("m.lp", True), ("m.mps", True)]


def length_found(instance, graph, solution):
    saved = solution.with_name("last.map.json")
    answer = read_answer(
        load_source(solution), graph.vertices, json.loads(saved.read_text()).get("variables", 0)
    )
    assert answer is not None or not graph.vertices
    check(instance, positions := graph.decode(answer or []))
    return len(positions)


def exported(kind, folder):
    instance, reduce = GRAPHS[kind]
    graph = build_graph(instance, reduce=reduce)
    for name, minimize in MODELS:
        for lp_model in ("cliques", "pairs", "flow"):
            write_graph(graph, folder / name, minimize=minimize, lp_model=lp_model)
            (folder / f"{name}.map.json").replace(folder / "last.map.json")
            yield instance, graph, folder / name


@needs_program("cbc")
@pytest.mark.parametrize("kind", GRAPHS)
def test_cbc_solves_the_models(kind, tmp_path):
    for instance, graph, model in exported(kind, tmp_path):
        (solution := tmp_path / "solution").unlink(missing_ok=True)
        subprocess.run(["cbc", model, "solve", "solution", solution], capture_output=True)
        assert solution.read_text().startswith("Optimal")
        assert length_found(instance, graph, solution) == brute_force(instance)


@needs_program("glpsol")
@pytest.mark.parametrize("kind", GRAPHS)
def test_glpk_solves_the_models_and_both_its_files_are_read(kind, tmp_path):
    report, plain = tmp_path / "report", tmp_path / "plain"
    for instance, graph, model in exported(kind, tmp_path):
        reader = "--lp" if model.suffix == ".lp" else "--freemps"
        subprocess.check_output(["glpsol", reader, model, "-o", report, "-w", plain])
        for solution in (report, plain):
            assert length_found(instance, graph, solution) == brute_force(instance)


@pytest.mark.parametrize("kind", GRAPHS)
def test_every_solution_style_of_highs_is_read(kind, tmp_path):
    import highspy

    for instance, graph, model in exported(kind, tmp_path):
        highs = highspy.Highs()
        highs.silent()
        assert highs.readModel(str(model)) != highspy.HighsStatus.kError
        highs.run()
        for style in range(-1, 5):
            highs.writeSolution(str(solution := tmp_path / f"style{style}"), style)
            assert length_found(instance, graph, solution) == brute_force(instance), style


@needs_program("glpsol")
@pytest.mark.parametrize("option", ["-o", "-w"])
def test_a_relaxation_is_no_clique(option, tmp_path):
    graph = build_graph(Instance(["ABC", "CBA"]), reduce="none")
    write_graph(graph, model := tmp_path / "m.lp", lp_model="pairs")
    solution = tmp_path / "solution"
    subprocess.check_output(["glpsol", "--lp", model, "--nomip", option, solution])
    with pytest.raises(InvalidSolutionError, match=r"is 0\.5, not 0 or 1"):
        read_answer(load_source(solution), graph.vertices)


@pytest.mark.parametrize("text", ["s mip 1 3 o 1\nj 1 1\nj 2 0\n", "s mip 1 2 o 1\nj 1 1\nj 2 0\n"])
def test_a_plain_file_that_is_cut_off_or_of_another_graph_is_invalid(text):
    with pytest.raises(InvalidSolutionError, match="size"):
        read_answer(Source("answer", text), 3)


def test_the_zeros_of_a_solver_that_found_nothing_are_no_answer():
    assert read_answer(Source("answer", "s mip 1 2 u 0\nj 1 0\nj 2 0\ne o f\n"), 2) is None


@needs_program("cbc")
def test_the_commands_take_cbc_from_export_to_check(tmp_path):
    strings, model = ["-s", "ABCD", "-s", "BACD"], tmp_path / "m.mps"
    assert "--minimize" in run("lcs2dimacs", *strings, "--reduce", "none", "-o", model).stderr
    assert not run("lcs2dimacs", *strings, "--reduce", "none", "-o", model, "--minimize").stderr
    subprocess.check_output(["cbc", model, "solve", "solution", tmp_path / "solution"])
    answer = ["--graph", model, "--clique", tmp_path / "solution"]
    assert run_json("lcs-check", *strings, *answer)["length"] == 3
    command = ["--solver-command", "cbc {graph} solve solution {solution}", "--graph-format", "mps"]
    record = run_json("lcs-run", *strings, *command, "--reduce", "none", "--minimize")
    assert (record["solver_length"], record["warnings"]) == (3, [])
