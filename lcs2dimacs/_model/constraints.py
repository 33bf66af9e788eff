"""What a solution of the classical problem may have to keep: patterns, and limits on gaps."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from lcs2dimacs._basics.errors import InputError
from lcs2dimacs._basics.text import printable
from lcs2dimacs._model.given import frozen, is_biopython_sequence, is_whole
from lcs2dimacs._problems.base import Letter

Pattern = Sequence[Letter]
Limit = int | tuple[int, ...] | None  # of one sequence: for all its positions, or for each

_LONGEST_SHOWN = 40


class Constraints(NamedTuple):
    contain: tuple[Pattern, ...] = ()
    avoid: tuple[Pattern, ...] = ()
    limits: tuple[Limit, ...] = ()  # by sequence; empty if none has any

    def __bool__(self) -> bool:
        return bool(self.contain or self.avoid or self.limits)

    def flags(self) -> list[str]:
        given = {"--contain": self.contain, "--avoid": self.avoid, "--max-gap": self.limits}
        return list(filter(given.get, given))

    def limit_before(self, sequence: int, position: int) -> int | None:
        """How many letters may be skipped before a match at a 1-based position."""
        limit = self.limits[sequence] if self.limits else None
        return limit[position - 1] if isinstance(limit, tuple) else limit

    @property
    def max_gap(self) -> int | tuple[Limit, ...] | None:
        """It is a number if one limit holds at every position of every sequence."""
        first = next(iter(self.limits), None)
        return (
            first if isinstance(first, int) and set(self.limits) == {first} else self.limits or None
        )

    def recorded(self) -> dict[str, Any] | None:
        """Returns the arguments of `Instance`, ready for JSON."""
        if not self:
            return None
        return {key: _with_lists(getattr(self, key)) for key in ("contain", "avoid", "max_gap")}


NO_CONSTRAINTS = Constraints()


def _with_lists(value: Any) -> Any:
    return list(map(_with_lists, value)) if isinstance(value, tuple) else value


def constraints_on(
    sequences: Sequence[Pattern], contain: Any, avoid: Any, max_gap: Any
) -> Constraints:
    """Takes the arguments of `Instance`."""
    if contain is avoid is max_gap is None:
        return NO_CONSTRAINTS
    return Constraints(
        _patterns(sequences, "contain", contain),
        _patterns(sequences, "avoid", avoid),
        _limits(sequences, max_gap),
    )


def shown(pattern: Pattern) -> str:
    text = pattern if isinstance(pattern, str) else " ".join(map(str, pattern))
    return repr(printable(text, _LONGEST_SHOWN))


def places_of(pattern: Pattern, letters: Iterable[Letter]) -> list[int]:
    """The earliest 1-based places of as much of the pattern as the letters hold."""
    places: list[int] = []
    for place, letter in enumerate(letters, 1):
        if len(places) == len(pattern):
            break
        if letter == pattern[len(places)]:
            places.append(place)
    return places


def holds(letters: Iterable[Letter], pattern: Pattern) -> bool:
    return len(places_of(pattern, letters)) == len(pattern)


def _listed(what: str, given: Any) -> list[Any]:
    if not isinstance(given, Iterable) or isinstance(given, bytes):
        raise InputError(f"{what} cannot be {printable(repr(given), _LONGEST_SHOWN)}")
    return list(given)


def _patterns(sequences: Sequence[Pattern], name: str, given: Any) -> tuple[Pattern, ...]:
    if given is None:
        return ()
    is_one = isinstance(given, str) or is_biopython_sequence(given)
    items = [given] if is_one else _listed(name, given)
    if items and all(map(is_whole, items)):
        items = [items]
    return tuple(dict.fromkeys(_pattern(sequences, name, item) for item in items))


def _pattern(sequences: Sequence[Pattern], name: str, given: Any) -> Pattern:
    """Text is parted at blanks if the sequences' letters are words or numbers."""
    if is_biopython_sequence(given):
        given = frozen(given)
    pattern: Pattern
    if not isinstance(given, str):
        letters = _listed(f"a pattern to {name}", given)
        pattern = frozen([int(letter) if is_whole(letter) else letter for letter in letters])
    elif all(isinstance(sequence, str) for sequence in sequences):
        pattern = given
    else:
        known = {str(letter): letter for letter in set().union(*sequences)}
        words = [given] if given in known else given.split()
        # Lists of characters are text too.
        if len(words) == 1 and all(
            isinstance(letter, str) and len(letter) == 1 for letter in known.values()
        ):
            words = list(words[0])
        pattern = tuple(known.get(word, word) for word in words)
    if not pattern:
        raise InputError(f"a pattern to {name} is empty; give one letter at least")
    return pattern


def _limit(given: Any) -> int:
    if not is_whole(given) or given < 0:
        shown_value = printable(repr(given), _LONGEST_SHOWN)
        raise InputError(f"a limit on gaps must be a whole number from 0, not {shown_value}")
    return int(given)


def _limits(sequences: Sequence[Pattern], given: Any) -> tuple[Limit, ...]:
    if given is None:
        return ()
    if isinstance(given, str) or not isinstance(given, Iterable):
        return (_limit(given),) * len(sequences)
    rows = list(given)
    if len(rows) != len(sequences):
        raise InputError(
            f"max_gap has {len(rows)} entries for {len(sequences)} sequences; give one number, or "
            "for each sequence a number, None, or a list with a number for each position"
        )
    limits: list[Limit] = []
    for number, (row, sequence) in enumerate(zip(rows, sequences, strict=True), 1):
        if not isinstance(row, Iterable):
            limits.append(None if row is None else _limit(row))
        elif len(row_limits := tuple(map(_limit, row))) == len(sequence):
            limits.append(row_limits)
        else:
            raise InputError(
                f"sequence {number} has {len(sequence):,} letters, "
                f"but {len(row_limits):,} limits on gaps"
            )
    return () if all(limit is None for limit in limits) else tuple(limits)
