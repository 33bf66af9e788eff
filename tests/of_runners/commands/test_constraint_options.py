"""Constraints as users meet them: in options, files, records, logs and refusals."""

import json
import random

import pytest
from helpers import EXAMPLES, run, run_json

import lcs2dimacs
import runners
from lcs2dimacs import InputError, Instance, InvalidSolutionError, check, read, solve

PAIR = ["AAAACGT", "CGTAAAA"]
TYPED = ["-s", PAIR[0], "-s", PAIR[1]]
FILES = {
    "contain-benchmark": ("|S|=2\tSigma=4\t  |P|=2\tk=1\n7\tAAAACGT\n7\tCGTAAAA\n2\tCT\n", "CGT"),
    "avoid-benchmark": ("2\t4\t0\t2\n7\tAAAACGT\n7\tCGTAAAA\n2\tAA\n1\tG\n", "CT"),
    # The limit counts at the later position: T may follow a gap in the first string, and G not.
    "gap-benchmark": ("2\nAxGCxT\n0 5 0 0 0 1\nAGCT\n0 0 0 0\n", "GCT"),
}


@pytest.fixture
def file(tmp_path):
    def written(text, name="instance.txt"):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return written


def test_the_summary_shows_where_each_pattern_lies():
    options = ["--contain", "CT", "--contain", "G", "--avoid", "TT", "--max-gap", 4, "--max-gap", 0]
    lines = [" ".join(line.split()) for line in run("lcs-run", *TYPED, *options).stdout.split("\n")]
    wanted = ["contain 'CT' at 1, 3 (string1: 5, 7)", "contain 'G' at 2 (string1: 6)", "avoid 'TT'"]
    assert {*wanted, "max gap 0", "length 3 (optimal)"} <= set(lines)


def test_a_pattern_is_shown_where_its_letters_lie_closest():
    result = solve(Instance(["GxAxTxGAxTGAxT"] * 2, contain=["GAT", "x", "TT"]))
    assert result.contained_at == [[7, 8, 10], [2], [10, 14]]


@pytest.mark.parametrize("name", FILES)
def test_the_published_formats_are_read_with_their_constraints(name, file):
    text, letters = FILES[name]
    for content in (text, "From the paper\n\n# remark\n" + text.replace("\n", " \r\n")):
        result = solve(file(content))
        assert (result.read_as[0]["format"], result.subsequence) == (name, letters)
    assert solve(read(file(text), select=[2, 1])).subsequence == letters
    with pytest.raises(InputError, match="would lose its constraints"):
        lcs2dimacs.distance_matrix(file(text))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("|S|=2 Sigma=4 |P|=1 k=2\n4 ACGT\n4 AGCT\n1 A", "line 4: 2 strings and 2 patterns"),
        ("|S|=2 Sigma=4\n4 ACGT\n4 AGCT\n1 A", "line 1: expected a line like"),
        ("|S|=2 Sigma=4 |P|=0 k=1\n4 ACGT\n4 AGCT\n0", "line 4: this pattern is empty"),
        ("2 4 0 1\n4 ACGT\n5 AGCT\n1 A", "line 3: the string has 4 letters, but 5"),
        ("2 4 1 1\n4 ACGT\n4 AGCT\n1 A\n1 C", "line 1: the third number is 1"),
        ("2\nACGT\n1 1 1\nAGCT\n1 1 1 1", "line 3: there are 3 limits for 4 letters"),
        ("2\nACGT\n1 -1 1 1\nAGCT\n1 1 1 1", "line 3: '-1' is no limit"),
        ("2\nACGT\n1 1 1 1\nAGCT\n", "line 4: 2 strings take 4 lines"),
        ("2,4,0,1\n4,ACGT,,\n4,AGCT,,\n1,A,,", "line 1: expected the numbers"),
        ("2;;\nACG;;\n1;1;1\nAGC;;\n1;1;1", "line 1: expected the number"),
    ],
    ids=range(10),
)
def test_a_damaged_file_is_not_read_as_plain_strings(text, cause, file):
    with pytest.raises(InputError, match=cause):
        read(file(text))


