"""The lcs-check command."""

import contextlib
import functools
import json
from dataclasses import replace
from typing import Annotated, Any

import typer

from lcs2dimacs._basics.errors import InputError, InvalidSolutionError
from lcs2dimacs._basics.resources import core_count, memory_limit_in_bytes
from lcs2dimacs._basics.terminal import warn
from lcs2dimacs._basics.text import printable
from lcs2dimacs._commands import shared
from lcs2dimacs._commands.declaring import OptionGroup, command, new_app
from lcs2dimacs._commands.saved_reading import as_saved, changes_in_words, load_as_saved
from lcs2dimacs._commands.verdicts import check_chromosomes, check_hits, report_solution
from lcs2dimacs._graph.answers import clique_test, read_answer
from lcs2dimacs._input.loading import load_source
from lcs2dimacs._input.reading import Reading
from lcs2dimacs._input.saved import RECORD_FORMAT_VERSION, load_json, require_saved
from lcs2dimacs._model.check import checked_positions
from lcs2dimacs._model.features import GRAPH
from lcs2dimacs._model.frozen import FrozenInstance
from lcs2dimacs._proofs.verify import DEFAULT_MEMORY, open_certificate
from lcs2dimacs._results.claims import checked_record

main = new_app()

_RECORD = "result record"


@command(
    main,
    "lcs-check genes.grimm --solution result.json",
    "lcs-check genes.grimm --graph genes.clq --clique answer.txt",
    "lcs-check query.fasta --against many.fasta --solution hits.json",
)
def check_solution(
    *,
    inputs: shared.Inputs = None,
    solution: Annotated[
        str | None, typer.Option(metavar="RESULT.json", help="A result record to check.")
    ] = None,
    against: Annotated[
        list[str] | None,
        typer.Option(metavar="COLLECTION", help="What was searched. Default: as the records say."),
    ] = None,
    graph: Annotated[
        str | None, typer.Option(metavar="FILE", help="An exported graph, with its map beside it.")
    ] = None,
    clique: Annotated[
        str | None, typer.Option(metavar="FILE", help="What a solver printed for that graph.")
    ] = None,
    certificate: Annotated[
        str | None, typer.Option(metavar="FILE", help="A proof of a bound to verify, from lcs-run.")
    ] = None,
    threads: Annotated[
        int | None, typer.Option(metavar="N", min=1, help="For a certificate. Default: all cores.")
    ] = None,
    memory_limit: Annotated[
        str | None,
        typer.Option(metavar="SIZE", help="For a certificate's open regions. Default: 256M."),
    ] = None,
    as_json: shared.Json = False,
    given: Annotated[Reading, OptionGroup(Reading)],
    version: shared.Version = False,
) -> int:
    """Check a result record, a clique of an exported graph, or a certificate, against the input.

    The input is read as it was for those, unless options say otherwise. A solution shows that a
    length can be reached, and a certificate that no more can.
    """
    if bool(graph) != bool(clique) or (solution and graph):
        raise InputError("give either --solution, or both --graph and --clique")
    if not (solution or graph or certificate):
        raise InputError("give --solution, or both --graph and --clique, or --certificate")
    content = load_json(solution, _RECORD) if solution else None
    saved = _records_in(content, solution) if solution else [_load_map(graph)] if graph else []
    paths, report = inputs or [], dict[str, Any](valid=True)
    with open_certificate(certificate) if certificate else contextlib.nullcontext() as proof:
        headings = [*saved[:1], *([proof.heading] if proof else [])]
        reading = functools.reduce(as_saved, headings, given)
        is_by_chromosome = bool(solution and saved and saved[0].get("chromosomes") is not None)
        is_search = bool(solution and (against or isinstance(content, list)))
        if proof and (is_by_chromosome or is_search):
            raise InputError("a comparison of many pairs has no certificate")
        try:
            if is_by_chromosome:
                reading = replace(reading, strings=given.strings, structures=given.structures)
                instance, verdicts = check_chromosomes(reading, paths, saved, report)
            elif is_search and not saved:
                print(json.dumps({**report, "pairs": 0}) if as_json else "valid: the list is empty")
                return 0
            elif is_search:
                reading = replace(reading, select=given.select)
                instance, verdicts = check_hits(reading, paths, against or [], saved, report)
            else:
                instance = _as_named_in(load_as_saved(given, reading, paths), headings)
                report["problem"], verdicts = instance.problem, []
                shared.warn_of(instance)
                if graph and clique:
                    positions = _decode(instance, saved[0], graph, clique)
                    verdicts += report_solution(instance, positions, report)
                elif saved:
                    verdicts += report_solution(
                        instance, checked_record(instance, saved[0]), report
                    )
            if proof:
                memory = memory_limit_in_bytes(memory_limit or DEFAULT_MEMORY)
                bound = proof.verified_bound(instance, threads or core_count(), memory)
                verdicts += _report_bound(instance, bound, report)
            if changes := changes_in_words(given, reading, instance):
                report["chosen_by_saved_file"] = changes
                verdicts[-1] += f", where by the saved file {'; '.join(changes)}"
        except InvalidSolutionError as error:
            report.update(valid=False, error=str(error))
            verdicts = [f"invalid: {printable(error)}"]
    print(json.dumps(report) if as_json else "\n".join(verdicts))
    return 0 if report["valid"] else shared.EXIT_FAILED


