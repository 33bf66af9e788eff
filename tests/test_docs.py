"""Runs every sh and python example of the README and the docs, page by page."""

import os
import re
import subprocess
import sys

import helpers
import pytest
from helpers import COMMANDS, EXAMPLES, PROGRAMS, ROOT, public_data

from lcs2dimacs import check, read
from lcs2dimacs._input.saved import load_saved
from lcs2dimacs._model.features import FEATURES, ROUTES
from lcs2dimacs._problems import PROBLEMS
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


@pytest.mark.long
def test_record_solutions_are_valid():
    paths = list(ROOT.glob("records/*/*.json"))
    assert paths
    for path in paths:
        record = load_saved(path, "result record", 1, {})
        instance = read(*(public_data(name) for name in record["inputs"]))
        positions = record.get("positions") or earliest_positions(
            instance._frozen, record["subsequence"]
        )
        check(instance, positions)
        assert len(positions) == record["length"]


def test_the_table_of_features_is_the_one_that_gives_the_errors():
    def cell(feature, route):
        return (
            "error"
            if route in feature.refusals
            else "warning"
            if route in feature.ignored_by
            else "yes"
        )

    routes = [*PROBLEMS, *ROUTES]
    titles = [*(f"`{name}`" for name in PROBLEMS), "one native run", "graph", "certificate"]
    rows = [["", *titles, "`--against`", "`--by-chromosome`"], ["---"] * (1 + len(routes))]
    for feature in FEATURES:
        flags = ", ".join(f"`{flag}`" if flag[0] == "-" else flag for flag in feature.flags)
        rows.append([flags, *(cell(feature, route) for route in routes)])
    table = "".join(f"| {' | '.join(row)} |\n" for row in rows)
    assert table in (ROOT / "docs" / "commands.md").read_text(), f"it should be:\n{table}"


def test_data_is_found_where_it_is_fetched_to(tmp_path, monkeypatch):
    monkeypatch.setattr(helpers, "ROOT", tmp_path / "clone")
    monkeypatch.delenv("DATA", raising=False)
    (fetched := tmp_path / "clone" / "build" / "data" / "rna").mkdir(parents=True)
    assert public_data("rna") == fetched
    with pytest.raises(pytest.skip.Exception, match="no mlcs"):
        public_data("mlcs")
