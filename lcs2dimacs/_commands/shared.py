"""What the commands share: their common options, and how errors become exit codes."""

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
from lcs2dimacs._input.formats import READERS
from lcs2dimacs._input.reading import Reading
from lcs2dimacs._model.instance import Instance
from lcs2dimacs._model.matching import MATCHES
from lcs2dimacs._model.options import REDUCTIONS
from lcs2dimacs._problems import PROBLEMS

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
ProblemName = Annotated[
    str | None,
    typer.Option(
        "--problem",
        metavar="|".join(PROBLEMS),
        help="Default: lapcs for structures, rflcs for integers or genes, else lcs.",
    ),
]
Select = Annotated[
    list[str] | None,
    typer.Option(metavar="RECORD", help="A record to compare, by name or number. Repeat it."),
]
AllRecords = Annotated[
    bool, typer.Option("--all", help="Take every record of a collection for rflcs or lapcs.")
]
InputFormat = Annotated[
    str | None,
    typer.Option(metavar="FORMAT", help=f"Default: by content. One of {', '.join(READERS)}."),
]
CaseSensitive = Annotated[
    bool, typer.Option("--case-sensitive", help="Keep the case of molecules, and tell T from U.")
]
IgnoreCase = Annotated[
    bool, typer.Option("--ignore-case", help="Ignore the case of text and gene names too.")
]
TAsU = Annotated[bool, typer.Option("--t-as-u", help="Read T as U without structures too.")]
Signed = Annotated[bool, typer.Option("--signed", help="Tell gene -5 from 5.")]
Circular = Annotated[
    bool, typer.Option("--circular", help="The sequences are rings, and may start anywhere.")
]
EitherStrand = Annotated[
    bool, typer.Option("--either-strand", help="All but the first may be read backwards.")
]
Genes = Annotated[
    bool, typer.Option("--genes", help="Read the genes of GenBank and EMBL, not their bases.")
]
FamilyTable = Annotated[
    str | None,
    typer.Option(
        metavar="FILE", help="Match genes by family: OrthoFinder, Roary, Panaroo, or two columns."
    ),
]
ExactNames = Annotated[
    bool, typer.Option("--exact-names", help="Equate no synonyms of genes, and keep suffixes.")
]
Match = Annotated[
    str | None,
    typer.Option(
        metavar="|".join(MATCHES),
        help="With structure, paired bases match by their side of a pair. Default: letters.",
    ),
]
Strings = Annotated[
    list[str] | None,
    typer.Option("--string", "-s", metavar="LETTERS", help="A sequence, typed out. Repeat it."),
]
Structures = Annotated[
    list[str] | None,
    typer.Option("--structure", metavar="BRACKETS", help="The structure of each --string."),
]
Contain = Annotated[
    list[str] | None,
    typer.Option(metavar="PATTERN", help="A subsequence that the solution must hold. Repeat it."),
]
Avoid = Annotated[
    list[str] | None,
    typer.Option(metavar="PATTERN", help="A subsequence that it must not hold. Repeat it."),
]
MaxGap = Annotated[
    list[int] | None,
    typer.Option(metavar="N", min=0, help="The most letters to skip between two matches."),
]
Reduce = Annotated[
    str,
    typer.Option(
        metavar="|".join(REDUCTIONS),
        help="Which matches to leave out of the graph. auto is paper, or strong if that is large.",
    ),
]
Minimize = Annotated[
    bool,
    typer.Option(
        "--minimize",
        help="In LP and MPS, minimise the negated length. CBC and GLPK need it in MPS.",
    ),
]
LowerBound = Annotated[
    int | None,
    typer.Option(metavar="N", help="A known length to reduce with. Default: our heuristic's."),
]
TimeLimit = Annotated[float, typer.Option(metavar="SECONDS", help="Wall time for the whole run.")]
MemoryLimit = Annotated[
    str | None,
    typer.Option(metavar="SIZE", help="Like 500M. Default: 80% of what is available, up to 16G."),
]
Seed = Annotated[int, typer.Option(metavar="N", help="Seed of the random choices.")]
Json = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Version = Annotated[
    bool,
    typer.Option("--version", callback=_show_version, is_eager=True, help="Print the version."),
]


def new_app(help_text: str | None = None) -> typer.Typer:
    # Plain help: Rich takes longer to import than a small instance takes to solve.
    return typer.Typer(
        help=help_text,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )


def load(reading: Reading, paths: list[str] | None) -> Instance:
    """Warnings are shown at once, and not after a long run."""
    instance = reading.load(paths or [])
    for warning in instance._warnings:
        warn(warning)
    return instance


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
