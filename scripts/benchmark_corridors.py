#!/usr/bin/env python3
"""Times the corridor search beside its prototype, on two threads, and beside an earlier release."""

import argparse
import json
import sys
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

from _timing import (
    COMMANDS,
    DEFAULT_DATA,
    bench_records,
    geometric_mean,
    print_table,
    rows_of,
    timed,
    verdict,
)

# When the optimum turns up is luck, so it takes many proofs to compare thread counts.
THREADED_PROOFS = [f"2048_n-div-8.{index}" for index in range(10)]
LEAST_THREADED_SECONDS = 10
NO_LIMIT = 3600
SECONDS_BESIDE_RELEASE = 3


class Proof(NamedTuple):
    optimum: int
    seconds: float  # of the whole process
    nodes: int


def proved(instance: Path, threads: int = 1) -> Proof:
    options = ["--json", "--threads", threads, "--time-limit", NO_LIMIT]
    run = timed([COMMANDS / "lcs-run", instance, *options], NO_LIMIT)
    record = json.loads(run.output)
    if not record["optimal"]:
        sys.exit(f"{instance} was not proved")
    return Proof(record["length"], run.seconds, record["nodes"])


def beside_prototype(data: Path, prototype: Path) -> bool:
    rows = []
    for row in rows_of(data / "rflcs" / "closed_by_prototype.tsv"):
        if "/1024_" not in row["instance"]:
            continue
        instance = data / "rflcs" / row["instance"]
        theirs = timed([prototype, instance, row["started_from"], NO_LIMIT], NO_LIMIT)
        optimum, seconds, _ = proved(instance)
        if f"proved {optimum} " not in theirs.output:
            sys.exit(f"{instance}: we prove {optimum}, but the prototype says {theirs.output}")
        rows.append((instance.name, optimum, seconds, theirs.seconds))
    print_table(["instance", "optimum", "native, s", "prototype, s"], rows)
    ratio = sum(row[3] for row in rows) / sum(row[2] for row in rows)
    return verdict("prototype over native, in total", ratio, ratio >= 2, "2 at least")


def on_two_threads(data: Path) -> bool:
    rows = []
    for name in THREADED_PROOFS:
        one = proved(instance := data / "rflcs" / "set1" / name)
        if one.seconds >= LEAST_THREADED_SECONDS:
            two = proved(instance, threads=2)
            speed = one.seconds / two.seconds
            rows.append((name, one.seconds, two.seconds, speed, two.nodes / one.nodes))
    print_table(["instance", "one thread, s", "two, s", "ratio", "of nodes"], rows)
    ratio = geometric_mean(row[3] for row in rows)
    return verdict("one thread over two, geometric mean", ratio, ratio >= 1.7, "1.7 at least")


def records_of(commands: Path, inputs: list[Path], seconds: float) -> dict[str, dict[str, Any]]:
    with tempfile.TemporaryDirectory() as folder:
        return bench_records(commands, inputs, Path(folder, "log.jsonl"), "--time-limit", seconds)


def beside_release(data: Path, generated: Path, release: Path, chosen: list[str]) -> bool:
    """A run that is not proved counts with its time limit."""
    sets = {
        "closed": ([data / "rflcs" / "optima.tsv"], NO_LIMIT),
        "hard20": ([data / "rflcs" / "hard20.tsv"], NO_LIMIT),
        "genomes": (
            [data / "genomes" / "human_mouse.grimm", generated / "genomes"],
            SECONDS_BESIDE_RELEASE,
        ),
        "tandem": ([generated / "tandem"], SECONDS_BESIDE_RELEASE),
    }
    rows: list[tuple[Any, ...]] = []
    for name in chosen or sets:
        ours, theirs = (records_of(commands, *sets[name]) for commands in (COMMANDS, release))
        for key, own in ours.items():
            if (
                own["length"] > theirs[key]["upper_bound"]
                or theirs[key]["length"] > own["upper_bound"]
            ):
                sys.exit(f"{key}: a solution of one is longer than the bound of the other")
        counts = [sum(run["optimal"] for run in runs.values()) for runs in (ours, theirs)]
        seconds = [sum(run["seconds"] for run in runs.values()) for runs in (ours, theirs)]
        mean = geometric_mean(theirs[key]["seconds"] / own["seconds"] for key, own in ours.items())
        memory = max(run["peak_memory"] for run in ours.values()) >> 20
        rows.append((name, len(ours), *counts, *seconds, seconds[1] / seconds[0], mean, memory))
    headers = [
        "set",
        "runs",
        "proved",
        "by release",
        "s",
        "release, s",
        "ratio",
        "mean ratio",
        "MB",
    ]
    print_table(headers, rows)
    least = min(row[6] for row in rows)
    return verdict("release over native, least total", least, least >= 1, "1 at least")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=DEFAULT_DATA)
    parser.add_argument("--prototype", type=Path, help="takes FILE KNOWN SECONDS")
    parser.add_argument("--threads", action="store_true", help="compare two threads with one")
    parser.add_argument("--release", type=Path, help="the folder of its lcs-bench")
    parser.add_argument("--set", action="append", default=[], help="beside it; by default all")
    parser.add_argument("--generated", type=Path, default=Path("generated"))
    arguments = parser.parse_args()
    held = []
    if arguments.prototype:
        held.append(beside_prototype(arguments.data, arguments.prototype))
    if arguments.threads:
        held.append(on_two_threads(arguments.data))
    if arguments.release:
        folders = (arguments.data, arguments.generated, arguments.release)
        held.append(beside_release(*folders, arguments.set))
    if not held:
        parser.error("give --prototype, --threads or --release")
    sys.exit(not all(held))


if __name__ == "__main__":
    main()
