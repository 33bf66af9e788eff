"""The lcs2dimacs command."""

import functools
import json
import sys
from typing import Annotated, Any

import typer

from lcs2dimacs._basics.files import is_stream, require_outputs, warn_if_misnamed
from lcs2dimacs._basics.terminal import warn
from lcs2dimacs._basics.text import show_count, show_size
from lcs2dimacs._commands import shared
from lcs2dimacs._commands.declaring import OptionGroup, Values, command, new_app
from lcs2dimacs._commands.listing import print_records
from lcs2dimacs._graph.graph import Graph
from lcs2dimacs._graph.reduction import graph_by
from lcs2dimacs._graph.vertex_map import map_path
from lcs2dimacs._graph.writers import (
    WRITERS,
    idle_model_flags,
    make_writer,
    require_modelled,
    require_room,
    write_with_map,
    writer_class,
)
from lcs2dimacs._graph.writers.base import Writer
from lcs2dimacs._input.reading import Reading
from lcs2dimacs._model.features import GRAPH, no_effect
from lcs2dimacs._model.flags import flags_given
from lcs2dimacs._model.options import Options

main = new_app()

# These are known only so that their refusal can say why.
_HIDDEN = {
    name: {"hidden": True} for name in ("circular", "either_strand", "contain", "avoid", "max_gap")
}
_SOLVING = OptionGroup(
    Options,
    "time_limit memory_limit seed reduce lower_bound lp_model maxsat_model minimize",
    time_limit={"help": "For the heuristic and the filters."},
)


@command(
    main,
    "lcs2dimacs genes.grimm -o genes.clq",
    "lcs2dimacs a.ct b.ct --reduce none -o pair.lp.gz",
    "lcs2dimacs many.fasta --list",
)
def convert(
    *,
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
    vertex_map: Annotated[
        str | None,
        typer.Option("--map", metavar="FILE", help="The vertex map. Default: FILE.map.json."),
    ] = None,
    stats: Annotated[bool, typer.Option("--stats", help="Print sizes; write nothing.")] = False,
    list_records: Annotated[bool, typer.Option("--list", help="List the records.")] = False,
    as_json: shared.Json = False,
    solving: Annotated[Values, _SOLVING],
    reading: Annotated[Reading, OptionGroup(Reading, "", "", **_HIDDEN)],
    version: shared.Version = False,
) -> None:
    """Export a longest common subsequence problem as a graph whose largest clique solves it."""
    paths = inputs or []
    reading.require_route(GRAPH)
    if list_records:
        print_records(reading, paths, as_json)
        return
    options = Options.resolve(threads=1, **solving)
    chosen = writer_class(output, graph_format, options.minimize)
    given = flags_given(Options, solving)
    idle = no_effect(idle_model_flags(chosen, given), f"on {chosen.name}")
    idle += no_effect(
        {*given} & {"--lower-bound"} if options.reduce == "none" else (), "with --reduce none"
    )
    if not stats:
        vertex_map = vertex_map or (None if is_stream(output) else map_path(output))
        require_outputs([output, *filter(None, [vertex_map])], reading.files_with(paths))
        warn_if_misnamed(output, "a graph")
    shared.warn_of(instance := reading.load(paths).with_warnings(idle))
    require_modelled(instance, chosen, options.model)
    for note in instance.provenance.matching_notes:
        warn(note, "note")

    @functools.cache
    def writer_of(graph: Graph) -> Writer:
        return make_writer(graph, output, graph_format, conflict, options.model)

    place = "-" if stats else output
    graph = graph_by(instance, options, lambda tried: require_room(writer_of(tried), place))
    writer = writer_of(graph)
    if not stats:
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
