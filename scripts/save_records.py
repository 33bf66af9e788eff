#!/usr/bin/env python3
"""Saves the proved or record solutions of an lcs-bench log in records/, checked, as positions."""

import argparse
import json
from pathlib import Path

from _timing import DEFAULT_DATA

from lcs2dimacs import check, read

RECORDS = Path(__file__).resolve().parents[1] / "records"
KEYS = ("format_version", "problem", "inputs", "length", "upper_bound", "optimal", "positions")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("log", type=Path)
    parser.add_argument("--data", type=Path, default=DEFAULT_DATA)
    arguments = parser.parse_args()
    for line in map(json.loads, arguments.log.read_text().splitlines()):
        if not line["optimal"]:
            continue
        check(read(*line["inputs"]), line["positions"])
        paths = [Path(path).resolve() for path in line["inputs"]]
        line["inputs"] = [str(path.relative_to(arguments.data.resolve())) for path in paths]
        text = json.dumps({key: line[key] for key in KEYS}, separators=(",", ":"))
        (RECORDS / f"{Path(line['instance']).name}.json").write_text(text + "\n")


if __name__ == "__main__":
    main()
