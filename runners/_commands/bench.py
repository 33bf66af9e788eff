"""The lcs-bench command."""

from collections.abc import Callable
from functools import cache, partial
from typing import Annotated

import typer

from lcs2dimacs import InputError
from lcs2dimacs._basics.errors import require_choice
from lcs2dimacs._basics.files import (
    is_stream,
    require_outputs,
    warn_if_misnamed,
    write_all,
    write_text,
)
from lcs2dimacs._basics.terminal import warn
from lcs2dimacs._commands import shared
from lcs2dimacs._commands.declaring import OptionGroup, Values, command, new_app
from lcs2dimacs._input.reading import Reading
from lcs2dimacs._model.flags import flags_given
from lcs2dimacs._model.options import Options
from lcs2dimacs._views.pictures import picture_format
from runners._bench import tables
from runners._bench.cases import AllPairs, find_cases
from runners._bench.distances import Distances
from runners._bench.outcomes import load_outcomes
from runners._bench.plots import heat_maps, reduction_plots, solver_plots
from runners._bench.reference import Reference
from runners._bench.render import FORMATS, render
from runners._commands import experiments
from runners._commands.paper import paper
from runners._solvers import idle_in_all

main = new_app("Run whole experiments, and report on them.")

_FOR_GRAPHS = ("--reduce", "--lower-bound", "--lp-model", "--maxsat-model")
_TABLES = ("results", "reduction", "measures")


@main.callback()
def common(version: shared.Version = False) -> None:
    pass


@command(
    main,
    "lcs-bench run instances/ -o log.jsonl --solver lmc --solver highs --time-limit 600",
    "lcs-bench run family.dbn --all-pairs -o pairs.jsonl",
)
def run(
    *,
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
    jobs: experiments.Jobs = None,
    scheduler: experiments.Scheduler = None,
    solving: Annotated[Values, OptionGroup(Options, "", "", **experiments.OF_EXPERIMENT)],
    reading: Annotated[Reading, OptionGroup(Reading, without="strings structures")],
) -> int:
    """Run every solver, reduction and seed on every instance. The same command resumes."""
    plan = experiments.Plan(solving, reading, output, jobs, scheduler)
    flags = [flag for flag in flags_given(Options, solving) if flag in _FOR_GRAPHS]
    for warning in [] if scheduler else idle_in_all(plan.variants, flags):
        warn(warning)
    if all_pairs and manifest:
        raise InputError("--all-pairs takes files of records, not a manifest")
    if all_pairs:
        return plan.run(AllPairs(paths or [], plan.reading, output))
    return plan.run(find_cases(paths or [], manifest or [], output))


command(main, "lcs-bench paper -o paper.jsonl")(paper)


@command(main, "lcs-bench report log.jsonl --format latex -o tables.tex")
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
    profile_plot: Annotated[
        str | None, typer.Option(metavar="PICTURE", help="A performance profile of the proofs.")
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
    require_choice("format", format_name, FORMATS)
    require_choice("grouping", by or "group", tables.LEVELS)
    for name in table or ():
        require_choice("table", name, _TABLES)
    pictures = list(filter(None, (reduction_plot, solved_plot, profile_plot, heat_map)))
    for picture in pictures:
        picture_format(picture)
    of_matrix = [*(distances or ()), *filter(None, [tree])]
    files = [path for path in (output, *of_matrix, *pictures) if not is_stream(path)]
    require_outputs(files, [*logs, *(reference or ())])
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
        "results": [tables.results(outcomes, by or "group", references, format_name == "csv")],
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
    text = "\n".join(render(one, format_name) for one in filled)
    matrix = cache(partial(Distances, outcomes))
    writers: list[tuple[object, Callable[[str], None]]] = [
        ("-" not in of_matrix and output, lambda path: write_text(path, text)),
        *((path, lambda path: matrix().write(path, short_names)) for path in distances or ()),
        (tree, lambda path: write_text(path, matrix().newick())),
        (heat_map, lambda path: heat_maps.draw_heat_map(matrix(), path)),
        (reduction_plot, partial(reduction_plots.draw_reduction, outcomes)),
        (solved_plot, partial(solver_plots.draw_solved, outcomes)),
        (profile_plot, partial(solver_plots.draw_profile, outcomes)),
    ]
    write_all(partial(write, str(path)) for path, write in writers if path)
