"""LAPCS with paired bases matched by their side of a pair."""

import itertools
import json

import pytest
from helpers import (
    EXAMPLES,
    largest_clique,
    public_data,
    random_instance,
    run,
    run_json,
)

from lcs2dimacs import InputError, Instance, InvalidSolutionError, build_graph, check, solve
from lcs2dimacs._input.formats.brackets import typed_arcs

HAIRPINS = ["GGGGAAAACCCC", "CACAAAAAUGUG"]
STEMS = [[(1, 12), (2, 11), (3, 10), (4, 9)]] * 2


def test_a_helix_survives_compensatory_changes():
    result = solve(Instance(HAIRPINS, arcs=STEMS, match="structure"))
    assert (result.length, result.subsequence) == (12, HAIRPINS[0])
    assert HAIRPINS[1] in str(result) and "4 of 4 and 4" in str(result)
    assert "0 of 4 and 4" in str(solve(Instance(HAIRPINS, arcs=STEMS)))


def test_it_agrees_with_brute_force_and_its_graph_is_the_definition():
    for seed in range(150):
        given = random_instance("lapcs", seed, longest=8)

        def kind(side, place, given=given):
            role = tuple(place in ends for ends in zip(*given.arcs[side], strict=True))
            return role if any(role) else given.sequences[side][place - 1]

        def compatible(first, second, given=given):
            joined = [(first[side], second[side]) in given.arcs[side] for side in (0, 1)]
            return first[0] < second[0] and first[1] < second[1] and joined[0] == joined[1]

        cells = itertools.product(*(range(1, len(sequence) + 1) for sequence in given.sequences))
        matches = [cell for cell in cells if kind(0, cell[0]) == kind(1, cell[1])]
        instance = Instance(given.sequences, arcs=given.arcs, match="structure")
        result = solve(instance)
        assert (result.length, result.optimal) == (largest_clique(matches, compatible), True), seed
        assert build_graph(instance, reduce="none").positions.tolist() == list(map(list, matches))


def test_what_does_not_match_is_named():
    with pytest.raises(InvalidSolutionError, match="an opening base, 'A'"):
        check(Instance(HAIRPINS, arcs=STEMS, match="structure"), [(1, 5)])
    with pytest.raises(InputError, match="lcs compares none"):
        Instance(HAIRPINS, match="structure")
    with pytest.raises(InputError, match="structure"):
        Instance(HAIRPINS, arcs=STEMS, match="shape")


def test_records_graphs_and_certificates_remember_how_bases_match(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    pair = [EXAMPLES / "trnas.dbn", "--select", 1, "--select", 4]
    run("lcs-run", *pair, "--match", "structure", "-o", "r.json", "--certificate", "proof")
    length = json.loads((tmp_path / "r.json").read_text())["length"]
    assert length > run_json("lcs-run", *pair)["length"]
    verdict = run("lcs-check", pair[0], "--solution", "r.json", "--certificate", "proof").stdout
    assert f"the optimum is verified: {length}" in verdict and "match by structure" in verdict
    for saved in (["--solution", "r.json"], ["--certificate", "proof"]):
        run("lcs-check", pair[0], *saved, "--match", "letters", code=1)
    by_graph = run_json("lcs-run", *pair, "--match", "structure", "--solver", "lmc")
    assert (by_graph["length"], by_graph["solver_proved"]) == (length, True)
    run("lcs2dimacs", *pair, "--match", "structure", "-o", "g.clq")
    run("lcs-check", pair[0], "--graph", "g.clq", "--clique", "-", input="v 1")


def test_most_matches_by_structure_are_columns_of_reference_alignments():
    matches = agreeing = 0
    for line in (public_data("bralibase", "pairs.tsv")).read_text().splitlines()[1:]:
        name, first, first_structure, second, second_structure = line.split("\t")
        sequences = [row.replace("-", "") for row in (first, second)]
        arcs = map(typed_arcs, [name] * 2, (first_structure, second_structure), map(len, sequences))
        places = [itertools.accumulate(letter != "-" for letter in row) for row in (first, second)]
        columns = {
            tuple(at)
            for *at, one, two in zip(*places, first, second, strict=True)
            if "-" not in one + two
        }
        result = solve(Instance(sequences, arcs=arcs, match="structure"), threads=1)
        matches += result.length
        agreeing += len(columns.intersection(map(tuple, result.positions)))
    assert agreeing >= 0.86 * matches
