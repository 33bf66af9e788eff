#!/usr/bin/env python3
"""Solves the sets of many strings on one thread, and compares with their published lengths."""

import sys
from collections import defaultdict
from pathlib import Path
from statistics import mean
from typing import Any, NamedTuple

from _timing import (
    COMMANDS,
    PUBLISHED,
    bench_records,
    logged_arguments,
    print_table,
    rows_of,
    verdict,
)

SECONDS, SECONDS_FOR_MANY, MANY_STRINGS = 20, 60, 300
UNRELATED = ("RANDOM", "Rat", "virus", "Poly", "ES")


class Run(NamedTuple):
    length: int
    bound: int
    published: int


def solve_all(paths: list[Path], log: Path, jobs: int) -> dict[str, dict[str, Any]]:
    by_seconds = defaultdict(list)
    for path in paths:
        count = int(path.read_bytes().split(maxsplit=1)[0])
        by_seconds[SECONDS_FOR_MANY if count > MANY_STRINGS else SECONDS].append(path)
    records: dict[str, dict[str, Any]] = {}
    for seconds, group in by_seconds.items():
        options = ["--time-limit", seconds, "--threads", 1, "--jobs", jobs]
        records |= bench_records(COMMANDS, group, log, *options)
    return records


def percent(runs: list[Run]) -> float:
    return 100 * mean(run.length / run.published for run in runs)


def row_of(name: str, runs: list[Run]) -> tuple[object, ...]:
    leads = [run.length - run.published for run in runs]
    return (
        name,
        len(runs),
        percent(runs),
        sum(lead > 0 for lead in leads),
        leads.count(0),
        sum(lead < 0 for lead in leads),
        sum(run.length == run.bound for run in runs),
        mean(run.bound / run.length for run in runs),
    )


def main() -> None:
    arguments = logged_arguments(__doc__)
    folder = (arguments.data / "mlcs").resolve()
    references = {folder / row["instance"]: row for row in rows_of(PUBLISHED / "many_strings.tsv")}
    records = solve_all(list(references), arguments.log, arguments.jobs)

    sets = defaultdict(list)
    for path, row in references.items():
        record = records[str(path)]
        run = Run(record["length"], record["upper_bound"], int(row["published"]))
        sets[path.parent.name].append(run)
    headers = ["set", "files", "% of published", "longer", "equal", "shorter", "proved", "bound"]
    print_table(headers, (row_of(*item) for item in sets.items()))

    bacteria = sets["Bacteria"]
    unrelated = [run for name in UNRELATED for run in sets[name]]
    targets = [
        ("Bacteria, least %", min(percent([run]) for run in bacteria), 100),
        ("Bacteria, mean %", percent(bacteria), 105),
        ("BB, mean %", percent(sets["BB"]), 99.5),
        ("the unrelated sets, mean %", percent(unrelated), 100.2),
    ]
    held = [verdict(what, got, got >= least, f"{least} at least") for what, got, least in targets]
    sys.exit(not all(held))


if __name__ == "__main__":
    main()
