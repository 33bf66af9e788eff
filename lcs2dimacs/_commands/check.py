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
from lcs2dimacs._commands.saved_reading import as_saved, changes_in_words, load_as_saved
from lcs2dimacs._graph.answers import read_answer
from lcs2dimacs._input.chromosomes import ChromosomePairs
from lcs2dimacs._input.loading import load_source
from lcs2dimacs._input.reading import Reading
from lcs2dimacs._input.saved import RECORD_FORMAT_VERSION, load_json, require_saved
from lcs2dimacs._model.check import check
from lcs2dimacs._model.instance import Instance
from lcs2dimacs._proofs.verify import DEFAULT_MEMORY, open_certificate
from lcs2dimacs._results.claims import checked_positions

main = shared.new_app()

_RECORD = "result record"


@main.command()
def check_solution(
    inputs: shared.Inputs = None,
    solution: Annotated[
        str | None, typer.Option(metavar="RESULT.json", help="A result record to check.")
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
    version: shared.Version = False,
) -> None:
    """Check a result record, a clique of an exported graph, or a certificate, against the input.

    The input is read as it was for those, unless options say otherwise. A solution shows that a
    length can be reached, and a certificate that no more can.
    """
    with shared.exit_codes(), contextlib.ExitStack() as stack:
        if bool(graph) != bool(clique) or (solution and graph):
            raise InputError("give either --solution, or both --graph and --clique")
        if not (solution or graph or certificate):
            raise InputError("give --solution, or both --graph and --clique, or --certificate")
        given = Reading.of(locals())
        saved = _load_records(solution) if solution else [_load_map(graph)] if graph else []
        proof = stack.enter_context(open_certificate(certificate)) if certificate else None
        headings = [*saved[:1], *([proof.heading] if proof else [])]
        reading = functools.reduce(as_saved, headings, given)
        report: dict[str, Any] = {"valid": True}
        try:
            if solution and saved[0].get("chromosomes") is not None:
                reading = replace(reading, strings=given.strings, structures=given.structures)
                if proof:
                    raise InputError("a comparison by chromosome has no certificate")
                genomes = ChromosomePairs(reading, inputs or [])
                instance, verdicts = _check_chromosomes(genomes, saved, report)
            else:
                instance = _as_named_in(load_as_saved(given, reading, inputs or []), headings)
                report["problem"], verdicts = instance.problem, []
                for warning in instance._warnings:
                    warn(warning)
                if graph and clique:
                    positions = _decode(instance, saved[0], graph, clique)
                    verdicts += _report_solution(instance, positions, report)
                elif saved:
                    positions = checked_positions(instance, saved[0])
                    verdicts += _report_solution(instance, positions, report)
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
    with shared.exit_codes():
        print(json.dumps(report) if as_json else "\n".join(verdicts))
    if not report["valid"]:
        raise typer.Exit(shared.EXIT_FAILED)


def _as_named_in(instance: Instance, headings: list[dict[str, Any]]) -> Instance:
    """Files that were saved before names were equated hold for the names as they are spelled."""
    if instance._as_spelled is None:
        return instance
    if "instance_sha256" in headings[-1]:
        return instance._as_fingerprinted(headings[-1]["instance_sha256"])
    if isinstance(stated := headings[0].get("reading"), dict) and stated.get("names_as_spelled"):
        return instance._with_names_as_spelled()
    if "version" in headings[0] and "orientation" not in headings[0]:
        try:
            checked_positions(instance, headings[0])
        except InvalidSolutionError:
            return instance._with_names_as_spelled()
    return instance


def _check_chromosomes(
    genomes: ChromosomePairs, records: list[dict[str, Any]], report: dict[str, Any]
) -> tuple[Instance, list[str]]:
    for record in records:
        match record.get("chromosomes"):
            case [str(first), str(second)]:
                instance = genomes.instance(first, second)
            case _:
                raise InvalidSolutionError("chromosomes: expected two names")
        pair = printable(f"{first} and {second}")
        try:
            positions = checked_positions(instance, record)
        except InvalidSolutionError as error:
            raise InvalidSolutionError(f"{error} (chromosomes {pair})") from None
    report.update(problem=instance.problem, pairs=len(records))
    if len(records) > 1:
        verdict = (
            f"valid: solutions of {instance.problem} for {len(records):,} pairs of chromosomes"
        )
        return instance, [verdict]
    [verdict] = _report_solution(instance, positions, report)
    return instance, [f"{verdict} for the chromosomes {pair}"]


def _report_solution(
    instance: Instance, positions: list[list[int]], report: dict[str, Any]
) -> list[str]:
    subsequence = instance._subsequence(positions)
    report.update(length=len(positions), subsequence=subsequence, positions=positions)
    return [f"valid: a solution of {instance.problem} of length {len(positions)}"]


def _report_bound(instance: Instance, bound: int, report: dict[str, Any]) -> list[str]:
    optimal = report.get("length") == bound
    reading = dict(instance._reading)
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


def _load_records(path: str) -> list[dict[str, Any]]:
    """One, or those of --by-chromosome."""
    content = load_json(path, _RECORD)
    match content:
        case [{"chromosomes": list()}, *_]:
            return [_require_record(own, path) for own in content]
    return [_require_record(content, path)]


def _require_record(content: object, path: str) -> dict[str, Any]:
    record = require_saved(content, path, _RECORD, RECORD_FORMAT_VERSION, {})
    if record.get("feasible", True) is not True and record.get("positions") is None:
        warn(f"{path}: this run ended without a solution, so there is none to check", "error")
        raise typer.Exit(shared.EXIT_NO_SOLUTION)
    if "positions" not in record and isinstance(record.get("subsequence"), str | list):
        return record
    return require_saved(record, path, _RECORD, RECORD_FORMAT_VERSION, {"positions": list})


def _decode(
    instance: Instance, vertex_map: dict[str, Any], graph: str, clique: str
) -> list[list[int]]:
    from lcs2dimacs._graph.graph import positions_of_vertices
    from lcs2dimacs._graph.vertex_map import map_path

    instance._require_plain("a graph")
    if vertex_map.get("instance_sha256") != instance._fingerprint():
        raise InputError(
            f"{map_path(graph)} belongs to another instance; give the input and the options that "
            "the graph was exported from"
        )
    source = load_source(clique)
    answer = read_answer(source, len(vertex_map["vertices"]))
    if answer is None:
        source.fail(1, "no clique found; expected 'M ...', 'v ...', vertex numbers or a .sol file")
    check(instance, positions := positions_of_vertices(vertex_map["vertices"], answer))
    return positions
