"""The lcs2dimacs command."""

import functools
import json
import sys
from typing import Annotated, Any

import typer

from lcs2dimacs._basics.files import is_stream, require_writable, warn_if_misnamed
from lcs2dimacs._basics.terminal import warn
from lcs2dimacs._basics.text import show_count, show_size
from lcs2dimacs._commands import shared
from lcs2dimacs._commands.listing import print_records
from lcs2dimacs._graph.graph import Graph
from lcs2dimacs._graph.reduction import graph_by
from lcs2dimacs._graph.vertex_map import map_path
from lcs2dimacs._graph.writers import (
    WRITERS,
    make_writer,
    require_room,
    write_with_map,
    writer_class,
)
from lcs2dimacs._graph.writers.base import Writer
from lcs2dimacs._input.reading import Reading
from lcs2dimacs._model.options import DEFAULT_SECONDS, Options

main = shared.new_app()


@main.command()
def convert(
    inputs: shared.Inputs = None,
    output: Annotated[
        str, typer.Option("--output", "-o", metavar="FILE", help="Gzipped if it ends in .gz.")
    ] = "-",
    graph_format: Annotated[
        str | None,
        typer.Option(
            "--format", metavar="F", help=f"Default: by extension. One of {', '.join(WRITERS)}."
        ),
    ] = None,
    conflict: Annotated[
        bool | None,
        typer.Option(
            "--conflict/--complement",
            help="Write the conflict graph, or its complement. Default: what the format's "
            "solvers expect.",
            show_default=False,
        ),
    ] = None,
    lp_model: Annotated[
        str, typer.Option(metavar="cliques|pairs", help="The rows of an LP or MPS model.")
    ] = "cliques",
    minimize: shared.Minimize = False,
    vertex_map: Annotated[
        str | None,
        typer.Option("--map", metavar="FILE", help="The vertex map. Default: FILE.map.json."),
    ] = None,
    stats: Annotated[bool, typer.Option("--stats", help="Print sizes; write nothing.")] = False,
    list_records: Annotated[bool, typer.Option("--list", help="List the records.")] = False,
    as_json: shared.Json = False,
    reduce: shared.Reduce = "auto",
    lower_bound: shared.LowerBound = None,
    time_limit: Annotated[
        float, typer.Option(metavar="SECONDS", help="For the heuristic and the filters.")
    ] = DEFAULT_SECONDS,
    memory_limit: shared.MemoryLimit = None,
    seed: shared.Seed = 0,
    problem: shared.ProblemName = None,
    select: shared.Select = None,
    all_records: shared.AllRecords = False,
    input_format: shared.InputFormat = None,
    case_sensitive: shared.CaseSensitive = False,
    signed: shared.Signed = False,
    ignore_case: shared.IgnoreCase = False,
    t_as_u: shared.TAsU = False,
    circular: Annotated[bool, typer.Option("--circular", hidden=True)] = False,
    either_strand: Annotated[bool, typer.Option("--either-strand", hidden=True)] = False,
    genes: shared.Genes = False,
    families: shared.FamilyTable = None,
    exact_names: shared.ExactNames = False,
    match: shared.Match = None,
    strings: shared.Strings = None,
    structures: shared.Structures = None,
    contain: Annotated[list[str] | None, typer.Option(hidden=True)] = None,
    avoid: Annotated[list[str] | None, typer.Option(hidden=True)] = None,
    max_gap: Annotated[list[int] | None, typer.Option(hidden=True)] = None,
    version: shared.Version = False,
) -> None:
    """Export a longest common subsequence problem as a graph whose largest clique solves it."""
    with shared.exit_codes():
        paths = inputs or []
        reading = Reading.of(locals())
        # The hidden options are known only so that their refusal can say why.
        reading.require_plain("a graph")
        if list_records:
            print_records(reading, paths, as_json)
            return
        writer_class(output, graph_format, minimize)
        if not stats:
            require_writable(output, paths)
            warn_if_misnamed(output, "a graph")
        instance = shared.load(reading, paths)
        for note in instance._matching_notes:
            warn(note, "note")
        options = Options.resolve(
            time_limit=time_limit,
            memory_limit=memory_limit,
            threads=1,
            seed=seed,
            reduce=reduce,
            lower_bound=lower_bound,
        )

        @functools.cache
        def writer_of(graph: Graph) -> Writer:
            return make_writer(graph, output, graph_format, conflict, lp_model, minimize)

        place = "-" if stats else output
        graph = graph_by(instance, options, lambda own: require_room(writer_of(own), place))
        writer = writer_of(graph)
        if not stats:
            vertex_map = vertex_map or (None if is_stream(output) else map_path(output))
            write_with_map(writer, output, vertex_map)
        # Where the graph itself went to standard output, its sizes must not.
        report = sys.stderr if is_stream(output) and not stats else sys.stdout
        sizes = _sizes(writer)
        print(json.dumps(sizes) if as_json else _sizes_table(sizes), file=report)
        for warning in graph._warnings() if stats else writer.warnings():
            warn(warning)


def _sizes(writer: Writer) -> dict[str, Any]:
    graph = writer.graph
    return {
        "problem": graph._instance.problem,
        "reduce": graph._reduce,
        "lower_bound": graph._lower_bound,
        **graph._summary(),
        "conflicts": int(graph._degrees(conflict=True, quick=True).sum()) // 2,
        "format": writer.name,
        "conflict": writer.conflict,
        "file_size": writer.size(),
        "exact": writer.size_is_exact,
    }


def _sizes_table(sizes: dict[str, Any]) -> str:
    from tabulate import tabulate

    bound = "" if sizes["lower_bound"] is None else f", lower bound {sizes['lower_bound']}"
    kind = "conflict graph" if sizes["conflict"] else "complement"
    size = ("" if sizes["exact"] else "about ") + show_size(sizes["file_size"])
    rows = [("problem", sizes["problem"]), ("reduction", sizes["reduce"] + bound)]
    rows += [(key, show_count(sizes[key])) for key in ("matches", "vertices", "edges", "conflicts")]
    rows.append(("file", f"{sizes['format']}, {kind}, {size}"))
    return tabulate(rows, tablefmt="plain", disable_numparse=True)
