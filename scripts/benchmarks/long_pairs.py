#!/usr/bin/env python3
"""Times the LCS of two long DNA strings beside edlib and rapidfuzz, which must be installed."""

import argparse
import json
import random
import sys
import tempfile
from pathlib import Path

from _timing import COMMANDS, medians, print_table, verdict

REPEATS = 5
EDLIB = """
import sys, time, edlib
began = time.perf_counter()
edlib.align(*open(sys.argv[1]).read().split(), task="path")
print(time.perf_counter() - began)
"""
RAPIDFUZZ = """
import sys, time
from rapidfuzz.distance import LCSseq
began = time.perf_counter()
first, second = open(sys.argv[1]).read().split()
edits = LCSseq.editops(first, second)
print(time.perf_counter() - began, (len(first) + len(second) - len(edits)) // 2)
"""
PEERS = {"edlib": EDLIB, "rapidfuzz": RAPIDFUZZ}
# The length, the share of letters that differ (None for unrelated strings), and the peer.
CASES = [
    (1_000_000, 0.01, "edlib"),
    (1_000_000, 0.05, "edlib"),
    (1_000_000, 0.001, "edlib"),
    (100_000, 0.01, "rapidfuzz"),
    (100_000, None, "rapidfuzz"),
]
TARGETS = (0, 3)  # of the cases


def pair(length: int, rate: float | None) -> tuple[str, str]:
    """Losses, substitutions and insertions are equally likely."""
    draws = random.Random(0)
    first, second = (draws.choices("ACGT", k=length) for _ in range(2))
    if rate is not None:
        second = first.copy()
        for place in draws.sample(range(length), round(rate * length)):
            other = draws.choice("ACGT".replace(first[place], ""))
            second[place] = draws.choice(("", other, first[place] + other))
    return "".join(first), "".join(second)


def compare(path: Path, peer: str) -> tuple[float, float, float, float]:
    """Each program's own measure, from before reading the file: seconds and MB of both."""
    own = [COMMANDS / "lcs-run", path, "--json", "--threads", 1]
    ours, theirs = medians([own, [sys.executable, "-c", PEERS[peer], path]], REPEATS)
    record, (seconds, *length) = json.loads(ours.output), theirs.output.split()
    if not record["optimal"] or length not in ([], [str(record["length"])]):
        sys.exit(f"we have {record['length']} of {record['upper_bound']}, and {peer} {length}")
    return record["seconds"], ours.megabytes, float(seconds), theirs.megabytes


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "pair.txt")
        for length, rate, peer in CASES:
            path.write_text("{}\n{}\n".format(*pair(length, rate)))
            figures = compare(path, peer)
            shown = "unrelated" if rate is None else f"{rate:.1%}"
            rows.append((length, shown, peer, *figures, figures[0] / figures[2]))
    print_table(["letters", "differing", "peer", "s", "MB", "its s", "its MB", "ratio"], rows)
    ratio = max(rows[case][-1] for case in TARGETS)
    sys.exit(not verdict("ours over the peer at 1%, the greater", ratio, ratio <= 1, "1 at most"))


if __name__ == "__main__":
    main()
