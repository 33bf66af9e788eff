"""Lists the public names, their arguments and the commands' flags, as JSON if run."""

import dataclasses
import inspect
import json
import re
import subprocess
import sys
from pathlib import Path

import lcs2dimacs
import runners

COMMANDS = (
    "lcs2dimacs",
    "lcs-check",
    "lcs-run",
    "lcs-bench run",
    "lcs-bench report",
    "lcs-gen rflcs-set1",
    "lcs-gen rflcs-set2",
    "lcs-gen lapcs",
)


def _arguments(function):
    """For each: its place if it may be given by position, and its default."""
    return {
        name: [
            None if argument.kind is argument.KEYWORD_ONLY else place,
            "required" if argument.default is argument.empty else repr(argument.default),
        ]
        for place, (name, argument) in enumerate(inspect.signature(function).parameters.items())
    }


def _describe(name, value, found):
    found[name] = {}
    if inspect.isclass(value) and issubclass(value, Exception):
        found.update({f"{name} is a {base.__name__}": {} for base in value.__mro__[1:]})
    elif inspect.isclass(value):
        if value is not lcs2dimacs.Graph:  # only build_graph makes one
            found[name] = _arguments(value)
        for field in dataclasses.fields(value) if dataclasses.is_dataclass(value) else ():
            found[f"{name}.{field.name}"] = {}
        for member in dir(value):
            if not member.startswith("_"):
                _describe(f"{name}.{member}", getattr(value, member), found)
    elif inspect.isfunction(value):
        found[name] = _arguments(value)


def interface():
    found = {}
    for package in (lcs2dimacs, runners):
        for name in package.__all__:
            _describe(f"{package.__name__}.{name}", getattr(package, name), found)
    for command in COMMANDS:
        program, *words = command.split()
        text = subprocess.check_output([Path(sys.executable).parent / program, *words, "-h"])
        for line in re.findall(r"(?m)^  (-\S+(?: ?[,/]? -\S+)*)", text.decode()):
            found.update({f"{command} {flag}": {} for flag in re.findall(r"-[\w-]+", line)})
    return found


if __name__ == "__main__":
    rows = (f"{json.dumps(name)}: {json.dumps(value)}" for name, value in interface().items())
    print("{\n" + ",\n".join(rows) + "\n}")
