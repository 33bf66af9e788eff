#!/usr/bin/env python3
"""Times the LCS of two strings, with its alignment, beside WFA2-lib and rapidfuzz.

Also the memory for a million letters, and the start of lcs-run.
"""

import argparse
import random
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from _timing import COMMANDS, medians, print_table, timed, verdict
from rapidfuzz.distance import LCSseq

from lcs2dimacs import Instance, solve

LENGTHS = (100, 1000, 10_000, 100_000, 1_000_000)
RATES = (0.001, 0.01, 0.1)
LEAST_SECONDS = 0.3  # of repeats for one figure
PEER_SECONDS = 4  # a peer that is still running has lost, unless we take longer
MOST_OF_RAPIDFUZZ = 100_000  # letters; past this it takes minutes
SECONDS_OF = {"ns": 1e-9, "us": 1e-6, "ms": 1e-3, "s": 1}
OF_SOLVE = """
import sys, lcs2dimacs
from lcs2dimacs._basics.resources import own_peak_memory
before = own_peak_memory()
pair = open(sys.argv[1]).read().split()
print(lcs2dimacs.solve(lcs2dimacs.Instance(pair), threads=1).peak_memory - before)
"""
OF_TYPER = (
    "import typer\n@(app := typer.Typer()).command()\ndef run(s: str = ''): pass\napp(['--s', 'A'])"
)


def mutated(text: str, rate: float, draws: random.Random) -> str:
    """That share of the letters is replaced, lost or followed by another, in equal parts."""
    letters = list(text)
    for place in draws.sample(range(len(text)), max(1, round(rate * len(text)))):
        other = draws.choice("ACGT".replace(text[place], ""))
        letters[place] = draws.choice((other, "", text[place] + other))
    return "".join(letters)


def cases(length: int) -> Iterator[tuple[str, str, str]]:
    draws = random.Random(length)
    first, other = ("".join(draws.choices("ACGT", k=length)) for _ in range(2))
    for rate in RATES:
        yield f"{rate:.1%}", first, mutated(first, rate, draws)
    near, cut, size = mutated(first, RATES[0], draws), length // 3, max(10, length // 100)
    yield "an insertion", first, near[:cut] + other[:size] + near[cut:]
    yield (
        "one in each",
        first[:-cut] + other[:size] + first[-cut:],
        near[:cut] + other[-size:] + near[cut:],
    )
    yield "unrelated", first, other


def least_seconds(call: Callable[[], object]) -> float:
    times, end = list[float](), time.perf_counter() + LEAST_SECONDS
    while (began := time.perf_counter()) < end:
        call()
        times.append(time.perf_counter() - began)
    return min(times)


def seconds_of_wfa(program: str, memory: str, first: str, second: str, length: int) -> float | None:
    """Its own least time for one alignment."""
    with tempfile.TemporaryDirectory() as folder:
        pairs, scores = Path(folder, "pairs"), Path(folder, "scores")
        pairs.write_text(f">{first}\n<{second}\n" * max(1, 30_000 // len(first)))
        command = [program, "-a", "indel-wfa", "-i", str(pairs), "-o", str(scores)]
        command += ["--wfa-memory", memory, "--wfa-heuristic", "none"]
        try:
            done = subprocess.run(command, capture_output=True, text=True, timeout=PEER_SECONDS)
        except subprocess.TimeoutExpired:
            return None
        if abs(int(scores.read_text().split()[0])) != len(first) + len(second) - 2 * length:
            sys.exit(f"WFA2 disagrees with the length {length}")
    line = re.findall(r"Time\.Alignment.*", done.stderr)[-1]
    number, unit = (
        re.findall(r"min ?([\d.]+)(\w+)", line) or re.findall(r"([\d.]+) *([num]?s)", line)
    )[0]
    return float(number) * SECONDS_OF[unit]


def race(first: str, second: str, wfa: str | None) -> list[float | None]:
    """Our seconds, and those of each peer."""
    results = []
    ours = least_seconds(lambda: results.append(solve(Instance([first, second]), threads=1).length))
    length = results[0] or 0
    peers = [
        seconds_of_wfa(wfa, memory, first, second, length) if wfa else None
        for memory in ("high", "ultralow")
    ]
    if len(first) > MOST_OF_RAPIDFUZZ * 1.1:
        return [ours, *peers, None]
    if LCSseq.similarity(first, second) != length:
        sys.exit(f"rapidfuzz disagrees with the length {length}")
    return [ours, *peers, least_seconds(lambda: LCSseq.editops(first, second))]


def megabytes(first: str, second: str) -> float:
    """Beyond the import, with the two strings."""
    with tempfile.NamedTemporaryFile("w") as file:
        print(first, second, file=file, flush=True)
        return int(timed([sys.executable, "-c", OF_SOLVE, file.name]).output) / 2**20


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--wfa", help="your build of WFA2-lib's align_benchmark")
    wfa = parser.parse_args().wfa
    rows, ratios, sizes = [], [], []
    for length in LENGTHS:
        for name, first, second in cases(length):
            ours, *peers = times = race(first, second, wfa)
            best = min(filter(None, peers), default=None)
            if ours and best:
                allowed = best if best > 1e-3 else best + 30e-6 + 5e-9 * (len(first) + len(second))
                ratios.append(ours / allowed)
            if length == LENGTHS[-1] and name != "unrelated":
                sizes.append(megabytes(first, second))
            shown = [f"{1000 * taken:.3g}" if taken else "" for taken in times]
            rows.append([f"{length:,}", name, *shown, f"{ratios[-1]:.2f}" if best else ""])
    print_table(["letters", "apart", "ms", "WFA2", "BiWFA", "rapidfuzz", "of the aim"], rows, "g")
    least_run = [COMMANDS / "lcs-run", "-s", "A", "-s", "A"]
    run, typer = medians([least_run, [sys.executable, "-c", OF_TYPER]], 15)
    start = run.seconds - typer.seconds
    held = [
        verdict("the slowest case, over its aim", max(ratios), max(ratios) <= 1, "1 at most"),
        verdict("MB for a million letters", max(sizes), max(sizes) <= 30, "30 at most"),
        verdict("seconds of lcs-run beyond typer's", start, start <= 0.09, "0.09 at most"),
    ]
    sys.exit(not all(held))


if __name__ == "__main__":
    main()
