#!/usr/bin/env python3
"""Solves the RNA pairs within a family beside an earlier release. The same command resumes."""

import argparse
import sys
from pathlib import Path
from typing import Any

from _timing import (
    COMMANDS,
    DEFAULT_DATA,
    bench_records,
    geometric_mean,
    print_table,
    rows_of,
    verdict,
)

SECONDS, EARLY_SECONDS, THREADS = 60, 5, 2
SHORT_FAMILIES, LONG_FAMILIES = ("RNaseP", "tmRNA", "SRP", "5S"), ("16S", "23S")

Records = dict[str, dict[str, Any]]


def records_of(commands: Path, manifest: Path, log: Path, seconds: int) -> Records:
    options = ["--time-limit", seconds, "--threads", THREADS, "--jobs", 1]
    return bench_records(commands, [manifest], log, *options)


def long_pairs_of(manifest: Path, folder: Path) -> Path:
    lines = [
        f"{manifest.parent / row['first']}\t{manifest.parent / row['second']}\t{row['name']}\n"
        for row in rows_of(manifest)
        if row["group"] in LONG_FAMILIES
    ]
    (path := folder / "long_pairs.tsv").write_text("".join(["first\tsecond\tname\n", *lines]))
    return path


def gaps(records: Records, names: list[str]) -> int:
    return sum(records[name]["upper_bound"] - records[name]["length"] for name in names)


def proved(records: Records, names: list[str]) -> int:
    return sum(records[name]["optimal"] for name in names)


def print_families(families: dict[str, list[str]], ours: Records, theirs: Records) -> None:
    rows = [
        (
            family,
            len(names),
            *(count(records, names) for count in (proved, gaps) for records in (ours, theirs)),
            *(round(sum(own[name]["seconds"] for name in names)) for own in (ours, theirs)),
            max(ours[name]["peak_memory"] for name in names) >> 20,
        )
        for family, names in families.items()
    ]
    beside = [word for own in ("proved", "gaps", "s") for word in (own, "release")]
    print_table(["family", "pairs", *beside, "MB"], rows)


def verdicts(
    families: dict[str, list[str]], ours: Records, theirs: Records, early: Records
) -> bool:
    short = [name for family in SHORT_FAMILIES for name in families[family]]
    speed = geometric_mean(
        other["seconds"] / ours[name]["seconds"]
        for name, other in theirs.items()
        if other["optimal"] and other["seconds"] >= 1
    )
    left, total = len(short) - proved(ours, short), proved(ours, list(ours))
    share = gaps(ours, list(early)) / gaps(theirs, list(early))
    behind = sum(own["length"] < theirs[name]["length"] for name, own in early.items())
    return all(
        [
            verdict("open pairs of the short families", left, left == 0, "0"),
            verdict("proved", total, total >= 100, "100 at least"),
            verdict("release over native, on its proofs past 1 s", speed, speed >= 5, "5 at least"),
            verdict("gaps of the long families over the release's", share, share <= 0.5, "0.5"),
            verdict(f"of those, shorter in {EARLY_SECONDS} s than its", behind, behind == 0, "0"),
        ]
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("logs", type=Path, help="a folder")
    parser.add_argument("--data", type=Path, default=DEFAULT_DATA)
    parser.add_argument("--release", type=Path, required=True, help="the folder of its lcs-bench")
    arguments = parser.parse_args()
    logs, manifest = arguments.logs, arguments.data.resolve() / "rna" / "pairs.tsv"
    logs.mkdir(parents=True, exist_ok=True)
    theirs = records_of(arguments.release, manifest, logs / "release.jsonl", SECONDS)
    ours = records_of(COMMANDS, manifest, logs / "native.jsonl", SECONDS)
    early = records_of(COMMANDS, long_pairs_of(manifest, logs), logs / "early.jsonl", EARLY_SECONDS)
    families: dict[str, list[str]] = {}
    for row in rows_of(manifest):
        families.setdefault(row["group"], []).append(name := row["name"])
        runs = [own[name] for own in (ours, theirs, early) if name in own]
        if max(run["length"] for run in runs) > min(run["upper_bound"] for run in runs):
            sys.exit(f"{name}: a solution of one run is longer than the bound of another")
    print_families(families, ours, theirs)
    sys.exit(not verdicts(families, ours, theirs, early))


if __name__ == "__main__":
    main()
