"""Every export format, read back by a reader that is not ours where there is one."""

import contextlib
import gzip
import io
import json
import os
import re
import shutil
import subprocess
import warnings

import networkx
import pytest
from helpers import PROBLEMS, brute_force, generated, needs_program, random_instance

from lcs2dimacs import InputError, Instance, TooLargeError, build_graph, write_graph
from lcs2dimacs._graph.writers import WRITERS, make_writer
from lcs2dimacs._model.options import Model

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.fixture(params=PROBLEMS)
def case(request):
    instance = random_instance(request.param, 5, longest=11)
    return build_graph(instance, reduce="none"), brute_force(instance)


@pytest.mark.parametrize("name", WRITERS)
def test_size_is_known_before_writing(name, tmp_path):
    """By formula. A small clique model is measured by rendering it, so there is none to test."""
    instances = [Instance(["A", "C"]), Instance(["A", "A"]), generated("lapcs", 30, 20, 0)]
    for instance in [*instances, *(random_instance(problem, 1) for problem in PROBLEMS)]:
        graph = build_graph(instance, reduce="none")
        size = make_writer(graph, None, name, None, Model("pairs")).size()
        write_graph(graph, tmp_path / "graph", format=name, lp_model="pairs")
        assert (tmp_path / "graph").stat().st_size == size


@pytest.mark.parametrize("name", ["lp", "mps"])
def test_estimate_of_a_large_clique_model_errs_on_the_large_side(name, tmp_path):
    graph = build_graph(generated("rflcs_set1", 330, 40, 0), reduce="none")
    writer = make_writer(graph, None, name, None, Model())
    assert not writer.size_is_exact
    write_graph(graph, tmp_path / "model", format=name)
    assert 1 <= writer.size() / (tmp_path / "model").stat().st_size <= 20


@needs_program("cliquer")
@pytest.mark.parametrize("name", ["graph.clq", "graph.clq.b"])
def test_cliquer_reads_dimacs(case, name, tmp_path):
    graph, optimum = case
    write_graph(graph, tmp_path / name)
    answer = subprocess.check_output(["cliquer", "-u", "-q", "-q", tmp_path / name], text=True)
    assert answer.startswith(f"size={optimum},")


@pytest.mark.parametrize("lp_model", ["cliques", "pairs"])
@pytest.mark.parametrize("name", ["model.lp", "model.mps"])
def test_gurobi_and_highs_read_the_models(case, name, lp_model, tmp_path):
    import gurobipy
    import highspy

    graph, optimum = case
    write_graph(graph, path := str(tmp_path / name), lp_model=lp_model)
    gurobi = gurobipy.read(path, gurobipy.Env(params={"OutputFlag": 0}))
    gurobi.optimize()
    highs = highspy.Highs()
    highs.silent()
    assert highs.readModel(path) == highspy.HighsStatus.kOk
    highs.run()
    assert round(gurobi.ObjVal) == round(highs.getObjectiveValue()) == optimum
    assert gurobi.NumBinVars == graph.vertices


def test_clique_rows_cover_exactly_the_conflicts_in_a_smaller_file():
    graph = build_graph(generated("lapcs", 40, 20, 0), reduce="none")
    cliques, pairs = (
        make_writer(graph, None, "lp", None, Model(model)) for model in ("cliques", "pairs")
    )
    rows = [row.tolist() for row in cliques.cliques]
    covered = {(u, v) for row in rows for u in row for v in row if u < v}
    assert covered == set(map(tuple, graph.edge_array(conflict=True).tolist()))
    assert cliques.size() < pairs.size() / 2
    assert max(map(len, b"".join(cliques.chunks()).splitlines())) < 255


def test_a_maxsat_solver_reads_wcnf(case, tmp_path):
    from pysat.examples.rc2 import RC2
    from pysat.formula import WCNF

    graph, optimum = case
    write_graph(graph, tmp_path / "graph.wcnf")
    with RC2(WCNF(from_file=str(tmp_path / "graph.wcnf"))) as solver:
        assert sum(literal > 0 for literal in solver.compute()) == optimum


@pytest.mark.parametrize(
    ("name", "conflict"), [("g.edges", False), ("g.gr", True), ("g.clq", False)]
)
def test_edge_formats_hold_the_right_graph_by_default(case, name, conflict, tmp_path):
    graph, _ = case
    for asked in (None, not conflict):
        write_graph(graph, tmp_path / name, conflict=asked)
        lines = (tmp_path / name).read_text().replace("\ne ", "\n").splitlines()
        parsed = networkx.parse_edgelist(
            (line for line in lines if line[0].isdigit()), nodetype=int
        )
        expected = graph.edge_array(conflict=conflict if asked is None else asked).tolist()
        assert sorted(map(sorted, parsed.edges)) == expected


