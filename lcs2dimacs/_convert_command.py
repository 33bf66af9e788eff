"""The lcs2dimacs command."""

import json
import sys
from typing import Annotated, Any

import typer

from lcs2dimacs import _command_line as options
from lcs2dimacs._files import is_stream, require_writable
from lcs2dimacs._readers.source import Record, load_source
from lcs2dimacs._reduction import build_graph
from lcs2dimacs._resources import DEFAULT_SECONDS
from lcs2dimacs._text import printable, show_count, show_size
from lcs2dimacs._vertex_map import map_path
from lcs2dimacs._writers import WRITERS, make_writer, write_with_map, writer_class
from lcs2dimacs._writers.base import Writer

main = options.new_app()


@main.command()
def convert(
    inputs: options.Inputs = None,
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
    vertex_map: Annotated[
        str | None,
        typer.Option("--map", metavar="FILE", help="The vertex map. Default: FILE.map.json."),
    ] = None,
    stats: Annotated[bool, typer.Option("--stats", help="Print sizes; write nothing.")] = False,
    list_records: Annotated[bool, typer.Option("--list", help="List the records.")] = False,
    as_json: options.Json = False,
    reduce: options.Reduce = "strong",
    lower_bound: options.LowerBound = None,
    time_limit: Annotated[
        float, typer.Option(metavar="SECONDS", help="For the heuristic and the filters.")
    ] = DEFAULT_SECONDS,
    memory_limit: options.MemoryLimit = None,
    seed: options.Seed = 0,
    problem: options.ProblemName = None,
    select: options.Select = None,
    input_format: options.InputFormat = None,
    case_sensitive: options.CaseSensitive = False,
    signed: options.Signed = False,
    strings: options.Strings = None,
    structures: options.Structures = None,
    version: options.Version = False,
) -> None:
    """Export a longest common subsequence problem as a graph whose largest clique solves it."""
    with options.exit_codes():
        paths = inputs or []
        reading = options.reading_from(
            problem, select, input_format, case_sensitive, signed, strings, structures
        )
        if list_records:
            files = reading.records(map(load_source, paths))
            _print_records([record for records in files for record in records], as_json)
            return
        writer_class(output, graph_format)
        if not stats:
            require_writable(output, paths)
        graph = build_graph(
            reading.load(paths),
            reduce=reduce,
            lower_bound=lower_bound,
            time_limit=time_limit,
            memory_limit=memory_limit,
            seed=seed,
        )
        writer = make_writer(graph, output, graph_format, conflict, lp_model)
        if not stats:
            vertex_map = vertex_map or (None if is_stream(output) else map_path(output))
            write_with_map(writer, output, vertex_map)
        # Where the graph itself went to standard output, its sizes must not.
        report = sys.stderr if is_stream(output) and not stats else sys.stdout
        sizes = _sizes(writer)
        print(json.dumps(sizes) if as_json else _sizes_table(sizes), file=report)


def _print_records(records: list[Record], as_json: bool) -> None:
    rows = [
        {"name": record.name, "length": len(record.letters), "arcs": len(record.arcs or ())}
        for record in records
    ]
    if as_json:
        print(json.dumps(rows))
        return
    from tabulate import tabulate

    table = [
        (number, printable(row["name"], 70), row["length"], row["arcs"])
        for number, row in enumerate(rows, 1)
    ]
    print(tabulate(table, ("number", "name", "length", "arcs"), disable_numparse=[1]))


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
