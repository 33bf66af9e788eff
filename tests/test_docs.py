"""Runs every sh and python example of the README and the docs, page by page."""

import os
import re
import subprocess
import sys

import pytest
from helpers import COMMANDS, DATA, EXAMPLES, PROGRAMS, ROOT, needs_data

from lcs2dimacs import check, read
from lcs2dimacs._input.saved import load_saved
from lcs2dimacs._results.claims import earliest_positions

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
INTERPRETERS = {"sh": ["bash", "-euo", "pipefail", "-c"], "python": [sys.executable, "-c"]}


def examples(page, language):
    return "".join(re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.M | re.S))


@pytest.mark.parametrize(
    ("page", "language"),
    [(page, language) for page in PAGES for language in INTERPRETERS if examples(page, language)],
    ids=lambda value: getattr(value, "name", value),
)
@pytest.mark.long
def test_examples_run(page, language, tmp_path):
    (tmp_path / "examples").symlink_to(EXAMPLES)
    (tmp_path / ".venv").symlink_to(COMMANDS.parent)
    (tmp_path / "build").mkdir()
    (tmp_path / "build" / "release").symlink_to(PROGRAMS)
    environment = os.environ | {"PATH": f"{COMMANDS}:{os.environ['PATH']}"}
    command = [*INTERPRETERS[language], examples(page, language)]
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize(
    "page", [*PAGES, ROOT / "records" / "README.md"], ids=lambda page: page.name
)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            titles = re.findall(r"^#+ (.*)", target.read_text().lower(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", title).replace(" ", "-") for title in titles]


@needs_data
@pytest.mark.long
def test_record_solutions_are_valid():
    paths = list(ROOT.glob("records/*/*.json"))
    assert paths
    for path in paths:
        record = load_saved(path, "result record", 1, {})
        instance = read(*(DATA / name for name in record["inputs"]))
        positions = record.get("positions") or earliest_positions(
            instance._frozen, record["subsequence"]
        )
        check(instance, positions)
        assert len(positions) == record["length"]
