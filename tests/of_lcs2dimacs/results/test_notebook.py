"""What a result offers a program: its similarity, its opcodes and its HTML."""

import difflib
import pickle
from xml.etree import ElementTree

import pytest
from helpers import PROBLEMS, random_instance

from lcs2dimacs import InputError, Instance, solve


@pytest.mark.parametrize("problem", [*PROBLEMS, "by structure"])
def test_opcodes_turn_the_first_sequence_into_the_second(problem):
    tags = set()
    for seed in range(100):
        given = random_instance(problem if problem in PROBLEMS else "lapcs", seed, longest=14)
        match = "letters" if problem in PROBLEMS else "structure"
        first, second = given.sequences[:2]
        result = solve(Instance([first, second], given.problem, arcs=given.arcs[:2], match=match))
        built, passed, last = [], (0, 0), None
        for tag, top, bottom, left, right in result.opcodes():
            assert (top, left) == passed and (last is None or (last == "equal") != (tag == "equal"))
            assert (tag == "insert", tag == "delete") == (top == bottom, left == right)
            built += first[top:bottom] if tag == "equal" else second[left:right]
            passed, last = (bottom, right), tag
            tags.add(tag)
        assert tuple(built) == second and passed == (len(first), len(second))
        kept = sum(opcode[2] - opcode[1] for opcode in result.opcodes() if opcode[0] == "equal")
        assert kept == result.length or (match == "structure" and kept < result.length)
    assert len(tags) == 4


def test_they_are_those_of_difflib_where_it_finds_the_longest():
    pair = ("qabxcd", "abycdf")
    result = pickle.loads(pickle.dumps(solve(Instance(pair))))
    assert result.opcodes() == difflib.SequenceMatcher(None, *pair).get_opcodes()
    assert result.similarity == difflib.SequenceMatcher(None, *pair).ratio()
    assert solve(Instance(["", ""])).similarity == 1


@pytest.mark.parametrize(
    ("instance", "cause"),
    [
        (Instance(["AC"] * 3), "two sequences, not 3"),
        (Instance(["ACG", "GAC"], circular=True), "cannot turn"),
        (Instance(["A", "C"], contain="A"), "no solution exists"),
    ],
)
def test_results_without_opcodes_say_why(instance, cause):
    result = solve(instance)
    with pytest.raises(InputError, match=cause):
        result.opcodes()
    assert (result.similarity is None) == (not result.feasible)
    ElementTree.fromstring(result._repr_html_())


def test_names_and_letters_stay_text_in_html():
    name = "<script>alert(1)</script>"
    page = ElementTree.fromstring(
        solve(Instance(["<b>&", "<i>&"], names=[name, "b"]))._repr_html_()
    )
    assert {element.tag for element in page.iter()} == {"div", "table", "tr", "th", "td", "pre"}
    assert name in "".join(page.itertext()) and "<b>&" in page.find("pre").text


def test_the_html_of_a_long_result_is_small():
    assert len(solve(Instance(["ACGT" * 50_000, "AGT" * 50_000]))._repr_html_()) < 10_000
