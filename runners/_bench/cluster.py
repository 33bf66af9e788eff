"""Runs trials on a Dask cluster. Dask gives a dead worker's trials to the others."""

import asyncio
import logging
import pickle
import queue
import time
from collections.abc import Callable, Iterator
from typing import Any

from lcs2dimacs import InputError
from lcs2dimacs._basics.terminal import warn
from lcs2dimacs._basics.warning_filters import filtering
from runners._bench.remote import own_version, parcel
from runners._bench.trial import Line, Trial

_CONNECT_SECONDS = 15
_POLL_SECONDS = 0.2
_SECONDS_BETWEEN_COUNTS = 2.0
_KEPT = "The finished runs are kept; rerun to resume"
_GONE = f"the scheduler has closed, or can no longer be reached. {_KEPT}"


def run_on_cluster(
    trials: Iterator[Trial], address: str, record: Callable[[Line], None], go_on: Callable[[], bool]
) -> None:
    from importlib.metadata import version

    try:
        import distributed
    except ImportError:
        raise InputError(
            "--scheduler needs Dask; install the 'cluster' extra, or pip install distributed"
        ) from None
    # Dask would log each of the failures below with a traceback.
    for name in ("distributed", "distributed.client"):
        logging.getLogger(name).setLevel(logging.CRITICAL + 1)
    try:
        theirs = asyncio.run(_version_of_scheduler(address))
    except (OSError, ValueError, TypeError) as error:
        cause = str(error) or "it does not answer"
        raise InputError(f"cannot reach a Dask scheduler at {address}: {cause}") from None
    ours = version("distributed")
    alike, versions = theirs == ours, f"it has Dask {theirs}, and this machine {ours}"

    class Client(distributed.Client):
        def __del__(self) -> None:
            """One that failed to start would wait half a minute here, and print a traceback."""

    try:
        with filtering("ignore", "Mismatched versions", "distributed"):
            client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
    except Exception as error:
        cause = str(error) if alike else f"{versions}; install the same version on both"
        raise InputError(f"cannot work with the scheduler at {address}: {cause}") from None
    if not alike:
        warn(f"the scheduler may not understand us: {versions}")
    # Closing the client cancels its runs, and so does its death.
    with client:
        _feed(client, trials, record, go_on)


async def _version_of_scheduler(address: str) -> str:
    """Asked without a client, since every version understands this."""
    from distributed import Security, rpc

    credentials = Security().get_connection_args("client")
    async with rpc(address, timeout=_CONNECT_SECONDS, connection_args=credentials) as scheduler:
        versions = await asyncio.wait_for(scheduler.versions(), _CONNECT_SECONDS)
    return str(versions["packages"]["distributed"])


def _feed(
    client: Any, trials: Iterator[Trial], record: Callable[[Line], None], go_on: Callable[[], bool]
) -> None:
    pending: dict[Any, Trial] = {}
    finished: queue.Queue[Any] = queue.Queue()
    window, counted_at = 0, 0.0
    while go_on():
        # Only a few trials for each worker thread are under way, however many there are in all.
        if time.monotonic() > counted_at + _SECONDS_BETWEEN_COUNTS:
            threads = _ask(client, client.nthreads)
            window, counted_at = 3 * sum(threads.values()) + 4, time.monotonic()
        while len(pending) < window and (trial := next(trials, None)):
            future = _ask(client, client.submit, pickle.loads, parcel(trial), pure=False)
            pending[future] = trial
            future.add_done_callback(finished.put)
        if not pending:
            return
        try:
            future = finished.get(timeout=_POLL_SECONDS)
        except queue.Empty:
            continue
        record(_line_of(client, future, pending.pop(future)))
        future.release()


def _ask(client: Any, method: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
    """Dask has many kinds of error for a scheduler that is gone."""
    if client.status != "running":
        raise InputError(_GONE)
    try:
        return method(*arguments, **options)
    except Exception as error:
        gone = client.status != "running" or isinstance(error, OSError)
        raise InputError(_GONE if gone else f"the scheduler failed: {error!r}. {_KEPT}") from None


def _line_of(client: Any, future: Any, trial: Trial) -> Line:
    from distributed import KilledWorker

    if future.status == "cancelled":
        raise InputError(_GONE)
    error = _ask(client, future.exception)
    if isinstance(error, KilledWorker):
        return trial.failed("every worker that took this run died")
    if error and not isinstance(error, ImportError | AttributeError):
        raise InputError(f"the cluster could not run {trial.case.name}: {error!r}. {_KEPT}")
    answer: Line | str = f"another, or none ({error})" if error else _ask(client, future.result)
    if isinstance(answer, str):
        raise InputError(
            f"the workers need this version of lcs2dimacs, {own_version()}, but one has {answer}. "
            f"{_KEPT}"
        )
    return answer