def test_patterns_are_spelled_as_the_sequences_are(file):
    molecules = file(">a\naaaacgt\n>b\nCGTAAAA\n")
    assert solve(read(molecules, contain="cT")).subsequence == "CGT"
    assert solve(read(molecules, contain="ct", t_as_u=True)).subsequence == "CGU"
    with pytest.warns(UserWarning, match="'a' forbids nothing"):
        assert solve(read(file("\n".join(PAIR)), avoid="a")).length == 4
    genes = file(">a\n1 2 3 -7 8 $\n>b\n7 8 1 2 3 $\n")
    assert solve(read(genes, problem="lcs", contain="-7,+8")).subsequence == [7, 8]
    assert solve(read(genes, problem="lcs", contain="7", signed=True)).feasible is False
    words = file("to be or not\nNot to be\n")
    result = solve(read(words, input_format="words", ignore_case=True, avoid=["to be", "TO", "be"]))
    assert result.subsequence == ["NOT"]
    texts = file("a b\nc\nd\n", "one"), file("c\nd\na b\n", "two")
    assert solve(read(*texts, input_format="lines", contain="a b")).subsequence == ["a b"]


def test_an_instance_takes_patterns_as_text_or_lists():
    numbers = [[1, 2, 3, 17, 8], [17, 8, 1, 2, 3]]
    for pattern in ("17 8", [17, 8], [[17], [8]], ["17"]):
        assert solve(Instance(numbers, "lcs", contain=pattern)).subsequence == [17, 8]
    assert solve(Instance([[1, 2]] * 2, "lcs", avoid=["12", "1 21"])).length == 2
    assert solve(Instance(list(map(list, PAIR)), contain="CT")).subsequence == list("CGT")
    assert solve(Instance(PAIR, max_gap=10**30)).length == 4


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"contain": ""}, "empty"),
        ({"avoid": [[]]}, "empty"),
        ({"avoid": 3}, "avoid cannot be 3"),
        ({"contain": [[1.5]]}, "not float"),
        ({"max_gap": -1}, "not -1"),
        ({"max_gap": "2"}, "not '2'"),
        ({"max_gap": [1] * 7}, "7 entries for 2 sequences"),
        ({"max_gap": [None, [1, 1]]}, "sequence 2 has 7 letters, but 2 limits"),
        ({"problem": "rflcs", "max_gap": 0}, "rflcs cannot take constraints"),
        ({"arcs": [[], []], "avoid": "A"}, "lapcs cannot take constraints"),
    ],
    ids=range(10),
)
def test_bad_constraints_are_refused(arguments, cause):
    with pytest.raises(InputError, match=cause):
        Instance(PAIR, **arguments)


@pytest.mark.parametrize(
    ("rules", "cause"),
    [
        ({"contain": "AG"}, "contain: it holds only the first 1 of the 2 letters of 'AG'"),
        ({"avoid": "AT"}, "avoid: it holds 'AT'"),
        ({"max_gap": 1}, "gap: it skips 2 letters of s2, between positions 2 and 5"),
        ({"max_gap": [[9, 9, 0, 9], None]}, "of s1, between positions 1 and 3; the limit is 0"),
    ],
    ids=range(4),
)
def test_the_checker_names_the_broken_constraint(rules, cause):
    strings, positions = ["AGCT", "ACGGT"], [[1, 1], [3, 2], [4, 5]]
    check(Instance(strings, contain="AT", avoid="AG", max_gap=[[0, 0, 1, 0], 2]), positions)
    with pytest.raises(InvalidSolutionError, match=cause):
        check(Instance(strings, **rules), positions)


@pytest.mark.parametrize("function", [lcs2dimacs.solve, runners.solve])
@pytest.mark.parametrize(
    ("rules", "cause"),
    [
        ({"contain": ["A", "CA"]}, "s1 does not hold the pattern 'CA'"),
        ({"contain": ["A", "CGT"], "avoid": "CT"}, "'CGT' holds 'CT', which is to be avoided"),
        ({"contain": ["C", "GZ"], "max_gap": 0}, "'GZ' cannot be held within the limits on gaps"),
        ({"contain": ["A", "C"]}, "no common subsequence holds all 2 patterns"),
    ],
    ids=range(4),
)
def test_an_impossible_instance_has_no_solution_and_says_why(function, rules, cause):
    calls = []
    result = function(
        Instance([string + "Z" for string in PAIR], **rules), on_progress=calls.append
    )
    assert (result.feasible, result.optimal, result.stop_reason) == (False, False, "finished")
    assert {result.length, result.positions, result.subsequence, result.upper_bound} == {None}
    assert cause in result.why_impossible
    assert "no solution exists" in str(result) and "no solution exists" in repr(result)
    assert not calls


