"""The verdicts of lcs-check on result records: on one, and on the lists of many pairs."""

from collections import defaultdict
from dataclasses import replace
from typing import Any

from lcs2dimacs._basics.errors import InputError, InvalidSolutionError
from lcs2dimacs._basics.resources import memory_limit_in_bytes
from lcs2dimacs._basics.text import printable
from lcs2dimacs._input.chromosomes import ChromosomePairs
from lcs2dimacs._input.collection.files import Files
from lcs2dimacs._input.folders import files_in
from lcs2dimacs._input.reading import Reading
from lcs2dimacs._model.frozen import FrozenInstance
from lcs2dimacs._results.claims import checked_record

_Record = dict[str, Any]


def report_solution(
    instance: FrozenInstance, positions: list[list[int]], report: dict[str, Any]
) -> list[str]:
    subsequence = instance.subsequence(positions)
    report.update(length=len(positions), subsequence=subsequence, positions=positions)
    return [f"valid: a solution of {instance.problem} of length {len(positions)}"]


def check_chromosomes(
    reading: Reading, paths: list[str], records: list[_Record], report: dict[str, Any]
) -> tuple[FrozenInstance, list[str]]:
    genomes = ChromosomePairs(reading, paths)
    for record in records:
        instance = genomes.instance(*(names := _two_names(record, "chromosomes")))
        pair = printable(" and ".join(names))
        try:
            positions = checked_record(instance, record)
        except InvalidSolutionError as error:
            raise InvalidSolutionError(f"{error} (chromosomes {pair})") from None
    report.update(problem=instance.problem, pairs=len(records))
    if len(records) > 1:
        count = f"{len(records):,} pairs of chromosomes"
        return instance, [f"valid: solutions of {instance.problem} for {count}"]
    [verdict] = report_solution(instance, positions, report)
    return instance, [f"{verdict} for the chromosomes {pair}"]


def check_hits(
    reading: Reading,
    paths: list[str],
    against: list[str],
    records: list[_Record],
    report: dict[str, Any],
) -> tuple[FrozenInstance, list[str]]:
    """The collection is `against`, or the inputs after the query, or what the records name."""
    query = paths if against else paths[: not reading.strings]
    saved_files = [str(name) for record in records for name in _listed(record, "inputs")[-1:]]
    files = list(dict.fromkeys(files_in(against or paths[len(query) :] or saved_files)))
    waiting = defaultdict(list)  # by the name of the hit, which several may share
    for record in records:
        waiting[_two_names(record, "names")[1]].append(record)
    reading = replace(reading, select=reading.select or _two_names(records[0], "names")[:1])
    if any(record.get("problem") != records[0].get("problem") for record in records):
        reading = replace(reading, problem=None)
    faults = {}
    for instance in Files(reading, query, files, memory_limit_in_bytes(None)).instances_named(
        waiting.keys()
    ):
        name = instance.names[1]
        for record in list(waiting[name]):
            try:
                checked_record(instance, record)
                waiting[name].remove(record)
            except InvalidSolutionError as error:
                faults[name] = error
    for name in filter(waiting.get, waiting):
        if name in faults:
            raise InvalidSolutionError(f"{faults[name]} (record {printable(name)})")
        raise InputError(
            f"the collection has no record {printable(name)!r}; give it with --against"
        )
    report.update(problem=instance.problem, pairs=len(records), collection=files)
    where = printable(", ".join(files), 200)
    return instance, [
        f"valid: solutions for {instance.names[0]} and {len(records):,} of the records in {where}"
    ]


def _listed(record: _Record, key: str) -> list[Any]:
    return value if isinstance(value := record.get(key), list) else []


def _two_names(record: _Record, key: str) -> tuple[str, str]:
    match _listed(record, key):
        case [str(first), str(second)]:
            return first, second
    raise InvalidSolutionError(f"{key}: expected two names")
