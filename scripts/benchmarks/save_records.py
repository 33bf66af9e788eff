#!/usr/bin/env python3
"""Saves the best solutions of an lcs-bench log in records/, checked, in a short form."""

import argparse
import json
from pathlib import Path

from _timing import DEFAULT_DATA, rows_of

from lcs2dimacs import check, read

RECORDS = Path(__file__).resolve().parents[2] / "records"
KEYS = ("format_version", "problem", "inputs", "length", "upper_bound", "optimal")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("log", type=Path)
    parser.add_argument("--data", type=Path, default=DEFAULT_DATA)
    parser.add_argument(
        "--longer-than",
        type=Path,
        metavar="TABLE",
        help="save those that beat its published lengths; by default, those that are proved",
    )
    arguments = parser.parse_args()
    table = arguments.longer_than
    published = {
        (table.parent / row["instance"]).resolve(): int(row["published"])
        for row in (rows_of(table) if table else [])
    }
    for line in map(json.loads, arguments.log.read_text().splitlines()):
        paths = [Path(path).resolve() for path in line["inputs"]]
        if not (line["length"] > published[paths[0]] if table else line["optimal"]):
            continue
        target = RECORDS / line["problem"] / f"{Path(line['instance']).name}.json"
        if target.exists() and json.loads(target.read_text())["length"] > line["length"]:
            continue
        check(read(*paths), line["positions"])
        line["inputs"] = [str(path.relative_to(arguments.data.resolve())) for path in paths]
        # The positions in a thousand strings would take megabytes.
        keys = (*KEYS, "subsequence" if line["problem"] == "lcs" else "positions")
        target.write_text(
            json.dumps({key: line[key] for key in keys}, separators=(",", ":")) + "\n"
        )


if __name__ == "__main__":
    main()
