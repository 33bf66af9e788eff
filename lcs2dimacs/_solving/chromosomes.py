"""Solves each chromosome of one genome against each of the other."""

import contextlib
import time
from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import product

from lcs2dimacs._input.chromosomes import ChromosomePairs
from lcs2dimacs._model.options import Options
from lcs2dimacs._problems.base import Letter
from lcs2dimacs._results.result import Result
from lcs2dimacs._solving.solve import solve_here

_MOST_PAIRS = 10_000  # past this, as with draft genomes, those that share nothing are left out
_GROWTH = 2  # a second try is worth making with this many times the time of the first


def solve_by_chromosome(
    genomes: ChromosomePairs,
    options: Options,
    deadline: float,
    on_progress: Callable[[int, int], None],
) -> tuple[list[Result], int, bool]:
    """The results, longest first; how many pairs were not reached; and whether Ctrl-C ended it.

    Each pair gets an equal share of the time that is left. Those that this leaves unproved then
    share what the others did not need.
    """
    pairs = _pairs_of(genomes)
    results: dict[tuple[str, str], Result] = {}
    is_interrupted = True
    with contextlib.suppress(KeyboardInterrupt):
        for _ in range(2):
            waiting = [pair for pair in pairs if pair not in results or not results[pair].optimal]
            for done, pair in enumerate(waiting):
                started = time.monotonic()
                share = (deadline - started) / (len(waiting) - done)
                if share <= (_GROWTH * results[pair].seconds if pair in results else 0):
                    continue
                on_progress(done, len(waiting))
                result = solve_here(
                    genomes.instance(*pair),
                    options,
                    started,
                    started + share,
                    chromosomes=list(pair),
                )
                results[pair] = max(result, results.get(pair, result), key=_quality)
        is_interrupted = False
    ranked = sorted(results.values(), key=lambda own: -(own.length or 0))
    return ranked, len(pairs) - len(results), is_interrupted


def _pairs_of(genomes: ChromosomePairs) -> list[tuple[str, str]]:
    """In the order of their names, and not that of the files."""
    first, second = genomes.chromosomes
    if len(first) * len(second) <= _MOST_PAIRS:
        return sorted(product(first, second))
    holders = defaultdict(list)
    for name, letters in second.items():
        for letter in _unsigned(letters):
            holders[letter].append(name)
    return sorted(
        {
            (name, other)
            for name in first
            for own in _unsigned(first[name])
            for other in holders[own]
        }
    )


def _unsigned(letters: Sequence[Letter]) -> set[str]:
    """Bases are no guide, since the other strand has others."""
    return {""} if isinstance(letters, str) else {str(letter).lstrip("-") for letter in letters}


def _quality(result: Result) -> tuple[int, bool]:
    return result.length or 0, result.optimal
