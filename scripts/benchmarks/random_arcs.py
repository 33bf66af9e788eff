#!/usr/bin/env python3
"""Solves the paper's 30 groups of random LAPCS on one thread. The same command resumes."""

from itertools import product
from pathlib import Path
from statistics import mean, median

from _timing import COMMANDS, bench_records, logged_arguments, print_table
from make_large_instances import INSTANCES_PER_GROUP, random_arcs

SECONDS = 120
LENGTHS, DIVISORS = range(100, 1001, 100), (10, 5, 2)
# With n/2 arcs, longer instances plainly stay open, so fewer of those are run.
LONGEST_IN_REACH, INSTANCES_OUT_OF_REACH = 400, 3


def written_group(length: int, divisor: int, folder: Path) -> list[Path]:
    is_in_reach = divisor > 2 or length <= LONGEST_IN_REACH
    arcs, paths = length // divisor, []
    for index in range(INSTANCES_PER_GROUP if is_in_reach else INSTANCES_OUT_OF_REACH):
        paths.append(folder / f"{length}_{arcs}.{index}")
        paths[-1].write_text(random_arcs(length, arcs, index))
    return paths


def main() -> None:
    arguments = logged_arguments(__doc__)
    (folder := arguments.log.resolve().with_suffix(".instances")).mkdir(exist_ok=True)
    groups = {group: written_group(*group, folder) for group in product(LENGTHS, DIVISORS)}
    options = ["--time-limit", SECONDS, "--threads", 1, "--jobs", arguments.jobs]
    paths = [path for group in groups.values() for path in group]
    records = bench_records(COMMANDS, paths, arguments.log, *options)
    rows, shares = [], []
    for (length, divisor), group in groups.items():
        runs = [records[str(path)] for path in group]
        proved = sum(run["optimal"] for run in runs)
        means = [mean(run[key] for run in runs) for key in ("length", "upper_bound")]
        seconds = median(run["seconds"] for run in runs)
        rows.append([length, f"n/{divisor}", f"{proved} of {len(runs)}", *means, seconds])
        shares.append(proved / len(runs))
    print_table(["n", "arcs", "proved", "mean length", "mean bound", "median s"], rows, ".1f")
    print(f"proved, as the mean share of a group: {mean(shares):.1%}")


if __name__ == "__main__":
    main()
