#!/usr/bin/env python3
"""Solves the sets with constraints on one thread, and compares with their published lengths."""

import sys
from collections import defaultdict
from pathlib import Path
from statistics import mean
from typing import NamedTuple

from _timing import (
    COMMANDS,
    PUBLISHED,
    bench_records,
    logged_arguments,
    print_table,
    rows_of,
    verdict,
)

SECONDS = 10
KINDS = ("contain", "avoid", "gaps")


class Run(NamedTuple):
    folder: str
    length: int  # 0 without a solution
    proved: bool
    published: int
    optimum: int  # 0 where none is known


def runs_of(folder: Path, log: Path, jobs: int) -> list[Run]:
    rows = {folder / row["instance"]: row for row in rows_of(PUBLISHED / f"{folder.name}.tsv")}
    options = ["--time-limit", SECONDS, "--threads", 1, "--jobs", jobs]
    records, runs = bench_records(COMMANDS, list(rows), log, *options), []
    for path, row in rows.items():
        record = records[str(path)]
        known = [int(row.get(column) or 0) for column in ("published", "optimum")]
        if (record["upper_bound"] or 0) < max(known) or 0 < known[1] < (record["length"] or 0):
            sys.exit(f"{path}: the run contradicts the reference, or has failed")
        runs.append(Run(path.parent.name, record["length"] or 0, record["optimal"], *known))
    return runs


def percent(runs: list[Run]) -> float:
    return 100 * mean(run.length / run.published for run in runs)


def rows_for(kind: str, runs: list[Run]) -> list[tuple[object, ...]]:
    folders = defaultdict(list)
    for run in runs:
        folders[run.folder].append(run)
    return [
        (
            f"{kind}/{name}",
            len(folder_runs),
            percent(folder_runs),
            sum(run.length > run.published for run in folder_runs),
            sum(run.length < run.published for run in folder_runs),
            sum(run.proved for run in folder_runs),
            sum(run.optimum > 0 for run in folder_runs),
        )
        for name, folder_runs in folders.items()
    ]


def main() -> None:
    arguments = logged_arguments(__doc__)
    top = (arguments.data / "constrained").resolve()
    sets = {kind: runs_of(top / kind, arguments.log, arguments.jobs) for kind in KINDS}
    headers = ["set", "files", "% of published", "longer", "shorter", "proved", "known optima"]
    print_table(headers, (row for item in sets.items() for row in rows_for(*item)))

    contain, avoid, gaps = sets.values()
    faults = {
        "contain, without a solution": [run.length == 0 for run in contain],
        "contain, below a known optimum": [run.length < run.optimum for run in contain],
        "gaps, known optima not proved": [not run.proved for run in gaps if run.optimum],
        "gaps, below a reference": [run.length < run.published for run in gaps],
    }
    held = [verdict(what, sum(found), not any(found), "0") for what, found in faults.items()]
    for kind, runs in (("contain", contain), ("avoid", avoid)):
        held.append(verdict(f"{kind}, mean %", percent(runs), percent(runs) >= 100, "100 at least"))
    sys.exit(not all(held))


if __name__ == "__main__":
    main()
