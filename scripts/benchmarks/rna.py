#!/usr/bin/env python3
"""Solves the RNA pairs within a family, with two threads each. The same command resumes."""

import sys
from collections import defaultdict

from _timing import COMMANDS, bench_records, logged_arguments, print_table, rows_of, verdict

SECONDS, THREADS, MEMORY = 60, 2, "1G"
SHORT_FAMILIES = ("RNaseP", "tmRNA", "SRP", "5S")


def main() -> None:
    arguments = logged_arguments(__doc__)
    manifest = arguments.data.resolve() / "rna" / "pairs.tsv"
    options = [
        "--time-limit",
        SECONDS,
        "--memory-limit",
        MEMORY,
        "--threads",
        THREADS,
        "--jobs",
        arguments.jobs // THREADS or 1,
    ]
    records = bench_records(COMMANDS, [manifest], arguments.log, *options)
    families = defaultdict(list)
    for row in rows_of(manifest):
        families[row["group"]].append(records[row["name"]])
    rows = [
        (
            family,
            len(runs),
            sum(run["optimal"] for run in runs),
            sum(run["upper_bound"] - run["length"] for run in runs),
            round(sum(run["seconds"] for run in runs)),
            max(run["peak_memory"] for run in runs) >> 20,
        )
        for family, runs in families.items()
    ]
    print_table(["family", "pairs", "proved", "gaps", "s", "MB"], rows)
    left = sum(not run["optimal"] for family in SHORT_FAMILIES for run in families[family])
    total = sum(run["optimal"] for run in records.values())
    held = [
        verdict("open pairs of the short families", left, left == 0, "0"),
        verdict("proved", total, total >= 100, "100 at least"),
    ]
    sys.exit(not all(held))


if __name__ == "__main__":
    main()
