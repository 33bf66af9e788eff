"""Gene orders from annotations: every locus once, with its chromosome and strand."""

import pytest
from field_samples import A, genbank, gff
from helpers import public_files

from lcs2dimacs import InputError, read, solve
from lcs2dimacs._model.provenance import Loci

pytestmark = pytest.mark.filterwarnings("error", "ignore:.*--by-chromosome")

# Out of order, with names that need their quoting.
PLACES = [("II", 500, "+", "nad 3"), ("I", 300, "-", "trnK"), ("I", 100, "+", "cox1")]
ORDER, LOCI = ("nad 3", "cox1", "-trnK"), Loci((("II", 1), ("I", 2)), "++-")


def rows(pattern):
    return "".join(
        pattern.format(chromosome, at, at + 50, strand, name, name.replace(" ", "%20"))
        for chromosome, at, strand, name in PLACES
    )


@pytest.mark.parametrize(
    "text",
    [
        "track name=genes\n" + rows("{0}\t{1}\t{2}\t{4}\t0\t{3}\n"),
        "chrom\tstart\tend\tname\tscore\tstrand\n" + rows("{0}\t{1}\t{2}\t{4}\t.\t{3}\n"),
        "##gff-version 3\n"
        + rows(
            "{0}\t.\tgene\t{1}\t{2}\t.\t{3}\t.\tID=g{1};Name={5}\n{0}\t.\tCDS\t{1}\t{2}\t.\t{3}\t0\tParent=g{1}\n"
        )
        + f"##FASTA\n>I\n{A}\n",
        rows("{0}\tProkka\tCDS\t{1}\t{2}\t.\t{3}\t0\tID=g{1};gene={5}\n" * 2),
        rows('{0}\t.\tgene\t{1}\t{2}\t.\t{3}\t.\tgene_id "g{1}"; gene_name "{4}";\n'),
    ],
    ids=["bed", "bed with a header", "gff3", "exons only", "gtf"],
)
def test_genes_are_ordered_by_position(text, files):
    instance = read(*files(text, text), signed=True)
    assert (instance.problem, instance.sequences[0], instance._frozen.provenance.loci[0]) == (
        "rflcs",
        ORDER,
        LOCI,
    )


def test_genbank_gives_its_genes_only_where_genes_are_asked_for(files):
    second = genbank("II", A, [("nad 3", "1..4")])
    first = genbank("I", A, [("trnK", "complement(join(5..6,8..9))"), ("cox1", "1..4")])
    paths = files(second + first, first)
    assert read(*paths).sequences == (A,) * 3
    genomes = read(*paths, problem="rflcs", signed=True)
    assert (genomes.sequences, genomes._frozen.provenance.loci[0]) == ((ORDER, ORDER[1:]), LOCI)
    assert genomes.names == ("Testus primus", "I")
    assert read(*paths, problem="rflcs", select=[2, 3]).sequences == (("cox1", "trnK"),) * 2
    with pytest.raises(InputError, match="3 records"):
        read(
            *files(first + genbank("X", A, [("a", "1..2")], "Testus alter"), first), problem="rflcs"
        )
    with pytest.raises(InputError, match="bare has no gene features"):
        read(*files(genbank("bare", A), first), problem="rflcs")


def test_a_comment_names_a_chromosome(files):
    instance = read(*files(">a\n# chrX\n1 -2 $\n3 $\n>b\n1 2 3 $\n"))
    assert instance._frozen.provenance.loci == (Loci((("chrX", 2), ("2", 1)), "+-+"), None)


# One ring: a gene across the origin, RNAs without a gene, and a CDS within a tRNA's intron.
FEATURES = [
    ("gene", [(900, 1000), (1, 50)], "+", "gene", "rbcL"),
    ("CDS", [(900, 1000), (1, 50)], "+", "product", "RuBisCO large subunit"),
    ("tRNA", [(60, 130)], "-", "product", "tRNA-His"),
    ("gene", [(200, 600)], "-", "gene", "trnK"),
    ("tRNA", [(570, 600), (200, 240)], "-", "product", "tRNA-Lys"),
    ("CDS", [(300, 500)], "-", "product", "maturase K"),
    ("repeat_region", [(610, 620)], "+", "note", "none"),
    ("tmRNA", [(630, 700)], "+", "gene", "ssrA"),
    ("rRNA", [(710, 800)], "+", "product", "16S ribosomal RNA"),
]


