"""Input formats: as tools write them, as people save them, and when they are wrong."""

import csv
import gzip
import random

import pytest
from helpers import FUZZ_SCALE, mutated, public_data, public_files

from lcs2dimacs import InputError, TooLargeError, read
from lcs2dimacs._input.formats import READERS, read_records
from lcs2dimacs._input.loading import decode, load_source
from lcs2dimacs._input.reading import Reading
from lcs2dimacs._input.source import MOST_BYTES

HAIRPIN = [("GGAUCC", ((1, 6), (2, 5)))]
GENES = [(("1", "-2", "3"), None), (("3", "1"), None)]
CT_ROWS = "1 G 0 2 6 1\n2 G 1 3 5 2\n3 A 2 4 0 3\n4 U 3 5 0 4\n5 C 4 6 2 5\n6 C 5 0 1 6\n"
SAMPLES = {
    "bpseq": ("1 G 6\n2 G 5\n3 A 0\n4 U 0\n5 C 2\n6 C 1\n", HAIRPIN),
    "ct": ("6 ENERGY = -1.2 hairpin\n" + CT_ROWS, HAIRPIN),
    "dot-bracket": (">hairpin\nGGAUCC\n((..)) (-1.20)\n", HAIRPIN),
    "wrapped": ("GGAU\nCC\n<<..\n>>\n", HAIRPIN),
    "st": ("#Name: x\n#Length: 6\nGGAUCC\n((..))\nSSHHSS\nNNNNNN\nS1 1..2 \"GG\"\n", HAIRPIN),
    "stockholm": ("# STOCKHOLM 1.0\nx GG-A\n#=GC SS_cons <<A_\n\nx UaCC\n#=GC SS_cons _a>>\n//\n",
                  [("GGAUaCC", ((1, 7), (2, 6)))]),
    "arcs": (">a\nTAGC\narcs: 2-4 1-4\n>b\nTA\narcs:\n", [("TAGC", ((1, 4), (2, 4))), ("TA", ())]),
    "fasta": (">a first\nAC-G\nT\n>b\nac..gt\n", [("ACGT", None), ("acgt", None)]),
    "seq": (";\ntitle\nGGA\nUCC1\n", [("GGAUCC", None)]),
    "grimm": (">a\n1 -2 $\n3 $\n>b\n3 1 $\n", GENES),
    "unimog": (">a\n1 -2 |\n3 )\n>b\n3 1 )\n", GENES),
    "benchmark": ("2 4\n3\n1 -2 3\n2\n3 1\n", GENES),
    "strings": ("2 4\n4 A#GT\n3 011\n", [("A#GT", None), ("011", None)]),
    "chars": ("caf\u00e9\nface\n", [("caf\u00e9", None), ("face", None)]),
}  # fmt: skip
SAVED_AS = {
    "as is": lambda text: text.encode(),
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "legacy code page": lambda text: f"# \u00e9t\u00e9\n{text}".encode("cp1252"),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "blank lines and trailing spaces": lambda text: ("\n" + text.replace("\n", " \n\n")).encode(),
    "no last newline": lambda text: text.rstrip().encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
}


def parse(content):
    content = content.encode() if isinstance(content, str) else content
    _, records = read_records(decode("file", content))
    return [(record.letters, record.arcs) for record in records]


@pytest.mark.parametrize("name", SAMPLES)
def test_how_a_file_was_saved_changes_nothing(name):
    text, expected = SAMPLES[name]
    for how, save in SAVED_AS.items():
        assert parse(save(text)) == expected, how
    if name != "chars":  # where a title is a string like any other
        assert parse(f"Results of 3 May\n{text}") == expected


@pytest.mark.parametrize(
    ("sequence", "structure", "arcs"),
    [
        ("ACGU", "(..) ", [(1, 4)]),
        ("ACGU", "([)]", [(1, 3), (2, 4)]),
        ("ACGU", "A..a", [(1, 4)]),
        ("ACGU", "a..A", [(1, 4)]),
        ("ACGU", "....", []),
        ("ACGUACGU", "(<[{)>]}", [(1, 5), (2, 6), (3, 7), (4, 8)]),
        ("A-GU", "(())", [(1, 3)]),
    ],
)
def test_every_kind_of_bracket(sequence, structure, arcs):
    assert list(parse(f">x\n{sequence}\n{structure}\n")[0][1]) == arcs


