#!/usr/bin/env python3
"""Runs lcs-check on each solution in records/ that has a certificate beside it."""

import argparse
import json
import subprocess
import sys
from pathlib import Path

COMMANDS = Path(sys.executable).parent
RECORDS = Path(__file__).resolve().parents[1] / "records"


def is_verified(data: Path, proof: Path) -> bool:
    solution = proof.with_suffix(".json")
    inputs = [data / name for name in json.loads(solution.read_text())["inputs"]]
    options = ["--certificate", str(proof), "--solution", str(solution)]
    done = subprocess.run(
        [COMMANDS / "lcs-check", *inputs, *options], stdout=subprocess.PIPE, text=True
    )
    verdict = done.stdout.strip().rpartition("\n")[2]
    print(f"{proof.stem}: {verdict}")
    return done.returncode == 0 and verdict.startswith("the optimum is verified")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=RECORDS.parent / "build" / "data")
    data = parser.parse_args().data
    verdicts = [is_verified(data, proof) for proof in sorted(RECORDS.glob("*/*.proof"))]
    sys.exit(not verdicts or not all(verdicts))


if __name__ == "__main__":
    main()
