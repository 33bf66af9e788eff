"""Which genes match: by synonym, by suffix and by family. And the warnings about orientation."""

import csv
import random
import re

import pytest
from field_samples import gff
from helpers import public_data

from lcs2dimacs import InputError, Instance, distance_matrix, read, solve
from lcs2dimacs._input.loading import open_sources
from lcs2dimacs._input.reading import Reading
from lcs2dimacs._input.selection import Selection

pytestmark = pytest.mark.filterwarnings("ignore:.*(share no letter|match nothing)")


def annotated(*attributes, kind="CDS"):
    rows = enumerate(attributes)
    return gff(
        *[
            (kind, 100 * at + 1, 100 * at + 90, "+", f"ID=f{at};{attribute}")
            for at, attribute in rows
        ]
    )


def length(paths, **options):
    return solve(read(*paths, **options)).length


@pytest.mark.parametrize(
    "names",
    [
        "cox1|COI|COX1|CO1|MT-CO1|coxI|cytochrome c oxidase subunit I|cox1_0|cox1-a",
        "nad4L|ND4L|NAD4l|MT-ND4L|NADH dehydrogenase subunit 4L|ND4L gene",
        "cob|CYTB|Cyt b|MT-CYB|cytochrome b",
        "atp6|ATPase 6|ATP synthase F0 subunit 6",
        "rrnS|12S ribosomal RNA|s-rRNA|rrn12|12S|MT-RNR1|small subunit ribosomal RNA",
        "rrnL|16S rRNA|l-rRNA|rnl|LSU",
        "trnK|tRNA-Lys|trnK-uuu|trnK(ctt)|TRNK|MT-TK|tRNA-K",
        "trnA|trnA-UGC|tRNA-Ala|TRNA",
        "pafI|ycf3",
        "lexA|lexA_1|lexA_12",
    ],
)
def test_synonyms_match_one_another_and_keep_the_first_spelling(names, files):
    first, *others = names.split("|")
    for other in others:
        paths = files(annotated(f"gene={first}"), annotated(f"Name={other}"))
        result = solve(read(*paths))
        assert result.subsequence == [first], other
        assert f"equated {first} = " in " ".join(str(result).split())
        assert length(paths, exact_names=True) == 0


@pytest.mark.parametrize(
    "names",
    ["cox1 cox2", "COII COIII", "nad4 nad4L", "trnM trnfM", "fam_1 fam_2", "g_1 g_2", "matR trnM"],
)
def test_different_genes_do_not_match(names, files):
    assert length(files(*(annotated(f"gene={gene}") for gene in names.split()))) == 0


def test_16s_is_the_small_subunit_beside_a_23s(files):
    paths = files(">a\nrrn16 rbcL rrn23\n>b\nrrnS rbcL rrnL\n")
    assert length(paths) == 3


@pytest.mark.parametrize(
    ("second", "expected"),
    [
        (["gene=trnL1", "gene=trnL2"], 2),
        (["gene=trnL2", "gene=trnL1"], 1),
        (["gene=MT-TL2", "gene=MT-TL1"], 2),
        (["product=tRNA-Leu;codon_recognized=UUR", "product=tRNA-Leu;Note=tRNA-Leu (CUN)"], 1),
        (["product=L1", "product=tRNA-Leu;anticodon=(pos:3..5%2Caa:Leu%2Cseq:taa)"], 2),
        (["gene=trnL2", "product=tRNA-Leu"], 2),
    ],
)
def test_leucines_are_told_apart_only_where_all_say_which_they_are(second, expected, files):
    texts = (
        annotated(*attributes, kind="tRNA")
        for attributes in (["gene=trnL-UAG", "gene=trnL(taa)"], second)
    )
    instance = read(*files(*texts), problem="lcs")
    assert solve(instance).length == expected
    assert len(set(instance.sequences[0])) == (1 if second[1] == "product=tRNA-Leu" else 2)


def test_a_matrix_names_each_pair_as_a_run_on_it_would(files):
    text = ">a\ntrnL1 cox1 trnL2\n>b\ntrnL1 cox1 trnL2\n>c\ntrnL cox1 trnL\n"
    assert distance_matrix(files(text)[0])[0].round(2).tolist() == [0, 0, 0.33]


@pytest.mark.parametrize(
    "attributes",
    [
        "Name=hypothetical protein",
        "locus_tag=PROKKA_00001",
        "Name=b0001;locus_tag=b0001",
        "Name=ABC transporter;product=ABC transporter",
        "Name=WP_1.1;protein_id=WP_1.1",
    ],
)
def test_unnamed_genes_match_nothing(attributes, files):
    text = annotated(attributes, "gene=dnaA", attributes.replace("1", "2"))
    with pytest.warns(UserWarning, match="2 of 3 genes have no name.*--families"):
        instance = read(*files(text, text), problem="lcs")
    assert solve(instance).subsequence == ["dnaA"]


def test_a_pattern_may_use_any_spelling(files):
    paths = files(">a\ncox1 nad1 cob\n>b\nCOI ND1 CYTB\n")
    assert length(paths, problem="lcs", avoid="COI cob") == 2


GENOMES = [
    ("one.gff", annotated("locus_tag=T_1", "locus_tag=T_2", "locus_tag=T_3", "gene=dnaA")),
    ("two.gff", annotated("locus_tag=T_1", "locus_tag=T_2", "protein_id=P.1", "gene=dnaA")),
]
PANAROO = "Gene,Non-unique Gene name,Annotation,one,two\n"


