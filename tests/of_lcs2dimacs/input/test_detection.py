"""A file is read as what it is, or with a warning, or refused by name; never wrongly in silence."""

import bz2
import csv
import gzip
import itertools
import json
import lzma
import random
import re
import warnings
from concurrent.futures import ThreadPoolExecutor

import pytest
from field_samples import DNA, GENES, SAMPLES, A, B, genbank
from helpers import FUZZ_SCALE, mutated, public_data, run, run_json

from lcs2dimacs import InputError, Instance, read, solve
from lcs2dimacs._input.formats import READERS
from lcs2dimacs._input.loading import load_source, open_sources
from lcs2dimacs._input.reading import Reading

pytestmark = pytest.mark.filterwarnings("error", "ignore:.*--by-chromosome")

OF_GENOMES = "--circular|--by-chromosome|--families"  # true of a file that was read rightly
SAVED_AS = {
    "UTF-16 and CRLF": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "a blank line after each": lambda text: text.replace("\n", "\r\r\n").encode(),
    "trailing blanks": lambda text: ("\n" + text.replace("\n", " \n")).encode(),
    "no-break spaces": lambda text: text.replace(" ", "\xa0").encode(),
    "a title": lambda text: f"Results of 3 May\n{text}".encode(),
    "no last newline": lambda text: text.rstrip().encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
}


@pytest.mark.parametrize("name", SAMPLES)
def test_what_people_have_is_read_without_a_warning(name, files):
    input_format, text, sequences, *arcs = SAMPLES[name]
    for how, save in {"as is": str.encode, **SAVED_AS}.items():
        if how == "a title" and (text.startswith("sep=") or name == "names without headers"):
            continue
        instance = read(*files(save(text)))
        assert (instance._frozen.provenance.reports[0].format, instance.sequences) == (
            input_format,
            sequences,
        ), how
        assert instance.arcs == (arcs[0] if arcs else ((),) * len(sequences)), how
    assert read(*files(text), input_format=input_format).sequences == sequences


@pytest.mark.parametrize(
    "lines",
    [
        [A, B],
        [A, B.replace("T", "N"), A[:5], B + "R"],
        ["ACGT" * 15, "AGCT" * 15, "ATCG" * 15],
        ["MKVLAAGIWDEFGHIKLMNP", "MKILAGDW"],
        ["ABCBDAB", "BDCABA"],
        ["0110100101", "1001011"],
        ["314159265358", "271828182845"],
        ["kitten", "sitting", "mitten", "bitten", "smitten"],
        ["protein", "protean", "proteins"],
        ["the quick brown fox", "the quick red fox"],
        ["to be or not to be", "not to be or to be"],
        ["Hello, world.", "Goodbye, cruel world..."],
        ["THE CAT SAT ON THE MAT", "THE DOG SAT ON A LOG"],
        ["It costs 5 dollars (or so).", 'She said "no" in 1999; twice.'],
        ["(()(()))", "((()))()"],
        ["ls -l /tmp", "ls -a -l"],
        ["print(x) ...", "print(y)"],
        ["well-known", "well-worn"],
        ["@alice hello", "@bob hello"],
        ["a", "a cat"],
        ["hello world", "goodbye friend"],
        ["black strength", "white lengths", "green apples", "brown bread"],
        [
            "it was the best of all possible times, he said",
            "it was the worst of all these times, we said",
        ],
        ["HELLO THERE MY FRIEND, HOW ARE YOU", "GOODBYE THEN MY DEAR, SEE YOU SOON"],
        ["Score: none", "Score: some"],
        ["ID card lost", "LOCUS of control"],
        [
            "\u043f\u0440\u0438\u0432\u0435\u0442 \u043c\u0438\u0440",
            "\u043c\u0438\u0440 \u0442\u0435\u0431\u0435",
        ],
    ],
    ids=lambda lines: ascii(lines[0]),
)
def test_plain_text_is_still_plain_text(lines, files):
    assert read(*files("\n".join(lines))).sequences == tuple(lines)


GENE_LISTS = ["\n".join(genes) for genes in GENES]


