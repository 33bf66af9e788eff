"""A trial's way to a Dask worker, and its run there."""

import functools
import hashlib
import pickle
from pathlib import Path
from typing import Any

import lcs2dimacs
from runners._bench.trial import Line, Trial


def parcel(trial: Trial) -> bytes:
    """Unpickling these bytes runs the trial, and gives its line or else the worker's version.

    Dask would unpickle a task of ours on the scheduler too, and at a worker outside any task,
    where a missing or different lcs2dimacs gives no error that the client could explain.
    """
    return pickle.dumps(_Call((own_version(), pickle.dumps(trial))))


def own_version() -> str:
    """Checkouts share a version number, so it comes with a digest of the Python source."""
    return f"{lcs2dimacs.__version__} (source {_digest()})"


@functools.cache
def _digest() -> str:
    digest = hashlib.sha256()
    for package in (Path(lcs2dimacs.__file__).parent, Path(__file__).parents[1]):
        for path in sorted(package.rglob("*.py")):
            digest.update(path.read_text("utf-8").encode())
    return digest.hexdigest()[:8]


class _Call:
    def __init__(self, arguments: tuple[str, bytes]) -> None:
        self.arguments = arguments

    def __reduce__(self) -> tuple[Any, ...]:
        return _run_on_worker, self.arguments


def _run_on_worker(version: str, pickled_trial: bytes) -> Line | str:
    from distributed import Reschedule, Status, get_worker

    if version != own_version():
        return own_version()
    worker = get_worker()
    key = worker.get_current_task()

    # Dask cannot stop a thread. It only marks the task, once no client wants its result.
    def cancelled() -> bool:
        task = worker.state.tasks.get(key)
        closing = worker.status in (Status.closing, Status.closed)
        return closing or task is None or task.state == "cancelled"

    line: Line = pickle.loads(pickled_trial).run(worker.state.nthreads, cancelled=cancelled)
    if line["stop_reason"] == "interrupted":
        raise Reschedule
    return line