def test_none_found_in_time_is_not_called_impossible():
    """Each string holds the pattern, but so tight a limit leaves only short solutions."""
    draws = random.Random(0)
    strings = ["".join(draws.choices("ACGT", k=2000)) for _ in range(8)]
    result = solve(Instance(strings, contain="ACGT" * 100, max_gap=4), time_limit=0.2)
    assert (result.feasible, result.length, result.why_impossible) == (None, None, None)
    assert result.upper_bound >= 400
    assert "though one may exist" in str(result)


def test_the_empty_subsequence_can_be_the_optimum():
    result = solve(Instance(["AA", "A"], avoid="A"))
    assert (result.feasible, result.optimal, result.subsequence) == (True, True, "")


def test_without_a_solution_only_the_record_is_saved(tmp_path):
    record, fasta = tmp_path / "result.json", tmp_path / "common.fa"
    done = run("lcs-run", *TYPED, "--contain", "CA", "-o", record, "--fasta", fasta, code=3)
    assert "was not written" in done.stderr and not fasta.exists()
    assert "subsequence" not in done.stdout.replace("common subsequence", "")
    assert json.loads(record.read_text())["feasible"] is False
    assert "none to check" in run("lcs-check", "--solution", record, code=3).stderr


def test_a_record_is_checked_under_its_constraints(file):
    strings = file("ACxGT\nACGT\n")
    plain = {"positions": solve(strings).positions}
    typed = run_json("lcs-run", strings, "--max-gap", 0)
    coded = solve(Instance(["ACxGT", "ACGT"], max_gap=[0, None])).to_dict()
    assert (
        run_json("lcs-check", strings, "--solution", file(json.dumps(typed), "own"))["length"] == 2
    )
    for record in ({"reading": typed["reading"]}, {"constraints": coded["constraints"]}):
        forged = file(json.dumps({**record, **plain}), "forged")
        assert "gap: " in run("lcs-check", strings, "--solution", forged, code=1).stdout


@pytest.mark.parametrize(
    "words",
    [
        ["lcs2dimacs", *TYPED, "--contain", "C"],
        ["lcs2dimacs", "FILE"],
        ["lcs-run", "FILE", "--solver", "highs"],
        ["lcs-run", *TYPED, "--max-gap", 0, "--certificate", "OUT"],
        ["lcs-run", EXAMPLES / "genes.grimm", "--avoid", "1"],
        ["lcs-bench", "run", "FILE", "-o", "OUT", "--avoid", "A", "--solver", "lmc"],
    ],
    ids=range(6),
)
def test_all_that_needs_a_conflict_graph_refuses(words, file, tmp_path):
    paths = {"FILE": file(FILES["avoid-benchmark"][0]), "OUT": tmp_path / "out"}
    done = run(*(paths.get(word, word) for word in words), code=2)
    assert "not conflicts between two matches" in done.stderr
    assert not paths["OUT"].exists()


def test_an_experiment_counts_runs_without_a_solution(file, tmp_path):
    paths = file("\n".join(PAIR), "possible.txt"), file("CA\nAC\nTC\n", "impossible.txt")
    log = tmp_path / "log.jsonl"
    done = run("lcs-bench", "run", *paths, "-o", log, "--contain", "CT")
    assert "1 proved, 1 impossible, 0 failed" in done.stderr
    [line] = [
        entry for entry in map(json.loads, log.read_text().splitlines()) if not entry["feasible"]
    ]
    unsolved = {**line, "key": "other", "instance": "other", "feasible": None}
    log.write_text(log.read_text() + json.dumps(unsolved) + "\n")
    report = run("lcs-bench", "report", log, "--by", "all", "--format", "csv").stdout
    row = dict(zip(*(text.split(",") for text in report.splitlines()), strict=True))
    assert (row["runs"], row["impossible"], row["none found"]) == ("3", "1", "1")
    assert row["proved"] == "1"
    assert float(row["result"]) == 3
