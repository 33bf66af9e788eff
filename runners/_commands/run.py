"""The lcs-run command."""

import contextlib
import functools
import json
import os
import signal
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from typing import Annotated

import typer

from lcs2dimacs import InputError, Instance, Progress, Result, __version__
from lcs2dimacs._basics.files import require_writable, warn_if_misnamed, write_text
from lcs2dimacs._basics.terminal import StatusLine, warn
from lcs2dimacs._basics.text import show_size
from lcs2dimacs._commands import shared
from lcs2dimacs._input.reading import Reading
from lcs2dimacs._model.options import DEFAULT_SECONDS, DEFAULT_TOP, NATIVE, Options
from lcs2dimacs._results.record import json_pieces
from runners._commands import shared as running
from runners._run.solve import Run
from runners._solvers import ADAPTERS, SOLVERS, adapter_for, run_options
from runners._views import exports, pictures

main = shared.new_app()

_Export = Callable[[Instance, Result], Iterable[str]]  # a text, or its pieces


def _file_option(*names: str, help: str) -> typer.models.OptionInfo:
    option: typer.models.OptionInfo = typer.Option(*names, metavar="FILE", help=help)
    return option


@main.command()
def run(
    inputs: shared.Inputs = None,
    solver: Annotated[
        str | None, typer.Option(metavar="S", help=f"One of {', '.join(SOLVERS)}. Default: native.")
    ] = None,
    time_limit: shared.TimeLimit = DEFAULT_SECONDS,
    memory_limit: shared.MemoryLimit = None,
    threads: Annotated[int | None, typer.Option(metavar="N", help="Default: all cores.")] = None,
    seed: shared.Seed = 0,
    as_json: shared.Json = False,
    output: Annotated[str | None, _file_option("--output", "-o", help="Save the record.")] = None,
    plot: Annotated[str | None, _file_option(help="Draw the solution: SVG, PNG or PDF.")] = None,
    fasta: Annotated[str | None, _file_option(help="Save the common subsequence.")] = None,
    dot_bracket: Annotated[str | None, _file_option(help="Save it with the kept arcs.")] = None,
    tsv: Annotated[str | None, _file_option(help="Save the matched positions.")] = None,
    alignment: Annotated[
        str | None, _file_option(help="Save the alignment: .sto, .aln, .afa or .paf.")
    ] = None,
    against: Annotated[
        list[str] | None,
        typer.Option(
            metavar="COLLECTION",
            help="Rank its records by their similarity to the input. The time limit is for each.",
        ),
    ] = None,
    top: Annotated[
        int | None,
        typer.Option(metavar="K", min=1, help=f"The most records to list. Default: {DEFAULT_TOP}."),
    ] = None,
    min_similarity: Annotated[
        float | None, typer.Option(metavar="S", help="List no record less similar, from 0 to 1.")
    ] = None,
    certificate: Annotated[
        str | None, _file_option(help="Save a proof of the bound, for lcs-check. RFLCS and LAPCS.")
    ] = None,
    checkpoint: Annotated[
        str | None, _file_option(help="Save the work as it goes, and go on from what is saved.")
    ] = None,
    by_chromosome: Annotated[
        bool,
        typer.Option(
            "--by-chromosome", help="Compare each chromosome with each, on either strand."
        ),
    ] = False,
    full: Annotated[bool, typer.Option("--full", help="Print a long result whole.")] = False,
    problem: shared.ProblemName = None,
    select: shared.Select = None,
    all_records: shared.AllRecords = False,
    input_format: shared.InputFormat = None,
    case_sensitive: shared.CaseSensitive = False,
    signed: shared.Signed = False,
    ignore_case: shared.IgnoreCase = False,
    t_as_u: shared.TAsU = False,
    circular: shared.Circular = False,
    either_strand: shared.EitherStrand = False,
    genes: shared.Genes = False,
    families: shared.FamilyTable = None,
    exact_names: shared.ExactNames = False,
    match: shared.Match = None,
    strings: shared.Strings = None,
    structures: shared.Structures = None,
    contain: shared.Contain = None,
    avoid: shared.Avoid = None,
    max_gap: shared.MaxGap = None,
    reduce: shared.Reduce = "auto",
    lower_bound: shared.LowerBound = None,
    warm_start: running.WarmStart = True,
    lp_model: running.LpModel = "cliques",
    solver_path: running.SolverPath = None,
    solver_command: running.SolverCommand = None,
    graph_format: running.GraphFormat = None,
    minimize: shared.Minimize = False,
    list_solvers: Annotated[
        bool, typer.Option("--list-solvers", help="Show which solvers are installed.")
    ] = False,
    version: shared.Version = False,
) -> None:
    """Solve a longest common subsequence problem, and print a checked solution with a bound."""
    started = time.monotonic()
    with shared.exit_codes():
        if list_solvers:
            _print_solvers(as_json)
            return
        options = run_options(
            solver=solver,
            time_limit=time_limit,
            memory_limit=memory_limit,
            threads=threads,
            seed=seed,
            reduce=reduce,
            lower_bound=lower_bound,
            warm_start=warm_start,
            lp_model=lp_model,
            solver_path=solver_path,
            solver_command=solver_command,
            graph_format=graph_format,
            minimize=minimize,
        )
        wanted: list[tuple[str | None, _Export]] = [
            (output or ("-" if as_json else None), _record),
            ("-" if as_json and output not in (None, "-") else None, _record),
            (fasta, exports.fasta),
            (dot_bracket, exports.dot_bracket),
            (tsv, exports.tsv),
        ]
        if alignment:
            from runners._views.alignments import AlignmentFile

            wanted.append((alignment, aligned := AlignmentFile(alignment)))
        files = [(path, export) for path, export in wanted if path]
        places = [path for path, _ in files] + list(filter(None, [plot, certificate, checkpoint]))
        if len(set(map(os.path.realpath, places))) < len(places):
            raise InputError("two outputs would go to the same place; give each its own file")
        for path, _ in files:
            require_writable(path, [*(inputs or []), *(against or []), *filter(None, [families])])
        for name, kind in [
            (output, "JSON"),
            (fasta, "FASTA"),
            (dot_bracket, "dot-bracket"),
            (tsv, "TSV"),
        ]:
            warn_if_misnamed(name, kind)
        if plot:
            pictures.require_picture(plot)
        reading = Reading.of(locals())
        if not against and (top, min_similarity) != (None, None):
            raise InputError("--top and --min-similarity go with --against")
        if by_chromosome or against:
            from runners._commands.many_results import ManyResults, refuse_beside

            others = {"plot": plot, "fasta": fasta, "dot-bracket": dot_bracket}
            others |= {"alignment": alignment, "certificate": certificate, "checkpoint": checkpoint}
            refuse_beside("--against" if against else "--by-chromosome", options, others)
            out = ManyResults([path for path, export in files if export is _record], tsv, full)
            if by_chromosome and against:
                raise InputError("give either --against or --by-chromosome")
            if against:
                from runners._commands.against import Against

                ranked = Against(against, top or DEFAULT_TOP, min_similarity or 0)
                is_interrupted = ranked.search(reading, inputs or [], options, out)
            else:
                from lcs2dimacs._input.chromosomes import ChromosomePairs
                from runners._commands.chromosomes import compare_chromosomes

                with _reading_within(time_limit):
                    genomes = ChromosomePairs(reading, inputs or [])
                is_interrupted = compare_chromosomes(genomes, options, started, out)
            if is_interrupted:
                raise KeyboardInterrupt
            return
        with _reading_within(time_limit):
            instance = shared.load(reading, inputs)
        if alignment:
            aligned.require_writable(instance)

        with StatusLine(estimates=False) as status:
            show = functools.partial(_show_progress, status, time_limit)
            own = Run(instance, options, started, on_sample=show, owns_process=True)
            result = own.finish(certificate, checkpoint)
        if not result.feasible:
            for path in filter(None, (fasta, dot_bracket, tsv, alignment, plot)):
                warn(f"{path} was not written, since there is no solution")
            files = [file for file in files if file[1] is _record]
        _report(instance._warnings, result, files, full)
        if plot and result.feasible:
            from runners._views.plot import draw

            draw(result._instance, result, plot)
    codes = {"error": shared.EXIT_FAILED, "interrupted": shared.EXIT_INTERRUPTED}
    raise typer.Exit(
        codes.get(result.stop_reason, 0 if result.feasible else shared.EXIT_NO_SOLUTION)
    )


