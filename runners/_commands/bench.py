"""The lcs-bench command."""

from dataclasses import replace
from itertools import product
from typing import Annotated

import typer

from lcs2dimacs import InputError
from lcs2dimacs._for_runners import (
    DEFAULT_SECONDS,
    NATIVE,
    Options,
    Reading,
    core_count,
    require_choice,
    require_writable,
    warn,
    write_text,
)
from lcs2dimacs._for_runners import commands as shared
from runners._bench import plots, tables
from runners._bench.cases import AllPairs, find_cases
from runners._bench.distances import Distances
from runners._bench.experiment import Experiment
from runners._bench.log import Log
from runners._bench.outcomes import load_outcomes
from runners._bench.reference import Reference
from runners._bench.render import FORMATS, render
from runners._bench.trial import Setup, trials
from runners._commands import shared as running
from runners._solvers import ADAPTERS, SOLVERS, adapter_for
from runners._views.pictures import require_picture

main = shared.new_app("Run whole experiments, and report on them.")

_TABLES = ("results", "reduction", "measures")


@main.callback()
def common(version: shared.Version = False) -> None:
    pass


@main.command()
def run(
    output: Annotated[
        str, typer.Option("--output", "-o", metavar="RESULTS.jsonl", help="The log to append to.")
    ],
    paths: Annotated[
        list[str] | None,
        typer.Argument(metavar="PATH...", help="Files, folders, globs or manifests."),
    ] = None,
    manifest: Annotated[
        list[str] | None, typer.Option(metavar="FILE", help="A table of each instance's files.")
    ] = None,
    all_pairs: Annotated[
        bool, typer.Option("--all-pairs", help="Compare every record with every other.")
    ] = False,
    solver: Annotated[
        list[str] | None, typer.Option(metavar="S", help="Repeat it. Default: native.")
    ] = None,
    reduce: Annotated[
        list[str] | None,
        typer.Option(metavar="none|paper|strong", help="Repeat it. Default: strong."),
    ] = None,
    seed: Annotated[list[int] | None, typer.Option(metavar="N", help="Repeat it.")] = None,
    time_limit: Annotated[
        float, typer.Option(metavar="SECONDS", help="For each run.")
    ] = DEFAULT_SECONDS,
    memory_limit: Annotated[
        str | None, typer.Option(metavar="SIZE", help="For each run. Default: an equal share.")
    ] = None,
    threads: Annotated[int, typer.Option(metavar="N", help="For each run.")] = 1,
    jobs: Annotated[
        int | None, typer.Option(metavar="N", min=1, help="Runs at once. Default: all cores.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Use this Dask cluster.")
    ] = None,
    problem: shared.ProblemName = None,
    select: shared.Select = None,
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
    contain: shared.Contain = None,
    avoid: shared.Avoid = None,
    max_gap: shared.MaxGap = None,
    lower_bound: shared.LowerBound = None,
    warm_start: running.WarmStart = False,
    lp_model: running.LpModel = "cliques",
    solver_path: running.SolverPath = None,
    solver_command: running.SolverCommand = None,
    graph_format: running.GraphFormat = None,
    minimize: shared.Minimize = False,
) -> None:
    """Run every solver, reduction and seed on every instance. The same command resumes."""
    with shared.exit_codes():
        if not scheduler:
            jobs, threads = _fitted_to_cores(jobs, threads)
        base = Options.resolve(
            time_limit=time_limit,
            memory_limit=memory_limit,
            threads=threads,
            lower_bound=lower_bound,
            warm_start=warm_start,
            lp_model=lp_model,
            solver_path=solver_path,
            solver_command=solver_command,
            graph_format=graph_format,
            minimize=minimize,
        )
        variants = _variants(base, solver or [], reduce or ["strong"], seed or [0])
        for options in variants if not scheduler else ():
            adapter_for(options)
        reading = Reading.of(locals()).with_family_table()
        reading.require_known_names()
        for name in sorted({options.solver for options in variants} - {NATIVE}):
            reading.require_plain(f"the solver {name}")
        if all_pairs and manifest:
            raise InputError("--all-pairs takes files of records, not a manifest")
        cases = (
            AllPairs(paths or [], reading, output)
            if all_pairs
            else find_cases(paths or [], manifest or [], output)
        )
        reading = replace(reading, select=()) if all_pairs else reading
        setups = [Setup(options, memory_is_given=memory_limit is not None) for options in variants]
        with Log(output) as log:
            experiment = Experiment(log, len(cases) * len(setups))
            experiment.run(trials(cases, reading, setups), jobs or 1, scheduler)
    raise typer.Exit(shared.EXIT_INTERRUPTED if experiment.interrupted else 0)


