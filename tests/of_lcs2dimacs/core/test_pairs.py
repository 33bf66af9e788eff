"""Two strings, on each side of every change of method, against rapidfuzz."""

import random

import numpy as np
import pytest
from helpers import search
from rapidfuzz.distance import Indel, LCSseq
from rapidfuzz.process import cdist

from lcs2dimacs import Instance, distance_matrix, solve


def drawn(draws, length, alphabet):
    return "".join(map(chr, draws.choices(range(48, 48 + alphabet), k=length)))


def edited(draws, text, edits, alphabet, longest=1):
    for _ in range(edits):
        place, more = draws.randint(0, len(text)), drawn(draws, draws.randint(0, longest), alphabet)
        text = text[:place] + more + text[place + draws.randint(0, longest) :]
    return text


def assert_longest(first, second, **options):
    result = solve(Instance([first, second]), **options)
    assert result.optimal and result.length == LCSseq.similarity(first, second)
    for side, text in enumerate((first, second)):
        assert "".join(text[match[side] - 1] for match in result.positions) == result.subsequence


def test_short_strings_of_every_length():
    draws = random.Random(0)
    for length in range(140):
        for alphabet in (1, 2, 4):
            first = drawn(draws, length, alphabet)
            assert_longest(first, drawn(draws, draws.randint(0, 140), alphabet))
            assert_longest(edited(draws, first, draws.randint(0, 9), alphabet, 3), first)


@pytest.mark.parametrize("alphabet", [2, 4, 254, 255, 256, 3000])
@pytest.mark.parametrize("length", [700, 15_000])
def test_from_diagonals_to_the_band(length, alphabet):
    """Letters go from bytes to integers at 255, and waves are kept from 64 differences on."""
    draws = random.Random(alphabet)
    first = "".join(map(chr, range(48, 48 + alphabet)))[:length] + drawn(draws, length, alphabet)
    for edits in (0, 1, *range(120, 136, 3), *(round(200 * 1.3**step) for step in range(12))):
        assert_longest(*draws.sample([first, edited(draws, first, edits, alphabet)], 2))


@pytest.mark.parametrize("edits", [1500, 2501, 4002])
def test_wide_waves_go_in_tiles(edits):
    """A tile takes several waves at once, and the last wave may be any of them."""
    draws = random.Random(edits)
    first = drawn(draws, 120_000, 4)
    assert_longest(*draws.sample([first, edited(draws, first, edits, 4)], 2))


@pytest.mark.parametrize("unit", ["A", "AC", "ACGTTGA"])
def test_repeats_on_which_every_diagonal_slides_far(unit):
    draws = random.Random(unit)
    for edits in (3, 40, 400):
        assert_longest(*(edited(draws, unit * (20_000 // len(unit)), edits, 4, 9) for _ in "ab"))


@pytest.mark.parametrize("seed", range(6))
def test_long_insertions_make_the_way_back_cross_wide_blocks(seed):
    draws = random.Random(seed)
    first = drawn(draws, 30_000, 4)
    pair = [first, edited(draws, edited(draws, first, 900, 4), 1 + seed, 4 + seed % 2, 40_000)]
    assert_longest(*pair)
    assert_longest(*reversed(pair))


def test_blocks_are_divided_again_where_a_row_is_long():
    draws = random.Random(0)
    short = drawn(draws, 900, 26)
    assert_longest(short, "".join(letter + "~" * draws.randint(0, 3000) for letter in short[::2]))


@pytest.mark.parametrize("alphabet", [4, 30_000])
def test_little_memory_changes_the_method_and_not_the_length(alphabet):
    draws = random.Random(0)
    first = drawn(draws, 40_000, alphabet)
    second = edited(draws, first, 800, alphabet)
    shared, _ = search(Instance([first, second]), memory=2**19)
    assert shared.length == shared.bound == LCSseq.similarity(first, second)


@pytest.mark.parametrize("threads", [1, 3])
def test_a_matrix_chooses_for_each_pair(threads):
    """Lanes, diagonals, the band and the search of very long pairs all meet in one matrix."""
    draws = random.Random(0)
    ancestor = drawn(draws, 50_000, 4)
    strings = [edited(draws, ancestor[:20_000], edits, 4) for edits in (0, 9, 30, 50, 900, 9000)]
    strings += [ancestor, ancestor + "0", edited(draws, ancestor + "0" * 50, 99, 4), ""]
    strings += [drawn(draws, draws.randint(1, 90), 4) for _ in range(9)]
    for order in (strings, draws.sample(strings, len(strings))):
        expected = cdist(order, order, scorer=Indel.normalized_distance, dtype=np.float64)
        assert np.allclose(distance_matrix(order, threads=threads), expected, rtol=0, atol=1e-12)
