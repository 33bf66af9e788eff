#!/usr/bin/env python3
"""Times the library on many small pairs: beside runners.solve and rapidfuzz."""

import argparse
import functools
import random
import statistics
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
from _timing import DEFAULT_DATA, print_table, rows_of, verdict
from rapidfuzz import process
from rapidfuzz.distance import LCSseq

import lcs2dimacs
import runners
from lcs2dimacs._basics.resources import core_count, own_peak_memory
from lcs2dimacs._input.formats.brackets import typed_arcs
from lcs2dimacs._input.loading import open_sources
from lcs2dimacs._input.reading import Reading
from lcs2dimacs._model.collection import Collection
from lcs2dimacs._model.options import Options
from lcs2dimacs._solving.driver import Driver
from lcs2dimacs._solving.matrix import Matrix

FAMILY = "field/real/rfam_seed_selected.stk"
FAMILY_SIZE = 712  # its first alignment, of 5S rRNAs


def seconds_of(call: Callable[[], object]) -> float:
    began = time.perf_counter()
    call()
    return time.perf_counter() - began


def in_turns(rounds: Sequence[Sequence[Callable[[], object]]]) -> list[float]:
    """The median seconds of each round's first call, second call and so on."""
    seconds = [[seconds_of(call) for call in calls] for calls in rounds]
    return [statistics.median(column) for column in zip(*seconds, strict=True)]


def bralibase_pair(row: dict[str, str]) -> lcs2dimacs.Instance:
    sequences = [row[f"aligned{side}"].replace("-", "") for side in (1, 2)]
    structures = [row["structure1"], row["structure2"]]
    arcs = map(typed_arcs, ("first", "second"), structures, map(len, sequences))
    return lcs2dimacs.Instance(sequences, arcs=arcs)


def single_pairs(data: Path) -> list[bool]:
    tiny = [lcs2dimacs.Instance(["GATTACA", "TAGACCA"])] * 300
    real = list(map(bralibase_pair, rows_of(data / "bralibase" / "pairs.tsv")))
    held = []
    for name, instances, target in (("tiny", tiny, 20), ("BRAliBase", real, 5)):
        # Not in turns pair by pair: after each fork, every page written is a page fault.
        ours, theirs = (
            in_turns([[functools.partial(solve, instance)] for instance in instances])[0]
            for solve in (lcs2dimacs.solve, runners.solve)
        )
        print(f"{name}, median: lcs2dimacs {ours * 1000:.2f} ms, runners {theirs * 1000:.2f} ms")
        ratio = theirs / ours
        held.append(
            verdict("runners over lcs2dimacs", ratio, ratio >= target, f"{target} at least")
        )
    return held


def family(data: Path, size: int = FAMILY_SIZE) -> Collection:
    reading = Reading.of(select=range(1, size + 1))
    return reading.collection(reading.selection(open_sources([data / FAMILY]), 1))


def structure_matrix(data: Path) -> list[bool]:
    """It calls what distance_matrix calls, to learn the time spent searching."""
    options = Options.resolve(time_limit=60, memory_limit=None, threads=None)
    began, used, before = time.perf_counter(), time.process_time(), own_peak_memory()
    matrix = Matrix(FAMILY_SIZE, 0, False, options)
    matrix.fill(family(data), None, Driver(options))
    distances, table = matrix.distances, matrix.table
    seconds, used = time.perf_counter() - began, time.process_time() - used
    print(f"{table.done:,} pairs in {seconds:.0f} s, {table.unproved} not proved")
    print(
        f"memory grew by {own_peak_memory() - before >> 20} MB; matrix {distances.nbytes >> 20} MB"
    )
    busy, searching = (part / seconds / core_count() for part in (used, table.seconds_searching))
    return [
        verdict("share of the cores used", busy, busy >= 0.9, "0.9 at least"),
        verdict("share of the time searching", searching, searching >= 0.8, "0.8 at least"),
    ]


def plain_matrix(data: Path) -> list[bool]:
    draws = random.Random(0)

    def drawn(count: int, letters: str, length: int) -> list[str]:
        lengths = [draws.randint(length * 3 // 4, length) for _ in range(count)]
        return ["".join(draws.choices(letters, k=size)) for size in lengths]

    collections = {
        "712 5S rRNAs": list(map(str, family(data).sequences)),
        "2,000 words of 12": drawn(2000, "abcdefghijklmnopqrstuvwxyz", 12),
        "2,000 reads of 60": drawn(2000, "ACGT", 60),
        "300 proteins of 400": drawn(300, "ACDEFGHIKLMNPQRSTVWY", 400),
        "16 DNAs of 10,000": drawn(16, "ACGT", 10_000),
    }
    rows = []
    for name, strings in collections.items():
        for threads in (1, 2):
            our_matrix = functools.partial(lcs2dimacs.distance_matrix, strings, threads=threads)
            peer = functools.partial(
                process.cdist, strings, strings, scorer=LCSseq.similarity, workers=threads
            )
            lengths = np.array(list(map(len, strings)))
            if not np.allclose(our_matrix(), 1 - 2.0 * peer() / np.add.outer(lengths, lengths)):
                sys.exit(f"{name}: the distances differ")
            ours, theirs = in_turns([[our_matrix, peer]] * 5)
            rows.append((name, threads, ours * 1000, theirs * 1000, ours / theirs))
    print_table(["strings", "threads", "ours, ms", "cdist, ms", "ratio"], rows)
    worst = max(row[4] for row in rows)
    return [verdict("distance_matrix over cdist, at worst", worst, worst <= 1.5, "1.5 at most")]


def main() -> None:
    parts = {"solve": single_pairs, "lcs": plain_matrix, "lapcs": structure_matrix}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=DEFAULT_DATA)
    parser.add_argument("--part", action="append", choices=parts, default=[])
    arguments = parser.parse_args()
    held = [value for name in arguments.part or parts for value in parts[name](arguments.data)]
    sys.exit(not all(held))


if __name__ == "__main__":
    main()
