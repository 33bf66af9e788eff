"""The lcs-run command."""

import contextlib
import functools
import json
import signal
import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated

import typer

from lcs2dimacs import InputError, Progress, __version__
from lcs2dimacs._basics.terminal import StatusLine, warn
from lcs2dimacs._basics.text import show_size
from lcs2dimacs._commands import shared
from lcs2dimacs._commands.declaring import OptionGroup, Values, command, new_app
from lcs2dimacs._input.reading import Reading
from lcs2dimacs._model.features import CHROMOSOMES, GRAPH, SEARCH, SINGLE, require_features
from lcs2dimacs._model.flags import GRAPHS, MANY_PAIRS, flags_given, option
from lcs2dimacs._model.frozen import FrozenInstance
from lcs2dimacs._model.options import DEFAULT_TOP, NATIVE, Options
from lcs2dimacs._views.saving import require_savable
from runners._commands.outputs import Outputs
from runners._run.run import Run
from runners._solvers import (
    ADAPTERS,
    SOLVERS,
    adapter_for,
    idle_options,
    named_solvers,
    run_options,
)

main = new_app()

_EXIT_CODES = {"error": shared.EXIT_FAILED, "interrupted": shared.EXIT_INTERRUPTED}
_SOLVING = OptionGroup(Options, solver={"help": f"One of {', '.join(SOLVERS)}. Default: native."})


@dataclass(frozen=True)
class ManyPairs:
    against: tuple[str, ...] = option(
        (),
        MANY_PAIRS,
        "Rank its records by their similarity to the input. The time limit is for each.",
        "COLLECTION",
    )
    top: int | None = option(
        None, MANY_PAIRS, f"The most records to list. Default: {DEFAULT_TOP}.", "K", least=1
    )
    min_similarity: float | None = option(
        None, MANY_PAIRS, "List no record less similar, from 0 to 1.", "S"
    )
    by_chromosome: bool = option(
        False, MANY_PAIRS, "Compare each chromosome with each, on either strand."
    )


@command(
    main,
    "lcs-run -s GATTACA -s TAGACCA",
    "lcs-run a.ct b.ct --plot arcs.svg -o result.json",
    "lcs-run a.gb b.gb --genes --circular --either-strand",
    "lcs-run query.fasta --against many.fasta --top 5",
    "lcs-run genes.grimm --solver lmc --time-limit 600",
)
def run(
    *,
    inputs: shared.Inputs = None,
    reading: Annotated[Reading, OptionGroup(Reading)],
    solving: Annotated[Values, _SOLVING],
    outputs: Annotated[Outputs, OptionGroup(Outputs)],
    many: Annotated[ManyPairs, OptionGroup(ManyPairs)],
    list_solvers: Annotated[
        bool,
        typer.Option(
            "--list-solvers", help="Show which solvers are installed.", rich_help_panel=GRAPHS
        ),
    ] = False,
    version: shared.Version = False,
) -> int:
    """Solve a longest common subsequence problem, and print a checked solution with a bound."""
    started, paths = time.monotonic(), inputs or []
    if list_solvers:
        _print_solvers(outputs.as_json, solving["solver_file"])
        return 0
    options = run_options(**solving)
    flags = flags_given(
        Options, {**solving, "solver": None if options.solver == NATIVE else options.solver}
    )
    flags += flags_given(outputs, vars(outputs)) + flags_given(many, vars(many))
    if many.against or many.by_chromosome:
        return _EXIT_CODES.get(_run_many(paths, reading, options, outputs, many, flags, started), 0)
    require_features(SINGLE if options.solver == NATIVE else GRAPH, flags, solver=options.solver)
    outputs.require_writable(reading.files_with([*paths, *filter(None, [solving["solver_file"]])]))
    with _reading_within(options.time_limit):
        instance = reading.load(paths)
    # The dot plot shows what the reduction keeps.
    flags = [
        flag for flag in flags if not outputs.plot or flag not in ("--reduce", "--lower-bound")
    ]
    return _run_one(instance.with_warnings(idle_options(options, flags)), options, outputs, started)


def _run_one(instance: FrozenInstance, options: Options, outputs: Outputs, started: float) -> int:
    shared.warn_of(instance)
    for path, format_name in outputs.files():
        require_savable(instance, path, format_name)
    with StatusLine(estimates=False) as status:
        show = functools.partial(_show_progress, status, options.time_limit)
        supervised = Run(instance, options, started, on_sample=show, owns_process=True)
        result = supervised.finish(outputs.certificate, outputs.checkpoint)
    for warning in result.warnings:
        if warning not in instance.provenance.warnings:
            warn(warning)
    if result.error:
        warn(result.error, "error")
    outputs.write_result(result)
    return _EXIT_CODES.get(result.stop_reason, 0 if result.feasible else shared.EXIT_NO_SOLUTION)


def _run_many(
    paths: list[str],
    reading: Reading,
    options: Options,
    outputs: Outputs,
    many: ManyPairs,
    flags: list[str],
    started: float,
) -> str:
    """Returns the stop reason."""
    from lcs2dimacs._input.chromosomes import ChromosomePairs
    from lcs2dimacs._input.collection.files import Files
    from lcs2dimacs._input.folders import files_in
    from runners._commands import many_pairs

    if many.against and many.by_chromosome:
        raise InputError("give either --against or --by-chromosome")
    for warning in require_features(
        SEARCH if many.against else CHROMOSOMES, flags, solver=options.solver
    ):
        warn(warning)
    collection = list(files_in(many.against or []))
    outputs.require_writable(reading.files_with([*paths, *collection]))
    with _reading_within(options.time_limit):
        members = (
            Files(reading, paths, collection, options.memory_limit)
            if many.against
            else ChromosomePairs(reading, paths)
        )
    if isinstance(members, Files):
        top, least = many.top or DEFAULT_TOP, many.min_similarity or 0
        return many_pairs.search(members, top, least, options, outputs).stop_reason
    return many_pairs.by_chromosome(
        members, started + options.time_limit, options, outputs
    ).stop_reason


def _show_progress(status: StatusLine, time_limit: float, progress: Progress) -> None:
    text = (
        f"best {progress.length or '-'}  bound {progress.upper_bound}  {progress.seconds:.1f} s  "
        f"{show_size(progress.memory)}  {progress.phase}"
    )
    status.show(progress.seconds, text, progress.seconds, time_limit)


@contextlib.contextmanager
def _reading_within(seconds: float) -> Iterator[None]:
    """The time limit also covers a pipe that never ends."""

    def give_up(*_: object) -> None:
        raise InputError("the time limit ran out while the input was still being read")

    signal.signal(signal.SIGALRM, give_up)
    signal.setitimer(signal.ITIMER_REAL, min(seconds + 1, 1e8))
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)


def _print_solvers(as_json: bool, solver_file: str | None) -> None:
    from tabulate import tabulate

    rows = [{"name": NATIVE, "installed": True, "version": __version__, "note": "the default"}]
    for name in [*ADAPTERS, *named_solvers(solver_file)]:
        if name == "command":
            continue
        try:
            adapter = adapter_for(run_options(name, solver_file=solver_file))
            assert adapter
            state = {"installed": True, "version": adapter.version(), "note": adapter.note}
        except InputError as error:
            state = {"installed": False, "version": None, "note": str(error)}
        rows.append({"name": name, **state})
    if as_json:
        print(json.dumps(rows))
        return
    table = [(row["name"], row["version"] or "missing", row["note"]) for row in rows]
    print(tabulate(table, ("solver", "version", "note"), disable_numparse=True))
    print("\nAny other program runs with --solver-file or --solver-command.", file=sys.stderr)
