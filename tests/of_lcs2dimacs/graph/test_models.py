"""The models of colours and of flow, solved by programs that are not ours."""

import itertools
import subprocess

import highspy
import pytest
from helpers import (
    COMMANDS,
    PROBLEMS,
    brute_force,
    compatible,
    generated,
    random_instance,
    run,
    run_json,
)
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

from lcs2dimacs import InputError, Instance, build_graph, check, solve, write_graph
from lcs2dimacs._graph.colours import colour_classes
from lcs2dimacs._graph.writers import wcnf
from lcs2dimacs._input import generate

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def cases(problem, count):
    for seed in range(count):
        instance = random_instance(problem, seed, longest=11)
        yield instance, build_graph(instance, reduce="paper" if seed % 4 == 0 else "none")


def by_highs(path, is_relaxed=False):
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("solve_relaxation", is_relaxed)
    assert highs.readModel(str(path)) != highspy.HighsStatus.kError
    highs.run()
    return dict(zip(highs.getLp().col_names_, highs.getSolution().col_value, strict=True))


@pytest.mark.parametrize("is_compact", [False, True])
@pytest.mark.parametrize("problem", PROBLEMS)
def test_colours_give_the_optimum(problem, is_compact, tmp_path, monkeypatch):
    monkeypatch.setattr(wcnf, "_MOST_STATED_CONFLICTS", 0 if is_compact else 10**9)
    with_more_variables = 0
    for instance, graph in cases(problem, 60):
        write_graph(graph, path := tmp_path / "m.wcnf", maxsat_model="colours")
        with RC2(formula := WCNF(from_file=str(path))) as solver:
            clique = [literal for literal in solver.compute() if 0 < literal <= graph.vertices]
            assert len(clique) == len(formula.soft) - solver.cost == brute_force(instance)
        check(instance, graph.decode(clique))
        with_more_variables += formula.nv > graph.vertices
    assert bool(with_more_variables) == is_compact


@pytest.mark.parametrize("count", [2, 3])
def test_letters_and_levels_together_are_fewer_colours_than_either(count):
    strings = [
        *generated("rflcs_set2", 40, 6, 0).sequences,
        generated("rflcs_set2", 40, 6, 1).sequences[0],
    ]
    instance = Instance(strings[:count])
    graph = build_graph(instance, reduce="none")
    classes = colour_classes(graph)
    assert sorted(itertools.chain(*classes)) == list(range(1, graph.vertices + 1))
    for members in classes:
        pairs = itertools.combinations(graph.decode(members), 2)
        assert not any(compatible(instance, *pair) for pair in pairs)
    levels = solve(Instance(strings[:count], "lcs")).length
    assert len(classes) < min(levels, 40) + (count > 2)


@pytest.mark.parametrize("name", ["m.lp", "m.mps"])
@pytest.mark.parametrize("problem", PROBLEMS)
def test_flow_gives_the_optimum(problem, name, tmp_path):
    for instance, graph in cases(problem, 40):
        if len(instance.sequences) > 2:
            with pytest.raises(InputError, match="--lp-model flow is for two sequences"):
                write_graph(graph, tmp_path / name, lp_model="flow")
        elif graph.vertices:
            write_graph(graph, tmp_path / name, lp_model="flow")
            values = by_highs(tmp_path / name)
            clique = [at for at in range(1, graph.vertices + 1) if values[f"x_{at}"] > 0.5]
            check(instance, graph.decode(clique))
            assert len(clique) == brute_force(instance)


def test_flow_has_the_tighter_relaxation(tmp_path):
    graph, bounds = build_graph(generated("rflcs_set1", 128, 32, 0), reduce="paper"), []
    for model in ("flow", "cliques"):
        write_graph(graph, path := tmp_path / "m.lp", lp_model=model)
        values = by_highs(path, is_relaxed=True)
        bounds.append(sum(value for name, value in values.items() if name[0] == "x"))
    assert bounds[0] < bounds[1] - 0.5


@pytest.mark.parametrize("style", [[], ["--vnew"]])
def test_the_answer_of_the_stock_rc2_is_checked(style, tmp_path):
    (genes := tmp_path / "genes").write_text(generate.rflcs_set1(128, 16, 0))
    run("lcs2dimacs", genes, "--maxsat-model", "colours", "-o", model := tmp_path / "m.wcnf")
    assert '"variables"' in (tmp_path / "m.wcnf.map.json").read_text()
    answer = subprocess.check_output([COMMANDS / "rc2.py", "-vv", *style, model], text=True)
    report = run_json("lcs-check", genes, "--graph", model, "--clique", "-", input=answer)
    assert report["length"] == solve(genes).length