@pytest.mark.parametrize(
    ("texts", "warning", "options", "sequences"),
    [
        (
            [f"{A[:8]}\n{A[8:]}", f"{B[:8]}\n{B[8:]}"],
            "wrapped sequence.*raw",
            {"input_format": "raw"},
            DNA,
        ),
        (
            ["ACGT" * 15 + "\n" + "ACGT" * 15 + "\nAC"],
            "wrapped sequence",
            {"input_format": "chars"},
            None,
        ),
        (["1 gattacaggc ta", "1 gactacggct aa"], "count as letters", {"input_format": "raw"}, DNA),
        (["GATTACAGGCTA-\nGACTAC-GGCTAA"], "'-' count as letters", {"input_format": "table"}, DNA),
        (
            ["MKVLAAGIW*\nMKILAGDW*"],
            r"'\*' count",
            {"input_format": "table"},
            ("MKVLAAGIW", "MKILAGDW"),
        ),
        ([f"My sequences\n{A}\n{B}"], "'My sequences' is not one", {"input_format": "chars"}, None),
        ([f"Human\n{A}\nMouse\n{B}"], "'Human' is not one", {"input_format": "chars"}, None),
        (GENE_LISTS, "one to a line.*gene-list", {"input_format": "gene-list"}, GENES),
        (GENE_LISTS, "one to a line", {"problem": "rflcs"}, GENES),
        (
            ["10\n21\n32", "10\n32\n21"],
            "one to a line",
            {"input_format": "gene-list"},
            ((10, 21, 32), (10, 32, 21)),
        ),
        (["cox1\nnad1\natp6\ncox2"], "one to a line", {"input_format": "chars"}, None),
        (["a,GAT\nb,GTA"], "like a table", {"input_format": "table"}, ("GAT", "GTA")),
        (["x\t0.5\t1.5\ny\t0.7\t2.5"], "like a table", {"input_format": "chars"}, None),
        (["0.5 1.5 2\n0.7 2.5 2"], "numbers", {"input_format": "words"}, None),
        (
            ["data/a.fa data/b.fa\ndata/a.fa data/c.fa"],
            "list of files",
            {"input_format": "chars"},
            None,
        ),
        (
            ["A B C D\nA C B D"],
            "like genes",
            {"input_format": "grimm"},
            (tuple("ABCD"), tuple("ACBD")),
        ),
        (
            ["RECA GYRB DNAA RPOB\nRECA DNAA GYRB RPOB"],
            "like genes",
            {"input_format": "grimm"},
            None,
        ),
        (
            ["cox1 nad1 atp6\ncox1 atp6 nad1"],
            "read as a gene order",
            {"input_format": "grimm"},
            None,
        ),
        (
            [">a\nRECA GYRB DNAA\n>b\nRECA DNAA GYRB"],
            "read as names of genes",
            {"input_format": "grimm"},
            None,
        ),
        (
            [">a\nRECA\nGYRB\nDNAA\n>b\nRECA\nDNAA\nGYRB"],
            "read as residues",
            {"input_format": "grimm"},
            None,
        ),
        (["AB#A\n#ABA\nBA#B"], "left out as comments", {"input_format": "chars"}, None),
        ([("a.fasta", "first one\nsecond one")], "ends in .fasta", {"input_format": "chars"}, None),
        ([f">a\n{A}\n>b\n{B.replace('T', 'U')}"], "--t-as-u", {"t_as_u": True}, None),
        (
            [f">a\n{A}\n>b\n{B.replace('T', 'U')}"],
            "--case-sensitive",
            {"case_sensitive": True},
            None,
        ),
        ([f"{A}\n{B.lower()}"], "--ignore-case", {"ignore_case": True}, DNA),
        (
            [">a\ntp53 -egfr myc\n>b\nTP53 EGFR MYC"],
            "--ignore-case",
            {"ignore_case": True},
            (("TP53", "EGFR", "MYC"),) * 2,
        ),
        (
            [
                f"a score=1\ns x.1 0 6 + 99 {A[:6]}\ns y.1 0 6 + 99 {B[:6]}\n\n"
                f"a score=1\ns y.2 0 6 + 99 {B[6:]}\ns x.1 6 6 + 99 {A[6:]}\n"
            ],
            "2 blocks were joined",
            {"input_format": "maf"},
            DNA,
        ),
        (
            ["p1 mkvlaagiw\np2 mkilagdw"],
            "names and sequences",
            {"input_format": "table"},
            ("MKVLAAGIW", "MKILAGDW"),
        ),
        (["human mkvlaagiw\nmouse mkilagdw"], "names and seq", {"input_format": "chars"}, None),
        (
            ["human,cox1,-nad1,atp6\nmouse,cox1,atp6,nad1"],
            "first word of each line",
            {"input_format": "grimm"},
            None,
        ),
        (
            ["human;cox1;-nad1;atp6", "mouse;cox1;-atp6;nad1"],
            "first word of each line",
            {"input_format": "grimm"},
            None,
        ),
        (
            [">r1\n40 40 38 40 12 12\n>r2\n40 38 38 40 12 40"],
            "qualities of bases",
            {"input_format": "grimm"},
            None,
        ),
        ([f"a,{A},{B}\nb,{B},{A}"], "every cell", {"input_format": "table"}, (A, B, B, A)),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_warning_is_said_and_an_option_settles_it(texts, warning, options, sequences, files):
    paths = files(*texts)
    with pytest.warns(UserWarning) as caught:
        instance = read(*paths)
    assert [str(warning.message) for warning in caught] == solve(instance).warnings
    assert re.search(warning, str(caught[0].message))
    settled = Reading(**options).load(paths)
    assert all("share no letter" in warning for warning in settled.provenance.warnings)
    assert sequences in (None, settled.sequences)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (f"{A.lower()}\n>a\n{A}\n>b\n{B}\n", "line 1: 'gattacaggcta' looks like data"),
        ("4 3 2 1 $\n>a\n1 2 $\n>b\n2 1 $\n", "line 1: .* looks like data"),
        (f"{A}\n2 4\n2 AC\n2 CA\n", "line 1: .* looks like data"),
        (f"{genbank('a', A)}{B}\n{genbank('b', B)}", "line 10: .* looks like data"),
        (f"x {A}\n# STOCKHOLM 1.0\na {A}\nb {B}\n//\n", "line 1: .* looks like data"),
        ("# STOCKHOLM 1.0\na AC\nb AC\na GT\nb GT\n//\n", "line 4: a stands twice"),
        (f">a\n{A}>b\n{B}\n", "line 2: the '>' within this line"),
        (f">DL;a\n{A}\n{A}*\n>DL;b\nsecond\n{B}*\n", "line 2: .* taken for the description"),
        (f"name,sequence\na,{A}\nb,\nc,{B}\n", "line 3: a row without a sequence"),
        (">a\nAC??GT\n>b\nA??GT\n", "'\\?' counts as a letter"),
        (f">a\n{A}\nsee below\n>b\n{B}\n", "line 1: .* has 'e' at position 14"),
        (">a\nMKVLAAGIWD\nCCHHHHEECC\n>b\nMKILAGDWQE\n", "line 1: the second half"),
        (f"{'ACGT' * 15}\nAC\n\n{'AGCT' * 15}\nAGC\n", "wrapped sequence"),
        ("TP53 EGFR MYC KRAS\nTP53 MYC EGFR PTEN\n", "like genes"),
        ("cox1-cox2-atp8\ncox1-atp8-cox2\n", "like genes"),
        (">a\na b|c d|\n>b\na c b d|\n", "'b.c' was read as one name"),
        ("peptide,score\nMKTAW,1\nMKTW,2\nTotal,3\n", "line 4: 'Total' was taken for a sequence"),
        (">a\n1 2 3\n>b\n4 5 6\n", "share no letter"),
    ],
    ids=lambda value: value if "\n" not in value else "",
)
def test_nothing_is_dropped_or_counted_in_silence(text, warning, files):
    assert re.search(warning, Reading().load(files(text)).provenance.warnings[0])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("{\\rtf1\\ansi >a\\\nACGT}", "rich text"),
        ("<!DOCTYPE html>\n<html>\n>a\nACGT", "web page"),
        ('{"a": "ACGT",\n"b": "AGT"}', "JSON"),
        ("@HD\tVN:1.6\nr\t0\tchr1\t1\t60\t4M\t*\t0\t0\tACGT\tIIII", "SAM"),
        ("##fileformat=VCFv4.2\nchr1\t5\t.\tA\tC\nchr1\t9\t.\tA\tC", "VCF"),
        ("ATOM      1  N   MET A   1\nATOM      2  CA  MET A   1", "PDB"),
        ("((a:0.1,b:0.2):0.1,c:0.3);\n", "Newick"),
        ("c graph\np edge 2 1\ne 1 2", "DIMACS"),
        (b"PK\x03\x04\x14\x00", "Word or Excel"),
        ("((...))\n(.....) (-1.2)", "structure has no sequence"),
        ("chr1\t100\t200\nchr1\t300\t400", "no gene name"),
        ("# STOCKHOLM 1.0\na ACGT\nb ACGT\na ACGT\n//", "line 4: the name a stands twice"),
        (f"CLUSTAL W\n\na {A}\nb {B}\n\na {A}\n", "not valid Clustal"),
        (f"2 13\na  {A}\nb  {B}\n", "12 columns, but 13 are declared"),
        (f"2 12\na  {A}\nb  {B}\nc  {B}\n", "PHYLIP"),
        (f"@a\n{A}\n+\nIIIIIIIIIIII\n@b\n{B}\n+\nIII", "line 8: not valid FASTQ"),
        (genbank("a", A) + genbank("b", B)[:-3], "does not end in '//'"),
        (genbank("a", A).replace(" ta\n", "\n"), "Expected sequence length 12"),
        (f">DL;a\nfirst\n{A}*\n>DL;b\n", "cut off"),
        ("#NEXUS\nbegin data;\ndimensions ntax=2 nchar=2;\nmatrix\na AC\n", "cut off"),
        (f"id,read\na,GAT%A\nb,{A}\nc,{B}\n", "line 2: '%' is not a letter"),
        (">a\nGAT TAC 3x AGG\n>b\nGAC TAC\n", "line 2: '3' is not a letter"),
        (
            "name,sequence,structure\na,GGGAAAUCCC,(((...)))\nb,GGGAAAUCCC,(((....)))",
            "line 2: the structure has length 9",
        ),
        (f"1 12\na  {A}\n-1 12\nb  {B}\n", "line 3: .* declares no sequences"),
        (f"0 12\na  {A}\n", "declares no sequences"),
        (SAMPLES["nexus"][1].replace("a one", "a\none", 1), "not closed within its line"),
        (">strand_A\nGGGAA\n(((..\n>b\nAUCCC\n.....\n", "never closed"),
        (">strand_A\nGGGAA\n(((..\n..)))\n>b\nAUCCC\n.....\n", "expected the next strand"),
        (bz2.compress(b">a\nACGT\n" * 99)[:-9], "bzip2 file is damaged"),
        (lzma.compress(b">a\nACGT\n" * 99)[:-20], "xz file is damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_the_rest_is_refused_with_its_cause(content, cause, files):
    with pytest.raises(InputError, match=cause):
        read(*files(content))


def test_a_word_without_a_sign_before_signed_genes_names_the_genome(files):
    instance = read(*files("sp1,+cox1,-nad1,+atp6\nsp2,+cox1,+atp6,-nad1\n"))
    assert (instance.names, instance.sequences[0]) == (("sp1", "sp2"), ("cox1", "nad1", "atp6"))


def test_threads_that_read_at_once_each_see_their_loss_and_leave_no_filter(files):
    whole, short = files(
        genbank("a", A) * 40, genbank("a", A) * 39 + genbank("b", A)[:-7] + "\n//\n"
    )

    def read_both(_):
        assert len(read(whole).sequences) == 40
        with pytest.raises(InputError, match="Expected sequence length"):
            read(short)

    read_both(0)  # imports add filters of their own
    before = list(warnings.filters)
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(read_both, range(12)))
    assert warnings.filters == before


