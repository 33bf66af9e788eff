#!/usr/bin/env python3
"""Runs a sample of every search on one thread, and compares it with a saved baseline.

A seed fixes the path of a search, so its counted work and its result are the same on any machine.
Times are processor seconds. Those of another processor are compared only after scaling by the
median ratio, so save a baseline of your own before a change that may slow everything.
"""

import argparse
import json
import platform
import random
import re
import statistics
import sys
import tempfile
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, NamedTuple

from _timing import print_table
from make_large_instances import bacteria, genomes, relatives, tandem_array, unrelated

from lcs2dimacs import Instance, _core, read
from lcs2dimacs._input import generate
from lcs2dimacs._solving.search import Budget, NativeSearch

HERE = Path(__file__).resolve().parent
FORMAT_VERSION = 1
REPEATS, MEMORY, MOST_SECONDS = 2, 2**31, 60
# A changed search finds the optimum sooner or later by luck, which a few seeds do not even out.
MOST_WORK_RATIO, MOST_TIME_RATIO, MOST_LOSS = 1.25, 1.35, 0.005
PROTEIN = "ACDEFGHIKLMNPQRSTVWY"


class Case(NamedTuple):
    text: Callable[[int], str]  # of an input file, from a seed
    seeds: int
    options: dict[str, Any] | None = None
    is_proved: bool = True  # or else it has a fixed amount of work


class Figures(NamedTuple):
    """Each is a sum over the seeds of a case."""

    length: int
    bound: int
    work: int
    seconds: float


def distant_structures(seed: int) -> str:
    """Two rows of the example's tRNAs, each with random bases for some of its own."""
    lines = (HERE.parents[1] / "examples" / "trnas.dbn").read_text().splitlines()
    molecules, draws = list(zip(lines[1::3], lines[2::3], strict=True)), random.Random(seed)
    text = ""
    for name in "ab":
        bases, structure = map("".join, zip(*draws.choices(molecules, k=5), strict=True))
        changed = (draws.choice("ACGU") if draws.random() < 0.3 else base for base in bases)
        text += f">{name}\n{''.join(changed)}\n{structure}\n"
    return text


def random_strings(count: int, length: int) -> Callable[[int], str]:
    return lambda seed: unrelated(count, length, seed=seed)


RINGS = {"circular": True, "either_strand": True, "all_records": True}
CASES = {
    "RFLCS, short proofs": Case(lambda seed: generate.rflcs_set1(2048, 512, seed), 20),
    "RFLCS, repetitions": Case(lambda seed: generate.rflcs_set2(512, 8, seed), 12),
    "RFLCS, long proofs": Case(lambda seed: generate.rflcs_set1(1024, 144, seed), 6),
    "RFLCS, sweeps": Case(lambda seed: generate.rflcs_set1(4096, 512, seed), 2, None, False),
    "RFLCS, genomes": Case(lambda seed: genomes(30_000, seed), 6),
    "RFLCS, tandem repeats": Case(lambda seed: tandem_array(20_000, 3 + seed, 15), 3),
    "RFLCS, rings": Case(lambda seed: bacteria(2, 5000, seed, 20, True), 6, RINGS),
    "RFLCS, a family": Case(lambda seed: bacteria(16, 4000, seed), 3, {"all_records": True}),
    "LAPCS, n/5 arcs": Case(lambda seed: generate.lapcs(500, 100, seed), 8),
    "LAPCS, n/2 arcs": Case(lambda seed: generate.lapcs(200, 100, seed), 8),
    "LAPCS, beliefs": Case(lambda seed: generate.lapcs(1000, 500, seed), 2, None, False),
    "LAPCS, nested arcs": Case(distant_structures, 8),
    "LCS, two relatives": Case(lambda seed: relatives(2, 1_000_000, 0.005, seed), 3),
    "LCS, two unrelated": Case(random_strings(2, 150_000), 3),
    "LCS, two rings": Case(random_strings(2, 20_000), 3, RINGS),
    "LCS, a triple": Case(random_strings(3, 2500), 3),
    "LCS, a few strings": Case(random_strings(9, 130), 3),
    "LCS, a few proteins": Case(lambda seed: unrelated(8, 200, PROTEIN, seed), 3),
    "LCS, beams": Case(random_strings(40, 600), 3, None, False),
    "LCS, windows": Case(lambda seed: relatives(60, 1500, 0.1, seed), 3, None, False),
    "LCS, the star": Case(lambda seed: relatives(8, 6000, 0.01, seed), 3),
    "LCS, contain": Case(random_strings(8, 140), 3, {"contain": ["ACGTTGCAAC", "GGATCCA"]}),
    "LCS, avoid": Case(random_strings(10, 300), 3, {"avoid": ["ACGT" * 10]}, False),
    "LCS, gaps": Case(random_strings(5, 300), 3, {"max_gap": 5}, False),
}