def _as_named_in(instance: FrozenInstance, headings: list[dict[str, Any]]) -> FrozenInstance:
    """Files that were saved before names were equated hold for the names as they are spelled."""
    if not instance.provenance.as_spelled:
        return instance
    if "instance_sha256" in headings[-1]:
        return instance.as_fingerprinted(headings[-1]["instance_sha256"])
    if isinstance(stated := headings[0].get("reading"), dict) and stated.get("names_as_spelled"):
        return instance.with_names_as_spelled()
    if "version" in headings[0] and "orientation" not in headings[0]:
        try:
            checked_record(instance, headings[0])
        except InvalidSolutionError:
            return instance.with_names_as_spelled()
    return instance


def _report_bound(instance: FrozenInstance, bound: int, report: dict[str, Any]) -> list[str]:
    optimal = report.get("length") == bound
    reading = dict(instance.provenance.reading)
    report.update(verified_bound=bound, optimal=optimal, names=instance.names, reading=reading)
    compared = " and ".join(
        f"{name} ({len(sequence):,})"
        for name, sequence in zip(instance.names, instance.sequences, strict=True)
    )
    lines = [f"verified: no solution of {instance.problem} for {compared} is longer than {bound}"]
    return [*lines, f"the optimum is verified: {bound}"] if optimal else lines


def _load_map(graph: str) -> dict[str, Any]:
    from lcs2dimacs._graph.vertex_map import load_map  # NumPy would outlast most checks

    return load_map(graph)


def _records_in(content: object, path: str) -> list[dict[str, Any]]:
    """A search or a table of chromosomes saves a list of them."""
    return [
        _require_record(item, path)
        for item in (content if isinstance(content, list) else [content])
    ]


def _require_record(content: object, path: str) -> dict[str, Any]:
    record = require_saved(content, path, _RECORD, RECORD_FORMAT_VERSION, {})
    if record.get("feasible", True) is not True and record.get("positions") is None:
        warn(f"{path}: this run ended without a solution, so there is none to check", "error")
        raise typer.Exit(shared.EXIT_NO_SOLUTION)
    if "positions" not in record and isinstance(record.get("subsequence"), str | list):
        return record
    return require_saved(record, path, _RECORD, RECORD_FORMAT_VERSION, {"positions": list})


def _decode(
    instance: FrozenInstance, vertex_map: dict[str, Any], graph: str, clique: str
) -> list[list[int]]:
    from lcs2dimacs._graph.graph import positions_of_vertices
    from lcs2dimacs._graph.vertex_map import map_path

    instance.require_route(GRAPH)
    if vertex_map.get("instance_sha256") != instance.fingerprint():
        raise InputError(
            f"{map_path(graph)} belongs to another instance; give the input and the options that "
            "the graph was exported from"
        )
    source = load_source(clique)
    variables = count if isinstance(count := vertex_map.get("variables"), int) else 0
    answer = read_answer(
        source,
        len(vertex_map["vertices"]),
        variables,
        clique_test(instance, vertex_map["vertices"]),
    )
    if answer is None:
        source.fail(1, "no clique found; expected 'M ...', 'v ...', vertex numbers or a .sol file")
    checked_positions(instance, positions := positions_of_vertices(vertex_map["vertices"], answer))
    return positions
