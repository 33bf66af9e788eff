"""Checks a saved result record: its solution, and all that it says of that."""

from typing import Any

from lcs2dimacs._basics.errors import InputError, InvalidSolutionError
from lcs2dimacs._model.check import checked_positions, letters_as_oriented, solution_of
from lcs2dimacs._model.collection import Collection
from lcs2dimacs._model.constraints import constraints_on
from lcs2dimacs._model.frozen import FrozenInstance
from lcs2dimacs._model.orientation import Orientation


def checked_record(instance: FrozenInstance, record: dict[str, Any]) -> list[list[int]]:
    judged = [instance, *_as_recorded(instance, record)]
    if "positions" not in record:
        record = {**record, "positions": earliest_positions(judged[-1], record["subsequence"])}
    positions: list[list[int]] = record["positions"]
    for ruled in judged:
        checked_positions(ruled, positions)
    _check_claims(instance, record)
    if record.get("orientation") is not None:
        _check_stated_orientation(instance, record)
    return positions


def _check_stated_orientation(instance: FrozenInstance, record: dict[str, Any]) -> None:
    stated = record["orientation"]
    orientations = list(map(_orientation_in, stated)) if isinstance(stated, list) else []
    is_complete = len(orientations) == len(instance.sequences) and all(orientations)
    if not is_complete or orientations[0] != Orientation():
        raise InvalidSolutionError(
            "orientation: expected a 'start' and a 'reversed' for each sequence, "
            "with the first as it is written"
        )
    solution = solution_of(instance, record["positions"])
    for side, orientation in enumerate(filter(None, orientations[1:]), 1):
        letters_as_oriented(instance.pair_with(side), solution.pair_with(side), orientation)


def _orientation_in(stated: object) -> Orientation | None:
    match stated:
        case {"start": int(start), "reversed": bool(backwards)}:
            return Orientation(start, backwards)
    return None


def _as_recorded(instance: FrozenInstance, record: dict[str, Any]) -> list[FrozenInstance]:
    """A program may have given the record's constraints without a reading, and they hold too."""
    stated = record.get("constraints")
    if not isinstance(stated, dict) or stated == instance.constraints.recorded():
        return []
    rules = constraints_on(instance.sequences, *map(stated.get, ("contain", "avoid", "max_gap")))
    return [Collection.of(instance.sequences, instance.problem, names=instance.names).whole(rules)]


def earliest_positions(instance: FrozenInstance, letters: str | list[Any]) -> list[list[int]]:
    rules = {
        "arcs": instance.variant.uses_arcs,
        "limits on gaps": instance.constraints.limits,
        "rings or strands": instance.allowed,
    }
    for rule in filter(rules.get, rules):
        raise InputError(
            f"with {rule}, letters alone are no solution; the record needs 'positions'"
        )
    columns = []
    for name, sequence in zip(instance.names, instance.sequences, strict=True):
        rest = enumerate(map(str, sequence), 1)
        places = [
            next((at for at, candidate in rest if candidate == str(letter)), 0)
            for letter in letters
        ]
        if 0 in places:
            raise InvalidSolutionError(
                f"subsequence: {name} holds only its first {places.index(0)} letters"
            )
        columns.append(places)
    return list(map(list, zip(*columns, strict=True)))


def _check_claims(instance: FrozenInstance, record: dict[str, Any]) -> None:
    length = len(record["positions"])
    if record.get("length", length) != length:
        raise InvalidSolutionError(
            f"length: the record says {record['length']}, but lists {length} matches"
        )
    letters = instance.subsequence(record["positions"])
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