def test_several_structures_of_one_sequence_are_records():
    text = ">x\nGGAUCC\n((..)) ( -1.20)\n({..}) [ -1.31]\n(....) { -0.5 d=1.2}\n"
    assert [arcs for _, arcs in parse(text)] == [((1, 6), (2, 5)), ((1, 6),)]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (">x\nACGU\n((.)\n", "line 3: unbalanced brackets: '(' at position 1 is never closed"),
        (">x\nACGU\n(.))\n", "line 3: unbalanced brackets: ')' at position 4"),
        (">x\nACGU\n(...)\n", "line 3: the structure has length 5, but its sequence has length 4"),
        (">x\nACGU\n(.)\n>y\nAC\n..\n", "line 3: the structure has length 3"),
        (">x\nACGU\n(..)\n>y\nACGU\n", "line 5: this record has no structure"),
        ("#Name: x\n#Length: 9\nACGU\n(..)\n", "line 3: there are 4 letters, but 9 are declared"),
        ("1 G 3\n2 A 0\n3 C 0\n", "line 1: partners disagree"),
        ("1 G 3\n2 A 0\n", "line 1: position 1 pairs with 3, but the sequence ends at 2"),
        ("1 G 0\n2 A 0\n3 C", "line 3: expected a position, a base and its partner"),
        ("1 G 0\n3 A 0\n", "line 2: expected position 2"),
        ("7 x\n" + CT_ROWS, "line 7: the last record has 6 rows, but 7 are declared"),
        ("1 x\n1 G 0 2 0 1\n2 G 1 3 0 2\n", "line 3: there are more rows than declared"),
        ("# STOCKHOLM 1.0\nx ACGU\n", "line 2: the alignment does not end in '//'"),
        ("# STOCKHOLM 1.0\nx ACGU\ny ACG\n//\n", "line 3: y has length 3"),
        (">a\nTAGC\narcs: 2-9\n", "line 3: arc 2-9 must join two different positions"),
        (">a\nTAGC\narcs: 2-4\n>b\nTA\n", "line 4: only some records"),
        (">a\nACGT\n>b\n", "line 3: b has no sequence"),
        (">a\nAC%GT\n", "line 2: '%' is not a letter"),
        (";\ntitle\nGGA\n", "line 3: a .seq sequence must end in '1'"),
        (">a\n1 2 $\n>b\n2 1", "line 4: this chromosome has no end mark"),
        ("2 4\n3\n1 2 3\n4\n1 2\n", "line 4: string 2 is declared to have 4 letters"),
        ("2 4\n3\n1 2 3\n1\n1 2\n", "line 5: numbers are left over"),
        ("2 4\n4 ACGT\n5 ACGT\n", "line 3: the string has 4 letters, but 5 are declared"),
        ("3 4\n4 ACGT\n4 ACGT\n", "line 3: there are 2 strings, but 3 are declared"),
        (b"\x89PNG\r\n\x1a\n\x00\x00", "binary file"),
        (gzip.compress(b"ACGT\n" * 99, mtime=0)[:-9], "damaged or cut off"),
        ("", "line 1: the file is empty"),
    ],
)
def test_what_is_wrong_is_named_with_its_line(content, message):
    with pytest.raises(InputError, match=r"^file") as caught:
        parse(content)
    assert message in str(caught.value)


def test_size_limit_covers_compressed_input():
    with pytest.raises(TooLargeError, match="limit of 32"):
        decode("file", gzip.compress(b"A" * (MOST_BYTES + 1), 1))
    with pytest.raises(TooLargeError, match="limit of 32"):
        load_source("/dev/zero")


