#!/usr/bin/env python3
"""Times lmc beside the authors' LMC, as whole processes, and lscc-bms to the optimum."""

import argparse
import re
import statistics
import sys
import tempfile
from pathlib import Path

from _timing import DEFAULT_DATA, PROGRAMS, geometric_mean, print_table, timed, verdict

import lcs2dimacs

# Each instance's files, and the optimum that its graph is reduced with.
REDUCED = {
    "256_n-div-4.0": (["rflcs/set1/256_n-div-4.0"], 41),
    "512_3n-div-8.0": (["rflcs/set1/512_3n-div-8.0"], 59),
    "1024_n-div-2.0": (["rflcs/set1/1024_n-div-2.0"], 77),
    "Real_5": (["lapcs-real/Real_5_a.bpseq", "lapcs-real/Real_5_b.bpseq"], 179),
    "Real_9": (["lapcs-real/Real_9_a.bpseq", "lapcs-real/Real_9_b.bpseq"], 304),
}
SEEDS = 9


def export(data: Path, folder: Path) -> dict[Path, int]:
    graphs = {}
    for name, (files, optimum) in REDUCED.items():
        instance = lcs2dimacs.read(*(data / file for file in files))
        graph = lcs2dimacs.build_graph(instance, reduce="paper", lower_bound=optimum)
        lcs2dimacs.write_graph(graph, folder / f"{name}.clq")
        graphs[folder / f"{name}.clq"] = optimum
    return graphs


def race(graphs: list[Path], original: str, limit: float) -> list[float]:
    """The ratios. Where only the original ran out of time, the true ratio is larger."""
    rows, ratios = [], []
    for graph in graphs:
        ours, theirs = timed([PROGRAMS / "lmc", graph], limit), timed([original, graph], limit)
        sizes = re.findall(r"(?:s OPTIMAL|MaxCLQ) ([0-9]+)", ours.output + theirs.output)
        if len(sizes) != ours.finished + theirs.finished or len(set(sizes)) > 1:
            sys.exit(f"{graph.name}: the two programs disagree, or one failed: {sizes}")
        if sizes:
            ratios.append(theirs.seconds / ours.seconds)
        shown = [f"{'' if run.finished else '>'}{run.seconds:.2f}" for run in (ours, theirs)]
        rows.append([graph.stem, *(sizes[:1] or ["-"]), *shown, ratios[-1] if sizes else None])
    print_table(["graph", "clique", "lmc, s", "original, s", "ratio"], rows)
    return ratios


def local_search(graphs: dict[Path, int]) -> bool:
    rows: list[tuple[str, float, float]] = []
    for graph, optimum in graphs.items():
        command = [PROGRAMS / "lscc-bms", graph, "--target", optimum, "--seed"]
        seconds = [timed([*command, seed], 60).seconds for seed in range(SEEDS)]
        rows.append((graph.stem, statistics.median(seconds), max(seconds)))
    print_table(["graph", f"lscc-bms, median s of {SEEDS} seeds", "slowest"], rows)
    slowest = max(row[1] for row in rows)
    return verdict("lscc-bms, slowest median in seconds", slowest, slowest <= 1, "1 at most")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=DEFAULT_DATA)
    parser.add_argument("--original", help="the executable of the authors' LMC")
    parser.add_argument("--limit", type=float, default=600, help="seconds for each run")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        graphs = export(arguments.data, Path(folder))
        held = [local_search(graphs)]
        if arguments.original:
            mean = geometric_mean(race(list(graphs), arguments.original, arguments.limit))
            held.append(verdict("reduced graphs, geometric mean", mean, mean >= 3, "3 at least"))
            dimacs = sorted((arguments.data / "dimacs").glob("*.clq"))
            least = min(race(dimacs, arguments.original, arguments.limit))
            held.append(verdict("DIMACS graphs, least ratio", least, least >= 1, "1 at least"))
    sys.exit(not all(held))


if __name__ == "__main__":
    main()
