#!/usr/bin/env python3
"""Writes the generated instances that docs/benchmarks.md measures, into a folder."""

import argparse
import itertools
import random
from collections.abc import Iterable
from pathlib import Path

from lcs2dimacs._input import generate

INSTANCES_PER_GROUP = 10


def genomes(families: int, seed: int = 0) -> str:
    """Two descendants of one gene order, by duplications, losses and large rearrangements."""
    draws = random.Random(seed)
    ancestor: list[int] = []
    for family in range(1, families + 1):
        ancestor.append(family)
        while draws.random() < 0.2:  # a copy of a near gene, or of any
            reach = 4 if draws.random() < 0.6 else len(ancestor)
            ancestor.append(ancestor[-1 - draws.randrange(min(reach, len(ancestor)))])
    text = ""
    for name in ("first", "second"):
        genes = []
        for gene in ancestor:
            genes += [gene] * draws.choices((0, 1, 2), (5, 90, 5))[0]
        for _ in range(100):
            length = draws.randrange(len(genes) // 100)
            start = draws.randrange(len(genes) - length)
            block = genes[start : start + length]
            del genes[start : start + length]
            start = draws.choice((start, draws.randrange(len(genes))))
            genes[start:start] = draws.choice((block, [-gene for gene in reversed(block)]))
        text += f">{name}\n{' '.join(map(str, genes))} $\n"
    return text


def bacteria(count: int, size: int, seed: int, inversions: int = 3, turned: bool = False) -> str:
    """The leaves of a tree. A tenth of the root's genes are copies, and each branch adds more,
    loses genes and inverts blocks. If `turned`, each genome has its own origin and strand."""
    draws = random.Random(seed)

    def duplicated(genes: list[int], copies: int) -> list[int]:
        for _ in range(copies):
            at = draws.randrange(len(genes))
            genes.insert(at, draws.choice([genes[at], draws.choice(genes)]))
        return genes

    def descendant(parent: list[int]) -> list[int]:
        genes = duplicated([gene for gene in parent if draws.random() > 0.005], size // 200)
        for _ in range(inversions):
            start = draws.randrange(len(genes))
            end = start + draws.randrange(size // 50)
            genes[start:end] = [-gene for gene in reversed(genes[start:end])]
        return genes

    family = [duplicated(list(range(1, size - size // 10 + 1)), size // 10)]
    while len(family) < count:
        parent = family.pop(draws.randrange(len(family)))
        family += [descendant(parent), descendant(parent)]
    text = ""
    for number, genes in enumerate(family, 1):
        origin, strand = (draws.randrange(len(genes)), draws.choice((1, -1))) if turned else (0, 1)
        order = [strand * gene for gene in (genes[origin:] + genes[:origin])[::strand]]
        text += f">genome{number}\n{' '.join(map(str, order))} {'@' if turned else '$'}\n"
    return text


def relatives(count: int, length: int, rate: float, seed: int) -> str:
    """Copies of one DNA, each with its own substitutions, insertions and deletions, as FASTA."""
    draws = random.Random(seed)
    ancestor = draws.choices("ACGT", k=length)

    def mutated(base: str) -> str:
        other = draws.choice("ACGT")
        return draws.choice((other, base + other, ""))

    copies = (
        "".join(mutated(base) if draws.random() < rate else base for base in ancestor)
        for _ in range(count)
    )
    return fasta(copies)


def unrelated(count: int, length: int, letters: str = "ACGT", seed: int = 1) -> str:
    draws = random.Random(seed)
    return fasta("".join(draws.choice(letters) for _ in range(length)) for _ in range(count))


def fasta(texts: Iterable[str]) -> str:
    return "".join(f">s{number}\n{text}\n" for number, text in enumerate(texts, 1))


def tandem_array(length: int, copies: int, reach: int) -> str:
    """Two gene orders in which each family has some copies, scattered over `reach` families."""
    draws = random.Random(0)
    orders = [[at // copies + draws.randint(1, reach) for at in range(length)] for _ in range(2)]
    return "".join(" ".join(map(str, order)) + "\n" for order in orders)


def random_arcs(length: int, arcs: int, index: int) -> str:
    """An instance of the paper's recipe. No two share their strings."""
    return generate.lapcs(length, arcs, 1_000_000 * length + 1000 * arcs + index)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    files = {
        "large/genomes_14k": genomes(11_000),
        "large/genomes_140k": genomes(110_000),
        "large/rna_30000": generate.lapcs(30_000, 9000, 0),
        "large/rflcs_4_letters": generate.rflcs_set1(1_000_000, 4, 0),
    }
    for index in range(INSTANCES_PER_GROUP):
        files[f"genomes/14k.{index}"] = genomes(11_000, index + 1)
    for shape in itertools.product((200, 600, 2000), (2, 3, 5), (3, 7, 15)):
        files["tandem/{}_{}_{}".format(*shape)] = tandem_array(*shape)
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


if __name__ == "__main__":
    main()
