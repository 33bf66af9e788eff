"""The terminal: warnings and progress on standard error, and the signals that it sends."""

import contextlib
import signal
import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING, Self

from lcs2dimacs._basics.text import printable

if TYPE_CHECKING:
    import rich.progress

# Rich takes longer to import than most instances take to solve, so short work never loads it.
_SECONDS_BEFORE_SHOWING = 0.5
_SECONDS_BETWEEN_UPDATES = 0.1
_BAR_WIDTH = 24


def warn(message: object, label: str = "warning") -> None:
    with contextlib.suppress(OSError):  # a terminal that has hung up must not cost the result
        print(f"{label}: {printable(message)}", file=sys.stderr)


def not_ignored(numbers: Iterable[signal.Signals]) -> list[signal.Signals]:
    """A signal that is ignored, as under nohup or in a script's background job, stays so."""
    return [number for number in numbers if signal.getsignal(number) != signal.SIG_IGN]


def status_line() -> "StatusLine":
    """Only the main thread draws one for the library, since several would draw over one another."""
    import threading

    return StatusLine(threading.current_thread() is threading.main_thread())


class StatusLine:
    """A bar and some words, redrawn in place and removed at the end."""

    def __init__(self, wanted: bool = True, estimates: bool = True) -> None:
        self.enabled = wanted and sys.stderr is not None and sys.stderr.isatty()
        self._estimates = estimates
        self._due = _SECONDS_BEFORE_SHOWING
        self._display: rich.progress.Progress | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.clear()

    def show(self, seconds: float, text: str, done: float, total: float) -> None:
        """`seconds` is how long the work has lasted."""
        if not self.enabled or seconds < self._due:
            return
        self._due = seconds + _SECONDS_BETWEEN_UPDATES
        with contextlib.suppress(OSError):
            display = self._display = self._display or self._start(done, total)
            display.update(display.task_ids[0], description=text, completed=done, total=total)
            display.refresh()

    def clear(self) -> None:
        if self._display:
            with contextlib.suppress(OSError):
                self._display.stop()
            self._display = None

    def _start(self, done: float, total: float) -> "rich.progress.Progress":
        from rich import progress
        from rich.console import Console

        columns = [
            progress.BarColumn(_BAR_WIDTH),
            progress.TextColumn("{task.description}", markup=False),
        ]
        # No thread of its own and no hooks on the streams: this process may fork.
        display = progress.Progress(
            *columns,
            *([progress.TimeRemainingColumn()] if self._estimates else []),
            console=Console(stderr=True, force_jupyter=False),
            auto_refresh=False,
            transient=True,
            redirect_stdout=False,
            redirect_stderr=False,
        )
        display.add_task("", completed=int(done), total=total)
        display.start()
        display.console.show_cursor()  # a killed process could not bring it back
        return display