def flat_features(margin):
    lines = []
    for kind, spans, strand, key, value in FEATURES:
        place = ",".join(f"{low}..{high}" for low, high in spans[:: 1 if strand == "+" else -1])
        place = f"join({place})" if len(spans) > 1 else place
        place = f"complement({place})" if strand == "-" else place
        lines += [f"{margin}   {kind:16}{place}", f'{margin:21}/{key}="{value}"']
    return "\n".join(lines) + "\n"


def in_every_format():
    table = [
        "\n".join(
            "\t".join([*map(str, span[:: 1 if strand == "+" else -1]), *[kind] * (at == 0)])
            for at, span in enumerate(spans)
        )
        + f"\n\t\t\t{key}\t{value}\n"
        for kind, spans, strand, key, value in FEATURES
    ]
    rows = [
        (kind, *span, strand, f"ID=f{number};{key}={value}")
        for number, (kind, spans, strand, key, value) in enumerate(FEATURES)
        for span in spans
    ]
    embl = "ID   X; SV 1; linear; DNA; STD; PLN; 1000 BP.\nXX\nFH   Key   Location/Qualifiers\n"
    return {
        "genbank": genbank("X", A).replace("ORIGIN", flat_features("  ") + "ORIGIN"),
        "embl": embl.replace("Key   ", f"{'Key':16}") + flat_features("FT") + "XX\nSQ   \n//\n",
        "tbl": ">Feature X\n" + "".join(table),
        "gff": gff(*rows[2:][::-1], *rows[:2]),
    }


@pytest.mark.parametrize("name", in_every_format())
def test_one_genome_gives_one_order_in_every_format(name, files):
    texts = in_every_format()
    instance = read(*files(texts[name], texts["tbl"]), signed=True)
    assert instance._frozen.provenance.reports[0].format == name
    order = ("-tRNA-His", "-trnK", "-maturase K", "ssrA", "rrnL", "rbcL")
    assert instance.sequences == (order, order)


@pytest.mark.parametrize(
    ("rows", "order"),
    [
        ([("CDS", 1, 9, "+", "ID=a;gene=x"), ("d", "CDS", 1, 9, "+", "ID=b;gene=x")], "x x"),
        ([("gene", 1, 9, "+", "ID=a;Name=x"), ("gene", 50, 60, "+", "ID=a;Name=x")], "x"),
        ([("CDS", 2, 8, "+", "Parent=t"), ("mRNA", 1, 9, "+", "ID=t;gene=x")], "x"),
        ([("mRNA", 1, 90, "+", "ID=a;gene=x"), ("mRNA", 9, 99, "+", "ID=b;gene=x")], "x"),
        ([("pseudogene", 1, 9, "+", "Name=x"), ("ncRNA", 20, 30, "+", "Name=y")], "x y"),
        ([("gene", 1, 9, "+", "Name=x;putative-gene=y;Note=a gene=z")], "x"),
        ([("mRNA", 1, 9, "+", "ID=a;Parent=b;gene=x"), ("mRNA", 1, 9, "+", "ID=b;Parent=a")], "x"),
        (
            [
                ("exon", at, at + 5, "+", f'gene_id "{gene}"; note "a; gene_name \'z\'";')
                for at, gene in [(90, "x"), (20, "y"), (1, "x")]
            ],
            "x y",
        ),
        (
            [
                ("ncRNA_gene", 1, 70, "+", "ID=gene_trnF;Name=trnF;gene_id=trnF"),
                ("tRNA", 1, 70, "+", "ID=transcript_trnF(gaa);Name=trnF;Parent=gene_trnF(gaa)"),
                ("gene", 80, 200, "+", "ID=gene_nad1;Name=nad1;gene_id=nad1"),
                ("exon", 80, 200, "+", "Parent=transcript_nad1;Name=nad1"),
                ("origin_of_replication", 210, 220, "+", "Name=OH"),
            ],
            "trnF nad1",
        ),
    ],
    ids=[
        "contigs",
        "two rows",
        "child first",
        "isoforms",
        "kinds",
        "bounds",
        "cycle",
        "exons",
        "mitos",
    ],
)
def test_features_are_told_apart_by_their_identifiers(rows, order, files):
    assert read(*files(gff(*rows), gff(*rows))).sequences[0] == tuple(order.split())


