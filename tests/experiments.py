"""What the tests of lcs-bench share."""

import json

from helpers import script


def lines_of(log):
    text = log.read_text() if log.exists() else ""
    return [json.loads(line) for line in text.splitlines(keepends=True) if line.endswith("\n")]


def slow_command(tmp_path, seconds=0.4):
    solver = script(tmp_path, f"time.sleep({seconds}); print(1)")
    return ["--solver-command", f"{solver} {{graph}}"]
