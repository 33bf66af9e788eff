"""Gene orders from BED, GFF and GenBank, with their chromosomes and strands."""

import pytest
from field_samples import A, genbank

from lcs2dimacs import InputError, read
from lcs2dimacs._model.instance import Loci

pytestmark = pytest.mark.filterwarnings("error")

# Out of order, with names that need their quoting.
PLACES = [("II", 500, "+", "nad 3"), ("I", 300, "-", "trnK"), ("I", 100, "+", "cox1")]
ORDER, LOCI = ("nad 3", "cox1", "-trnK"), Loci((("II", 1), ("I", 2)), "++-")


def rows(pattern):
    return "".join(
        pattern.format(own, at, at + 50, strand, name, name.replace(" ", "%20"))
        for own, at, strand, name in PLACES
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
    assert (instance.problem, instance.sequences[0], instance._loci[0]) == ("rflcs", ORDER, LOCI)


def test_genbank_gives_its_genes_only_where_genes_are_asked_for(files):
    second = genbank("II", A, [("nad 3", "1..4")])
    first = genbank("I", A, [("trnK", "complement(join(5..6,8..9))"), ("cox1", "1..4")])
    paths = files(second + first, first)
    assert read(*paths).sequences == (A,) * 3
    genomes = read(*paths, problem="rflcs", signed=True)
    assert (genomes.sequences, genomes._loci[0]) == ((ORDER, ORDER[1:]), LOCI)
    assert genomes.names == ("Testus primus", "I")
    assert read(*paths, problem="rflcs", select=[2, 3]).sequences == (("cox1", "trnK"),) * 2
    with pytest.raises(InputError, match="3 records"):
        read(
            *files(first + genbank("X", A, [("a", "1..2")], "Testus alter"), first), problem="rflcs"
        )
    with pytest.raises(InputError, match="bare has no gene features"):
        read(*files(genbank("bare", A), first), problem="rflcs")


def test_identifiers_that_agree_by_chance_are_doubted(files):
    text = rows("{0}\t.\tgene\t{1}\t{2}\t.\t{3}\t.\tID=gene{1}\n")
    with pytest.warns(UserWarning, match="3 of 3 genes have no name"):
        read(*files(text, text))


def test_a_comment_names_a_chromosome(files):
    instance = read(*files(">a\n# chrX\n1 -2 $\n3 $\n>b\n1 2 3 $\n"))
    assert instance._loci == (Loci((("chrX", 2), ("2", 1)), "+-+"), None)