def test_case_and_t_are_folded_for_all_sequences_or_for_none(files):
    molecule, text, structure = files(">a\nGATTACA\n", "gattaca\n", "GAUUACA\n(.....)\n")
    assert read(molecule, text).sequences == ("GATTACA",) * 2
    assert read(structure, text).sequences == ("GAUUACA",) * 2
    assert Reading(strings=("gattaca",)).load([structure]).sequences == ("GAUUACA",) * 2
    with pytest.warns(UserWarning, match="share no letter"):
        assert read(structure, text, case_sensitive=True).sequences == ("GAUUACA", "gattaca")


def test_typed_strings_follow_the_same_rules():
    typed = Reading(strings=("GG&ACC", "GG-CC"), structures=("((&.))", "((-))")).load([])
    assert (typed.sequences, typed.arcs[1]) == (("GGACC", "GGCC"), ((1, 4), (2, 3)))
    assert (
        "'-' count as letters"
        in Reading(strings=("GAT-ACA", "GATACA")).load([]).provenance.warnings[0]
    )


def test_every_output_says_how_the_input_was_read(files, tmp_path):
    paths = files(("a.faa", ">a\nMKVLAAGIW*\n"), ("b.txt", "MKIL-AGDW\n"))
    done = run("lcs-run", *paths, "-o", saved := tmp_path / "result.json")
    assert "a.faa: fasta (stop marks removed); b.txt: chars, with a warning" in done.stdout
    record = json.loads(saved.read_text())
    assert record["read_as"][0] == {
        "input": str(paths[0]),
        "format": "fasta",
        "notes": ["stop marks removed"],
    }
    assert [f"warning: {text}" for text in record["warnings"]] == done.stderr.splitlines() != []
    listed = run("lcs2dimacs", *paths, "--list")
    assert listed.stdout.split()[-5:] == ["2", "b", "9", "0", "chars"]
    assert done.stderr in listed.stderr
    assert done.stderr in run("lcs2dimacs", *paths, "--stats").stderr


