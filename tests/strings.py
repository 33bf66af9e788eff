"""Seeded strings and constraints for the classical problem, and its oracles."""

import itertools
import random

import numpy as np


def mutated(letters, rate, alphabet, draws, kept=()):
    """Each letter, unless its place is kept, may be lost, replaced, or followed by another."""
    result = []
    for place, letter in enumerate(letters):
        if place in kept or draws.random() >= rate:
            result.append(letter)
        else:
            other = draws.randrange(alphabet)
            result += draws.choice(([], [other], [letter, other]))
    return result


def family(count, length, alphabet, seed, rate=0.5):
    """Descendants of one string, and how many of its letters none of them has changed."""
    draws = random.Random(seed)
    ancestor = draws.choices(range(alphabet), k=length)
    kept = {place for place in range(length) if place // 12 % 3 == 0 or draws.random() < 0.3}
    return [mutated(ancestor, rate, alphabet, draws, kept) for _ in range(count)], len(kept)


def by_table(strings):
    """The whole table, a slice for each letter of the first string."""
    first, *others = strings
    table = np.zeros([len(other) + 1 for other in others], np.int16)
    for letter in first:
        places = [np.flatnonzero(np.array(other) == letter) for other in others]
        table[np.ix_(*(place + 1 for place in places))] = table[np.ix_(*places)] + 1
        for axis in range(table.ndim):
            np.maximum.accumulate(table, axis, out=table)
    return int(table.max())


def holds(letters, pattern):
    rest = iter(letters)
    return all(letter in rest for letter in pattern)


def fits(letters, string, limits):
    ends = None
    for letter in letters:
        ends = [
            at
            for at, found in enumerate(string)
            if found == letter
            and (ends is None or any(0 < at - end <= limits[at] + 1 for end in ends))
        ]
    return ends != []


def by_enumeration(strings, contain=(), avoid=(), max_gap=None):
    """None if there is no solution."""
    limits = max_gap if isinstance(max_gap, list) else [max_gap] * len(strings)
    limits = [
        limit if isinstance(limit, list) else [99 if limit is None else limit] * 99
        for limit in limits
    ]
    for length in range(len(strings[0]), -1, -1):
        for letters in set(itertools.combinations(strings[0], length)):
            if (
                all(holds(letters, pattern) for pattern in contain)
                and not any(holds(letters, pattern) for pattern in avoid)
                and all(fits(letters, *pair) for pair in zip(strings, limits, strict=True))
            ):
                return length
    return None


def drawn(rules, seed, longest=10, most_strings=5, most_gap=3):
    draws = random.Random(f"{rules} {seed}")
    alphabet = range(draws.randint(2, 4))
    count = draws.randint(2, most_strings)
    strings = [
        draws.choices(alphabet, k=draws.randint(longest * 2 // 3 if seed % 20 else 0, longest))
        for _ in range(count)
    ]

    def patterns(least, most):
        lengths = [draws.randint(least, most) for _ in range(draws.randint(1, 3))]
        return [draws.choices(alphabet, k=length) for length in lengths]

    def limit(string):
        each = [draws.randint(0, most_gap) for _ in string]
        return draws.choice((each, each, draws.randint(0, most_gap), None))

    given = {
        "contain": patterns(1, longest // 4 + 1),
        "avoid": patterns(1 + bool(seed % 7), longest // 5 + 2),
        "max_gap": list(map(limit, strings)) if seed % 3 else draws.randint(0, most_gap),
    }
    return strings, {rule: given[rule] for rule in rules}
