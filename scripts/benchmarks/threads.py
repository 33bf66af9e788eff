#!/usr/bin/env python3
"""Times the branch and bound on two threads beside one."""

import argparse
import json
import sys
from pathlib import Path
from typing import NamedTuple

from _timing import (
    COMMANDS,
    DEFAULT_DATA,
    geometric_mean,
    print_table,
    timed,
    verdict,
)

# When the optimum turns up is luck, so it takes many proofs to compare thread counts.
THREADED_PROOFS = [f"2048_n-div-8.{index}" for index in range(10)]
LEAST_THREADED_SECONDS = 10
NO_LIMIT = 3600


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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=DEFAULT_DATA)
    sys.exit(not on_two_threads(parser.parse_args().data))


if __name__ == "__main__":
    main()
