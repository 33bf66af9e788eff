#!/usr/bin/env python3
"""Times whole runs of lcs-run on rings, strands and chromosomes, with one thread."""

import argparse
import json
import random
import sys
import tempfile
from pathlib import Path

from _timing import COMMANDS, DEFAULT_DATA, medians, print_table

GENES, DUPLICATIONS, INVERSIONS, LONGEST_INVERSION = 5000, 500, 30, 200
RINGS = ["--circular", "--either-strand"]


def write_bacteria(path: Path) -> None:
    """Two descendants of one ring, each with its own inversions, duplications and origin."""
    draws = random.Random(0)
    with open(path, "w") as file:
        for strand in (1, -1):
            genes = list(range(1, GENES - DUPLICATIONS + 1))
            for _ in range(INVERSIONS):
                start = draws.randrange(len(genes))
                end = start + draws.randrange(LONGEST_INVERSION)
                genes[start:end] = [-gene for gene in reversed(genes[start:end])]
            for _ in range(DUPLICATIONS):
                at = draws.randrange(len(genes))
                genes.insert(at, draws.choice([genes[at], draws.choice(genes)]))
            origin = draws.randrange(len(genes))
            turned = [strand * gene for gene in (genes[origin:] + genes[:origin])[::strand]]
            print(f">strand{strand}\n{' '.join(map(str, turned))} @", file=file)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=DEFAULT_DATA)
    genomes = parser.parse_args().data / "genomes"

    def pair(file: str, first: str, second: str) -> list[object]:
        return [genomes / "organelles" / file, "--select", first, "--select", second, *RINGS]

    with tempfile.TemporaryDirectory() as folder:
        write_bacteria(bacteria := Path(folder) / "bacteria.grimm")
        # Each with the seconds that it should take at most.
        cases: dict[str, tuple[list[object], float]] = {
            "two rings of 5,000 genes": ([bacteria, *RINGS], 1),
            "two ants' mitogenomes, as DNA": (pair("ants.gb.gz", "MH122734.1", "NC_023093"), 1),
            "two flatworms', as DNA": (pair("flatworms.gb.gz", "KY856918", "NC_009682.1"), 1),
            "two plastids, as DNA": (pair("plastids.gb.gz", "KM111545.1", "KP119739.1"), 60),
            "human and mouse by chromosome": (
                [genomes / "human_mouse.grimm", "--by-chromosome"],
                2,
            ),
        }
        command = [COMMANDS / "lcs-run", "--threads", 1, "--json"]
        runs = medians([[*command, *arguments] for arguments, _ in cases.values()], repeats=3)
    rows = []
    for (name, (_, target)), run in zip(cases.items(), runs, strict=True):
        records = json.loads(run.output)
        records = records if isinstance(records, list) else [records]
        holds = run.seconds <= target and all(record["optimal"] for record in records)
        solving = sum(record["seconds"] for record in records)
        rows.append([name, records[0]["length"], solving, run.seconds, target, holds])
    print_table(["work", "length", "s after start-up", "s in all", "target", "holds"], rows)
    sys.exit(not all(row[-1] for row in rows))


if __name__ == "__main__":
    main()