def _fitted_to_cores(jobs: int | None, threads: int) -> tuple[int, int]:
    cores = core_count()
    fitted_threads = min(threads, cores)
    fitted_jobs = min(jobs or cores, cores // max(1, fitted_threads))
    if fitted_threads < threads or fitted_jobs < (jobs or 0):
        warn(
            f"this machine has {cores} cores: using --jobs {fitted_jobs} --threads {fitted_threads}"
        )
    return fitted_jobs, fitted_threads


def _variants(
    base: Options, solvers: list[str], levels: list[str], seeds: list[int]
) -> list[Options]:
    """Each solver gets the options that concern it, so native runs once for all the levels."""
    if base.solver_command is not None:
        solvers = [*solvers, "command"]
    for name in solvers:
        require_choice("solver", name, SOLVERS)
    with_path = {name for name in solvers if name in ADAPTERS and ADAPTERS[name].takes_path}
    if base.solver_path is not None and len(with_path) != 1:
        raise InputError("--solver-path needs exactly one of lmc, lscc-bms and cliquer")
    variants = []
    for name, level, seed in product(solvers or [NATIVE], levels, seeds):
        options = replace(base, solver=name, reduce=level, seed=seed)
        if name == NATIVE:
            options = replace(options, reduce="strong")
        if name not in with_path:
            options = replace(options, solver_path=None)
        if name != "command":
            options = replace(options, solver_command=None, graph_format=None, minimize=False)
        variants.append(options)
    return list(dict.fromkeys(variants))


@main.command()
def report(
    logs: Annotated[list[str], typer.Argument(metavar="RESULTS.jsonl...")],
    table: Annotated[
        list[str] | None,
        typer.Option(
            metavar="|".join(_TABLES), help="Repeat it. Default: all, or for CSV the results."
        ),
    ] = None,
    by: Annotated[
        str | None,
        typer.Option(
            metavar="|".join(tables.LEVELS), help="Default: group, and set for the measures."
        ),
    ] = None,
    format_name: Annotated[str, typer.Option("--format", metavar="|".join(FORMATS))] = "text",
    reference: Annotated[
        list[str] | None, typer.Option(metavar="FILE", help="A table to set beside the results.")
    ] = None,
    output: Annotated[str, typer.Option("--output", "-o", metavar="FILE")] = "-",
    reduction_plot: Annotated[
        str | None, typer.Option(metavar="PICTURE", help="Box plots of the reduction.")
    ] = None,
    solved_plot: Annotated[
        str | None, typer.Option(metavar="PICTURE", help="Instances solved over time.")
    ] = None,
    distances: Annotated[
        list[str] | None,
        typer.Option(metavar="FILE", help="An all-pairs distance matrix: CSV, or PHYLIP for .phy."),
    ] = None,
    short_names: Annotated[
        bool,
        typer.Option("--short-names", help="Cut PHYLIP's names to ten letters, as it demands."),
    ] = False,
    heat_map: Annotated[
        str | None, typer.Option(metavar="PICTURE", help="That matrix as a heat map.")
    ] = None,
) -> None:
    """Summarise logs in the paper's tables and plots."""
    with shared.exit_codes():
        require_choice("format", format_name, FORMATS)
        require_choice("grouping", by or "group", tables.LEVELS)
        for name in table or ():
            require_choice("table", name, _TABLES)
        for picture in filter(None, (reduction_plot, solved_plot, heat_map)):
            require_picture(picture)
        for path in (output, *(distances or ())):
            require_writable(path, [*logs, *(reference or ())])
        outcomes = load_outcomes(logs)
        references = [Reference(path) for path in reference or ()]
        for path, known in zip(reference or (), references, strict=True):
            if all(value is None for run in outcomes for value in known.beside([run])):
                warn(f"{path}: its first column names no instance or group of these runs")
        made = {
            "results": [tables.results(outcomes, by or "group", references)],
            "reduction": [tables.reduction(outcomes, by or "group")],
            "measures": tables.measures(outcomes, by or "set"),
        }
        wanted = table or (_TABLES[:1] if format_name == "csv" else _TABLES)
        filled = [one for name in wanted for one in made[name] if one.rows]
        if not filled:
            raise InputError(
                "the logs hold no runs for that table: it needs a solver other than native, and "
                "the measures need --reduce none beside another level"
            )
        if "-" not in (distances or ()):
            write_text(output, "\n".join(render(one, format_name) for one in filled))
        if distances or heat_map:
            matrix = Distances(outcomes)
            for path in distances or ():
                matrix.write(path, short_names)
            if heat_map:
                plots.draw_heat_map(matrix, heat_map)
        if reduction_plot:
            plots.draw_reduction(outcomes, reduction_plot)
        if solved_plot:
            plots.draw_solved(outcomes, solved_plot)
