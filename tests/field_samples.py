"""Files as other programs write them, each with the format and the sequences that it holds."""

A, B = "GATTACAGGCTA", "GACTACGGCTAA"
DNA = (A, B)
RNA = ("GGGAAAUCCC", "GGCAAAUGCC")
STEMS = (((1, 10), (2, 9), (3, 8)), ((1, 10), (2, 9)))
GENES = (("cox1", "trnK", "atp8", "nad3"), ("cox1", "atp8", "trnK", "nad3"))
NUMBERS = ((1, 2, 3, 4), (1, 3, 2, 4))


def genbank(name, letters, genes=(), organism="Testus primus"):
    features = "".join(
        f'     gene            {at}\n{" " * 21}/gene="{gene}"\n' for gene, at in genes
    )
    return (
        f"LOCUS       {name:16}{len(letters):12} bp    DNA     linear   SYN 01-JAN-2020\n"
        f"DEFINITION  A test.\nSOURCE      {organism}\n  ORGANISM  {organism}\n"
        "            Bacteria; Testia.\n"
        f"FEATURES             Location/Qualifiers\n{features}"
        f"ORIGIN\n        1 {letters[:10].lower()} {letters[10:].lower()}\n//\n"
    )


def gff(*rows):
    """Each row is a kind, a start, an end, a strand and attributes, perhaps after a chromosome."""
    rows = [row if len(row) == 6 else ("c", *row) for row in rows]
    return "".join("{}\t.\t{}\t{}\t{}\t.\t{}\t.\t{}\n".format(*row) for row in rows)


def embl(name, letters):
    return (
        f"ID   {name}; SV 1; linear; DNA; STD; SYN; 12 BP.\nXX\nDE   A test.\nXX\n"
        f"SQ   Sequence 12 BP;\n     {letters[:10].lower()} {letters[10:].lower():60}12\n//\n"
    )


def uniprot(name, letters):
    return (
        f"ID   {name}  Reviewed;  {len(letters)} AA.\nAC   P00001;\n"
        f"SQ   SEQUENCE   {len(letters)} AA;  1000 MW;  0000 CRC64;\n     {letters}\n//\n"
    )


