"""`runners.solve`: one run of any solver, for programs."""

import time
from collections.abc import Callable, Iterable
from typing import Any, Unpack

from lcs2dimacs import Progress, Result
from lcs2dimacs._basics.files import PathName
from lcs2dimacs._library.arguments import as_instance, warn_caller
from lcs2dimacs._library.keywords import LimitKeywords, ReadingKeywords, parted, spelled_out
from lcs2dimacs._model.flags import flags_given
from lcs2dimacs._model.instance import Instance
from lcs2dimacs._model.options import Options
from runners._run.run import Run
from runners._solvers import idle_options, run_options


class _RunKeywords(LimitKeywords, ReadingKeywords, total=False):
    solver: str | None
    reduce: str
    lower_bound: int | None
    warm_start: bool
    lp_model: str
    maxsat_model: str | None
    solver_file: PathName | None
    solver_path: PathName | None
    solver_command: str | None
    graph_format: str | None
    minimize: bool


@spelled_out
def solve(
    instance: Instance | PathName | Iterable[Any],
    *,
    certificate: PathName | None = None,
    checkpoint: PathName | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    **keywords: Unpack[_RunKeywords],
) -> Result:
    """Solves an instance, a list of sequences, a path or a list of paths, in a watched process.

    The keywords are the options of ``lcs-run`` for reading and solving one instance. Bad input
    or options raise InputError. Every other outcome is a Result with a checked solution, also after
    a limit, Ctrl-C or a solver's failure: look at its ``stop_reason``. With patterns to contain
    there may be none: look at ``feasible``.

    Parameters
    ----------
    on_progress
        Called, in the caller's thread, each time the solution or the bound improves.
    """
    started = time.monotonic()
    reading, solving = parted(keywords, _RunKeywords)
    options = run_options(**solving)
    frozen = as_instance(instance, reading)
    warn_caller(idle := idle_options(options, flags_given(Options, solving)))
    run = Run(frozen.with_warnings(idle), options, started, on_improvement=on_progress)
    return run.finish(certificate, checkpoint)
