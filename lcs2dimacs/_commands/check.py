"""The lcs-check command."""

import contextlib
import json
from dataclasses import replace
from typing import Annotated, Any

import typer

from lcs2dimacs._basics.errors import InputError, InvalidSolutionError
from lcs2dimacs._basics.resources import core_count, memory_limit_in_bytes
from lcs2dimacs._basics.terminal import warn
from lcs2dimacs._basics.text import printable
from lcs2dimacs._commands import shared
from lcs2dimacs._graph.answers import read_answer
from lcs2dimacs._input.loading import load_source
from lcs2dimacs._input.reading import Reading
from lcs2dimacs._input.saved import RECORD_FORMAT_VERSION, load_saved, require_saved
from lcs2dimacs._model.check import check
from lcs2dimacs._model.instance import Instance
from lcs2dimacs._proofs.verify import DEFAULT_MEMORY, open_certificate

main = shared.new_app()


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
    input_format: shared.InputFormat = None,
    case_sensitive: shared.CaseSensitive = False,
    signed: shared.Signed = False,
    ignore_case: shared.IgnoreCase = False,
    t_as_u: shared.TAsU = False,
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
        saved = _load_record(solution) if solution else _load_map(graph) if graph else None
        proof = stack.enter_context(open_certificate(certificate)) if certificate else None
        given = shared.reading_from(
            problem,
            select,
            input_format,
            case_sensitive,
            signed,
            ignore_case,
            t_as_u,
            strings,
            structures,
        ).constrained(contain, avoid, max_gap)
        reading = _as_saved(_as_saved(given, saved or {}), proof.heading if proof else {})
        instance = shared.load(reading, inputs)
        report: dict[str, Any] = {"valid": True, "problem": instance.problem}
        verdicts = []
        try:
            if saved is not None:
                verdicts.append(_check_solution(instance, saved, graph, clique, report))
            if proof:
                memory = memory_limit_in_bytes(memory_limit or DEFAULT_MEMORY)
                bound = proof.verified_bound(instance, threads or core_count(), memory)
                verdicts += _report_bound(instance, bound, report)
        except InvalidSolutionError as error:
            report.update(valid=False, error=str(error))
            verdicts = [f"invalid: {printable(error)}"]
    with shared.exit_codes():
        print(json.dumps(report) if as_json else "\n".join(verdicts))
    if not report["valid"]:
        raise typer.Exit(shared.EXIT_FAILED)


def _check_solution(
    instance: Instance,
    saved: dict[str, Any],
    graph: str | None,
    clique: str | None,
    report: dict[str, Any],
) -> str:
    if graph and clique:
        instance._constraints.refuse("a graph")
        positions = _decode(instance, saved, graph, clique)
        check(instance, positions)
    else:
        judged = [instance, *_as_recorded(instance, saved)]
        if "positions" not in saved:
            saved["positions"] = _earliest_positions(judged[-1], saved["subsequence"])
        positions = saved["positions"]
        for own in judged:
            check(own, positions)
        _check_claims(instance, saved)
    subsequence = instance._subsequence(positions)
    report.update(length=len(positions), subsequence=subsequence, positions=positions)
    return f"valid: a solution of {instance.problem} of length {len(positions)}"


def _as_recorded(instance: Instance, record: dict[str, Any]) -> list[Instance]:
    """Under the record's own constraints, which a program may have given without a reading."""
    stated = record.get("constraints")
    if not isinstance(stated, dict) or stated == instance._constraints.recorded():
        return []
    rules = {key: stated.get(key) for key in ("contain", "avoid", "max_gap")}
    return [Instance(instance.sequences, instance.problem, names=instance.names, **rules)]


def _report_bound(instance: Instance, bound: int, report: dict[str, Any]) -> list[str]:
    optimal = report.get("length") == bound
    # The certificate may have chosen these, so whoever relies on the bound must see them.
    reading = {key: value for key, value in instance._reading.items() if value and key != "problem"}
    report.update(verified_bound=bound, optimal=optimal, names=instance.names, reading=reading)
    compared = " and ".join(
        f"{name} ({len(sequence):,})"
        for name, sequence in zip(instance.names, instance.sequences, strict=True)
    )
    how = f", read with {printable(json.dumps(reading), 200)}," if reading else ""
    lines = [
        f"verified: no solution of {instance.problem} for {compared}{how} is longer than {bound}"
    ]
    return [*lines, f"the optimum is verified: {bound}"] if optimal else lines