def test_the_checker_repeats_the_folding(files, tmp_path):
    paths = files("gattaca\nGAUUACA\n")
    run("lcs-run", *paths, "--ignore-case", "--t-as-u", "-o", saved := tmp_path / "result.json")
    assert run_json("lcs-check", *paths, "--solution", saved)["length"] == 7


def test_the_list_tells_structures_of_one_sequence_apart(files):
    folded = (
        ">x\nGGAUCC\n((..)) ( -1.20)\n({..}) [ -1.31]\n(....) { -0.5 d=1.2}\n...... { 0.0 MEA=4}\n"
    )
    tables = "".join(f"1 ENERGY = {energy} y\n1 G 0 0 0 1\n" for energy in ("-2.0", "-1.5"))
    rows = run_json("lcs2dimacs", *files(folded, tables), "--list")
    assert [(row["name"], row["label"]) for row in rows] == [
        ("x", "(-1.20)"),
        ("x:2", "centroid {-0.5 d=1.2}"),
        ("x:3", "MEA {0.0 MEA=4}"),
        ("y", "ENERGY = -2.0"),
        ("y", "ENERGY = -1.5"),
    ]


@pytest.mark.parametrize("name", SAMPLES)
def test_fuzzed_files_are_read_soundly_or_refused(name, tmp_path):
    draws, path, accepted = random.Random(name), tmp_path / "fuzzed", 0
    for _ in range(count := 60 * FUZZ_SCALE):
        path.write_bytes(mutated(SAMPLES[name][1].encode(), draws))
        input_format = draws.choice([None] * 4 * len(READERS) + [*READERS])
        reading = Reading(draws.choice((None, None, "rflcs")), ("1", "1"), input_format)
        try:
            instance = reading.load([path])
        except InputError as error:
            assert str(error).startswith(str(path))
            continue
        accepted += 1
        # Whatever was read stands in the file, in that order; T and U are one letter.
        text = iter(load_source(path).text.upper().replace("U", "T"))
        letters = (instance.provenance.as_spelled or instance.sequences)[0]
        spelling = "".join(map(str, letters)).upper().replace("U", "T")
        assert all(character in text for character in spelling) or instance.provenance.loci[0]
    assert 0 < accepted < count


