"""Files that announce themselves as something that holds no sequences to compare as they stand."""

import re

from lcs2dimacs._input.source import Source

_SAVE_AS_TEXT = "save the sequences as plain text"
_TO_FASTA = "convert it to FASTA"
_CHARACTERS_EXAMINED = 5000
_ONLY_NUMBERS = re.compile(r"[0-9 \n]*")

# A pattern for the beginning of the text, what it is, and what to do.
_SIGNATURES = [
    (r"\A\s*\{\\rtf", "rich text (RTF)", _SAVE_AS_TEXT),
    (r"(?i)\A\s*<(!doctype html|html)", "a web page (HTML)", "download the file itself"),
    (r"\A\s*<(\?xml|svg )", "XML", _TO_FASTA),
    (r"\A\s*```", "a Markdown code block", "remove the lines with ```"),
    (r"\A%!PS", "PostScript", _SAVE_AS_TEXT),
    (r'\A\s*(\[\s*)?\{\s*"[^"\n]*"\s*:|\A\s*\[\s*"[^"\n]*"\s*[,\]]', "JSON", _TO_FASTA),
    (r"\Aversion https://git-lfs", "a Git LFS pointer", "fetch the file with 'git lfs pull'"),
    (r"\A@(HD|SQ|RG|PG)\t[A-Z]{2}:|^\S+\t\d+\t\S+\t\d+\t\d+\t(\d+[MIDNSHP=X])+\t",
     "SAM", "convert it with 'samtools fasta'"),
    (r"\A##fileformat=VCF|^#CHROM\s+POS\s", "VCF, which lists variants", "give the sequences"),
    (r"\AHEADER {4}|^(ATOM  |SEQRES) +\d+ +[A-Z]|\Adata_\S+\s+(#\s+)?(_|loop_)",
     "a PDB or mmCIF structure", _TO_FASTA),
    (r"\AH\tVN:Z:|^S\t\S+\t[ACGTN*]+\tLN:i:", "an assembly graph (GFA)", _TO_FASTA),
    (r"\A\s*(# )?(T?BLAST[NPX]) \d", "a BLAST report", "give the sequences"),
    (r"\A(HMMER\d|INFERNAL\d|HHsearch \d)", "a profile", "give its alignment"),
    (r"^# Aligned_sequences: \d", "an EMBOSS alignment", "write it with -aformat fasta"),
    (r"(?i)\A\s*#mega\b", "a MEGA alignment", "export it as FASTA"),
    (r"\A#FormatVersion Mauve|^> ?\d+:\d+-\d+ [+-] ", "an XMFA alignment", _TO_FASTA),
    (r"\A#PP \d", "LocARNA's PP format", "write it with --clustal or --stockholm"),
    (r"\A!![AN]A_SEQUENCE", "a GCG sequence", _TO_FASTA),
    (r"^p (edge|col|cnf|wcnf) +\d+ +\d+", "a DIMACS file", "give the sequences that it came from"),
    (r"\A\s*\(+[\w.|/'-]+(:[\d.e-]+)?,\s*\(*[\w.|/'-]+[:,)][^;]*[:)][\w.e-]*;\s*$",
     "a Newick tree", "give the sequences"),
]  # fmt: skip


def refuse_if_foreign(source: Source) -> None:
    beginning = source.text[:_CHARACTERS_EXAMINED]
    if _ONLY_NUMBERS.fullmatch(beginning):  # as in most benchmark files, read by the thousand
        return
    for pattern, name, remedy in _SIGNATURES:
        if found := re.search(pattern, beginning, re.MULTILINE):
            source.fail(
                beginning.count("\n", 0, found.end()) + 1,
                f"this is {name}; {remedy}. "
                "To compare it as text, give --input-format chars or lines",
            )
