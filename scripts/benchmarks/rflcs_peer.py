#!/usr/bin/env python3
"""Times native beside the solver of Braun, Hanauer and Vötsch on hard instances, one thread each.

The peer changes its own out-of-memory score, and runs for hours unless it is limited.
"""

import argparse
import json
import sys
import tempfile
from pathlib import Path

from _timing import COMMANDS, DEFAULT_DATA, geometric_mean, print_table, timed, verdict

GROUPS = ("set1/2048_n-div-4", "set2/512_8reps")
INDEXES = range(11, 15)
SEEDS = 3
PEER_SECONDS = 300


def run_peer(template: str, instance: Path, optimum: int) -> tuple[float, float]:
    """Its own measure of solving time, and its peak memory."""
    program = template.replace("{alphabet}", instance.read_text().split()[1])
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder, "report")
        limits = ["-r", PEER_SECONDS, "-s", PEER_SECONDS]
        run = timed([program, "-i", instance, "-o", report, *limits], 2 * PEER_SECONDS)
        facts = dict(line.split(":\t", 1) for line in report.read_text().splitlines())
    if not int(facts["solution_length"]) == int(facts["upper_bound"]) == optimum:
        sys.exit(f"{instance}: the peer did not prove {optimum}")
    return float(facts["solution_runtime"]), run.megabytes


def run_native(instance: Path) -> tuple[int, float, float, float]:
    """The optimum; the record's and the process's seconds, as means over seeds; and peak memory."""
    command = [COMMANDS / "lcs-run", instance, "--threads", 1, "--json", "--seed"]
    runs = [timed([*command, seed]) for seed in range(SEEDS)]
    records = [json.loads(run.output) for run in runs]
    optimum = records[0]["length"]
    if any(not record["optimal"] or record["length"] != optimum for record in records):
        sys.exit(f"{instance}: native did not prove {optimum}")
    return (
        optimum,
        sum(record["seconds"] for record in records) / SEEDS,
        sum(run.seconds for run in runs) / SEEDS,
        max(run.megabytes for run in runs),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=DEFAULT_DATA)
    parser.add_argument(
        "--peer",
        help="its executable, where {alphabet} stands for the alphabet size it was built for; "
        "without it, native alone is timed",
    )
    arguments = parser.parse_args()
    rows, ratios, whole_ratios, memory_ratios = [], [], [], []
    for name in (f"{group}.{index}" for group in GROUPS for index in INDEXES):
        optimum, seconds, whole, memory = run_native(instance := arguments.data / "rflcs" / name)
        if not arguments.peer:
            print(f"{name}: {optimum} in {seconds:.2f} s and {memory:.0f} MB", flush=True)
            continue
        peer_seconds, peer_memory = run_peer(arguments.peer, instance, optimum)
        ratios.append(peer_seconds / seconds)
        whole_ratios.append(peer_seconds / whole)
        memory_ratios.append(memory / peer_memory)
        sizes = [round(memory), round(peer_memory)]
        rows.append([name, seconds, peer_seconds, round(ratios[-1]), *sizes])
    if not rows:
        return
    print_table(["instance", "native, s", "peer, s", "ratio", "native, MB", "peer, MB"], rows)
    print(f"with Python's start-up, geometric mean: {geometric_mean(whole_ratios):.2f}")
    mean, memory = geometric_mean(ratios), max(memory_ratios)
    held = [
        verdict("solving time, geometric mean", mean, mean >= 30, "30 at least"),
        verdict("memory, largest ratio", memory, memory <= 1, "1 at most"),
    ]
    sys.exit(not all(held))


if __name__ == "__main__":
    main()
