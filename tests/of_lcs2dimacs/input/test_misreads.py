"""Input that could pass for something else gets its right value, or the true cause."""

import pytest
from field_samples import A, genbank
from helpers import EXAMPLES, run

from lcs2dimacs import InputError, Instance, distance_matrix, read, solve

pytestmark = pytest.mark.filterwarnings("error")


def test_a_matrix_reads_the_files_that_a_list_names(files):
    paths = files(("a.fa", ">a\nAAAA\n"), ("b.fa", ">b\nCCCA\n"))
    for given in (paths, list(map(str, paths)), {"x": "AAAA", "y": "CCCA"}):
        assert distance_matrix(given)[0, 1] == 0.75
    with pytest.raises(InputError, match=r"c\.fa: no such file"):
        distance_matrix([str(paths[0]), "c.fa"])


def test_a_dict_gives_names_and_sequences():
    instance = Instance({"x": "AC", "y": "CA"})
    assert (instance.names, instance.sequences) == (("x", "y"), ("AC", "CA"))


@pytest.mark.parametrize("item", [None, float("nan"), 5, {"A", "C"}])
@pytest.mark.parametrize("function", [Instance, distance_matrix])
def test_what_is_no_sequence_is_named(function, item):
    with pytest.raises(InputError, match="a sequence cannot be"):
        function(["ACGT", item])


def test_letters_in_place_of_paths_get_advice_for_a_program():
    with pytest.raises(InputError, match="give a list of sequences") as refusal:
        solve("GATTACA")
    assert "--string" not in str(refusal.value)


def test_bytes_are_text():
    for pair in ([b"aaa", b"aaa"], [bytearray(b"aaa"), "aaa"]):
        assert solve(Instance(pair)).length == 3
        assert distance_matrix(pair)[0, 1] == 0
    assert solve(Instance([b"AAC", b"GTT"], either_strand=True)).length == 3
    assert Instance([[97] * 3] * 2).problem == "rflcs"


def test_two_texts_of_several_lines_name_the_format_for_lines(files):
    paths = files("one line\ntwo lines\n", "two lines\nthree lines\n")
    with pytest.warns(UserWarning, match="--input-format lines"):
        read(*paths)
    assert solve(read(*paths, input_format="lines")).subsequence == ["two lines"]


@pytest.mark.parametrize("states", ["-------", "CPPHHHT", "cchhhee"])
def test_the_secondary_structure_of_a_protein_has_no_arcs(states, files):
    text = f"# STOCKHOLM 1.0\na MKTLTAE\n#=GR a SS {states}\nb MKTLSAE\n//\n"
    instance = read(*files(text))
    assert (instance.problem, instance.sequences[0]) == ("lcs", "MKTLTAE")


@pytest.mark.parametrize(
    "first",
    [
        "..GGGAAACCC\n..(((...)))",
        "GGGAAA.\nC.CC\n(((....\n).))",
        "GGG AAACCC\n((( ...))) (-1.20)",
        "GGGAAACCC\n(((...)))",
    ],
)
def test_dots_blanks_and_the_closing_mark_of_dot_bracket(first, files):
    if first.count("\n") > 1:  # wrapped lines are told apart only once a plain record is seen
        first = f"GGGAAACCC\n(((...)))\n>a\n{first}"
    instance = read(*files(f">x\n{first}\n@\n"), select=[first.count(">") + 1] * 2)
    assert (instance.sequences[0], instance.arcs[0]) == ("GGGAAACCC", ((1, 9), (2, 8), (3, 7)))


@pytest.mark.parametrize(
    ("declared", "cause"), [("10", "longer than its header"), ("14", "cut off")]
)
def test_a_wrong_length_in_genbank_has_its_cause(declared, cause, files):
    text = genbank("a", A).replace(f"{len(A)} bp", f"{declared} bp")
    with pytest.raises(InputError, match=cause):
        read(*files(text, text))


def test_an_output_whose_name_promises_another_format_says_so(tmp_path):
    words, log = EXAMPLES / "words.txt", tmp_path / "log.jsonl"
    done = run("lcs-run", words, "-o", tmp_path / "aln.sto", "--tsv", tmp_path / "fine.tsv")
    assert done.stderr.strip().endswith("aln.sto gets JSON, though its name suggests Stockholm")
    run("lcs-bench", "run", words, "--all-pairs", "-o", log)
    assert "Newick" in run("lcs-bench", "report", log, "--distances", tmp_path / "d.nwk").stderr