# name: the format, the text, the sequences, and their arcs if they have any
SAMPLES = {
    "contain": ("contain-benchmark", f"|S|=2\tSigma=4\t|P|=2\tk=1\n12\t{A}\n12\t{B}\n2\tCT\n", DNA),
    "avoid": ("avoid-benchmark", f"2 4 0 1\n12 {A}\n12 {B}\n2 CT\n", DNA),
    "gaps": ("gap-benchmark", f"2\n{A}\n{'1 2 ' * 6}\n{B}\n{'3 0 ' * 6}\n", DNA),
    "clustal": (
        "clustal",
        "CLUSTAL O(1.2.4) multiple sequence alignment\n\n\n"
        "a    GATTACA\t7\nb    GACTAC-\t6\n     ** ***\n\n"
        "a    GGCTA-\t12\nb    GGCTAA\t12\n     *****\n",
        DNA,
    ),
    "muscle": ("clustal", f"MUSCLE (3.8) multiple sequence alignment\n\na {A}\nb {B}\n", DNA),
    "locarna clustal": (
        "clustal",
        "CLUSTAL W --- LocARNA 2.0.0 --- Score: 5\n\n"
        "a   GGGAAAUCCC\nb   GGCAAAUGCC\n#S  ((......))\n#A1 ..AAA.....\n",
        RNA,
        (STEMS[1], STEMS[1]),
    ),
    "locarna screen": (
        "clustal",
        "Score: 812\n\n    (((..-..)))\na   GGGAA-AUCCC\nb   GGCAAA-UGCC\n    ((....-..))\n",
        RNA,
        STEMS,
    ),
    "mlocarna": (
        "clustal",
        "mLocARNA --- multiple alignment\nCompute pair probs ...\n\n"
        "a   GGGAAAUCCC\nb   GGCAAAUGCC\n\nalifold  ((....\n    ..)) (-1.0 = -1 + 0)\n",
        RNA,
        (STEMS[1], STEMS[1]),
    ),
    "phylip interleaved": (
        "phylip",
        "2 13\nfirst     GATTAC A\nsecond    GACTAC -\n\nGGCTA-\nGGCTAA\n",
        DNA,
    ),
    "phylip sequential": (
        "phylip",
        "2 12\nfirst     GATTAC\nAGGCTA\nsecond    GACTAC\nGGCTAA\n",
        DNA,
    ),
    "phylip strict": ("phylip", f"2 12\nHomo sapie{A}\nMus muscul{B}\n", DNA),
    "phylip relaxed": ("phylip", f"2 12\na_rather_long_name {A}\nb {B}\n", DNA),
    "phylip numbered": ("phylip", f"2 12\n1         {A}\n2         {B}\n", DNA),
    "nexus": (
        "nexus",
        "#NEXUS\nBEGIN DATA;\nDIMENSIONS NTAX=2 NCHAR=13;\n"
        "FORMAT DATATYPE=DNA GAP=- MATCHCHAR=. INTERLEAVE;\nMATRIX\n"
        "'a one' GATTACA\nb ..C...-\n\n'a one' GGCTA-\nb .....A\n;\nEND;\n"
        "BEGIN TREES;\nTREE t = (a,b);\nEND;\n",
        DNA,
    ),
    "msf": (
        "msf",
        "PileUp\n\n MSF: 13 Type: N Check: 1 ..\n\n"
        " Name: a Len: 13 Check: 1 Weight: 1.0\n Name: b Len: 13 Check: 1 Weight: 1.0\n\n//\n\n"
        "a  GATTACAGGC TA~\nb  GACTAC.GGC TAA\n",
        DNA,
    ),
    "maf": (
        "maf",
        f"##maf version=1\na score=1\ns hg.chr1 0 12 + 99 {A}\ns mm.chr2 0 12 - 99 {B}\n",
        DNA,
    ),
    "pir": ("pir", f">DL;a\nthe first\n{A}*\n\n>DL;b\n\n{B}\n*\n", DNA),
    "fastq": ("fastq", f"@a 1:N\n{A}\n+\n@IIIII((..))\n@b\n{B}\n+b\n>IIIIIIIIIII\n", DNA),
    "genbank": ("genbank", genbank("a", A) + genbank("b", B), DNA),
    "embl": ("embl", embl("a", A) + embl("b", B), DNA),
    "uniprot": (
        "uniprot",
        uniprot("A_TEST", "MKVLW") + uniprot("B_TEST", "MKIW"),
        ("MKVLW", "MKIW"),
    ),
    "numbered fasta": ("fasta", ">a\n        1 gattacaggc ta\n>b\n1 gactac\n7 ggctaa 12\n", DNA),
    "numbered protein": (
        "fasta",
        ">a\n1 MKVLAAGIWD EF\n>b\nMKILAGDWQE 10\n",
        ("MKVLAAGIWDEF", "MKILAGDWQE"),
    ),
    "codons": ("fasta", ">a\nGAT TAC AGG CTA\n>b\nGAC TAC GGC TAA\n", DNA),
    "stop marks": ("fasta", ">a\nMKV*LW*\n>b\nMKIW*\n", ("MKVLW", "MKIW")),
    "a2m": (
        "fasta",
        ">a\nMKVLAAGIWD\n..........\nEF..q\n>b\nMKILAGDWQE\nmkilagdwqe\nEF..q\n",
        ("MKVLAAGIWDEFQ", "MKILAGDWQEMKILAGDWQEEFQ"),
    ),
    "a3m": ("fasta", ">ss_dssp\nCHHEC\n>ss_conf\n98765\n>a\nMKVLW\n>b\nMKi-W\n", ("MKVLW", "MKIW")),
    "cofold": (
        "dot-bracket",
        "GGGAA&AUCCC\n(((..&..))) ( -3.10)\n"
        " frequency of mfe structure in ensemble 0.5; delta G binding= -3.1\n"
        "GGCA+AAUGCC\n((..+....))\n",
        RNA,
        STEMS,
    ),
    "strands": (
        "dot-bracket",
        ">strand_A\nGGGAA\n(((..\n>strand_B\nAUCCC\n..)))\n>b\nGGCAAAUGCC\n((......))\n",
        RNA,
        STEMS,
    ),
    "quadruplex": (
        "dot-bracket",
        ">a\nGGGAAAUCCC\n(((++.~))) (-8.00)\n>b\nGGCAAAUGCC\n((++.++.))\n",
        RNA,
        STEMS,
    ),
    "alifold": (
        "dot-bracket",
        "GGG_______________AAAUCCC\n(((...................))) (-3 = -2 + -1)\n"
        "GGCAAA_UGCC\n((....(.)))\n",
        RNA,
        STEMS,
    ),
    "contrafold": (
        "dot-bracket",
        ">a\nGGGAAAUCCC\n>structure\n(((....)))\n>b\nGGCAAAUGCC\n>structure\n((......))\n",
        RNA,
        STEMS,
    ),
    "locarna input": (
        "dot-bracket",
        ">a\nGGGAAAUCCC\n(((xx..))) #S\n...AAA.... #1\n"
        ">b\nGGCAAAUGCC\n...111.... #2\n((......)) #FS\n",
        RNA,
        STEMS,
    ),
    "one line": (
        "dot-bracket",
        ">a\nGGGAAAUCCC (((....))) ( -1.2)\n>b\nGGCAAAUGCC\t((......))\n",
        RNA,
        STEMS,
    ),
    "linker": ("dot-bracket", "GGGAAIIIAUCCC\n(((.......)))\nGGCAAAUGCC\n((......))\n", RNA, STEMS),
    "trnascan": (
        "trnascan",
        "a.trna1 (1-10)\tLength: 10 bp\nType: Ala\n  *\nSeq: GGGAAATCCC\n"
        "Str: >>>....<<<\n\nb.trna1 (1-10)\tLength: 10 bp\nSeq: GGCAaaTGCC\nStr: >>......<<\n",
        RNA,
        STEMS,
    ),
    "csv": (
        "table",
        f'sep=;\nMy data;;\nid;note;Sequence\na;"x; ""y""";{A}\nb;;"{B[:6]}\n{B[6:]}"\n',
        DNA,
    ),
    "csv of pandas": ("table", f",seq_id,seq,seq_len\n0,a,{A},12\n1,b,{B},12\n", DNA),
    "csv with a failed formula": ("table", f";id;seq\n#N/A;a;{A}\n1;b;{B}\n", DNA),
    "csv of peptides": ("table", "peptide,score\nMKVLW,0.5\nMKIW,0.7\n", ("MKVLW", "MKIW")),
    "csv with another header": ("table", f"sample,read\na,{A}\nb,{B}\n", DNA),
    "tsv with qualities": ("table", f"a\t{A}\tFFFFFFFFFFFF\nb\t{B}\tFFFFFFFFFFFF\n", DNA),
    "tsv with a short row": ("table", f"a\tGAT\nb\t{A}\nc\t{B}\n", ("GAT", A, B)),
    "one column": ("table", f"sequence\n{A}\n{B}\n", DNA),
    "blank-separated": ("table", f"human {A}\nmouse {B}\n", DNA),
    "csv with structures": (
        "table",
        "name,sequence,structure,mfe\na,GGGAAAUCCC,(((....))) (-1.2),-1.2\n"
        "b,GGCAAAUGCC,((......)),-0.5\n",
        RNA,
        STEMS,
    ),
    "named structures": ("table", "a GGGAAAUCCC (((....)))\nb GGCAAAUGCC ((......))\n", RNA, STEMS),
    "csv of gene orders": (
        "table",
        "genome,genes\na,cox1 trnK atp8 nad3\nb,cox1 -atp8 trnK nad3\n",
        GENES,
    ),
    "parentheses": ("grimm", "(+1 -2)(+3 +4)\n(+1 +3 -2 +4)\n", NUMBERS),
    "lists": ("grimm", "[1, -2, 3, 4]\n[1, 3, 2, 4]\n", NUMBERS),
    "labelled": ("grimm", "human: 1 2 3 4\nmouse: 1 -3 2 4\n", NUMBERS),
    "rows of a table": ("grimm", "a,1,2,3,4\nb,1,-3,2,4\n", NUMBERS),
    "rows of names": (
        "grimm",
        "sp1\tcox1\ttrnK\tatp8\tnad3\nsp2\tcox1\t-atp8\ttrnK\tnad3\n",
        GENES,
    ),
    "names with commas": ("grimm", ">a\ncox1,trnK,atp8,nad3\n>b\ncox1, -atp8, trnK, nad3\n", GENES),
    "names without headers": ("grimm", "cox1 trnK atp8 nad3\ncox1 -atp8 trnK nad3\n", GENES),
    "remarks": ("grimm", ">a\n1 2 3 4#5 6\n>b\n1 3|2 4 # 7\n", NUMBERS),
    "signs last": (
        "grimm",
        ">a\ncox1+ trnK+ atp8- nad3+ $\n>b\ncox1+ atp8+ trnK- nad3+ $\n",
        GENES,
    ),
    "a name to a line": (
        "grimm",
        ">a\ncox1\ntrnK\natp8\nnad3\n>b\ncox1\n-atp8\ntrnK\nnad3\n",
        GENES,
    ),
    "marks in names": (
        "grimm",
        ">a\n(trnL(uaa) fam|1 ORF#2)\n>b\ntrnL(uag) fam|1|\n",
        (("trnL(uaa)", "fam|1", "ORF#2"), ("trnL(uag)", "fam|1")),
    ),
}
