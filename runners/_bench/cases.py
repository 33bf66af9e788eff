"""Finds the instances of an experiment: in folders, globs, manifests, or as all pairs."""

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, takewhile
from pathlib import PurePath

from lcs2dimacs import InputError
from lcs2dimacs._input.folders import files_in
from lcs2dimacs._input.loading import open_sources
from lcs2dimacs._input.reading import Reading, distinct_names
from lcs2dimacs._input.record import Record
from lcs2dimacs._input.shapes import COMPRESSED
from lcs2dimacs._model.provenance import ReadingReport
from runners._bench.manifest import is_manifest, manifest_rows

_INDEX = re.compile(rf"(\.[0-9]+)?(\.[A-Za-z][A-Za-z0-9]*)?({COMPRESSED})?$")


@dataclass(frozen=True, slots=True)
class Case:
    name: str
    group: str
    paths: tuple[str, ...]
    records: tuple[Record, ...] = ()  # of all pairs; otherwise the files are read whole
    reports: tuple[ReadingReport, ...] = ()  # of the files that those came from


def find_cases(paths: list[str], manifests: list[str], output: str) -> list[Case]:
    cases = [case for manifest in manifests for case in _manifest_cases(manifest)]
    for path in files_in(paths, output):
        lists_files = path in paths and is_manifest(path)
        cases += _manifest_cases(path) if lists_files else [_case((path,))]
    # A file that two arguments name is still one instance.
    unique = {(case.group, *map(os.path.abspath, case.paths)): case for case in cases}
    if not unique:
        raise InputError("no instances found; give files, folders, globs or a manifest")
    return list(unique.values())


class AllPairs:
    """Every record of a collection with every other, made one at a time."""

    def __init__(self, paths: list[str], reading: Reading, output: str) -> None:
        files = list(dict.fromkeys(map(os.path.normpath, files_in(paths, output))))
        selection = reading.selection(open_sources(files), len(files))
        # The records keep the order of the files, and come once each, however they were selected.
        found = [selection.numbered[number] for number in sorted(selection.numbered)]
        if len(found) < 2:
            raise InputError("--all-pairs needs two records or more")
        names = distinct_names([record.name for record, _ in found])
        self.members = [
            ((files[origin], selection.reports[origin]), record._replace(name=name))
            for name, (record, origin) in zip(names, found, strict=True)
        ]

    def __len__(self) -> int:
        return len(self.members) * (len(self.members) - 1) // 2

    def __iter__(self) -> Iterator[Case]:
        for (first_input, first), (second_input, second) in combinations(self.members, 2):
            paths, reports = zip(*dict([first_input, second_input]).items(), strict=True)
            yield Case(
                f"{first.name} ~ {second.name}", "all pairs", paths, (first, second), reports
            )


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


def _manifest_cases(manifest: str) -> list[Case]:
    return [_case(*row) for row in manifest_rows(manifest)]