@pytest.mark.filterwarnings("ignore:some sequences have T", "ignore:the sequences share no")
def test_molecules_ignore_case_and_structures_read_t_as_u(files):
    mixed = files(">a\nggatcc\n", SAMPLES["bpseq"][0])
    assert read(*mixed).sequences == ("GGAUCC", "GGAUCC")
    assert read(*mixed).problem == "lapcs"
    assert read(*mixed, problem="lcs").sequences == ("GGATCC", "GGAUCC")
    assert read(*mixed, case_sensitive=True).sequences[0] == "ggatcc"
    assert read(*files("Ab\naB\n")).sequences == ("Ab", "aB")


@pytest.mark.filterwarnings("ignore:the sequences share no")
def test_genes_lose_their_sign_unless_asked(files):
    (path,) = files(">a\n+1 -2 -dnaA $\n>b\n2 dnaA $\n")
    assert (read(path).problem, read(path).sequences[0]) == ("rflcs", (1, 2, "dnaA"))
    assert read(path, signed=True).sequences[0] == (1, -2, "-dnaA")
    assert read(*files("1 2 3\n3 -2 1\n")).sequences == ((1, 2, 3), (3, 2, 1))


@pytest.mark.filterwarnings("ignore:the sequences share no")
def test_plain_text_by_words_and_by_lines(files):
    paths = files("to be\nor not\n", "or not\nto be\n")
    assert read(paths[0], input_format="words").sequences == (("to", "be"), ("or", "not"))
    assert read(*paths, input_format="lines").sequences[1] == ("or not", "to be")


@pytest.mark.filterwarnings("ignore:the sequences share no")
def test_records_are_never_picked_silently(files):
    many, single = files(">x\nA\n.\n>y\nC\n.\n>z\nG\n.\n", ">w\nU\n.\n")
    with pytest.raises(InputError, match=r"3 records.*--select.*1 x, 2 y, 3 z"):
        read(many)
    with pytest.raises(InputError, match="no record has the name or number '4'"):
        read(many, select=["x", 4])
    assert read(many, select=["z", 1]).names == ("z", "x")
    assert read(many, single, select=["y"]).names == ("y", "w")
    assert read(many, problem="lcs").names == ("x", "y", "z")


@pytest.mark.parametrize("name", SAMPLES)
def test_fuzzed_files_are_read_soundly_or_refused(name, tmp_path):
    draws, path, accepted = random.Random(name), tmp_path / "fuzzed", 0
    for _ in range(400 * FUZZ_SCALE):
        path.write_bytes(mutated(SAMPLES[name][0].encode(), draws))
        input_format = draws.choice([None] * 20 + [*READERS])
        try:
            instance = Reading(None, ("1", "1"), input_format).load([path, path])
        except InputError as error:
            assert str(error).startswith(str(path))
        else:
            accepted += 1
            # Whatever was read stands in the file, in that order; T and U are one letter.
            text = iter(load_source(path).text.upper().replace("U", "T"))
            spelling = "".join(map(str, instance.sequences[0])).upper().replace("U", "T")
            assert all(character in text for character in spelling)
    assert 0 < accepted < 400 * FUZZ_SCALE


def test_files_of_other_tools_give_their_lengths_and_pairs():
    with open(public_data("formats", "SOURCES.tsv")) as table:
        for row in csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE):
            records = list(
                read_records(source := load_source(public_data("formats", row["file"])))[1]
            )
            assert not source.warnings
            lengths = ",".join(str(len(record.letters)) for record in records)
            pairs = ",".join(str(len(record.arcs)) for record in records if record.arcs) or "-"
            assert len(records) == int(row["records"]), row["file"]
            assert f"{lengths},".startswith(row["lengths"].removesuffix("...")), row["file"]
            assert pairs == row["pairs"], row["file"]


def test_every_public_string_set_and_structure_opens():
    with open(public_data("mlcs", "SOURCES.tsv")) as table:
        for row in csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE):
            instance = read(public_data("mlcs", row["file"]))
            assert (instance.problem, len(instance.sequences)) == ("lcs", int(row["strings"]))
    paths = public_files("rna/*.bpseq")
    assert len(paths) == 43
    assert all(read(path, path).arcs[0] for path in paths)
