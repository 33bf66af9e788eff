"""What the commands share: a few options, and how errors become exit codes."""

import contextlib
import os
import signal
import sys
from collections.abc import Iterator
from typing import Annotated

import typer

from lcs2dimacs._basics.errors import InputError
from lcs2dimacs._basics.terminal import not_ignored, warn
from lcs2dimacs._core import __version__
from lcs2dimacs._model.frozen import FrozenInstance

EXIT_FAILED = 1
EXIT_BAD_INPUT = 2
EXIT_NO_SOLUTION = 3
EXIT_INTERRUPTED = 130


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"lcs2dimacs {__version__}")
        raise typer.Exit


Inputs = Annotated[
    list[str] | None,
    typer.Argument(
        metavar="INPUT...",
        help="Files of sequences, structures or gene orders; - is standard input.",
        show_default=False,
    ),
]
Json = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Version = Annotated[
    bool,
    typer.Option("--version", callback=_show_version, is_eager=True, help="Print the version."),
]


def warn_of(instance: FrozenInstance) -> None:
    """Warnings are shown at once, and not after a long run."""
    for warning in instance.provenance.warnings:
        warn(warning)


@contextlib.contextmanager
def exit_codes() -> Iterator[None]:
    """Turns what users can cause into one message and an exit code, with no traceback."""
    for number in not_ignored([signal.SIGTERM, signal.SIGHUP]):
        signal.signal(number, signal.default_int_handler)
    # A name that the terminal cannot show must not cost the result.
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="replace")
    try:
        yield
        sys.stdout.flush()
    except InputError as error:
        warn(error, "error")
        raise typer.Exit(EXIT_BAD_INPUT) from None
    except MemoryError:
        warn("the machine ran out of memory; give a lower --memory-limit", "error")
        raise typer.Exit(EXIT_BAD_INPUT) from None
    except KeyboardInterrupt:
        raise typer.Exit(EXIT_INTERRUPTED) from None
    except OSError as error:
        # Python would try to flush standard output again at exit, and complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            raise typer.Exit(128 + signal.SIGPIPE) from None
        warn(error, "error")
        raise typer.Exit(EXIT_BAD_INPUT) from None
