"""Finds the files that folders and globs stand for."""

import glob
import os
import re
from collections.abc import Iterable, Iterator

from lcs2dimacs._basics.errors import InputError

# What lies beside instances in a folder without being one.
_NOT_AN_INSTANCE = re.compile(
    r"\..*|(readme|licen[cs]e)(\..*)?|.*\.(md|tsv|csv|json|jsonl|png|svg|pdf)", re.IGNORECASE
)


def natural_order(text: str) -> list[str | int]:
    """A sort key that puts 64 before 128."""
    parts = re.split(r"([0-9]{1,18})", text)
    return [int(part) if index % 2 else part for index, part in enumerate(parts)]


def files_in(paths: Iterable[str], output: str = "") -> Iterator[str]:
    """`output` is a file to leave out, though it may lie among the others."""
    for pattern in paths:
        found = (
            [pattern]
            if pattern == "-" or os.path.lexists(pattern)
            else glob.glob(pattern, recursive=True)
        )
        if not found:
            raise InputError(f"{pattern}: no such file or folder, and no file matches it")
        for path in sorted(found, key=natural_order):
            for file in _walk(path) if os.path.isdir(path) else [path]:
                if os.path.abspath(file) != os.path.abspath(output):
                    yield file


def _walk(top: str) -> Iterator[str]:
    for folder, folders, names in os.walk(top):
        folders[:] = sorted((name for name in folders if name[0] != "."), key=natural_order)
        for name in sorted(names, key=natural_order):
            if not _NOT_AN_INSTANCE.fullmatch(name):
                yield os.path.join(folder, name)
