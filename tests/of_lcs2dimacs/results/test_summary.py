"""A result as text."""

import random

from helpers import EXAMPLES, run

from lcs2dimacs import read
from lcs2dimacs._results.alignment import alignment
from lcs2dimacs._results.structure import common_arcs
from runners import solve


def test_alignment_spells_both_sequences_and_marks_the_matches():
    instance = read(EXAMPLES / "hairpins.dbn")
    result = solve(instance)
    lines = alignment(instance._frozen, result._solution, 40, full=True).splitlines()
    assert max(map(len, lines)) <= 40
    for name, sequence in zip(instance.names, instance.sequences, strict=True):
        rows = [line.split() for line in lines if line.startswith(name)]
        assert "".join(row[2] for row in rows).replace("-", "") == sequence
        assert int(rows[1][1]) == 1 + len(rows[0][2].replace("-", ""))
    assert "".join(lines).count("|") == result.length
    kept = "".join(line for line in lines if line.startswith("kept arcs"))
    assert (
        kept.count("(") == kept.count(")") == len(common_arcs(instance._frozen, result._solution))
    )


def test_long_result_is_summarised(tmp_path):
    draws = random.Random(0)
    (path := tmp_path / "long").write_text(
        "".join("".join(draws.choices("ACGT", k=20_000)) + "\n" for _ in range(2))
    )
    shown = run("lcs-run", path).stdout
    assert len(shown.splitlines()) < 60
    assert "--full" in shown
    assert len(run("lcs-run", path, "--full").stdout.splitlines()) > 500
