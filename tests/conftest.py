"""Fixtures that several folders of tests share."""

import signal

import pytest
from helpers import BRANCHING

from lcs2dimacs._core import Effort
from lcs2dimacs._solving.search import NativeSearch


@pytest.fixture(scope="session", autouse=True)
def ctrl_c_works():
    """A shell starts its background jobs with SIGINT ignored, and the tests of it would hang."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture
def open_gap(monkeypatch):
    """Small instances are solved outright; here a reduction stops at its first filter."""
    run = NativeSearch.run

    def filter_only(search, effort, budget):
        if effort == Effort.solve:
            return run(search, effort, budget)
        return run(search, Effort.heuristic, budget, **BRANCHING)

    monkeypatch.setattr(NativeSearch, "run", filter_only)


@pytest.fixture
def files(tmp_path):
    """Writes each text to a file, and gives the paths. A name may come before its text."""

    def write(*texts):
        paths = []
        for number, text in enumerate(texts):
            name, text = text if isinstance(text, tuple) else (f"file{number}", text)
            paths.append(tmp_path / name)
            paths[-1].write_bytes(text.encode() if isinstance(text, str) else text)
        return paths

    return write
