"""Alignment files and trees, as other programs read them."""

import io
import json
import random
import re
import subprocess
import tempfile
from pathlib import Path

import pytest
from Bio import Align, AlignIO, Phylo
from Bio.Seq import reverse_complement
from helpers import EXAMPLES, folded_pair, needs_program, run

from lcs2dimacs import InputError, Instance, read, solve

FORMATS = {"a.sto": "stockholm", "a.aln": "clustal", "a.afa": "fasta"}
AWKWARD = ["liver day 2", "liver_day_2", "#1", "//", "CLUSTAL", "=SUM(A1)", "β" * 70]


def written(name, result):
    with tempfile.TemporaryDirectory() as folder:
        result.save(path := Path(folder, name))
        return path.read_text()


def structures(seed):
    """Those of odd seeds have pseudoknots, and every fourth pair is so alike that some are kept."""
    pair = folded_pair(70, seed)
    sequences, arcs = ["".join(sequence) for sequence in pair.sequences], list(pair.arcs)
    if seed % 4 == 3:
        sequences[1], arcs[1] = sequences[0] + "GG", arcs[0][1:]
    return Instance(sequences, arcs=arcs, match=("letters", "structure")[seed // 2 % 2])


def marked_columns(name, alignment):
    if name == "a.afa":
        runs = re.findall(r"(\d+)-(\d+)", alignment[0].description.partition("matched_columns=")[2])
        return [at for first, last in runs for at in range(int(first) - 1, int(last))]
    [marks] = (
        value for key, value in alignment.column_annotations.items() if "structure" not in key
    )
    return [at for at, mark in enumerate(marks) if mark in "x*"]


@pytest.mark.parametrize("name", FORMATS)
def test_biopython_reads_the_inputs_and_the_matches(name):
    draws = random.Random(0)
    texts = ["".join(draws.choices("ACGT", k=draws.randint(50, 140))) for _ in AWKWARD]
    instances = [*map(structures, range(4)), Instance(texts, names=AWKWARD), Instance(["AA", "C"])]
    for instance in instances:
        result = solve(instance, time_limit=0.2)
        text = written(name, result)
        alignment = AlignIO.read(io.StringIO(text), FORMATS[name])
        rows = [str(record.seq) for record in alignment]
        assert tuple(row.replace("-", "") for row in rows) == instance.sequences
        assert len({record.id for record in alignment}) == len(rows)
        assert len(Align.read(io.StringIO(text), FORMATS[name])) == len(rows)
        matches = [
            [len(row[: at + 1].replace("-", "")) for row in rows]
            for at in marked_columns(name, alignment)
        ]
        assert matches == result.positions


def test_unmatched_stretches_stand_side_by_side():
    text = written("a.afa", solve(Instance(["ACCCT", "AGT"])))
    assert text == ">s1 matched_columns=1-1,5-5\nACCCT\n>s2\nAG--T\n"


def test_our_reader_gets_the_same_structures_from_stockholm(tmp_path):
    knotted = 0
    for seed in range(12):
        instance = structures(seed)
        result = solve(instance, time_limit=0.1)
        (path := tmp_path / "a.sto").write_text(text := written("a.sto", result))
        again = read(path)
        assert (again.sequences, again.arcs) == (instance.sequences, instance.arcs)
        path.write_text(re.sub("#=GR.*\n", "", text))
        for side, arcs in enumerate(read(path).arcs):
            matched = {match[side] for match in result.positions}
            assert arcs == tuple(arc for arc in instance.arcs[side] if matched.issuperset(arc))
        knotted += bool(re.search("SS_cons.*A.*a", text))
    assert knotted


@needs_program("cmbuild")
def test_infernal_builds_a_model_with_the_kept_arcs(tmp_path):
    path = tmp_path / "a.sto"
    run("lcs-run", EXAMPLES / "trnas.dbn", "--all", "--match", "structure", "--alignment", path)
    build = ["cmbuild", "-F", tmp_path / "a.cm", path]
    report = subprocess.run(build, check=True, capture_output=True, text=True).stdout
    [row] = (line.split() for line in report.splitlines() if line.strip()[:1] == "1")
    assert (row[2], row[6]) == ("4", "21")  # sequences and base pairs
    path.write_text(knotted := written("a.sto", solve(structures(3), time_limit=0.1)))
    assert re.search("SS_cons.*A.*a", knotted)
    subprocess.run(build, check=True, capture_output=True)


@pytest.mark.parametrize(("circular", "either_strand"), [(0, 0), (0, 1), (1, 0), (1, 1)])
def test_a_cigar_walks_along_both_sequences(circular, either_strand):
    kinds = set()
    for seed in range(60):
        draws = random.Random(seed)
        first, second = ("".join(draws.choices("ACGT", k=draws.randint(3, 30))) for _ in "ab")
        result = solve(Instance([first, second], circular=circular, either_strand=either_strand))
        lines = [text.split("\t") for text in written("a.paf", result).splitlines()]
        for _, size, start, end, strand, _, other_size, low, high, equal, width, _, cigar in lines:
            query, target = first[int(start) : int(end)], second[int(low) : int(high)]
            letters = [iter(query if strand == "+" else reverse_complement(query)), iter(target)]
            codes = "".join(code * int(count) for count, code in re.findall(r"(\d+)(\D)", cigar))
            for code in codes:
                aligned = [next(letters[side]) for side in (0, 1) if code != "DI"[side]]
                assert (code == "=") == (aligned == aligned[:1] * 2)
            assert not [*letters[0], *letters[1]]
            assert (int(equal), int(width)) == (codes.count("="), len(codes))
            assert (int(size), int(other_size)) == (len(first), len(second))
            kinds.add((strand, len(lines)))
        assert sum(int(cells[9]) for cells in lines) == result.length
        assert sum(int(cells[3]) - int(cells[2]) for cells in lines) == len(first)
        assert sum(int(cells[8]) - int(cells[7]) for cells in lines) == len(second)
    assert len(kinds) == (1 + circular) * (1 + either_strand)


@pytest.mark.parametrize(
    ("name", "instance", "cause"),
    [
        ("a.txt", Instance(["A", "A"]), "must end in .*sto"),
        ("a.aln", Instance([[1], [1]]), "not genes or words"),
        ("a.afa", Instance(["A-C", "AC"]), "cannot hold the '-' of s1"),
        ("a.paf", Instance(["A"] * 3), "two sequences, not 3"),
        ("a.sto", Instance(["GCC"] * 2, arcs=[[(1, 2), (1, 3)], []]), "share ends"),
    ],
)
def test_what_a_format_cannot_hold_is_refused(name, instance, cause):
    with pytest.raises(InputError, match=cause):
        written(name, solve(instance))


@pytest.mark.parametrize("count", [2, 3, 6])
def test_a_tree_has_the_names_and_the_distances_of_its_log(count, tmp_path, monkeypatch):
    """Each letter stands for one branch, so that the distances are those of a tree."""
    monkeypatch.chdir(tmp_path)
    names = ["a:1", "b(2)", "it's", "007", "e,f;", "[g]"][:count]
    texts = ["MAAAAC", "MAAAAD", "MEEFFG", "MEEFFH", "MEEIIK", "MEEIIL"][:count]
    (tmp_path / "s.fa").write_text("".join(map(">{}\n{}\n".format, names, texts)))
    run("lcs-bench", "run", "--all-pairs", "s.fa", "-o", "log.jsonl")
    run("lcs-bench", "report", "log.jsonl", "--tree", "t.nwk", "--heat-map", "h.svg")
    tree = Phylo.read("t.nwk", "newick")
    leaves = {leaf.name: leaf for leaf in tree.get_terminals()}
    assert sorted(leaves) == sorted(names)
    for line in map(json.loads, (tmp_path / "log.jsonl").read_text().splitlines()):
        along = tree.distance(*map(leaves.get, line["names"]))
        assert along == pytest.approx(1 - line["length"] / 6, abs=1e-4)
    assert "Neighbour joining" in (tmp_path / "h.svg").read_text()
