"""What the benchmark scripts share: timing whole processes, and printing ratios."""

import argparse
import csv
import json
import os
import re
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from tabulate import tabulate

from lcs2dimacs import _core

COMMANDS = Path(sys.executable).parent
PROGRAMS = Path(_core.__file__).parent / "_programs"
DEFAULT_DATA = Path(os.environ.get("DATA", Path(__file__).resolve().parents[3] / "shared" / "data"))
PUBLISHED = Path(__file__).resolve().parent / "published"

# A child's peak memory starts at its parent's, so a small Python of its own does the measuring.
_LAUNCHER = """
import os, sys, time
began = time.perf_counter()
child = os.posix_spawnp(sys.argv[2], sys.argv[2:], os.environ)
usage = os.wait4(child, 0)[2]
with open(sys.argv[1], "w") as file:
    print(time.perf_counter() - began, usage.ru_maxrss, file=file)
"""


@dataclass(frozen=True)
class Timed:
    seconds: float
    megabytes: float  # the largest resident size of any one of its processes
    output: str
    finished: bool = True


def timed(command: Sequence[object], limit: float = 600) -> Timed:
    with tempfile.NamedTemporaryFile("r") as figures:
        launcher = [sys.executable, "-S", "-c", _LAUNCHER, figures.name, *map(str, command)]
        began = time.perf_counter()
        process = subprocess.Popen(launcher, stdout=subprocess.PIPE, start_new_session=True)
        try:
            output = process.communicate(timeout=limit)[0].decode(errors="replace")
        except subprocess.TimeoutExpired:
            return Timed(time.perf_counter() - began, 0, "", finished=False)
        finally:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)
                process.wait()
        seconds, peak = map(float, figures.read().split())
    return Timed(seconds, peak / (1024**2 if sys.platform == "darwin" else 1024), output)


def medians(commands: Sequence[Sequence[object]], repeats: int) -> list[Timed]:
    """The commands take turns, so that a noisy spell of the machine hits them all."""
    rounds = [[timed(command) for command in commands] for _ in range(repeats)]
    return [
        sorted(runs, key=lambda run: run.seconds)[repeats // 2]
        for runs in zip(*rounds, strict=True)
    ]


def logged_arguments(description: str | None) -> argparse.Namespace:
    """The command line of a benchmark that is one log of lcs-bench."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("log", type=Path, help="of lcs-bench; finished runs are not repeated")
    parser.add_argument("--data", type=Path, default=DEFAULT_DATA)
    parser.add_argument("--jobs", type=int, default=2)
    return parser.parse_args()


def bench_records(
    commands: Path, inputs: Sequence[Path], log: Path, *options: object
) -> dict[str, dict[str, Any]]:
    """Runs the lcs-bench in `commands`, or resumes its log. Gives the records by instance."""
    command = [commands / "lcs-bench", "run", *inputs, "-o", log, *options]
    subprocess.run(list(map(str, command)), check=True)
    return {line["instance"]: line for line in map(json.loads, log.read_text().splitlines())}


def rows_of(path: Path) -> list[dict[str, str]]:
    with open(path) as table:
        return list(csv.DictReader(table, delimiter="\t"))


def closed_instances(data: Path) -> list[Path]:
    """The 3,030 RFLCS instances whose optima are published."""
    is_open = re.compile(r"(1024|2048|4096)_n-div-8\.").match
    return [path for path in sorted(data.glob("rflcs/set?/*")) if not is_open(path.name)]


def print_table(
    headers: Sequence[str], rows: Iterable[Sequence[object]], number_format: str = ".2f"
) -> None:
    print(tabulate(rows, headers, "pipe", floatfmt=number_format), end="\n\n", flush=True)


def verdict(what: str, value: float, holds: bool, target: str) -> bool:
    print(f"{what}: {value:.2f} (target: {target}) {'holds' if holds else 'MISSED'}", flush=True)
    return holds


def geometric_mean(ratios: Iterable[float]) -> float:
    return statistics.geometric_mean(ratios)
