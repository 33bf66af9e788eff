#!/usr/bin/env python3
"""Times whole runs of lcs-run on families of related sequences, with two threads."""

import argparse
import json
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from _timing import COMMANDS, DEFAULT_DATA, print_table, timed
from make_large_instances import bacteria, relatives

from lcs2dimacs import read

SECONDS, LEAST_RATIO = 60, 10
RINGS = ["--circular", "--either-strand"]


class Case(NamedTuple):
    arguments: list[object]
    proved_within: float | None = None  # seconds
    is_raced: bool = False


def cases_in(data: Path, folder: Path) -> dict[str, Case]:
    def written(name: str, text: str) -> Path:
        (folder / name).write_text(text)
        return folder / name

    def phylum(name: str) -> list[object]:
        return [data / "mlcs" / "Bacteria" / f"{name}.bacchg"]

    def turtles(count: int) -> list[object]:
        return [data / "families" / f"turtles{count}.fa"]

    flatworms = data / "genomes" / "organelles" / "flatworms.gb.gz"
    ten = written("ten.fa", relatives(10, 10_000, 0.01, 0))
    twenty = written("twenty.fa", relatives(20, 20_000, 0.001, 0))
    lines = written("lines.grimm", bacteria(20, 4000, 0))
    rings = written("rings.grimm", bacteria(20, 4000, 0, turned=True))
    return {
        "Thermodesulfobacteria": Case(phylum("Thermodesulfobacteria"), SECONDS, True),
        "10 copies of 10,000, 1% changed": Case([ten], SECONDS, True),
        "5 turtles": Case(turtles(5), SECONDS, True),
        "9 turtles": Case(turtles(9), SECONDS),
        "14 turtles": Case(turtles(14), SECONDS),
        "20 copies of 20,000, 0.1% changed": Case([twenty], SECONDS),
        "SR1": Case(phylum("SR1")),
        "Chlamydiae": Case(phylum("Chlamydiae")),
        "21 flatworms, as rings": Case([flatworms, "--genes", "--all", *RINGS], 10),
        "20 bacteria of 4,000 genes": Case([lines, "--all"], 10),
        "the same, as rings": Case([rings, "--all", *RINGS]),
        "6 tmRNAs": Case([*sorted(data.glob("rna/tmRNA_*"))]),
        "5 SRP RNAs": Case([*sorted(data.glob("rna/SRP_*"))]),
    }


def seconds_of_peer(peer: Path, path: object, length: int, folder: Path) -> float:
    sequences = read(str(path)).sequences
    rows = "".join(f"{len(sequence)} {sequence}\n" for sequence in sequences)
    (plain := folder / "peer.txt").write_text(f"{len(sequences)} 4\n{rows}")
    return timed([peer, plain, length]).seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=DEFAULT_DATA)
    parser.add_argument("--peer", type=Path, help="a solver that takes a file and a length to beat")
    arguments = parser.parse_args()
    command = [COMMANDS / "lcs-run", "--threads", 2, "--time-limit", SECONDS, "--json"]
    rows = []
    with tempfile.TemporaryDirectory() as name:
        for work, case in cases_in(arguments.data, Path(name)).items():
            run = timed([*command, *case.arguments])
            record = json.loads(run.output)
            length, ratio = record["length"], None
            holds = not case.proved_within or (
                record["optimal"] and run.seconds <= case.proved_within
            )
            if case.is_raced and arguments.peer:
                peer = seconds_of_peer(arguments.peer, case.arguments[0], length, Path(name))
                holds &= (ratio := peer / run.seconds) >= LEAST_RATIO
            megabytes = record["peak_memory"] >> 20
            rows.append([work, length, record["upper_bound"], run.seconds, megabytes, ratio, holds])
    print_table(
        ["family", "length", "bound", "s", "MB", "peer's time over ours", "holds"], rows, ".1f"
    )
    sys.exit(not all(row[-1] for row in rows))


if __name__ == "__main__":
    main()
