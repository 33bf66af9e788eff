"""lmc and lscc-bms as programs of their own."""

import csv
import itertools
import random
import shutil
import signal
import subprocess

import pytest
from helpers import FUZZ_SCALE, PROGRAMS, largest_clique, mutated, public_data

BOTH = pytest.mark.parametrize("program", ["lmc", "lscc-bms"])


def random_graph(path, vertices, density, seed):
    draws = random.Random(seed)
    pairs = itertools.combinations(range(1, vertices + 1), 2)
    edges = {pair for pair in pairs if draws.random() < density}
    path.write_text(f"p edge {vertices} {len(edges)}\n" + "".join(f"e {u} {v}\n" for u, v in edges))
    return edges


def launch(program, *arguments, text=None):
    steps = ["--steps", "20000"] if program == "lscc-bms" else []
    command = [PROGRAMS / program, *map(str, arguments), *steps]
    return subprocess.run(command, input=text, capture_output=True, timeout=120)


def answer(output):
    lines = [line.split() for line in output.decode().splitlines()]
    cliques = [list(map(int, words[1:])) for words in lines if words[0] == "v"]
    clique = cliques[-1] if cliques else []
    assert int(lines[-1][2]) == len(clique)
    return lines[-1][1], clique


@BOTH
def test_small_graphs_against_brute_force(program, tmp_path):
    for seed in range(100):
        vertices, path = seed % 25, tmp_path / "graph"
        edges = random_graph(path, vertices, seed % 11 / 10, seed)
        _, clique = answer(launch(program, path).stdout)
        assert set(itertools.combinations(clique, 2)) <= edges
        optimum = largest_clique(range(1, vertices + 1), lambda u, v, edges=edges: (u, v) in edges)
        assert len(clique) == optimum


@pytest.mark.skipif(not shutil.which("cliquer"), reason="cliquer is not installed")
@pytest.mark.parametrize(
    ("vertices", "density"), [(50, 0.95), (62, 0.9), (90, 0.8), (160, 0.6), (330, 0.4), (700, 0.2)]
)
def test_lmc_against_cliquer(vertices, density, tmp_path):
    for seed in range(12):
        edges = random_graph(path := tmp_path / "graph", vertices, density, seed)
        status, clique = answer(launch("lmc", path).stdout)
        theirs = subprocess.check_output(["cliquer", "-u", "-q", "-q", path], text=True)
        assert (status, f"size={len(clique)}") == ("OPTIMAL", theirs.split(",")[0])
        assert set(itertools.combinations(clique, 2)) <= edges


@pytest.mark.long
def test_lmc_on_large_cliques_against_highs(tmp_path):
    """Only cliques of 50 vertices and more make it probe the longer clauses."""
    import highspy

    for seed in range(10):
        edges = random_graph(path := tmp_path / "graph", 170, 0.975, seed)
        model = highspy.Highs()
        model.silent()
        chosen = model.addBinaries(171)
        for u, v in set(itertools.combinations(range(1, 171), 2)) - edges:
            model.addConstr(chosen[u] + chosen[v] <= 1)
        model.maximize(chosen[1:].sum())
        assert len(answer(launch("lmc", path).stdout)[1]) == round(model.getObjectiveValue()) > 50


def test_lmc_finds_the_dimacs_clique_numbers():
    slow = ("brock400", "C250", "p_hat500")
    with open(public_data("dimacs", "SOURCES.tsv")) as table:
        rows = [row for row in csv.reader(table, delimiter="\t") if not row[0].startswith(slow)][1:]
    assert len(rows) == 15
    for name, _, _, size, *_ in rows:
        status, clique = answer(launch("lmc", public_data("dimacs", name)).stdout)
        assert (status, len(clique)) == ("OPTIMAL", int(size.lstrip(">=")))


@BOTH
@pytest.mark.parametrize(
    ("text", "size"),
    [
        (b"p edge 0 0\n", 0),
        (b"p edge 3 0\n", 1),
        (b"c x\np edge 3 1\ne 1 2\n", 2),
        (b"p col 3 4\r\ne 1 2\r\n\r\ne 2 3\r\ne 1 3\r\ne 1 1", 3),
        (b"p edge 33000 1\ne 1 2\n", 2),
        (b"c " + b"x" * 124 + b"e 1 3\np edge 3 2\ne 1 2\ne 2 3\ne 3 2\n", 2),
        (b"11\np edge 3 3\n\x00\x80\xc0", 3),
    ],
)
def test_unusual_graphs(program, text, size):
    assert len(answer(launch(program, "-", text=text).stdout)[1]) == size


@BOTH
@pytest.mark.parametrize(
    ("text", "message"),
    [
        (b"", "line 1: no 'p edge"),
        (b"e 1 2\n", "line 1: an edge before"),
        (b"p edge 2 1\ne 0 1\n", "line 2: vertex 0 is outside 1..2"),
        (b"p edge 2 1\n\ne 1 x\n", "line 3: expected a vertex"),
        (b"p edge 3 2\ne 1 2\n", "cut off"),
        (b"p edge 99999999999 0\n", "the limit is"),
        (b"p edge 2 1\ne 1 99999999999999999999999\n", "too large"),
        (b"11\np edge 3 3\n\x00\x80", "cut off in row 3"),
    ],
)
def test_malformed_graph_is_rejected_with_its_line(program, text, message):
    done = launch(program, "-", text=text)
    assert (done.returncode, done.stdout) == (2, b"")
    assert message in done.stderr.decode()


@BOTH
def test_starting_clique_is_checked_and_kept(program, tmp_path):
    graph, start = b"p edge 4 2\ne 1 2\ne 3 4\n", tmp_path / "start"
    start.write_text("4 3")
    assert answer(launch(program, "-", "--start", start, text=graph).stdout)[1] == [3, 4]
    start.write_text("1 3")
    assert b"no edge joins 1 and 3" in launch(program, "-", "--start", start, text=graph).stderr


@BOTH
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM, None])
def test_stopping_leaves_the_best_clique(program, stop, tmp_path):
    edges = random_graph(path := tmp_path / "graph", 500, 0.9, 0)
    command = [PROGRAMS / program, path, "--time-limit", "100" if stop else "0.5"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, bufsize=0) as process:
        output = process.stdout.readline()  # it comes long before the end, so it was flushed
        if stop:
            process.send_signal(stop)
        status, clique = answer(output + process.stdout.read())
    assert (process.returncode, status) == (0, "STOPPED")
    assert len(clique) > 30
    assert set(itertools.combinations(clique, 2)) <= edges


def test_local_search_follows_its_seed(tmp_path):
    random_graph(path := tmp_path / "graph", 200, 0.5, 0)
    cliques = [
        answer(launch("lscc-bms", path, "--seed", seed).stdout)[1] for seed in (1, 1, 2, 3, 4)
    ]
    assert cliques[0] == cliques[1]
    assert len(set(map(tuple, cliques))) > 1


@pytest.mark.parametrize(
    "graph",
    [b"c x\np edge 4 4\ne 1 2\ne 2 3\ne 1 3\ne 3 4\n", b"15\nc x\np edge 3 3\n\x00\x80\xc0"],
)
def test_fuzzed_graphs_are_solved_or_refused(graph):
    draws, codes = random.Random(0), set()
    for _ in range(200 * FUZZ_SCALE):
        done = launch("lmc", "-", text=mutated(graph, draws))
        codes.add(done.returncode)
        if done.returncode == 0:
            assert answer(done.stdout)[0] == "OPTIMAL"
        else:
            assert done.stderr.startswith(b"lmc: standard input, line ")
    assert codes == {0, 2}
