"""Finds the instances of an experiment: in folders, globs, manifests, or as all pairs."""

import glob
import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, takewhile
from pathlib import PurePath

from lcs2dimacs import InputError
from lcs2dimacs._for_runners import Reading, Record, distinct_names, load_source

# What lies beside instances in a folder without being one.
_NOT_AN_INSTANCE = re.compile(
    r"\..*|(readme|licen[cs]e)(\..*)?|.*\.(md|tsv|csv|json|jsonl|png|svg|pdf)", re.IGNORECASE
)
_MANIFEST_EXTENSIONS = (".tsv", ".csv", ".manifest", ".list", ".txt")
_INDEX = re.compile(r"(\.[0-9]+)?(\.[A-Za-z][A-Za-z0-9]*)?(\.gz)?$")


@dataclass(frozen=True, slots=True)
class Case:
    name: str
    group: str
    paths: tuple[str, ...]
    records: tuple[Record, ...] = ()  # of all pairs; otherwise the files are read whole


def find_cases(paths: list[str], manifests: list[str], output: str) -> list[Case]:
    cases = [case for manifest in manifests for case in _manifest_cases(manifest)]
    for path in _files(paths, output):
        is_manifest = path in paths and _is_manifest(path)
        cases += _manifest_cases(path) if is_manifest else [_case((path,))]
    # A file that two arguments name is still one instance.
    unique = {(case.group, *map(os.path.abspath, case.paths)): case for case in cases}
    if not unique:
        raise InputError("no instances found; give files, folders, globs or a manifest")
    return list(unique.values())


class AllPairs:
    """Every record of a collection with every other, made one at a time."""

    def __init__(self, paths: list[str], reading: Reading, output: str) -> None:
        files = list(dict.fromkeys(map(os.path.normpath, _files(paths, output))))
        contents = reading.records(map(load_source, files))
        found = [
            (path, record)
            for path, records in zip(files, contents, strict=True)
            for record in records
        ]
        if reading.select:
            chosen = {id(record) for record in reading.selected(contents, ", ".join(paths))}
            found = [(path, record) for path, record in found if id(record) in chosen]
        if len(found) < 2:
            raise InputError("--all-pairs needs two records or more")
        names = distinct_names([record.name for _, record in found])
        self.members = [
            (path, Record(name, record.letters, record.kind, record.arcs))
            for name, (path, record) in zip(names, found, strict=True)
        ]

    def __len__(self) -> int:
        return len(self.members) * (len(self.members) - 1) // 2

    def __iter__(self) -> Iterator[Case]:
        for (first_path, first), (second_path, second) in combinations(self.members, 2):
            paths = tuple(dict.fromkeys((first_path, second_path)))
            yield Case(f"{first.name} ~ {second.name}", "all pairs", paths, (first, second))


def natural_order(text: str) -> list[str | int]:
    """A sort key that puts 64 before 128."""
    parts = re.split(r"([0-9]{1,18})", text)
    return [int(part) if index % 2 else part for index, part in enumerate(parts)]


def _files(paths: list[str], output: str) -> Iterator[str]:
    for pattern in paths:
        found = [pattern] if os.path.lexists(pattern) else glob.glob(pattern, recursive=True)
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


def _case(paths: tuple[str, ...], name: str = "", group: str = "") -> Case:
    """By default FOLDER/GROUP.INDEX belongs to the group FOLDER/GROUP."""
    first = PurePath(os.path.abspath(paths[0]))
    stem = _INDEX.sub("", first.name, count=1)
    if len(paths) > 1:
        letters = zip(*(PurePath(path).name for path in paths), strict=False)
        shared = takewhile(lambda column: len(set(column)) == 1, letters)
        stem = "".join(column[0] for column in shared).rstrip("_-.") or stem
    name = name or " ".join(map(os.path.normpath, paths))
    return Case(name, group or f"{first.parent.name}/{stem}", paths)


def _rows(manifest: str) -> list[list[str]]:
    lines = [line for _, line in load_source(manifest).lines()]
    separator = next((mark for mark in "\t,;" if any(mark in line for line in lines)), None)
    rows = [[field.strip().strip('"') for field in line.split(separator)] for line in lines]
    return [row for row in rows if any(row)]


def _beside(manifest: str, field: str) -> str:
    return os.path.normpath(os.path.join(os.path.dirname(manifest), field))


def _names_file(manifest: str, field: str) -> bool:
    return bool(field) and os.path.isfile(_beside(manifest, field))


def _is_manifest(path: str) -> bool:
    if not path.lower().endswith(_MANIFEST_EXTENSIONS):
        return False
    try:
        return any(_names_file(path, field) for row in _rows(path)[:10] for field in row)
    except InputError:
        return False


def _manifest_cases(manifest: str) -> Iterator[Case]:
    """A row is an instance. Its files are in the columns where some row names a real file."""
    rows = _rows(manifest)
    columns = sorted(
        {index for row in rows for index, field in enumerate(row) if _names_file(manifest, field)}
    )
    if not columns:
        raise InputError(f"{manifest}: it names no file; paths are relative to the manifest")
    # A first row of plain words is a header; a row of mistyped paths is not.
    is_header = all(re.fullmatch(r"[\w -]*", field) for field in rows[0]) and not any(
        _names_file(manifest, field) for field in rows[0]
    )
    header = [field.lower() for field in rows.pop(0)] if is_header else []
    for row in rows:
        labels = dict(zip(header, row, strict=False))
        fields = [row[index] for index in columns if index < len(row) and row[index]]
        paths = tuple(_beside(manifest, field) for field in fields or row[:1])
        yield _case(paths, labels.get("name", ""), labels.get("group", ""))
