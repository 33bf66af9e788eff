#!/usr/bin/env python3
"""Gives the paper's graphs of 31 hard instances to some solvers, without a warm start."""

import argparse
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

from _timing import verdict
from tabulate import tabulate

import runners

SET1 = {
    "n-div-8": (128, 256, 512),
    "n-div-4": (512, 1024, 2048),
    "3n-div-8": (1024, 2048, 4096),
    "n-div-2": (2048, 4096),
    "5n-div-8": (4096,),
    "3n-div-4": (4096,),
}
SET2 = {128: (7, 8), 256: (6, 7, 8), 512: (5, 6, 7)}
LEAST_PROVED, MOST_SHARE_OF_PEER = 28, 0.5


def instances(data: Path, index: int) -> dict[str, list[Path]]:
    names = [f"set1/{n}_{alphabet}" for alphabet, lengths in SET1.items() for n in lengths]
    names += [f"set2/{alphabet}_{n}reps" for alphabet, most in SET2.items() for n in most]
    found = {name: [data / "rflcs" / f"{name}.{index}"] for name in names}
    for pair in (f"Real_{number}" for number in range(1, 11)):
        found[pair] = [data / "lapcs-real" / f"{pair}_{side}.bpseq" for side in "ab"]
    return found


def seconds_of_solver(paths: list[Path], solver: str, seconds: float) -> tuple[float, float] | None:
    """Returns the wall time of the whole run and the solver's CPU time, if it has a proof."""
    result = runners.solve(
        paths, solver=solver, reduce="paper", warm_start=False, threads=1, time_limit=seconds
    )
    return (result.seconds, result.solver_cpu_seconds or 0) if result.solver_proved else None


def seconds_of_peer(paths: list[Path], peer: Path, seconds: float) -> float | None:
    started = time.perf_counter()
    try:
        subprocess.run(
            [sys.executable, peer, *paths], capture_output=True, timeout=seconds, check=True
        )
    except subprocess.TimeoutExpired:
        return None
    return time.perf_counter() - started


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--solver", action="append", help="the first has the targets; maxsat")
    parser.add_argument("--peer", type=Path, help="a Python script that solves the files given")
    parser.add_argument("--index", type=int, default=1, help="of the instance in each group")
    parser.add_argument("--seconds", type=float, default=12)
    arguments = parser.parse_args()
    solvers = arguments.solver or ["maxsat"]
    rows: list[list[Any]] = []
    for name, paths in instances(arguments.data, arguments.index).items():
        ours = [seconds_of_solver(paths, solver, arguments.seconds) for solver in solvers]
        peer = arguments.peer and seconds_of_peer(paths, arguments.peer, arguments.seconds)
        rows.append([name, peer, *(part for times in ours for part in times or (None, None))])
    titles = [f"{solver} {clock}" for solver in solvers for clock in ("s", "CPU s")]
    proved = [sum(map(bool, column)) for column in list(zip(*rows, strict=True))[1:]]
    print(tabulate([*rows, ["proved", *proved]], ["", "peer s", *titles], floatfmt=".2f"))
    held = [verdict("proved", proved[1], proved[1] >= LEAST_PROVED, f"{LEAST_PROVED} at least")]
    if of_peer := [row for row in rows if row[1]]:
        share = sum(row[2] or arguments.seconds for row in of_peer) / sum(row[1] for row in of_peer)
        target = f"{MOST_SHARE_OF_PEER} at most"
        held.append(verdict("share of the peer's time", share, share <= MOST_SHARE_OF_PEER, target))
    sys.exit(not all(held))


if __name__ == "__main__":
    main()