def test_metis_lists_the_conflicts(case, tmp_path):
    graph, _ = case
    write_graph(graph, path := tmp_path / "graph.metis")
    header, *rows = path.read_text().splitlines()
    matrix = graph.adjacency_matrix(conflict=True)
    assert header == f"{graph.vertices} {matrix.sum() // 2}"
    assert [list(map(int, row.split())) for row in rows] == [
        (row.nonzero()[0] + 1).tolist() for row in matrix
    ]
    if shutil.which("graphchk"):
        assert "is correct" in subprocess.check_output(["graphchk", path], text=True)


def test_gzip_by_extension_with_a_vertex_map(case, tmp_path):
    graph, _ = case
    write_graph(graph, tmp_path / "a.lp")
    write_graph(graph, tmp_path / "a.lp.gz")
    assert gzip.decompress((tmp_path / "a.lp.gz").read_bytes()) == (tmp_path / "a.lp").read_bytes()
    saved = json.loads((tmp_path / "a.lp.gz.map.json").read_text())
    assert (saved["format_version"], saved["vertices"]) == (1, graph.positions.tolist())


@pytest.mark.parametrize(("name", "marker"), [("g.clq", "c"), ("g.lp", "\\"), ("g.mps", "*")])
def test_names_stay_short_comments(name, marker, tmp_path):
    instance = Instance(["AC", "CA"], names=["x\ne 1 2\rEnd", "\u00e9" + "e 1 2 " * 50])
    write_graph(build_graph(instance, reduce="none"), tmp_path / name)
    lines = [line for line in (tmp_path / name).read_text("ascii").splitlines() if "1 2" in line]
    assert len(lines) == 2
    assert all(line.startswith(marker) and len(line) < 120 for line in lines)


def test_a_graph_too_large_for_the_disk_is_refused(tmp_path):
    graph = build_graph(Instance(["A" * 2000] * 2), reduce="none", memory_limit="4G")
    with pytest.raises(TooLargeError, match=r"4,000,000 vertices.* TB.*free.*dimacs-binary"):
        write_graph(graph, tmp_path / "graph.clq")
    assert not list(tmp_path.iterdir())


def test_a_failed_write_leaves_the_old_files(case, tmp_path, monkeypatch):
    def fill_disk(self):
        yield b"p edge"
        raise OSError(28, os.strerror(28))

    write_graph(case[0], path := tmp_path / "graph.clq")
    before = {file: file.read_bytes() for file in tmp_path.iterdir()}
    monkeypatch.setattr(WRITERS["dimacs"], "chunks", fill_disk)
    with pytest.raises(InputError, match="No space left"):
        write_graph(build_graph(Instance(["A", "A"])), path)
    assert {file: file.read_bytes() for file in tmp_path.iterdir()} == before


@pytest.mark.parametrize("name", WRITERS)
def test_standard_output_may_take_only_text_as_in_a_notebook(name, tmp_path):
    graph = build_graph(Instance(["ABCD", "BACD"]), reduce="none")
    write_graph(graph, tmp_path / "graph", format=name)
    with contextlib.redirect_stdout(io.StringIO()) as shown:
        if name == "dimacs-binary":
            with pytest.raises(InputError, match="only text"):
                write_graph(graph, "-", format=name)
            return
        write_graph(graph, "-", format=name)
    assert shown.getvalue() == (tmp_path / "graph").read_text()


@pytest.mark.parametrize(
    ("name", "reduce", "options", "said"),
    [
        ("g.clq", "strong", {}, ["only the solution.*--reduce paper"]),
        ("g.clq", "paper", {}, []),
        ("g.clq", "none", {}, []),
        ("g.mps", "none", {}, ["CBC.*GLPK.*--minimize"]),
        ("g.mps", "none", {"minimize": True}, []),
        ("g.graph", "strong", {}, ["only the solution", "no edges.*METIS"]),
        ("g.edges", "none", {"conflict": True}, ["2 are missing"]),
    ],
)
def test_a_file_that_would_mislead_comes_with_a_warning(name, reduce, options, said, tmp_path):
    graph = build_graph(Instance(["ABCD", "BACD"]), reduce=reduce)
    with warnings.catch_warnings(record=True, action="always") as caught:
        write_graph(graph, tmp_path / name, **options)
    assert len(caught) == len(said)
    assert all(re.search(text, str(one.message)) for text, one in zip(said, caught, strict=True))


def test_only_a_model_can_be_minimised(case, tmp_path):
    with pytest.raises(InputError, match="lp and mps, not with dimacs"):
        write_graph(case[0], tmp_path / "g.clq", minimize=True)
