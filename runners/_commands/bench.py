"""The lcs-bench command."""

from typing import Annotated

import typer

from lcs2dimacs import InputError
from lcs2dimacs._basics.errors import require_choice
from lcs2dimacs._basics.files import require_writable, warn_if_misnamed, write_text
from lcs2dimacs._basics.terminal import warn
from lcs2dimacs._commands import shared
from lcs2dimacs._model.options import DEFAULT_SECONDS
from runners._bench import plots, tables
from runners._bench.cases import AllPairs, find_cases
from runners._bench.distances import Distances
from runners._bench.outcomes import load_outcomes
from runners._bench.reference import Reference
from runners._bench.render import FORMATS, render
from runners._commands import experiments
from runners._commands import shared as running
from runners._commands.paper import paper
from runners._views.pictures import require_picture

main = shared.new_app("Run whole experiments, and report on them.")

_TABLES = ("results", "reduction", "measures")


@main.callback()
def common(version: shared.Version = False) -> None:
    pass


@main.command()
def run(
    output: experiments.LogPath,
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
        typer.Option(metavar="none|paper|strong|auto", help="Repeat it. Default: auto."),
    ] = None,
    seed: experiments.Seeds = None,
    time_limit: Annotated[
        float, typer.Option(metavar="SECONDS", help="For each run.")
    ] = DEFAULT_SECONDS,
    memory_limit: experiments.RunMemory = None,
    threads: experiments.RunThreads = 1,
    jobs: experiments.Jobs = None,
    scheduler: experiments.Scheduler = None,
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
        plan = experiments.Plan(locals())
        if all_pairs and manifest:
            raise InputError("--all-pairs takes files of records, not a manifest")
        cases = (
            AllPairs(paths or [], plan.reading, output)
            if all_pairs
            else find_cases(paths or [], manifest or [], output)
        )
        code = plan.run(cases)
    raise typer.Exit(code)


main.command()(paper)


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
    tree: Annotated[
        str | None, typer.Option(metavar="FILE", help="Its neighbour-joining tree, in Newick.")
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
        of_matrix = [*(distances or ()), *filter(None, [tree])]
        for path in (output, *of_matrix):
            require_writable(path, [*logs, *(reference or ())])
        warn_if_misnamed(output, format_name)
        warn_if_misnamed(tree, "a Newick tree")
        outcomes = load_outcomes(logs)
        if idle := sum(not run.has_own_work for run in outcomes):
            warn(
                f"in {idle:,} runs --reduce strong left the solver only the solution; they count "
                "as if it had found nothing",
                "note",
            )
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
        if "-" not in of_matrix:
            write_text(output, "\n".join(render(one, format_name) for one in filled))
        if of_matrix or heat_map:
            matrix = Distances(outcomes)
            for path in distances or ():
                matrix.write(path, short_names)
            if tree:
                write_text(tree, matrix.newick())
            if heat_map:
                plots.draw_heat_map(matrix, heat_map)
        if reduction_plot:
            plots.draw_reduction(outcomes, reduction_plot)
        if solved_plot:
            plots.draw_solved(outcomes, solved_plot)
