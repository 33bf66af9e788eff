"""Reads the user's own solvers from TOML. Each table becomes the options of a run."""

import os
import re
import shlex
import tomllib
from collections.abc import Collection
from typing import Any

from lcs2dimacs import InputError
from lcs2dimacs._basics.errors import require_choice
from lcs2dimacs._graph.writers import writer_class
from lcs2dimacs._input.loading import load_source
from lcs2dimacs._model.options import LP_MODELS, MAXSAT_MODELS
from runners._solvers.outside import unknown_placeholders, words_of

# Each key gives this field of the options.
_FIELDS = {
    "command": "solver_command",
    "format": "graph_format",
    "graph": "solver_graph",
    "proved": "proved_pattern",
    "nodes": "nodes_pattern",
    "lp_model": "lp_model",
    "maxsat_model": "maxsat_model",
    "minimize": "minimize",
}
_CHOICES = {
    "graph": ("complement", "conflict"),
    "lp_model": LP_MODELS,
    "maxsat_model": MAXSAT_MODELS,
}


def solvers_in(path: str, reserved: Collection[str]) -> dict[str, dict[str, Any]]:
    try:
        tables = tomllib.loads(load_source(path).text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path}: not valid TOML: {error}") from None
    if not tables:
        raise InputError(f"{path}: it has no table, such as [my-solver]")
    solvers: dict[str, dict[str, Any]] = {}
    for name, table in tables.items():
        if not isinstance(table, dict):
            raise InputError(f"{path}: the key {name!r} belongs in a table, such as [my-solver]")
        if name in reserved or not name.isprintable() or not name.strip():
            raise InputError(f"{path}, table [{name}]: that name is taken or empty; choose another")
        # Other keys depend on the format. A missing command comes last, as it may be misspelled.
        solvers[name] = {}
        for key in dict.fromkeys([*sorted(table, key=lambda key: key != "format"), "command"]):
            try:
                value = _checked(key, table, os.path.dirname(os.path.abspath(path)))
            except InputError as error:
                raise InputError(f"{path}, table [{name}], key {key!r}: {error}") from None
            solvers[name][_FIELDS[key]] = value
    return solvers


def _checked(key: str, table: dict[str, Any], folder: str) -> str | bool:
    require_choice("key", key, _FIELDS)
    if key not in table:
        raise InputError("it is missing")
    value: str | bool = table[key]
    if not isinstance(value, bool if key == "minimize" else str):
        raise InputError(f"it must be {'true or false' if key == 'minimize' else 'a string'}")
    if key in ("format", "graph", "minimize"):
        format_name = table.get("format")
        writer = writer_class(
            None, format_name if isinstance(format_name, str) else None, value is True
        )
        if key == "graph" and value == "complement" and writer.conflicts_only:
            raise InputError(f"the {writer.name} format always states the conflicts")
    if isinstance(value, bool):
        return value
    if key in _CHOICES:
        require_choice(key, value, _CHOICES[key])
    if key in ("proved", "nodes"):
        _require_pattern(value, groups=int(key == "nodes"))
    return _command(value, folder) if key == "command" else value


def _require_pattern(pattern: str, groups: int) -> None:
    try:
        expression = re.compile(pattern)
    except re.error as error:
        raise InputError(f"not a regular expression: {error}") from None
    if expression.search(""):
        raise InputError("it matches an empty line, and so would match any output")
    if expression.groups < groups:
        raise InputError("it needs a group for the number, as in 'nodes = ([0-9]+)'")


def _command(command: str, folder: str) -> str:
    """A program with a relative path is looked for beside the file first."""
    program, *rest = words = words_of(command, "it")
    for cause in unknown_placeholders(words):
        raise InputError(cause)
    beside = os.path.normpath(os.path.join(folder, os.path.expanduser(program)))
    return shlex.join([beside, *rest]) if os.sep in program and os.path.exists(beside) else command
