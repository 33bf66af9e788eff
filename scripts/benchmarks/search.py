#!/usr/bin/env python3
"""Times lcs2dimacs.search: beside solving every pair, and beside rapidfuzz."""

import argparse
import random
import sys
from functools import partial
from pathlib import Path

from _timing import DEFAULT_DATA, print_table, timed, verdict
from library import family, in_turns
from rapidfuzz import process
from rapidfuzz.distance import Indel

import lcs2dimacs

QUERIES, STRINGS, TOP, REPEATS = 12, 100_000, 10, 7
KINDS = {
    "words of 4 to 12 letters": ("abcdefghijklmnopqrstuvwxyz", 4, 12),
    "reads of 100 to 150 bases": ("ACGT", 100, 150),
    "proteins of 100 to 400": ("ACDEFGHIKLMNPQRSTVWY", 100, 400),
}
_STREAMED = """
import random, sys, lcs2dimacs
reads = (random.randbytes(60).hex() for _ in range(int(sys.argv[1])))
lcs2dimacs.search(next(reads), reads)
"""


def structures(data: Path) -> bool:
    known = family(data)
    letters, arcs = known.sequences, known.arcs

    def search(at: int) -> object:
        return lcs2dimacs.search(letters[at], letters, structure=arcs[at], structures=arcs)

    def solve_all(at: int) -> object:
        return lcs2dimacs.distance_matrix(
            [letters[at]], others=letters, structures=[arcs[at]], other_structures=arcs
        )

    queries = random.Random(0).sample(range(len(letters)), QUERIES)
    searching, solving = in_turns([[partial(search, at), partial(solve_all, at)] for at in queries])
    print(f"5S rRNAs: {searching:.3f} s for the nearest, and {solving:.3f} s for all")
    return verdict("their ratio", searching / solving, searching <= solving / 5, "0.2")


def strings() -> list[bool]:
    """Indel's normalised similarity is ours."""
    draws, rows = random.Random(0), []
    for kind, (letters, least, most) in KINDS.items():
        query, *choices = (
            "".join(draws.choices(letters, k=draws.randint(least, most)))
            for _ in range(STRINGS + 1)
        )
        peer = partial(
            process.extract, query, choices, scorer=Indel.normalized_similarity, limit=TOP
        )
        ours = partial(lcs2dimacs.search, query, choices, top=TOP)
        for hit, (_, similarity, _) in zip(ours(), peer(), strict=True):
            assert abs((hit.similarity or 0) - similarity) < 1e-9
        theirs, *our_times = in_turns([[peer, partial(ours, threads=1), ours]] * REPEATS)
        rows.append(
            [
                kind,
                1000 * theirs,
                *(seconds / theirs for seconds in our_times),
                our_times[1] < theirs,
            ]
        )
    print_table(["strings", "rapidfuzz, ms", "one thread over that", "all threads", "holds"], rows)
    return [bool(row[-1]) for row in rows]


def memory() -> bool:
    few, many = (
        timed([sys.executable, "-c", _STREAMED, multiple * STRINGS]).megabytes
        for multiple in (2, 40)
    )
    print(f"a generator of {2 * STRINGS:,} strings takes {few:.0f} MB")
    return verdict("twenty times as many, over that", many / few, many <= 1.1 * few, "1.1")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=DEFAULT_DATA)
    sys.exit(not all([structures(parser.parse_args().data), *strings(), memory()]))


if __name__ == "__main__":
    main()
