"""Ranks a collection by similarity to a query, and solves only the pairs that may reach the top.

The plain LCS bounds every problem. Records are solved in the order of that bound, each with the
length that it needs to enter the top as its target, until no bound reaches that.
"""

import bisect
import contextlib
import threading
import time
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from lcs2dimacs import _core
from lcs2dimacs._basics.errors import InputError
from lcs2dimacs._basics.terminal import StatusLine
from lcs2dimacs._input.collection.batch import LETTERS_OF_BATCH, Batch, OnWarning
from lcs2dimacs._model.given import is_whole
from lcs2dimacs._model.instance import Instance
from lcs2dimacs._model.options import Options
from lcs2dimacs._results.record import similarity_of
from lcs2dimacs._results.result import Result
from lcs2dimacs._solving.search import Budget, NativeSearch
from lcs2dimacs._solving.solve import result_of

_SECONDS_BETWEEN_REPORTS = 0.1
_MOST_NAMED = 3
_LETTERS_OF_CANDIDATE = 500  # that take as much memory as it does beside its own

_Rank = tuple[float, int]  # the negated similarity and the record's number; the lowest is the best


class _Candidate(NamedTuple):
    rank: _Rank  # by its bound
    bound: int
    sizes: tuple[int, int]
    instance: Callable[[], Instance]

    def rank_with(self, length: int) -> _Rank:
        return -similarity_of(length, self.sizes), self.rank[1]


class Ranking:
    def __init__(
        self, top: int | None, min_similarity: float, options: Options, status: StatusLine
    ) -> None:
        if top is not None and not (is_whole(top) and top >= 1):
            raise InputError(f"the top must be a whole number of at least 1, not {top!r}")
        if not 0 <= min_similarity <= 1:
            raise InputError(f"the least similarity must be from 0 to 1, not {min_similarity!r}")
        self._top, self._least, self._options, self._status = top, min_similarity, options, status
        self._hits: list[tuple[_Rank, Result]] = []
        self._postponed: list[_Candidate] = []  # whose bounds are known to be their lengths
        self._undecided: list[tuple[_Rank, str]] = []  # that a limit has left, by their bounds
        self._lock, self._is_stopped = threading.Lock(), False
        self._started = time.monotonic()
        self.records = self.solved = 0

    def take(self, batches: Iterable[Batch]) -> None:
        # Small batches, as of many files, wait for one another, so that the best bounds go first.
        waiting: list[_Candidate] = []
        letters = 0
        for batch in batches:
            candidates, are_exact = self._candidates(batch)
            if are_exact:
                self._postponed = sorted(self._postponed + candidates)[: self._top]
            else:
                waiting += candidates
                letters += sum(own.sizes[1] + _LETTERS_OF_CANDIDATE for own in candidates)
            if letters > LETTERS_OF_BATCH:
                self._solve_all(sorted(waiting))
                waiting, letters = [], 0
            self._show(0, 1)
        if waiting:
            self._solve_all(sorted(waiting))
        # Most of these are tiny, and threads would only wait for one another.
        for candidate in self._postponed:
            self._solve(candidate, self._options)

    def results(self, warn: OnWarning) -> list[Result]:
        if names := [name for rank, name in sorted(self._undecided) if rank <= self._worst()]:
            more = f" and {len(names) - _MOST_NAMED:,} more" * (len(names) > _MOST_NAMED)
            warn(
                f"not proved within the limits: {', '.join(names[:_MOST_NAMED])}{more}; "
                "they may rank higher, and a longer time limit may tell"
            )
        return [result for _, result in self._hits]

    def _worst(self) -> _Rank:
        """The rank that a record needs. Of equally similar ones, the earlier wins."""
        lists = (self._hits, self._postponed)
        return min(
            [(-self._least, self.records), *(own[-1][0] for own in lists if len(own) == self._top)]
        )

    def _candidates(self, batch: Batch) -> tuple[list[_Candidate], bool]:
        """Those that may enter the top, and whether their bounds are their lengths."""
        sequences, query = batch.sequences, batch.query
        if batch.is_bounded:
            most = self._top if self._top and batch.is_plain else len(sequences)
            least = -self._worst()[0]
            ranked = partial(_core.ranked, query, sequences, least, most, self._options.threads)
            bounds, are_exact = ranked(isinstance(query, str))
            if are_exact is None:
                if batch.examined:
                    return self._candidates(batch.examined())
                bounds, are_exact = ranked(False)
        else:
            bounds = [(index, min(len(query), len(own))) for index, own in enumerate(sequences)]
            are_exact = False
        candidates = []
        for index, bound in bounds:
            sizes = (len(query), len(sequences[index]))
            rank = (-similarity_of(bound, sizes), self.records + index)
            candidates.append(_Candidate(rank, bound, sizes, batch.maker(index)))
        self.records += len(sequences)
        return candidates, bool(are_exact) and batch.is_plain

    def _solve_all(self, candidates: list[_Candidate]) -> None:
        """Each thread takes one after another. Threads that would have none help with one."""
        takers = min(self._options.threads, len(candidates))
        threads, memory = self._options.threads // takers, self._options.memory_limit // takers
        options = replace(self._options, threads=threads, memory_limit=memory)
        waiting, before = iter(candidates), self.solved

        def take_turns() -> None:
            while (candidate := next(waiting, None)) and not self._is_stopped:
                self._solve(candidate, options)

        with ThreadPoolExecutor(takers) as pool:
            turns = []
            try:
                turns += [pool.submit(take_turns) for _ in range(takers)]
                while wait(turns, _SECONDS_BETWEEN_REPORTS).not_done:
                    self._show(self.solved - before, len(candidates))
            except BaseException:
                self._is_stopped = True
                # A search that outlived a second Ctrl-C would abort Python at its exit.
                while not all(turn.done() for turn in turns):
                    with contextlib.suppress(KeyboardInterrupt):
                        wait(turns)
                raise
        for turn in turns:
            turn.result()

    def _solve(self, candidate: _Candidate, options: Options) -> None:
        with self._lock:
            worst = self._worst()
        if candidate.rank > worst:
            return
        lengths = range(candidate.bound + 1)
        needed = bisect.bisect_left(
            lengths, True, key=lambda own: candidate.rank_with(own) <= worst
        )
        started, instance = time.monotonic(), candidate.instance()
        search = NativeSearch(instance, self._heed_stop)
        shared = search.shared
        shared.look_past(max(0, min(needed - 1, shared.bound)))
        shared.tighten(candidate.bound)
        stop_reason = search.solve(Budget.of(options, started + options.time_limit))
        with self._lock:
            self.solved += 1
            if shared.length < shared.bound:
                self._undecided.append((candidate.rank_with(shared.bound), instance.names[-1]))
            if shared.length >= needed:
                result = result_of(instance, search, started, self._options, stop_reason)
                bisect.insort(self._hits, (candidate.rank_with(shared.length), result))
                self._hits = self._hits[: self._top]

    def _heed_stop(self, shared: _core.SharedState) -> None:
        if self._is_stopped:
            shared.stop()

    def _show(self, done: int, total: int) -> None:
        text = f"{self.records:,} records read, {self.solved:,} solved"
        self._status.show(time.monotonic() - self._started, text, done, total)
