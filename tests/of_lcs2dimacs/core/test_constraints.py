"""The search under patterns to contain and to avoid, and limits on gaps."""

import itertools
import random
from collections import Counter

import numpy as np
import pytest
from helpers import BRANCHING, proved_length, public_data, search, shared_when
from strings import by_enumeration, drawn, holds

from lcs2dimacs import Instance, check, read, solve

RULES = ("contain", "avoid", "max_gap")
COMBINATIONS = [rules for size in (1, 2, 3) for rules in itertools.combinations(RULES, size)]
# Without heuristics, only the table or the beams find solutions; without shortcuts, no table.
WAYS = {"all": {}, "table": {"heuristics": False}, "beams": BRANCHING}


def optimum(strings, rules, **options):
    """None if it is proved that there is no solution."""
    instance = Instance(strings, "lcs", **rules)
    shared, _ = search(instance, **options)
    assert shared.length == shared.bound
    if rules.get("contain") and shared.length == 0:
        return None
    check(instance, shared.best())
    return shared.length


@pytest.mark.parametrize("rules", COMBINATIONS, ids="+".join)
def test_every_combination_agrees_with_enumeration(rules):
    seen = Counter()
    for seed in range(200):
        strings, given = drawn(rules, seed)
        expected = by_enumeration(strings, **given)
        for way, switches in WAYS.items():
            assert optimum(strings, given, **switches) == expected, (seed, way)
        if expected is not None:
            seen["binding" if expected < by_enumeration(strings) else "free"] += 1
        elif all(holds(*pair) for pair in itertools.product(strings, given["contain"])):
            seen["impossible, though each string holds each pattern"] += 1
    assert len(seen) == 2 + ("contain" in rules), seen


@pytest.mark.parametrize("rules", COMBINATIONS, ids="+".join)
def test_beams_and_the_table_agree_on_longer_strings(rules):
    for seed in range(1, 13):
        strings, given = drawn(rules, seed, longest=36, most_strings=3)
        found = {optimum(strings, given, threads=1 + seed % 2, **way) for way in WAYS.values()}
        assert len(found) == 1, seed


def test_beams_that_are_cut_give_true_bounds():
    open_runs = 0
    for rules, seed in itertools.product(COMBINATIONS, range(1, 9)):
        strings, given = drawn(rules, seed, longest=30, most_strings=3)
        shared, _ = search(Instance(strings, "lcs", **given), memory=6000, **BRANCHING)
        assert shared.length <= (optimum(strings, given) or 0) <= shared.bound
        open_runs += shared.length < shared.bound
    assert open_runs > 10


def by_table_of_gaps(first, second, limits):
    table = np.zeros((len(first), len(second)), np.int16)
    for row, column in np.argwhere(np.equal.outer(first, second)):
        top, left = (
            max(0, at - 1 - row_limits[at])
            for at, row_limits in zip((row, column), limits, strict=True)
        )
        table[row, column] = 1 + table[top:row, left:column].max(initial=0)
    return int(table.max())


@pytest.mark.parametrize(
    ("alphabet", "least", "most"), [(20, 4, 4), (30, 0, 9), (300, 30, 70), (300, 0, 200)]
)
def test_two_strings_of_1000_are_exact_under_limits_on_gaps(alphabet, least, most):
    """Shifts within a word and past one, and more different limits than are worth shifting for."""
    draws = random.Random(most)
    strings = [draws.choices(range(alphabet), k=1000) for _ in range(2)]
    limits = [[draws.randint(least, most) for _ in string] for string in strings]
    expected = by_table_of_gaps(*strings, limits)
    assert proved_length(Instance(strings, "lcs", max_gap=limits)) == expected
    assert expected < proved_length(Instance(strings, "lcs"))


def by_table_of_pattern(first, second, pattern):
    """The longest that holds just so many letters of the pattern, for each number."""
    never = -10_000
    table = np.full((len(second) + 1, len(pattern) + 1), never, np.int16)
    table[:, 0] = 0
    for letter in first:
        columns = np.flatnonzero(np.equal(second, letter))
        moves = np.append(np.equal(pattern, letter), False)
        longer = table[columns] + 1
        moved = np.roll(np.where(moves, longer, never), 1, axis=1)
        best = np.maximum(np.where(moves, never, longer), moved)
        table[columns + 1] = np.maximum(table[columns + 1], best)
        np.maximum.accumulate(table, out=table)
    return table[-1].tolist()


@pytest.mark.parametrize(("alphabet", "length"), [(4, 12), (20, 40), (1000, 8)])
@pytest.mark.long
def test_two_strings_of_1000_are_exact_with_one_pattern(alphabet, length):
    draws = random.Random(alphabet)
    strings = [draws.choices(range(alphabet), k=1000) for _ in range(2)]
    plain = solve(Instance(strings, "lcs")).subsequence
    # A common subsequence of far corners, which a longest one lacks.
    corners = solve(Instance([strings[0][:400], strings[1][600:]], "lcs")).subsequence
    wanted, unwanted = (corners if alphabet > 4 else [0] * 200)[: 20 * length], plain[:length]
    for rule, pattern in (("contain", wanted), ("avoid", unwanted)):
        lengths = by_table_of_pattern(*strings, pattern)
        expected = lengths[-1] if rule == "contain" else max(lengths[:-1])
        assert optimum(strings, {rule: [pattern]}) == expected
        assert rule == "avoid" or expected < len(plain)


@pytest.mark.parametrize("rules", [("contain", "avoid"), RULES], ids="+".join)
def test_windows_keep_the_constraints(rules):
    """The strings are related, so windows get most of the work, and no exact search ends it."""
    draws = random.Random(0)
    ancestor = draws.choices("ACGT", k=150)
    strings = [
        "".join(letter + draws.choice(("", "", "", *"ACGT")) for letter in ancestor)
        for _ in range(9)
    ]
    given = {"contain": "".join(ancestor[::2]), "avoid": "A" * 42, "max_gap": 3}
    instance = Instance(strings, **{rule: given[rule] for rule in rules})
    assert ancestor.count("A") < 42
    shared = shared_when(
        instance,
        lambda shared: shared.nodes > 30 and shared.length >= 150,
        threads=2,
        shortcuts=False,
    )
    assert shared.nodes > 30 and shared.length >= 150


def test_patterns_are_shown_to_exclude_each_other_on_many_long_strings():
    """No table fits, and no beam over all letters ends uncut."""
    draws = random.Random(0)
    strings = [
        "".join(draws.choices("ACGT", k=300)).join(["", *order, ""]) for order in ("xy", "yx") * 4
    ]
    assert optimum(strings, {"contain": ["x", "y"]}) is None


@pytest.mark.parametrize(
    ("name", "length"),
    [
        ("contain/Bacteria/Aminicenantes.txt", 1365),
        ("contain/Random/5_100_20_20_5_0.txt", 25),
        ("gaps/Random/mglcs_2_500_2_0.txt", 386),
    ],
)
def test_published_optima_are_proved(name, length):
    assert proved_length(read(public_data("constrained", name))) == length
