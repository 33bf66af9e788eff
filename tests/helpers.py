"""Seeded random instances, oracles that share no code with the product, and ways to run it."""

import functools
import glob
import itertools
import json
import os
import random
import shutil
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

from lcs2dimacs import Instance, _core, check
from lcs2dimacs._input import generate
from lcs2dimacs._input.reading import Reading
from lcs2dimacs._input.source import Source
from lcs2dimacs._solving.search import Budget, NativeSearch

ROOT = Path(__file__).resolve().parents[1]
EXAMPLES = ROOT / "examples"
COMMANDS = Path(sys.executable).parent
PROGRAMS = Path(_core.__file__).parent / "_programs"
PROBLEMS = ("lcs", "rflcs", "lapcs")
# With these switches, only multipliers, filters and splits are left to find and prove the optimum.
BRANCHING = {"heuristics": False, "shortcuts": False}
# How many times longer than in CI the fuzz tests run.
FUZZ_SCALE = int(os.environ.get("FUZZ_SCALE", "1"))


def public_files(pattern):
    """Skips the test unless a folder of data has some. fetch_data.py fills the last by default."""
    named = [Path(os.environ["DATA"])] if os.environ.get("DATA") else []
    for folder in (*named, ROOT.parent / "shared" / "data", ROOT / "build" / "data"):
        if paths := sorted(folder.glob(pattern)):
            return paths
    pytest.skip(f"the public data has no {pattern} here; see scripts/fetch_data.py")


def public_data(*parts):
    return public_files(glob.escape("/".join(parts)))[0]


def needs_program(name):
    return pytest.mark.skipif(not shutil.which(name), reason=f"{name} is not installed")


