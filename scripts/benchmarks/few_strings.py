#!/usr/bin/env python3
"""Times proofs of the LCS of a few random strings, on one thread and on two."""

import argparse
import json
import math
import statistics
import sys
import tempfile
from itertools import pairwise
from pathlib import Path

from _timing import COMMANDS, print_table, timed, verdict
from make_large_instances import unrelated

DNA, PROTEIN = "ACGT", "ACDEFGHIKLMNPQRSTVWY"
Shape = tuple[int, int, str]  # the number of strings, their length, and the alphabet

SHORT = [(5, 200), (6, 150), (10, 100), (7, 200), (10, 130), (16, 100)]
RACED: list[Shape] = [*((count, length, DNA) for count, length in SHORT), (10, 250, PROTEIN)]
SECONDS_ALLOWED = {(3, 3000): 2, (4, 800): 2, (3, 10_000): 10, (10, 170): 10}
# By the number of strings, the first of some lengths that grow by a constant factor.
FIRST_LENGTHS, GROWTH, STEPS = {3: 1500, 4: 300, 5: 150, 6: 100}, 1.25, 7
REPEATS, LIMIT = 3, 120
MOST_SHARE_OF_PEER, LEAST_SPEEDUP, MOST_EXPONENT = 1 / 3, 1.7, 12


def proof(path: Path, threads: int, repeats: int) -> tuple[int, float]:
    """The optimum, and the median seconds of solving."""
    options = ["--threads", threads, "--time-limit", LIMIT, "--json"]
    runs = [
        json.loads(timed([COMMANDS / "lcs-run", path, *options]).output) for _ in range(repeats)
    ]
    if not all(run["optimal"] for run in runs):
        sys.exit(f"{path.name} was not proved in {LIMIT} s")
    return runs[0]["length"], statistics.median(run["seconds"] for run in runs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peer", type=Path, help="a solver that takes a file and a length to beat")
    parser.add_argument("--seed", type=int, default=1, help="of the strings")
    arguments = parser.parse_args()
    folder = tempfile.TemporaryDirectory()

    def written(count: int, length: int, letters: str = DNA) -> Path:
        path = Path(folder.name, f"{count}x{length}.fa")
        path.write_text(unrelated(count, length, letters, arguments.seed))
        return path

    times: dict[Shape, tuple[int, float, float, float | None]] = {}
    for shape in [*RACED, *((count, length, DNA) for count, length in SECONDS_ALLOWED)]:
        path = written(*shape)
        repeats = REPEATS if shape in RACED else 1
        optimum, one = proof(path, 1, repeats)
        is_raced = arguments.peer and shape in RACED
        peer = timed([arguments.peer.resolve(), path, optimum]).seconds if is_raced else None
        times[shape] = (optimum, one, proof(path, 2, repeats)[1], peer)
    headers = ["strings", "length", "letters", "optimum", "s, one thread", "two", "peer"]
    print_table(headers, ([*shape[:2], len(shape[2]), *row] for shape, row in times.items()))

    rows, exponents = [], []
    for count, first in FIRST_LENGTHS.items():
        lengths = [round(first * GROWTH**step) for step in range(STEPS)]
        seconds = [proof(written(count, length), 2, 1)[1] for length in lengths]
        rows.append([count, f"{first} to {lengths[-1]}", *seconds])
        exponents += [math.log(longer / shorter, GROWTH) for shorter, longer in pairwise(seconds)]
    print_table(["strings", "lengths", *["s"] * STEPS], rows)

    one, two, peer = (sum(times[shape][column] or 0 for shape in RACED) for column in (1, 2, 3))
    steepest = max(exponents)
    held = [
        verdict("two threads", one / two, one / two >= LEAST_SPEEDUP, f"{LEAST_SPEEDUP} at least"),
        verdict(
            "steepest power of the length",
            steepest,
            steepest <= MOST_EXPONENT,
            f"{MOST_EXPONENT} at most",
        ),
    ]
    if peer:
        share = one / peer
        held.append(
            verdict("share of the peer's time", share, share <= MOST_SHARE_OF_PEER, "a third")
        )
    for (count, length), allowed in SECONDS_ALLOWED.items():
        needed = times[count, length, DNA][2]
        held.append(
            verdict(f"{count} of {length}, s", needed, needed <= allowed, f"{allowed} at most")
        )
    sys.exit(not all(held))


if __name__ == "__main__":
    main()