def _load_map(graph: str) -> dict[str, Any]:
    from lcs2dimacs._graph.vertex_map import load_map  # NumPy would outlast most checks

    return load_map(graph)


def _load_record(path: str) -> dict[str, Any]:
    kind = "result record"
    record = load_saved(path, kind, RECORD_FORMAT_VERSION, {})
    if record.get("feasible", True) is not True and record.get("positions") is None:
        warn(f"{path}: this run ended without a solution, so there is none to check", "error")
        raise typer.Exit(shared.EXIT_NO_SOLUTION)
    if "positions" not in record and isinstance(record.get("subsequence"), str | list):
        return record
    return require_saved(record, path, kind, RECORD_FORMAT_VERSION, {"positions": list})


def _earliest_positions(instance: Instance, letters: str | list[Any]) -> list[list[int]]:
    if instance._variant.uses_arcs or instance._constraints.limits:
        rule = "arcs" if instance._variant.uses_arcs else "limits on gaps"
        raise InputError(
            f"with {rule}, letters alone are no solution; the record needs 'positions'"
        )
    columns = []
    for name, sequence in zip(instance.names, instance.sequences, strict=True):
        rest = enumerate(map(str, sequence), 1)
        places = [next((at for at, own in rest if own == str(letter)), 0) for letter in letters]
        if 0 in places:
            raise InvalidSolutionError(
                f"subsequence: {name} holds only its first {places.index(0)} letters"
            )
        columns.append(places)
    return list(map(list, zip(*columns, strict=True)))


def _as_saved(given: Reading, saved: dict[str, Any]) -> Reading:
    """Fills in the options that the user left out from those that were saved."""
    stored = saved["reading"] if isinstance(saved.get("reading"), dict) else {}
    changes: dict[str, Any] = {}
    for key, value in {**stored, "problem": saved.get("problem")}.items():
        if key == "max_gap":
            if given.max_gap is None:
                changes[key] = value
            continue
        if key not in vars(given) or getattr(given, key) or not value:
            continue
        if isinstance(getattr(given, key), tuple):
            changes[key] = tuple(map(str, value)) if isinstance(value, list) else ()
        else:
            changes[key] = value is True if getattr(given, key) is False else str(value)
    return replace(given, **changes)


def _decode(
    instance: Instance, vertex_map: dict[str, Any], graph: str, clique: str
) -> list[list[int]]:
    from lcs2dimacs._graph.graph import positions_of_vertices
    from lcs2dimacs._graph.vertex_map import map_path

    if vertex_map.get("instance_sha256") != instance._fingerprint():
        raise InputError(
            f"{map_path(graph)} belongs to another instance; give the input and the options that "
            "the graph was exported from"
        )
    source = load_source(clique)
    answer = read_answer(source, len(vertex_map["vertices"]))
    if answer is None:
        source.fail(1, "no clique found; expected 'M ...', 'v ...', vertex numbers or a .sol file")
    return positions_of_vertices(vertex_map["vertices"], answer)


def _check_claims(instance: Instance, record: dict[str, Any]) -> None:
    length = len(record["positions"])
    if record.get("length", length) != length:
        raise InvalidSolutionError(
            f"length: the record says {record['length']}, but lists {length} matches"
        )
    letters = instance._subsequence(record["positions"])
    stated = record.get("subsequence", letters)
    if not isinstance(stated, str | list) or list(map(str, stated)) != list(map(str, letters)):
        raise InvalidSolutionError("subsequence: it is not the letters at the positions")
    bound = record.get("upper_bound")
    if bound is not None and (type(bound) is not int or bound < length):
        raise InvalidSolutionError(f"upper bound: {bound!r} is no bound on a length of {length}")
    if record.get("optimal", bound == length) != (bound == length):
        raise InvalidSolutionError(
            f"optimal: it must be true exactly when the upper bound, {bound}, is the length"
        )
