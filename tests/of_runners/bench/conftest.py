"""Fixtures of the tests of lcs-bench."""

import pytest

from lcs2dimacs._input import generate


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "set").mkdir()
    for index in range(12):
        text = generate.rflcs_set1(30 + 10 * (index % 2), 12, index)
        (tmp_path / "set" / f"{30 + 10 * (index % 2)}_12.{index}").write_text(text)
    (tmp_path / "set" / "README.md").write_text("No instance.")
    return tmp_path / "set"


@pytest.fixture
def log(tmp_path):
    return tmp_path / "log.jsonl"