def _show_progress(status: StatusLine, time_limit: float, progress: Progress) -> None:
    text = (
        f"best {progress.length or '-'}  bound {progress.upper_bound}  {progress.seconds:.1f} s  "
        f"{show_size(progress.memory)}  {progress.phase}"
    )
    status.show(progress.seconds, text, progress.seconds, time_limit)


def _record(instance: Instance, result: Result) -> Iterator[str]:
    yield from json_pieces(result._compact_record())
    yield "\n"


def _report(
    shown: tuple[str, ...], result: Result, files: list[tuple[str, _Export]], full: bool
) -> None:
    """Writes every output that can be written, even if one cannot."""
    instance = result._instance
    for warning in result.warnings:
        if warning not in shown:
            warn(warning)
    if result.error:
        warn(result.error, "error")
    failures = []
    for path, export in sorted(files, key=lambda file: file[0] == "-"):
        try:
            write_text(path, export(instance, result))
        except InputError as failure:
            failures.append(failure)
    if all(path != "-" for path, _ in files):
        print(result._summary(full), flush=True)
    if failures:
        raise failures[0]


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


def _print_solvers(as_json: bool) -> None:
    from tabulate import tabulate

    rows = [{"name": NATIVE, "installed": True, "version": __version__, "note": "the default"}]
    for name in ADAPTERS:
        if name == "command":
            continue
        try:
            adapter = adapter_for(Options(solver=name, time_limit=1, memory_limit=1, threads=1))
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
    print("\nAny other program runs with --solver-command.", file=sys.stderr)
