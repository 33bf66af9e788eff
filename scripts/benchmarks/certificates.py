#!/usr/bin/env python3
"""Writes and verifies certificates beside plain runs, and stops and resumes proofs."""

import argparse
import json
import sys
import tempfile
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

from _timing import (
    COMMANDS,
    DEFAULT_DATA,
    Timed,
    closed_instances,
    print_table,
    rows_of,
    timed,
    verdict,
)

import lcs2dimacs
import runners
from lcs2dimacs._proofs.verify import open_certificate

NO_LIMIT = 7200
SECONDS = {"rna": 20}  # a few of those pairs take far longer to prove
STOPS = 5
REPEATS, SECONDS_OF_SHORT_RUN = 2, 1.5  # noise is much of such a run
MOST_REPEATED = 10  # instances of a set; in a larger one the noise evens out
MOST_SHARE = 0.5  # of a proof's time, for checking it
LEAST_TIMED_SECONDS = 1  # of a proof whose check is compared with it

Paths = Sequence[Path]
Trial = tuple[Timed, Timed, Timed]  # a plain run, one with a certificate, and its check


def sets_in(data: Path) -> dict[str, list[Paths]]:
    def group(length: int, indexes: Sequence[int]) -> list[Paths]:
        return [[data / "rflcs" / "set1" / f"{length}_n-div-8.{index}"] for index in indexes]

    def pair(folder: str, *names: str) -> Paths:
        return [data / folder / f"{name}.bpseq" for name in names]

    return {
        "1024": group(1024, range(30)),
        "2048": group(2048, range(3)),
        "4096": group(4096, (2, 11, 15)),  # of the quicker ones
        "real": [
            pair("lapcs-real", f"Real_{number}_a", f"Real_{number}_b") for number in range(1, 11)
        ],
        "rna": [
            [data / "rna" / row["first"], data / "rna" / row["second"]]
            for row in rows_of(data / "rna" / "pairs.tsv")
        ],
        "genomes": [[data / "genomes" / "human_mouse.grimm"]],
    }


def solved(paths: Paths, *options: object, seconds: float = NO_LIMIT) -> tuple[Timed, Any]:
    run = timed(
        [COMMANDS / "lcs-run", *paths, "--json", "--time-limit", seconds, *options], NO_LIMIT
    )
    return run, json.loads(run.output)


def checked(paths: Paths, proof: Path, record: dict[str, Any]) -> Timed:
    options = ["--certificate", proof, "--threads", record["options"]["threads"], "--json"]
    run = timed([COMMANDS / "lcs-check", *paths, *options], NO_LIMIT)
    if json.loads(run.output).get("verified_bound") != record["upper_bound"]:
        sys.exit(f"{paths[0]}: the bound is {record['upper_bound']}, but {run.output}")
    return run


def certify_closed(data: Path, proof: Path) -> bool:
    paths, total, verified = closed_instances(data), 0, 0
    for path in paths:
        instance = lcs2dimacs.read(path)
        length = runners.solve(instance, certificate=proof).length
        with open_certificate(str(proof)) as certificate:
            verified += certificate.verified_bound(instance._frozen) == length
        total += proof.stat().st_size
    print(f"their certificates hold {total / 2**20:.1f} MB together")
    return verdict("closed instances verified", verified, 0 < verified == len(paths), "all")


def trial(paths: Paths, threads: int, seconds: float, proof: Path) -> Trial:
    plain, _ = solved(paths, "--threads", threads, seconds=seconds)
    written, record = solved(paths, "--threads", threads, "--certificate", proof, seconds=seconds)
    return plain, written, checked(paths, proof, record)


