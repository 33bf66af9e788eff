#!/usr/bin/env python3
"""Times export beside cp, and start-up beside two imports."""

import argparse
import sys
import tempfile
from pathlib import Path

from _timing import COMMANDS, DEFAULT_DATA, medians, timed, verdict


def export(data: Path, folder: Path) -> list[bool]:
    graph, copy = folder / "graph.clq", folder / "copy.clq"
    instance = data / "rflcs" / "set1" / "2048_n-div-8.0"
    ratios, memory = [], 0.0
    for _ in range(5):
        ours = timed([COMMANDS / "lcs2dimacs", instance, "--reduce", "none", "-o", graph])
        copied = timed(["cp", graph, copy])
        ratios.append(ours.seconds / copied.seconds)
        memory = max(memory, ours.megabytes)
        print(f"export {ours.seconds:.2f} s, cp {copied.seconds:.2f} s, {graph.stat().st_size:,} B")
        graph.unlink()
        copy.unlink()
    ratio = sorted(ratios)[2]
    return [
        verdict("export over cp, median", ratio, ratio <= 3, "3 at most"),
        verdict("export, MB", memory, memory < 200, "under 200"),
    ]


def start_up() -> list[bool]:
    run = [COMMANDS / "lcs-run", "--string", "GATTACA", "--string", "TAGACCA"]
    ours, imports = medians([run, [sys.executable, "-c", "import numpy, typer"]], 21)
    print(f"lcs-run {ours.seconds:.3f} s, imports {imports.seconds:.3f} s")
    ratio = ours.seconds / imports.seconds
    return [verdict("tiny run over imports", ratio, ratio <= 2, "2 at most")]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=DEFAULT_DATA)
    data = parser.parse_args().data
    with tempfile.TemporaryDirectory() as folder:
        held = [*export(data, Path(folder)), *start_up()]
    sys.exit(not all(held))


if __name__ == "__main__":
    main()
