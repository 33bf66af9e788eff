"""Manifests and reference tables, as spreadsheets save them."""

import os

import pytest
from helpers import run

from lcs2dimacs import InputError
from runners._bench.cases import find_cases
from runners._bench.reference import Reference

SEQUENCES = ("a.fa", ">a\nGATTACA\n"), ("b 2.fa", ">b\nGACTA\n")


@pytest.mark.parametrize(
    ("content", "name"),
    [
        ('name,file1,file2\n"liver, ""day"" 2",a.fa,b 2.fa\n', 'liver, "day" 2'),
        ("sep=;\r\nName;A;B\r\n1,5 h;a.fa;b 2.fa\r\n;;\r\n", "1,5 h"),
        ("Pairs of 3.5.2026, final,,\n,,\nname,first,second\np,a.fa,b 2.fa\n", "p"),
        ("My pairs\n\tname\tx\ty\n0\tp\t.\\a.fa\tb 2.fa\n", "p"),
        ("name;x;y\ncaf\u00e9 \u2013 1;a.fa;b 2.fa\n".encode("cp1252"), "caf\u00e9 \u2013 1"),
        ("name\tx\ty\np\ta.fa\tb 2.fa\n".encode("utf-16"), "p"),
        ('name x y\np a.fa "b 2.fa"\n', "p"),
    ],
)
def test_a_manifest_gives_its_one_run(content, name, files):
    *paths, manifest = files(*SEQUENCES, ("pairs.csv", content))
    (case,) = find_cases([str(manifest)], [], "log")
    assert (case.name, case.paths) == (name, tuple(map(str, paths)))


@pytest.mark.parametrize(
    ("name", "text", "missing"),
    [
        ("pairs.csv", "name,file1,file2\np,old/a.fa,old/b.fa\n", "line 2: .*old/a.fa"),
        ("pairs.csv", "name,first,second\np,a.fa,old/b.fa\n", "line 2: .*old/b.fa"),
        ("pairs.csv", "name,file\np,lost\n", "line 2: .*lost"),
        ("pairs.txt", "x.bpseq y.bpseq\nx.bpseq z.bpseq\n", "line 1: .*x.bpseq"),
        ("optima.tsv", "instance\toptimum\nset1/32_n.0\t8\n", "line 2: .*set1/32_n.0"),
    ],
)
def test_missing_files_are_an_error_and_never_an_instance(name, text, missing, files):
    manifest = files(*SEQUENCES, (name, text))[-1]
    with pytest.raises(InputError, match=f"{missing}: no such file"):
        find_cases([str(manifest)], [], "log")


@pytest.mark.parametrize(
    "text", ["id,file,sequence\nX1/1-9.a,x.fa,GATTACAGG\n", "and/or\neither\n"]
)
def test_sequences_are_no_manifest(text, files):
    (path,) = files(("table.csv", text))
    assert find_cases([str(path)], [], "log")[0].paths == (str(path),)


def test_another_column_of_file_names_is_left_out_aloud(files, capsys):
    first, _, manifest = files(*SEQUENCES, ("pairs.csv", "input,output\na.fa,out/a.txt\n"))
    assert find_cases([str(manifest)], [], "log")[0].paths == (str(first),)
    assert "the column 'output' is left out" in capsys.readouterr().err


def test_warnings_reach_the_terminal_and_the_log(files, tmp_path):
    paths = files(("mixed.fa", ">dna\nGATTACA\n>rna\nGAUUACA\n"))
    for options in ([], ["--all-pairs"]):
        log = tmp_path / f"{len(options)}.jsonl"
        assert "--t-as-u" in run("lcs-bench", "run", *paths, *options, "-o", log).stderr
        assert "--t-as-u" in log.read_text()
        assert '"format": "fasta"' in log.read_text().replace('":"', '": "')


def test_no_reference_value_vanishes_without_a_word(files, capsys):
    text = 'sep=;\nTable 2;results;\ngroup;best;time\n"a;b";9.5*;<0.1\nc;8;n/a\nd;-;2 h\n'
    reference = Reference(*map(os.fspath, files(text)))
    assert reference.columns == ["best", "time"]
    assert reference._values == {"a;b": [9.5, None], "c": [8, None], "d": [None, None]}
    said = [line.split(", ", 1)[1] for line in capsys.readouterr().err.splitlines()]
    assert said == [
        "line 4: '9.5*' was read as 9.5",
        "line 4: '<0.1' is not a number, and was left out",
        "line 6: '2 h' is not a number, and was left out",
    ]


def test_a_row_of_text_does_not_displace_the_header_in_silence(files, capsys):
    Reference(*map(os.fspath, files("group,best\nfirst,timeout\nsecond,8\n")))
    assert "line 1: this row was left out, and line 2 taken" in capsys.readouterr().err