def test_complete_genomes_in_one_file_stay_apart(files):
    genes = [("cox1", "1..4"), ("nad1", "6..9")]
    rings = [genbank(name, A, genes).replace("linear  ", "circular") for name in "XYZ"]
    with pytest.raises(InputError, match=r"3 records. Give --all.* 1 X, 2 Y, 3 Z"):
        read(*files(rings[0] + rings[1], rings[2]), genes=True)
    kinds = [("region", "Is_circular=true"), ("gene", "Name=cox1")]
    both = gff(*[(name, kind, 1, 9, "+", text) for name in "XY" for kind, text in kinds])
    assert read(*files(both), circular=True).names == ("X", "Y")


def test_mcscanx_holds_one_species_or_several(files):
    first = "aa1\tg2\t500\t900\naa1\tg1\t1\t400\n"
    second = "bb7\tg1\t100\t900\nbb7\tg3\t1000\t1900\n"
    for paths in (files(first + second), files(("a", first), ("b", second))):
        assert read(*paths).sequences == (("g1", "g2"), ("g1", "g3"))


def test_prokka_may_join_a_name_to_its_length(files):
    text = genbank("N", A, [("dnaA", "1..4")]).split("\n", 1)[1]
    text = f"LOCUS       NODE_1_length_12_cov_27.61234512 bp   DNA linear 01-JAN-2020\n{text}"
    assert read(*files(text, text), genes=True).sequences[0] == ("dnaA",)


GOOD = gff(("gene", 1, 9, "+", "Name=x"))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (GOOD + gff(("gene", 30, 20, "+", "Name=y")), "line 2: this gene starts at 30, after"),
        (GOOD + gff(("gene", "1e3", 20, "+", "Name=y")), "line 2: '1e3', in column 4, is no start"),
        (GOOD + gff(("gene", 1, 20, "1", "Name=y")), "line 2: '1', in column 7, is no strand"),
        (GOOD + "c\t.\tgene\t1", "line 2: expected nine columns"),
        (">Feature a\n1\t9\tgene\n\t\t\tgene\tx\n1x\t9\tgene\n", "line 4: expected a start"),
        (">Feature a\n1\t9\tgene\nabc\t9\tgene\n", "line 3: expected a start"),
        (">Feature a\n1\t9\n3\t9\tgene\n", "line 2: this interval has no feature key"),
        ("a1\tx\t1\t90\na1\ty\t100\t190\na1\tz\t200\n", "line 3: expected a chromosome"),
        ("chr1\t1\t90\tx\nchr1\t300\t200\ty\nchr1\t400\t500\tz\n", "line 2: .* starts at 300"),
        (genbank("X", A, [("x", "1..4"), ("y", "5..x")]), "line 9: this gene has no clear"),
    ],
    ids=lambda value: value if "\n" not in value else "",
)
def test_a_bad_annotation_is_refused_with_its_line(text, cause, files):
    with pytest.raises(InputError, match=f"file0, {cause}"):
        read(*files(text, GOOD))


def test_the_three_files_of_one_ant_agree():
    """The GenBank file has four genes that the others lack."""
    stem = public_files("genomes/organelles/Aphaenogaster*")[0].with_name("Aphaenogaster")
    for pair in [(".gb", ".gff"), (".gb", ".tbl"), (".gff", ".tbl")]:
        instance = read(*map(stem.with_suffix, pair), problem="lcs", signed=True)
        assert solve(instance).length == len(instance.sequences[1]) == 36
