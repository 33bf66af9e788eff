"""The errors that users are meant to see."""

from collections.abc import Iterable


class InputError(ValueError):
    """Bad input or usage. The message names the file, the line and the cause."""


class TooLargeError(InputError):
    """An input, a graph or a file is past a stated limit."""


class InvalidSolutionError(ValueError):
    """A solution breaks a rule of its problem. The message names the first rule broken."""


def require_choice(what: str, value: str, choices: Iterable[str]) -> None:
    if value not in choices:
        raise InputError(f"unknown {what} {value!r}; choose from {', '.join(choices)}")