@pytest.mark.parametrize(
    "table",
    [
        "Our groups\nOrthogroup\tone\ttwo\nA\tT_1\tT_2\nB\tT_2, T_3\tP.1\nC\t\tT_1\nD\tT_9\n",
        "HOG\tOG\tGene Tree Parent Clade\ttwo\tone\nA\tx\tn1\tT_2\tT_1\nB\tx\tn2\tP.1\tT_3\n",
        f'{PANAROO}A,,"a, b",T_1,T_2_stop\nB,,,T_2;T_3,1_refound_7;P.1\n',
        '"Gene","Non-unique Gene name","Annotation","No. isolates","QC","one","two"\n'
        '"A","","","2","","T_1","T_2___1"\n"B","","","2","","T_2\tT_3","P.1"\n',
    ],
    ids=["orthofinder", "hierarchical", "panaroo", "roary"],
)
def test_each_genome_takes_its_families_from_its_own_column(table, files):
    *paths, families = files(*GENOMES, table)
    assert solve(read(*paths, families=families)).subsequence == ["A", "B"]


def test_two_columns_serve_for_lists_of_genes(files):
    *paths, families = files(
        ">a\nx1 -x2 x3\n>b\ny1 -y2 x3\n", "gene family\nx1 7\ny1 7\nx2 8\ny2 8"
    )
    assert solve(read(*paths, families=families, signed=True)).subsequence == [7, -8]


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("", "line 1: the table of families is empty"),
        ("T_1\tA\nT_2\n", "line 2: expected two columns"),
        ("T_1\tA\nT_2\t\n", "line 2: T_2 has no family"),
        ("T_1\tA\nT_2\tB\nT_1\tB\n", "line 3: T_1 is in two families, A and B"),
        (f"{PANAROO}A,,,T_1,T_2\nB,,,T_2,T_1,T_3\n", "line 3: this row has 6 cells for 5 titles"),
        (f"{PANAROO}A,,,T_1,T_2\nB,,,T_2\n", "line 3: this row has 4 cells for 5 titles"),
        ("A\tT_1\nB\tT_2\n", "it lists no gene of one, which has genes like 'T_1'"),
        ("Orthogroup\tx\ty\nA\tT_1\tT_2\nB\tT_2\tT_1\n", "occur in the columns x and y"),
    ],
)
def test_a_bad_table_is_refused_with_its_cause(table, cause, files):
    *paths, families = files(*GENOMES, ("table", table))
    with pytest.raises(InputError, match=f"table.*{cause}"):
        read(*paths, families=families)


def test_a_suspect_orientation_names_the_option_that_settles_it(files):
    bases = "".join(random.Random(0).choices("ACGT", k=20_000))
    backwards = bases[::-1].translate(str.maketrans("ACGT", "TGCA"))
    for text, option, reading in [
        (f">a\n{bases}\n>b\n{backwards[70:] + backwards[:70]}\n", "either_strand", {}),
        (">a\n1 2 3 4 5 6\n>b\n-3 -2 -1 -6 -5 -4\n", "either_strand", {}),
        (">a\n1 2 3 4 5 6\n>b\n-6 -5 -4 -3 -2 -1\n", "either_strand", {"signed": True}),
        (">a\n1 2 3 @\n>b\n1 2 3 $\n", "circular", {}),
        (">a\n1 2 3 )\n>b\n1 2 3 |\n", "circular", {}),
        (">a [topology=circular]\nACGT\n>b\nACGT\n", "circular", {}),
    ]:
        paths = files(text)
        assert (
            f"--{option.replace('_', '-')}" in Reading(**reading).load(paths).provenance.warnings[0]
        )
        assert not Reading(**reading, **{option: True}).load(paths).provenance.warnings
    assert (
        "--by-chromosome"
        in Reading().load(files(">a\n1 $ 2 $\n>b\n1 2 $\n")).provenance.warnings[0]
    )


def test_chance_and_small_inversions_raise_no_warning(files):
    draws = random.Random(0)
    texts = [
        "".join(f">{name}\n{joint.join(draws.choices(letters, k=size))}\n" for name in "ab")
        for letters, joint in [("ACGT", ""), (list(map(str, range(100, 140))), " ")]
        for size in (30, 300, 3000)
        for _ in range(5)
    ]
    texts.append(">a\n1 2 3 4 5 6 7 8 9 10 11 12\n>b\n2 1 4 3 6 5 8 7 10 9 12 11\n")
    assert not [
        warning for text in texts for warning in Reading().load(files(text)).provenance.warnings
    ]


def test_the_reference_pairs_differ_only_by_the_names_of_transfer_rnas():
    folder = public_data("genomes", "organelles", "reference.tsv").parent
    reading = Reading(genes=True, circular=True, either_strand=True)
    paths = [folder / "ants.gb.gz", folder / "flatworms.gb.gz"]
    records = {record.name: record for record in reading.selection(open_sources(paths), 2).records}
    with open(folder / "reference.tsv") as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    assert len(rows) == 100
    for row in rows:
        pair = [records[row["a"]], records[row["b"]]]
        assert [record.length for record in pair] == [int(row["loci_a"]), int(row["loci_b"])]
        instance = Instance._of(reading.instance(Selection(pair, []), ()))
        assert abs(solve(instance).length - int(row["ring_either_strand"])) <= 2
        # The reference knows a tRNA by its amino acid alone.
        merged = [
            [
                gene.name if re.match("trn", gene.name) else letter
                for gene, letter in zip(record.genes, letters, strict=True)
            ]
            for record, letters in zip(pair, instance.sequences, strict=True)
        ]
        rings = Instance(merged, "rflcs", circular=True, either_strand=True)
        assert solve(rings).length == int(row["ring_either_strand"])
