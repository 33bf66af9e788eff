"""One rule for the inputs of every function, and what a result can save."""

import gzip
import inspect
import json

import pytest
from helpers import EXAMPLES, run

import runners
from lcs2dimacs import InputError, Instance, distance_matrix, read, search, solve
from lcs2dimacs._input.reading import Reading
from lcs2dimacs._model.flags import flags_of
from lcs2dimacs._model.options import Options

HAIRPINS = EXAMPLES / "hairpins.dbn"
SIMILARITIES = {
    "solve": lambda given, **options: solve(given, **options).similarity,
    "runners": lambda given, **options: runners.solve(given, **options).similarity,
    "matrix": lambda given, **options: 1 - distance_matrix(given, **options)[0, 1],
    "search": lambda given, **options: search("AACC", given, **options)[1].similarity,
}


@pytest.fixture(autouse=True)
def in_a_folder_with_two_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "both").mkdir()
    (tmp_path / "both" / "a.fa").write_text(">a\nAACC\n")
    (tmp_path / "both" / "b.fa").write_text(">b\nACCA\n")


@pytest.mark.parametrize("function", SIMILARITIES)
def test_every_function_takes_the_same_inputs(function, tmp_path):
    similarity = SIMILARITIES[function]
    paths = ["both/a.fa", "both/b.fa"]
    for given in (["AACC", "ACCA"], paths, "both", "both/*.fa", tmp_path / "both"):
        assert (similarity(given), similarity(given, circular=True)) == (0.75, 1), given
    assert similarity(tmp_path.glob("*/*.fa")) == 0.75
    assert similarity(["AACC", "see a.fa"]) == 0
    for missing in (["c.fa", "d.fa"], ["AACC.", "c.fa"], [paths[0], "c.fa"], ["both/c", "both/d"]):
        with pytest.raises(InputError, match="no such file"):
            similarity(missing)
    with pytest.raises(InputError, match="genes: only for a path"):
        similarity(["AACC", "ACCA"], genes=True)
    with pytest.raises(TypeError, match="circula'"):
        similarity(paths, circula=True)


def test_a_missing_query_is_no_sequence():
    with pytest.raises(InputError, match=r"query\.fa: no such file"):
        search("query.fa", "both")


def test_runners_takes_every_option_of_the_command():
    declared = {*flags_of(Reading), *flags_of(Options)} - {"strings", "structures"}
    assert declared <= set(inspect.signature(runners.solve).parameters)
    assert runners.solve(["GATTACA", "TAGACCA"], contain="TC").subsequence == "TACA"
    with pytest.raises(InputError, match="circular: an Instance takes these when it is made"):
        runners.solve(Instance(["AC", "CA"]), circular=True)


def test_an_instance_gives_back_what_it_was_given():
    names = ("circular", "either_strand", "match", "contain", "avoid", "max_gap")
    for instance, values in [
        (Instance(["AC", "CA"], circular=True), (True, False, "letters", (), (), None)),
        (read(HAIRPINS, match="structure"), (False, False, "structure", (), (), None)),
        (
            Instance(["AC", "CA"], contain="A", avoid=["C"], max_gap=0),
            (False, False, "letters", ("A",), ("C",), 0),
        ),
    ]:
        assert tuple(getattr(instance, name) for name in names) == values
    assert Instance(["AC", "CA"], max_gap=[1, None]).max_gap == (1, None)


def test_a_result_saves_what_the_command_does(tmp_path):
    flags = {"--tsv": "x.tsv", "--dot-bracket": "x.dbn", "--alignment": "x.fa", "--fasta": "y"}
    run("lcs-run", HAIRPINS, "--threads", 1, *(word for item in flags.items() for word in item))
    result = solve(HAIRPINS, threads=1)
    for flag, name in flags.items():
        result.save(f"saved-{name}", format="fasta" if flag == "--fasta" else None)
        assert (tmp_path / f"saved-{name}").read_text() == (tmp_path / name).read_text()
    result.save(tmp_path / "r.json.gz")
    assert json.loads(gzip.decompress((tmp_path / "r.json.gz").read_bytes())) == result.to_dict()
    result.save("picture", format="png")
    assert (tmp_path / "picture").read_bytes().startswith(b"\x89PNG")
    assert result.plot().axes[0].get_title() == "LAPCS of length 30 (optimal)"


def test_what_cannot_be_saved_is_named():
    result = solve(["both/a.fa", "both/b.fa"])
    for path, format_name, cause in [
        ("both/a.fa", None, "one of the inputs"),
        ("x.txt", None, "must end in .json"),
        ("x.txt", "excel", "unknown format 'excel'"),
    ]:
        with pytest.raises(InputError, match=cause):
            result.save(path, format_name)
    impossible = solve(["AC", "CA"], contain="G")
    impossible.save("r.json")
    for attempt in (impossible.plot, lambda: impossible.save("x.tsv")):
        with pytest.raises(InputError, match="no solution exists"):
            attempt()


def test_genes_are_kept_apart_in_dot_bracket(tmp_path):
    solve(Instance([[1, 2, 12]] * 2, arcs=[[(1, 3)]] * 2)).save("x.dbn")
    assert (tmp_path / "x.dbn").read_text().splitlines()[1:] == ["1 2 12", "( . )"]
