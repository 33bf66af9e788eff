"""Checks a solution against the problem's definition.

This shares no logic with the graph code or the searches, on purpose. Only the comparison of the
letters is in C++, in core/python/run_check.cpp, which stands as far apart.
"""

import operator
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple, NoReturn

from lcs2dimacs import _core
from lcs2dimacs._basics.errors import InvalidSolutionError
from lcs2dimacs._basics.text import printable
from lcs2dimacs._model.constraints import holds, places_of, shown
from lcs2dimacs._model.frozen import FrozenInstance
from lcs2dimacs._model.given import is_whole
from lcs2dimacs._model.instance import Instance
from lcs2dimacs._model.matching import shown_letter
from lcs2dimacs._model.orientation import Orientation
from lcs2dimacs._model.solution import Solution
from lcs2dimacs._problems.base import Letter, Match


class Checked(NamedTuple):
    """A solution that has passed, with what its check found out."""

    solution: Solution
    letters: str | list[Letter]
    orientations: tuple[Orientation, ...] = ()  # of each sequence, if they may have others


def check(instance: Instance, positions: Iterable[Sequence[int]]) -> None:
    """Raises InvalidSolutionError, naming the first rule broken, unless this is a solution.

    `positions` holds, in ascending order, one match after another: a 1-based position in
    every sequence. In all but the first, they may go around a ring, or descend on the other
    strand, where the instance allows that.
    """
    checked_positions(instance._frozen, positions)


def checked_positions(instance: FrozenInstance, positions: Iterable[Sequence[int]]) -> Checked:
    return checked(instance, solution_of(instance, positions))


def solution_of(instance: FrozenInstance, positions: Iterable[Sequence[int]]) -> Solution:
    """Checks only that these positions exist."""
    matches = list(positions)
    if not _plainly_exist(instance, matches):
        matches = [_existing_match(instance, item) for item in matches]
    return Solution.of(matches, len(instance.sequences))


def checked(instance: FrozenInstance, solution: Solution) -> Checked:
    is_as_written = instance.is_plain or not instance.allowed
    found = (_common if is_as_written else _on_any_strand)(instance, solution)
    instance.variant.check_rule(instance, solution, found.letters)
    if not instance.is_plain:
        _check_patterns(instance, found.letters)
        _check_gaps(instance, solution)
    return found


def nothing_found(instance: FrozenInstance) -> Checked:
    """Where a search starts. It is a solution unless there are patterns to contain."""
    empty = Solution(b"", len(instance.sequences))
    return _on_any_strand(instance, empty) if instance.allowed else _common(instance, empty)


def _common(instance: FrozenInstance, solution: Solution) -> Checked:
    letters = _core.common_letters(instance.compared, solution.runs)
    if letters is None:
        _name_the_fault(instance, instance.compared, solution, solution)
    if instance.compared is not instance.sequences:
        letters = instance.subsequence(solution)
    return Checked(solution, letters)


def _on_any_strand(instance: FrozenInstance, solution: Solution) -> Checked:
    orientations = [Orientation()]
    for side in range(1, len(instance.sequences)):
        letters, orientation = _pair_on_any_strand(
            instance.pair_with(side), solution.pair_with(side)
        )
        orientations.append(orientation)
    return Checked(solution, letters, tuple(orientations))


def _pair_on_any_strand(
    instance: FrozenInstance, solution: Solution
) -> tuple[str | list[Letter], Orientation]:
    length, steps = len(instance.sequences[1]), len(solution) - 1
    rises, first, _, _ = _core.course_of(solution.runs, 2, 1) if solution else (0, 0, 0, 0)
    forwards, backwards = Orientation(), Orientation(length, True)
    if instance.allowed.circular and solution:
        forwards = forwards if rises == steps else Orientation(first, False)
        backwards = backwards if rises == 0 else Orientation(first, True)
    candidates = [forwards, backwards][: 1 + instance.allowed.either_strand]
    failures = []
    # The fault to report is that of the direction in which most steps go.
    for orientation in candidates[:: -1 if 2 * rises < steps else 1]:
        try:
            return letters_as_oriented(instance, solution, orientation), orientation
        except InvalidSolutionError as failure:
            failures.append(failure)
    raise failures[0]


