"""Fixtures that several folders of tests share."""

import pytest
from helpers import BRANCHING

from lcs2dimacs._core import Effort
from lcs2dimacs._solving.search import NativeSearch


@pytest.fixture
def open_gap(monkeypatch):
    """Small instances are solved outright; here a reduction stops at its first filter."""
    run = NativeSearch.run

    def filter_only(search, effort, budget):
        if effort == Effort.solve:
            return run(search, effort, budget)
        return run(search, Effort.heuristic, budget, **BRANCHING)

    monkeypatch.setattr(NativeSearch, "run", filter_only)