def measured(instances: Iterable[Instance], is_proved: bool) -> Figures:
    runs = []
    for instance in instances:
        began, search = time.process_time(), NativeSearch(instance._frozen)
        effort = _core.Effort.solve if is_proved else _core.Effort.reduce
        search.run(effort, Budget(time.monotonic() + MOST_SECONDS, MEMORY))
        seconds, (found, bound) = time.process_time() - began, search.checked_best()
        runs.append((len(found.solution), bound, round(search.shared.work), seconds))
    return Figures(*map(sum, zip(*runs, strict=True)))


def figures_of(case: Case) -> Figures:
    instances = []
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(case.seeds):
            (path := Path(folder, "input")).write_text(case.text(seed))
            instances.append(read(path, **case.options or {}))
    runs = [measured(instances, case.is_proved) for _ in range(REPEATS)]
    return runs[0]._replace(seconds=round(min(run.seconds for run in runs), 3))


def processor() -> str:
    facts = Path("/proc/cpuinfo")
    text = facts.read_text() if facts.exists() else ""
    model = re.findall(r"(?:cpu family|model|model name)\s*: (.*)", text)
    return " ".join(model[:3]) or platform.machine()


def faults_of(now: Figures, before: Figures, scale: float) -> list[str]:
    faults = {
        "shorter": now.length < before.length * (1 - MOST_LOSS),
        "looser": now.bound > before.bound * (1 + MOST_LOSS),
        "contradicts it": now.bound < before.length or now.length > before.bound,
        "more work": now.work > before.work * MOST_WORK_RATIO,
        "slower": now.seconds > before.seconds * scale * MOST_TIME_RATIO,
    }
    return [fault for fault, holds in faults.items() if holds]


def compare(figures: dict[str, Figures], saved: dict[str, Any]) -> bool:
    """Prints the table, and says whether every case holds."""
    if missing := figures.keys() - saved["cases"].keys():
        sys.exit(f"the baseline lacks {min(missing)!r}; make a new one with --save")
    pairs = {name: (now, Figures(**saved["cases"][name])) for name, now in figures.items()}
    scale = 1.0
    if saved["processor"] != processor():
        scale = statistics.median(now.seconds / before.seconds for now, before in pairs.values())
        print(f"The baseline is of another processor, so its times are scaled by {scale:.2f}.\n")
    rows = [
        (
            name,
            now.seconds,
            now.seconds / before.seconds / scale,
            now.work / before.work if before.work else None,
            now.length - before.length,
            now.bound - before.bound,
            ", ".join(faults_of(now, before, scale)),
        )
        for name, (now, before) in pairs.items()
    ]
    print_table(["case", "s", "time ratio", "work ratio", "length", "bound", "fault"], rows)
    return not any(row[-1] for row in rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--baseline", type=Path, default=HERE / "baseline.json")
    parser.add_argument("--save", action="store_true", help="make these figures the baseline's")
    parser.add_argument("--only", default="", help="the cases whose names hold this text")
    arguments = parser.parse_args()
    if not (names := [name for name in CASES if arguments.only in name]):
        parser.error(f"no case has {arguments.only!r} in its name")
    if arguments.save and arguments.only:
        parser.error("a baseline has all the cases, so --save takes no --only")
    saved = None if arguments.save else json.loads(arguments.baseline.read_text())
    figures = {}
    for name in names:
        figures[name] = figures_of(CASES[name])
        print(f"{name}: {figures[name].seconds:.2f} s", file=sys.stderr)
    if saved:
        sys.exit(not compare(figures, saved))
    cases = {name: of_case._asdict() for name, of_case in figures.items()}
    baseline = {"format_version": FORMAT_VERSION, "processor": processor(), "cases": cases}
    arguments.baseline.write_text(json.dumps(baseline, indent=1) + "\n")


if __name__ == "__main__":
    main()