def letters_as_oriented(
    instance: FrozenInstance, solution: Solution, orientation: Orientation
) -> str | list[Letter]:
    """Checks the solution of a pair whose second sequence is read in this way."""
    first, second = instance.sequences
    if orientation.reversed and not instance.allowed.either_strand:
        raise InvalidSolutionError("orientation: the other strand takes --either-strand")
    end = len(second) if orientation.reversed else 1
    is_on_ring = instance.allowed.circular and 1 <= orientation.start <= len(second)
    if orientation.start != end and not is_on_ring:
        raise InvalidSolutionError(
            f"orientation: {instance.names[1]} cannot be read from position {orientation.start}"
        )
    if solution:
        _, _, least, greatest = _core.course_of(solution.runs, 2, 1)
        if not 1 <= least <= greatest <= len(second):
            _name_the_fault(instance, instance.sequences, solution, solution)
    turned = solution.turned([(0, Orientation(), 0), (1, orientation, len(second))])
    letters = _core.common_letters((first, instance.read_from(1, orientation)), turned.runs)
    if letters is None:
        _check_order(instance, solution, turned)
        second = instance.other_strands[0][::-1] if orientation.reversed else second
        _name_the_fault(instance, (first, second), solution, turned)
    return letters


def _check_patterns(instance: FrozenInstance, letters: Sequence[Letter]) -> None:
    for pattern in instance.constraints.contain:
        if (held := len(places_of(pattern, letters))) < len(pattern):
            raise InvalidSolutionError(
                f"contain: it holds only the first {held} of the {len(pattern)} letters "
                f"of {shown(pattern)}"
            )
    for pattern in instance.constraints.avoid:
        if holds(letters, pattern):
            raise InvalidSolutionError(f"avoid: it holds {shown(pattern)}")


def _check_gaps(instance: FrozenInstance, solution: Solution) -> None:
    for side, name in enumerate(instance.names if instance.constraints.limits else ()):
        for earlier, later in solution.steps(side):
            limit = instance.constraints.limit_before(side, later)
            if limit is not None and later - earlier - 1 > limit:
                raise InvalidSolutionError(
                    f"gap: it skips {later - earlier - 1} letters of {name}, between positions "
                    f"{earlier} and {later}; the limit is {limit}"
                )


def _name_the_fault(
    instance: FrozenInstance,
    sequences: Sequence[Sequence[Letter]],
    solution: Solution,
    turned: Solution,
) -> NoReturn:
    """Raises the error that says why these matches are no common subsequence."""
    for item in solution:
        match = _existing_match(instance, item)
        letters = [
            sequence[position - 1] for sequence, position in zip(sequences, match, strict=True)
        ]
        if letters.count(letters[0]) != len(letters):
            shown = ", ".join(map(shown_letter, letters))
            raise InvalidSolutionError(f"letters: match {match} joins different letters: {shown}")
    _check_order(instance, solution, turned)
    raise InvalidSolutionError("shape: its runs of matches make no sense")


def _check_order(instance: FrozenInstance, solution: Solution, turned: Solution) -> None:
    """`turned` has the places of the matches in the order in which each sequence is read."""
    for (earlier, later), steps in zip(pairwise(solution), pairwise(turned), strict=True):
        for name, first, second in zip(instance.names, *steps, strict=True):
            if first >= second:
                raise InvalidSolutionError(
                    f"order: matches {tuple(earlier)} and {tuple(later)} cross or share a position "
                    f"in {name}"
                )


def _plainly_exist(instance: FrozenInstance, matches: list[Match]) -> bool:
    """A quick yes for long solutions, a sequence at a time. It cannot say what is wrong."""
    if not set(map(type, matches)) <= {list, tuple}:
        return False
    if set(map(len, matches)) != {len(instance.sequences)}:
        return False
    for side, sequence in enumerate(instance.sequences):
        places = list(map(operator.itemgetter(side), matches))
        if set(map(type, places)) != {int} or min(places) < 1 or max(places) > len(sequence):
            return False
    return True


def _existing_match(instance: FrozenInstance, item: Sequence[int]) -> Match:
    count = len(instance.sequences)
    if not isinstance(item, Iterable) or len(match := tuple(item)) != count:
        raise InvalidSolutionError(f"shape: {printable(item, 60)} is not {count} positions")
    for name, sequence, position in zip(instance.names, instance.sequences, match, strict=True):
        if not is_whole(position) or not 1 <= position <= len(sequence):
            raise InvalidSolutionError(
                f"range: {name} has no position {printable(repr(position), 30)}; "
                f"its positions are 1 to {len(sequence)}"
            )
    return tuple(map(int, match))
