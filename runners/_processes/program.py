"""Runs an outside program from inside the worker, where the supervisor's limits cover it."""

import os
import select
import subprocess
from collections.abc import Callable
from dataclasses import dataclass

from lcs2dimacs._basics.text import printable
from runners._processes import tree

_POLL_SECONDS = 0.05
_LONGEST_LINE = 64 * 1024**2
_KEPT_COMPLAINT_BYTES = 2000


@dataclass(frozen=True)
class Exit:
    code: int
    unfinished_line: str  # what followed the last newline
    complaint: str  # the end of its standard error

    def describe(self) -> str:
        ending = tree.describe_exit(self.code)
        return f"{ending}: {self.complaint}" if self.complaint else ending


def run_program(
    command: list[str],
    on_line: Callable[[str], None],
    stopped: Callable[[], bool] = lambda: False,
) -> Exit:
    """Passes on each complete line of output as it comes. No shell is involved."""
    tree.adopt_orphans()
    streams = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with tree.tied_child(command, **streams) as program:
        try:
            return _follow(program, on_line, stopped)
        finally:
            program.kill()  # it may be running yet, if its output has raised an error
            program.wait()


def _follow(
    program: "subprocess.Popen[bytes]", on_line: Callable[[str], None], stopped: Callable[[], bool]
) -> Exit:
    assert program.stdout and program.stderr
    output, errors = program.stdout.fileno(), program.stderr.fileno()
    pipes = select.poll()
    for pipe in (output, errors):
        pipes.register(pipe, select.POLLIN)
    open_pipes, line, complaint, swept = 2, b"", b"", False
    while open_pipes:
        # Its children may hold the pipes open after it has ended. At a stop they keep their time
        # to answer: a script that only starts the solver is the first to go.
        if not swept and program.poll() is not None and not stopped():
            tree.end_own_descendants()
            swept = True
        ready = pipes.poll(_POLL_SECONDS * 1000)
        if swept and not ready:
            break
        for pipe, _ in ready:
            if not (piece := os.read(pipe, 1 << 16)):
                pipes.unregister(pipe)
                open_pipes -= 1
            elif pipe == errors:
                complaint = (complaint + piece)[-_KEPT_COMPLAINT_BYTES:]
            else:
                *lines, line = (line[-_LONGEST_LINE:] + piece).split(b"\n")
                for complete in lines:
                    on_line(complete.decode(errors="replace").strip())
    last_complaint = complaint.decode(errors="replace").strip().rpartition("\n")[2]
    return Exit(program.wait(), line.decode(errors="replace").strip(), printable(last_complaint))


def first_line_of(command: list[str]) -> str:
    """Runs a program briefly, to ask for its version."""
    try:
        done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, timeout=10)
    except (OSError, subprocess.TimeoutExpired):
        return ""
    return (done.stdout + done.stderr).decode(errors="replace").strip().partition("\n")[0]