def medians_of(trials: list[Trial]) -> list[Timed]:
    by_time = (
        sorted(timings, key=lambda run: run.seconds) for timings in zip(*trials, strict=True)
    )
    return [timings[len(timings) // 2] for timings in by_time]


def share_of_checking(runs: Sequence[Timed]) -> float:
    """Of the run that found this proof: on several threads, another may find a smaller one."""
    _, written, check = runs
    return check.seconds / written.seconds


def beside_plain_runs(sets: dict[str, list[Paths]], threads: int, proof: Path) -> bool:
    rows, writing, checking, memory = [], [], [], []
    for name, instances in sets.items():
        runs, sizes = [], []
        for paths in instances:
            again = partial(trial, paths, threads, SECONDS.get(name, NO_LIMIT), proof)
            first = again()
            is_timed = json.loads(first[1].output)["seconds"] >= LEAST_TIMED_SECONDS
            # One slow spell of the machine would decide a small set, or the worst ratio.
            is_noisy = (is_timed and share_of_checking(first) > MOST_SHARE) or (
                len(instances) <= MOST_REPEATED and first[0].seconds < SECONDS_OF_SHORT_RUN
            )
            runs.append(medians_of([first, *(again() for _ in range(REPEATS * is_noisy))]))
            sizes.append(proof.stat().st_size / 2**20)
            if is_timed:
                checking.append(
                    (share_of_checking(runs[-1]), " ".join(path.name for path in paths))
                )
        alone, wrote, read = (
            sum(run.seconds for run in timings) for timings in zip(*runs, strict=True)
        )
        writing.append(wrote / alone)
        memory.append(max(run[2].megabytes for run in runs))
        rows.append((name, len(runs), alone, wrote / alone, read / alone, memory[-1], max(sizes)))
    print_table(["set", "runs", "plain, s", "writing", "checking", "its MB", "largest, MB"], rows)
    held = [
        verdict("writing over plain, worst set", max(writing), max(writing) <= 1.2, "1.2 at most"),
        verdict("the checker's MB", max(memory), max(memory) < 200, "under 200"),
    ]
    if checking:
        print(*(f"{ratio:.2f} {names}" for ratio, names in sorted(checking)[-5:]), sep="\n")
        worst = max(checking)[0]
        held.append(verdict("checking, worst run", worst, worst <= MOST_SHARE, "0.5 at most"))
    return all(held)


def stopped_and_resumed(instances: list[Paths], folder: Path) -> bool:
    """Each stop comes after a sixth of the unbroken run's time."""
    rows: list[tuple[Any, ...]] = []
    saved, proof = folder / "saved", folder / "proof"
    for paths in instances:
        _, whole = solved(paths, "--threads", 1)
        saved.unlink(missing_ok=True)
        options, share = ("--threads", 1, "--checkpoint", saved), whole["seconds"] / (STOPS + 1)
        records = [solved(paths, *options, seconds=share)[1] for _ in range(STOPS)]
        records.append(solved(paths, *options, "--certificate", proof)[1])
        checked(paths, proof, records[-1])
        sums = [sum(record[key] for record in records) for key in ("nodes", "seconds")]
        rows.append((paths[0].name, whole["nodes"], whole["seconds"], *sums))
    print_table(["instance", "nodes", "s", "stopped: nodes", "s"], rows)
    nodes, seconds = (
        sum(row[column + 2] for row in rows) / sum(row[column] for row in rows) for column in (1, 2)
    )
    held = [
        verdict("stopped over unbroken, nodes", nodes, nodes <= 1.3, "1.3 at most"),
        verdict("stopped over unbroken, seconds", seconds, seconds <= 1.3, "1.3 at most"),
    ]
    return all(held)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=DEFAULT_DATA)
    parser.add_argument("--closed", action="store_true", help="verify the 3,030 closed instances")
    parser.add_argument("--set", action="append", default=[], help="time this set, or 'all'")
    parser.add_argument("--threads", type=int, default=1, help="of the timed sets")
    parser.add_argument("--stops", action="append", default=[], help="stop and resume this set")
    arguments = parser.parse_args()
    sets, held = sets_in(arguments.data), []
    if unknown := {*arguments.set, *arguments.stops} - {*sets, "all"}:
        parser.error(f"unknown set {unknown.pop()}; choose from {', '.join(sets)}")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if arguments.closed:
            held.append(certify_closed(arguments.data, folder / "proof"))
        if chosen := {
            set_name: sets[set_name] for set_name in sets if {set_name, "all"} & {*arguments.set}
        }:
            held.append(beside_plain_runs(chosen, arguments.threads, folder / "proof"))
        for set_name in sets:
            if {set_name, "all"} & {*arguments.stops}:
                held.append(stopped_and_resumed(sets[set_name], folder))
    if not held:
        parser.error("give --closed, --set or --stops")
    sys.exit(not all(held))


if __name__ == "__main__":
    main()
