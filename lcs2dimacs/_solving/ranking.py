"""Ranks a collection by similarity to a query, and solves only the pairs that may reach the top.

The plain LCS bounds every problem. Records are solved in the order of that bound, each with the
length that it needs to enter the top as its target, until no bound reaches that.
"""

import bisect
import math
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from lcs2dimacs import _core
from lcs2dimacs._basics.errors import InputError
from lcs2dimacs._input.collection.batch import LETTERS_OF_BATCH, Batch, OnWarning
from lcs2dimacs._model.frozen import FrozenInstance
from lcs2dimacs._model.given import is_whole
from lcs2dimacs._results.record import similarity_of
from lcs2dimacs._results.run import Outcome
from lcs2dimacs._solving.driver import Driver, Pair

_MOST_NAMED = 3
_LETTERS_OF_CANDIDATE = 500  # that take as much memory as it does beside its letters
_MOST_SECONDS_POSTPONED = 0.2  # what an interrupted search may have measured, and not yet solved
_MOST_TINY_CELLS = 1_000_000  # of a plain pair

# A rank is the negated similarity and the record's number, so the lowest is the best.
_Rank = tuple[float, float]


class Hit(NamedTuple):
    rank: _Rank
    instance: FrozenInstance
    outcome: Outcome


class Undecided(NamedTuple):
    """A record whose search a limit has ended."""

    rank: _Rank  # by its bound
    name: str


class _Candidate(NamedTuple):
    rank: _Rank  # by its bound
    bound: int
    sizes: tuple[int, int]
    instance: Callable[[], FrozenInstance]

    def rank_with(self, length: int) -> _Rank:
        return -similarity_of(length, self.sizes), self.rank[1]

    def length_needed(self, worst: _Rank) -> int:
        lengths = range(self.bound + 1)
        return bisect.bisect_left(lengths, True, key=lambda length: self.rank_with(length) <= worst)


class Ranking:
    def __init__(
        self,
        batches: Callable[[OnWarning], Iterator[Batch]],
        top: int | None,
        min_similarity: float,
    ) -> None:
        if top is not None and not (is_whole(top) and top >= 1):
            raise InputError(f"the top must be a whole number of at least 1, not {top!r}")
        if not 0 <= min_similarity <= 1:
            raise InputError(f"the least similarity must be from 0 to 1, not {min_similarity!r}")
        self._batches, self._top, self._least = batches, top, min_similarity
        self.hits: list[Hit] = []
        self._undecided: list[Undecided] = []
        # The bounds of these are their lengths, so most are displaced before they are solved.
        self._postponed: list[_Candidate] = []
        self._records = 0

    def run(self, driver: Driver, report: Callable[[Hit | Undecided | str], None]) -> None:
        """`report` gets each finding once it is taken, and each warning about the collection."""
        # Small batches, as of many files, wait for one another, so that the best bounds go first.
        waiting: list[_Candidate] = []
        letters, due = 0, time.monotonic() + _MOST_SECONDS_POSTPONED
        for batch in self._batches(report):
            candidates, are_exact = self._candidates(batch, driver.options.threads)
            if are_exact:
                self._postponed = sorted(self._postponed + candidates)[: self._top]
            else:
                waiting += candidates
                letters += sum(found.sizes[1] + _LETTERS_OF_CANDIDATE for found in candidates)
            if letters > LETTERS_OF_BATCH:
                self._solve(sorted(waiting), driver, report)
                waiting, letters = [], 0
            if time.monotonic() > due:
                self._solve_postponed(driver, report)
                due = time.monotonic() + _MOST_SECONDS_POSTPONED
            driver.on_progress(f"{self._records:,} records read", 0, 1)
        self._solve(sorted(waiting), driver, report)
        self._solve_postponed(driver, report)

    def take(self, finding: Hit | Undecided) -> None:
        if isinstance(finding, Undecided):
            self._undecided.append(finding)
            return
        bisect.insort(self.hits, finding)
        del self.hits[self._top or len(self.hits) :]

    def warnings(self) -> list[str]:
        worst = self._worst()
        names = [name for rank, name in sorted(self._undecided) if rank <= worst]
        more = f" and {len(names) - _MOST_NAMED:,} more" * (len(names) > _MOST_NAMED)
        return [
            f"not proved within the limits: {', '.join(names[:_MOST_NAMED])}{more}; "
            "they may rank higher, and a longer time limit may tell"
        ] * bool(names)

    def _worst(self) -> _Rank:
        """Returns the rank that a record needs. Of equally similar ones, the earlier wins."""
        full = (ranks for ranks in (self.hits, self._postponed) if len(ranks) == self._top)
        return min([(-self._least, math.inf), *(ranks[-1].rank for ranks in full)])

    def _candidates(self, batch: Batch, threads: int) -> tuple[list[_Candidate], bool]:
        """Lists the records that may enter the top, and says whether their bounds are exact."""
        sequences, query = batch.sequences, batch.query
        if batch.is_bounded:
            most = self._top if self._top and batch.is_plain else len(sequences)
            least = -self._worst()[0]
            ranked = partial(_core.ranked, query, sequences, least, most, threads)
            bounds, are_exact = ranked(isinstance(query, str))
            if are_exact is None:
                if batch.examined:
                    return self._candidates(batch.examined(), threads)
                bounds, are_exact = ranked(False)
        else:
            bounds = [
                (index, min(len(query), len(letters))) for index, letters in enumerate(sequences)
            ]
            are_exact = False
        candidates = []
        for index, bound in bounds:
            sizes = (len(query), len(sequences[index]))
            rank = (-similarity_of(bound, sizes), self._records + index)
            candidates.append(_Candidate(rank, bound, sizes, batch.maker(index)))
        self._records += len(sequences)
        return candidates, bool(are_exact) and batch.is_plain

    def _solve_postponed(self, driver: Driver, report: Callable[[Hit | Undecided], None]) -> None:
        are_tiny = all(math.prod(found.sizes) < _MOST_TINY_CELLS for found in self._postponed)
        self._solve(self._postponed, driver, report, are_tiny)
        self._postponed = []

    def _solve(
        self,
        candidates: list[_Candidate],
        driver: Driver,
        report: Callable[[Hit | Undecided], None],
        are_tiny: bool = False,
    ) -> None:
        def end(
            candidate: _Candidate, instance: FrozenInstance, needed: int, outcome: Outcome
        ) -> None:
            findings: list[Hit | Undecided] = []
            if outcome.run.stop_reason != "finished":
                findings.append(Undecided(candidate.rank_with(outcome.bound), instance.names[-1]))
            if outcome.length >= needed:
                findings.append(Hit(candidate.rank_with(outcome.length), instance, outcome))
            for finding in findings:
                self.take(finding)
                report(finding)

        def pairs() -> Iterator[Pair]:
            for candidate in candidates:
                if candidate.rank > (worst := self._worst()):
                    return
                needed, instance = candidate.length_needed(worst), candidate.instance()
                on_end = partial(end, candidate, instance, needed)
                yield Pair(instance, driver.options.time_limit, on_end, needed, candidate.bound)

        if candidates:
            label = f"{self._records:,} records read, "
            driver.solve(pairs(), len(candidates), label, are_tiny)
