"""Runs trials on a Dask cluster. Dask gives a dead worker's trials to the others."""

import queue
import time
from collections.abc import Callable, Iterator
from typing import Any

from lcs2dimacs import InputError
from runners._bench.trial import Line, Trial

_CONNECT_SECONDS = 15
_POLL_SECONDS = 0.2
_SECONDS_BETWEEN_COUNTS = 2.0


def _run_on_worker(trial: Trial) -> Line:
    from distributed import get_worker

    line = trial.run(get_worker().state.nthreads)
    if line["stop_reason"] == "interrupted":
        from distributed import Reschedule

        raise Reschedule
    return line


def run_on_cluster(
    trials: Iterator[Trial], address: str, record: Callable[[Line], None], go_on: Callable[[], bool]
) -> None:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "--scheduler needs Dask; install the 'cluster' extra, or pip install distributed"
        ) from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        _feed(client, trials, record, go_on)


def _feed(
    client: Any, trials: Iterator[Trial], record: Callable[[Line], None], go_on: Callable[[], bool]
) -> None:
    from distributed import KilledWorker

    pending: dict[Any, Trial] = {}
    finished: queue.Queue[Any] = queue.Queue()
    window, counted_at = 0, 0.0
    while go_on():
        if client.status != "running":
            raise InputError("the scheduler is gone. The finished runs are kept; rerun to resume")
        # Only a few trials for each worker thread are under way, however many there are in all.
        if time.monotonic() > counted_at + _SECONDS_BETWEEN_COUNTS:
            window, counted_at = 3 * sum(client.nthreads().values()) + 4, time.monotonic()
        while len(pending) < window and (trial := next(trials, None)):
            future = client.submit(_run_on_worker, trial, pure=False)
            pending[future] = trial
            future.add_done_callback(finished.put)
        if not pending:
            return
        try:
            future = finished.get(timeout=_POLL_SECONDS)
        except queue.Empty:
            continue
        trial = pending.pop(future)
        try:
            line = future.result()
        except KilledWorker:
            line = trial.failed("every worker that took this run died")
        except Exception as error:
            raise InputError(
                f"the cluster could not run {trial.case.name}: {error!r}. Its workers need this "
                "version of lcs2dimacs. The finished runs are kept; rerun to resume"
            ) from None
        future.release()
        record(line)
