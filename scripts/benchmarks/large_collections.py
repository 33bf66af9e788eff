#!/usr/bin/env python3
"""Times the choice of two records from large generated collections, and the listing of all."""

import argparse
import gzip
import random
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from _timing import COMMANDS, print_table, timed, verdict

COLUMNS = 240
MEGABYTES = 60
MOST_MEMORY = 300


def rows(megabytes: int) -> Iterator[tuple[str, str]]:
    draws = random.Random(0)
    pool = "".join(draws.choices("ACGU-", k=100_000))
    for number in range(megabytes * 1024**2 // (COLUMNS + 12)):
        start = draws.randrange(len(pool) - COLUMNS)
        yield f"r{number}", pool[start : start + COLUMNS]


def fasta(megabytes: int) -> Iterator[str]:
    for name, row in rows(megabytes):
        yield f">{name}\n{row[:80]}\n{row[80:160]}\n{row[160:]}\n"


def stockholm(megabytes: int) -> Iterator[str]:
    """One alignment, whose structure comes last."""
    yield "# STOCKHOLM 1.0\n"
    yield from (f"{name} {row}\n" for name, row in rows(megabytes))
    yield f"#=GC SS_cons {'<<<<....>>>>' * (COLUMNS // 12)}\n//\n"


def measured(
    write: Callable[[int], Iterator[str]], size: int, *options: str
) -> tuple[float, float]:
    with tempfile.NamedTemporaryFile("w") as file:
        file.writelines(write(size))
        file.flush()
        run = timed([COMMANDS / "lcs2dimacs", file.name, *options])
    if "vertices" not in run.output and "number" not in run.output:
        sys.exit(f"{write.__name__}: it was not read")
    return run.seconds, run.megabytes


def endless() -> bool:
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "endless.fa.gz")).write_bytes(
            gzip.compress(b">a\nACGT\n" * 10**6) * 2000
        )
        run = timed([COMMANDS / "lcs2dimacs", path, "--list"])
    return verdict("16 GB in gzip, seconds to refuse", run.seconds, run.seconds < 5, "under 5")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--large", type=int, default=1000, help="megabytes of the larger files")
    large = parser.parse_args().large
    two = ["--select=r7", "--select=200000", "--stats", "--reduce=none"]
    table, held = [], [endless()]
    for write in (fasta, stockholm):
        small, big = (measured(write, size, *two) for size in (MEGABYTES, large))
        table.append((write.__name__, *small, *big, *measured(write, MEGABYTES, "--list")))
        growth = big[0] / large / (small[0] / MEGABYTES)
        held += [
            verdict(f"{write.__name__}, MB", small[1], small[1] < MOST_MEMORY, "under 300"),
            verdict("time for each MB, large over small", growth, growth < 1.5, "under 1.5"),
        ]
    print_table(
        ["format", "two of 60 MB, s", "MB", f"of {large}, s", "MB", "--list, s", "MB"], table
    )
    sys.exit(not all(held))


if __name__ == "__main__":
    main()