def test_the_field_cases(monkeypatch):
    monkeypatch.chdir(public_data("field", "cases.tsv").parent)
    with open("cases.tsv") as table:
        for row in csv.DictReader(table, delimiter="\t"):
            words = row["arguments"].split()
            pairs = list(itertools.pairwise(words))
            select, strings = (
                tuple(value for key, value in pairs if key == flag) for flag in ("--select", "-s")
            )
            reading = Reading(dict(pairs).get("--problem"), select, strings=strings)
            paths = [word for word in words if "." in word]
            if row["must"] == "refuse":
                with pytest.raises(InputError):
                    reading.load(paths)
                continue
            result = solve(Instance._of(reading.load(paths)))
            is_right = (result.problem, result.length) == (row["problem"], int(row["length"]))
            warnings = [text for text in result.warnings if not re.search(OF_GENOMES, text)]
            assert (is_right and not warnings) or (result.warnings and row["must"] != "read"), row


def test_the_real_files_of_the_field():
    folder = public_data("field", "real", "SOURCES.tsv").parent
    with open(folder / "SOURCES.tsv") as table:
        for row in csv.DictReader(table, delimiter="\t"):
            selection = Reading().selection(open_sources([folder / row["file"]]), 1)
            collection = Reading().collection(selection)
            step = 3 if "gquad" in row["file"] else 1  # structures of each sequence
            lengths = [len(sequence) for sequence in collection.sequences[::step]]
            assert (len(lengths), collection.provenance.warnings) == (
                int(row["sequences"]),
                (),
            ), row
            assert ",".join(map(str, lengths[:6])) == row["first_lengths"]
    assert solve(next(folder.glob("*.aln"))).length == 1239
