"""Solves each chromosome of one genome against each of the other."""

import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from lcs2dimacs._input.chromosomes import ChromosomePairs
from lcs2dimacs._problems.base import Letter
from lcs2dimacs._results.run import Outcome
from lcs2dimacs._solving.driver import Driver, Pair
from lcs2dimacs._solving.search import POLL_SECONDS

_MOST_PAIRS = 10_000  # past this, as with draft genomes, those that share nothing are left out
_GROWTH = 2  # a second try is worth making with this many times the time of the first

_Names = tuple[str, str]


class Solved(NamedTuple):
    chromosomes: _Names
    outcome: Outcome


class ChromosomeTable:
    """Each pair gets an equal share of the time that is left. Those that this leaves unproved then
    share what the others did not need. There may be millions, so they are never all listed.
    """

    def __init__(self, genomes: ChromosomePairs, deadline: float) -> None:
        self._genomes, self._deadline = genomes, deadline
        self._first_names, self._second_names = map(sorted, genomes.numbers)
        self._holders: dict[str, list[str]] = defaultdict(list)  # in the second genome, by gene
        is_many = len(self._first_names) * len(self._second_names) > _MOST_PAIRS
        # Bases are no guide, since the other strand has others.
        if is_many and not isinstance(genomes.collection.sequences[0], str):
            for name in self._second_names:
                for gene in _unsigned(genomes.letters(1, name)):
                    self._holders[gene].append(name)
        self.count = sum(len(self._partners(name)) for name in self._first_names)
        self._best: dict[_Names, Outcome] = {}

    def run(self, driver: Driver, report: Callable[[Solved], None]) -> None:
        unproved: dict[_Names, float] = {}  # with the seconds that each has had

        def end(names: _Names, outcome: Outcome) -> None:
            if not outcome.is_proved:
                unproved[names] = outcome.run.seconds
            report(Solved(names, outcome))

        def pairs(waiting: Iterable[_Names], count: int) -> Iterator[Pair]:
            for done, names in enumerate(waiting):
                if (left := self._deadline - time.monotonic()) <= 0:
                    return
                equal = left * driver.threads_for(count) / (count - done)
                share = min(left, max(equal, POLL_SECONDS))
                if share > _GROWTH * unproved.get(names, 0):
                    yield Pair(self._genomes.instance(*names), share, partial(end, names))

        every = (
            (name, other) for name in self._first_names for other in sorted(self._partners(name))
        )
        driver.solve(pairs(every, self.count), self.count)
        driver.solve(pairs(sorted(unproved), len(unproved)), len(unproved))

    def take(self, solved: Solved) -> None:
        names, outcome = solved
        self._best[names] = max(outcome, self._best.get(names, outcome), key=_quality)

    def ranked(self) -> list[Solved]:
        """The longest come first, and equal ones in the order of their names."""
        solved = (Solved(*item) for item in self._best.items())
        return sorted(solved, key=lambda item: (-item.outcome.length, item.chromosomes))

    def _partners(self, name: str) -> Sequence[str] | set[str]:
        if not self._holders:
            return self._second_names
        genes = _unsigned(self._genomes.letters(0, name))
        return set().union(*(self._holders.get(gene, ()) for gene in genes))


def _unsigned(genes: Sequence[Letter]) -> set[str]:
    return {str(gene).lstrip("-") for gene in genes}


def _quality(outcome: Outcome) -> tuple[int, bool]:
    return outcome.length, outcome.is_proved