def random_instance(problem, seed, longest=9):
    """Small enough for brute force: empty strings, shared ends and pseudoknots all occur."""
    draws = random.Random(f"{problem} {seed}")
    count = draws.choice((2, 2, 3, 4)) if problem == "lcs" else 2
    letters = draws.randint(2, longest if problem == "rflcs" else 4)
    lengths = [draws.randint(longest // 2 if seed % 9 else 0, longest) for _ in range(count)]
    if count > 2:
        lengths = [min(length, longest * 2 // 3) for length in lengths]
    sequences = [[draws.randrange(letters) for _ in range(length)] for length in lengths]
    if problem != "lapcs":
        return Instance(sequences, problem)
    density = draws.choice((0, 0.3, 0.6, 1.5))
    arcs = [
        [draws.sample(range(1, length + 1), 2) for _ in range(int(density * length)) if length > 1]
        for length in lengths
    ]
    if seed % 3 == 0:  # related sequences, so that arcs can be kept
        sequences[1] = [letter if draws.random() < 0.8 else 0 for letter in sequences[0]]
        arcs[1] = [arc for arc in arcs[0] if draws.random() < 0.6]
    return Instance(sequences, problem, arcs=arcs)


def _tandem_repeats(draws, size):
    return [[at // 3 + draws.randrange(7) for at in range(size)] for _ in range(2)]


def _reversed_blocks(draws, size):
    first = draws.choices(range(size // 3), k=size)
    cuts = [0, *sorted(draws.sample(range(size), 3)), size]
    return [
        first,
        [letter for at, end in itertools.pairwise(cuts) for letter in first[at:end][::-1]],
    ]


def _skewed_letters(draws, size):
    weights = [1 / (3 + rank) for rank in range(size // 3)]
    return [draws.choices(range(size // 3), weights, k=size) for _ in range(2)]


def _unequal_lengths(draws, size):
    return [draws.choices(range(size // 4), k=length) for length in (size // 2, 2 * size)]


def _uniform(draws, size):
    return [draws.choices(range(size // 3), k=size) for _ in range(2)]


SHAPES = {
    make.__name__[1:]: make
    for make in (_uniform, _tandem_repeats, _reversed_blocks, _skewed_letters, _unequal_lengths)
}


def shaped_instance(problem, shape, size, seed):
    """Two sequences with some structure. For LAPCS they have four letters, and many arcs."""
    draws = random.Random(f"{problem} {shape} {seed}")
    sequences = SHAPES[shape](draws, size)
    if problem != "lapcs":
        return Instance(sequences, problem)
    arcs = [[draws.sample(range(1, len(row) + 1), 2) for _ in row] for row in sequences]
    return Instance([[letter % 4 for letter in row] for row in sequences], problem, arcs=arcs)


def _fold(draws, first, last):
    """Nested arcs within these positions: helices, bulges, and loops that branch."""
    while last - first >= 1:
        chance = draws.random()
        if chance < 0.6:
            yield first, last
            first, last = first + 1, last - 1
        elif chance < 0.85:
            first, last = draws.choice(((first + 1, last), (first, last - 1)))
        else:
            middle = draws.randrange(first, last)
            yield from _fold(draws, first, middle)
            first = middle + 1


def folded_pair(size, seed):
    """Two structures like those of RNA, of unequal length. Some have pseudoknots."""
    draws = random.Random(f"folded {size} {seed}")
    sequences, arcs = [], []
    for _ in range(2):
        length = draws.randint(size * 4 // 5, size)
        sequences.append(draws.choices("ACGU"[: 2 + seed % 3], k=length))
        nested = list(_fold(draws, 1, length))
        free = sorted(set(range(1, length + 1)).difference(*nested))
        ends = draws.sample(free, 2 * min(len(free) // 2, seed % 2 * (len(nested) // 3)))
        arcs.append([*nested, *zip(ends[::2], ends[1::2], strict=True)])
    return Instance(sequences, "lapcs", arcs=arcs)


def generated(family, *numbers):
    reading = Reading()
    text = getattr(generate, family)(*numbers)
    return Instance._of(reading.instance(reading.selection([Source(family, text)], 1), []))


def all_matches(instance):
    ranges = [range(1, len(sequence) + 1) for sequence in instance.sequences]
    return [
        match
        for match in itertools.product(*ranges)
        if len({row[place - 1] for row, place in zip(instance.sequences, match, strict=True)}) == 1
    ]


def compatible(instance, first, second):
    first, second = sorted((tuple(first), tuple(second)))
    if not all(left < right for left, right in zip(first, second, strict=True)):
        return False
    if instance.problem == "rflcs":
        return instance.sequences[0][first[0] - 1] != instance.sequences[0][second[0] - 1]
    if instance.problem == "lapcs":
        joined = [(first[side], second[side]) in arcs for side, arcs in enumerate(instance.arcs)]
        return all(joined) or not any(joined)
    return True


def largest_clique(vertices, adjacent):
    later = [
        sum(1 << other for other in range(index) if adjacent(vertices[other], vertex))
        for index, vertex in enumerate(vertices)
    ]

    @functools.cache
    def best(candidates):
        size = 0
        while candidates.bit_count() > size:
            top = candidates.bit_length() - 1
            candidates ^= 1 << top
            size = max(size, 1 + best(candidates & later[top]))
        return size

    return best((1 << len(vertices)) - 1)


def brute_force(instance, matches=None):
    matches = all_matches(instance) if matches is None else matches
    return largest_clique(matches, functools.partial(compatible, instance))


def search(instance, effort="solve", threads=1, seed=0, memory=2**30, seconds=120, **switches):
    """The C++ search without a worker process. Returns its progress and the matches it kept."""
    running = NativeSearch(instance._frozen)
    budget = Budget(time.monotonic() + seconds, memory, threads, seed)
    kept = running.run(_core.Effort[effort], budget, **switches)
    return running.shared, kept


def proved_length(instance, **options):
    progress, _ = search(instance, **options)
    check(instance, progress.best())
    assert progress.length == progress.bound == len(progress.best())
    return progress.length


def by_dominant_points(instance, known, threads=1, memory=2**28):
    """The length and the bound, where only solutions longer than `known` are sought."""
    running = NativeSearch(instance._frozen)
    running.shared.look_past(known)
    settings = _core.Settings(_core.Effort.solve, threads, 0, memory, False, True)
    return _core.dominant_points(running.encoded.input, settings, running.shared)


def shared_when(instance, condition, threads=1, memory=2**30, **switches):
    """Stops the search at the first poll at which the condition holds."""
    running = NativeSearch(instance._frozen, lambda shared: condition(shared) and shared.stop())
    running.run(_core.Effort.solve, Budget(time.monotonic() + 100, memory, threads), **switches)
    check(instance, running.shared.best())
    return running.shared


def run(command, *arguments, code=0, **options):
    words = [COMMANDS / command, *map(str, arguments)]
    done = subprocess.run(words, capture_output=True, text=True, timeout=120, **options)
    assert done.returncode == code, done.stderr
    assert "Traceback" not in done.stderr
    return done


def run_json(command, *arguments, **options):
    return json.loads(run(command, *arguments, "--json", **options).stdout)


def script(folder, body, name="solver"):
    """An executable Python script that stands in for a solver."""
    path = folder / name
    path.write_text(f"#!{sys.executable}\nimport os, signal, subprocess, sys, time\n{body}\n")
    path.chmod(0o755)
    return path


def wait_until(condition, seconds=30):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.02)
    return value


def is_gone(process_id):
    try:
        return psutil.Process(process_id).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def mutated(content, draws):
    content = bytearray(content)
    for _ in range(draws.randint(1, 4)):
        at, size = draws.randrange(len(content) + 1), draws.choice((0, 1, 1, 5))
        tokens = (
            b"\n",
            b" ",
            b">",
            b"(",
            b")",
            b"0",
            b"-",
            b"#",
            b"9" * 30,
            b"\xc2\xb2",
            b"\xc2\xa0",
        )
        content[at : at + size] = draws.choice(
            (*tokens, b"", draws.randbytes(1), content[: at % 9])
        )
    return bytes(content)
