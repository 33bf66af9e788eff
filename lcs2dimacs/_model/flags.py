"""How an option is declared: once, as a field of a dataclass that says how its flag reads."""

from collections.abc import Mapping
from dataclasses import field, fields
from typing import Any, NamedTuple

# The sections of --help, in their order.
SECTIONS = COMMON, SAVING, READING, GENOMES, CONSTRAINTS, MANY_PAIRS, GRAPHS = (
    "Common options",
    "Saving the result",
    "Reading the input",
    "Genomes",
    "Constraints",
    "Many pairs",
    "Graphs and other solvers",
)


class Flag(NamedTuple):
    section: str
    help: str
    metavar: str | None = None
    default: Any = None  # what users get by leaving the option out
    names: tuple[str, ...] = ()  # by default the field's name, with hyphens
    typed: Any = None  # the type on the command line, if that is not the field's
    least: int | None = None
    hidden: bool = False
    in_words: str = ""  # says that a saved file chose it; the value takes the place of any braces


def option(value: Any, section: str, help: str, metavar: str | None = None, **more: Any) -> Any:
    """Makes a field whose default is `value`. `more` holds further members of its `Flag`."""
    flag = Flag(section, help, metavar, **{"default": value, **more})
    return field(default=value, metadata={"flag": flag})


def flags_of(group: Any) -> dict[str, Flag]:
    """Returns the flags of a dataclass, by the names of their fields."""
    return {member.name: member.metadata["flag"] for member in fields(group) if member.metadata}


def spelling_of(name: str, flag: Flag) -> str:
    """Of a switch such as --warm-start/--no-warm-start, this is the one that changes anything."""
    names = flag.names[0].split("/") if flag.names else ["--" + name.replace("_", "-")]
    return names[-1 if flag.default is True else 0]


def flags_given(group: Any, values: Mapping[str, Any]) -> list[str]:
    """Lists the flags of a dataclass whose values are not the defaults."""
    return [
        spelling_of(name, flag)
        for name, flag in flags_of(group).items()
        if values.get(name, flag.default) not in (flag.default, None, [])
    ]
