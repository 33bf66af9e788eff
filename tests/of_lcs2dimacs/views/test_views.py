"""Plots and exports of a result."""

import re
from xml.etree import ElementTree

import pytest
from helpers import EXAMPLES, generated, random_instance, run, run_json

from lcs2dimacs import Instance, read
from lcs2dimacs._results.alignment import alignment
from lcs2dimacs._results.structure import common_arcs
from lcs2dimacs._views import exports
from runners import solve

HOSTILE = ["$\\frac{<b>&\x1b[2J", "=cmd|x\ty"]


def test_saved_subsequence_reads_back_with_its_arcs(tmp_path):
    written = set()
    for seed in range(0, 90, 3):
        instance = random_instance("lapcs", seed)
        letters = ["".join("ACGU"[letter] for letter in row) for row in instance.sequences]
        result = solve(instance := Instance(letters, arcs=instance.arcs))
        if not result.length:
            continue
        (path := tmp_path / "common").write_text(
            text := exports.dot_bracket(instance._frozen, result)
        )
        written.add("arcs:" in text)
        back = read(path, path)
        assert back.sequences[0] == result.subsequence
        assert list(back.arcs[0]) == common_arcs(instance._frozen, result._solution)
    assert written == {True, False}


def test_fasta_and_tsv(tmp_path):
    fasta, tsv = tmp_path / "common.fa", tmp_path / "matches.tsv"
    record = run_json("lcs-run", EXAMPLES / "genes.grimm", "--fasta", fasta, "--tsv", tsv)
    assert list(read(fasta, fasta).sequences[0]) == record["subsequence"]
    header, *rows = (line.split("\t") for line in tsv.read_text().splitlines())
    assert header == ["ancestor", "descendant", "letter"]
    assert [[int(row[0]), int(row[1])] for row in rows] == record["positions"]


@pytest.mark.parametrize("problem", ["lcs", "lapcs"])
def test_names_stay_text(problem, tmp_path):
    instance = Instance(["GAUC", "GAC"], problem, names=HOSTILE)
    result = solve(instance)
    assert "\x1b" not in alignment(instance._frozen, result._solution, 80, full=False)
    assert (
        "".join(exports.tsv(instance._frozen, result)).splitlines()[0].split("\t")[1] == "'=cmd|x?y"
    )
    result.save(str(path := tmp_path / "picture.svg"))
    assert "$\\frac{<b>&?[2J" in "".join(ElementTree.parse(path).getroot().itertext())


@pytest.mark.parametrize(("name", "start"), [("a.png", b"\x89PNG"), ("a.pdf", b"%PDF")])
@pytest.mark.long
def test_picture_types(name, start, tmp_path):
    run("lcs-run", "-s", "AAA", "-s", "CC", "--plot", tmp_path / name)
    assert (tmp_path / name).read_bytes().startswith(start)


def test_dot_plot_counts_all_matches_the_kept_ones_and_the_solution(tmp_path):
    instance = generated("rflcs_set1", 60, 20, 0)
    result = solve(instance, solver="lmc", reduce="paper")
    result.save(str(path := tmp_path / "picture.svg"))
    counts = re.findall(r">(?:matches|kept by paper|solution) \((\d+)\)", path.read_text())
    assert list(map(int, counts)) == [
        result.graph["matches"],
        result.graph["vertices"],
        result.length,
    ]


def texts_of(instance, path, **options):
    solve(instance, **options).save(path)
    return [text.strip() for text in ElementTree.parse(path).getroot().itertext() if text.strip()]


def test_the_legend_lists_only_what_can_be_seen(tmp_path):
    def legend(instance, **options):
        texts = texts_of(instance, tmp_path / "picture.svg", **options)
        return [text.partition(" (")[0] for text in texts if re.fullmatch(r"[a-z ]+\(\d.*", text)]

    assert legend(Instance(["ABCA", "ABC"])) == ["matches", "solution"]
    assert legend(Instance(["ABCA", "ABC"]), reduce="none") == ["kept by none", "solution"]
    assert legend(Instance(["ABC", "ABC"])) == ["solution"]
    assert legend(Instance(["GAC", "GAC"], arcs=[[(1, 3)]] * 2)) == ["solution", "kept arcs"]
    assert legend(Instance(["GAC", "UU"], arcs=[[(1, 3)], []])) == ["lost arcs"]


def test_chromosomes_and_strands_reach_the_table_and_the_plot(files, tmp_path):
    instance = read(*files(">a\n# chrI\n1 -2 $\n# chrII\n3 $\n>b\n1 2 3 $\n"))
    assert "".join(exports.tsv(instance._frozen, solve(instance))).splitlines() == [
        "a\tb\tletter\ta chromosome\ta strand",
        "1\t1\t1\tchrI\t+",
        "2\t2\t2\tchrI\t-",
        "3\t3\t3\tchrII\t+",
    ]
    assert {"chrI", "chrII"} <= set(texts_of(instance, tmp_path / "picture.svg"))
