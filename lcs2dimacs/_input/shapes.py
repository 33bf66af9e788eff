"""What a word or a line looks like: the evidence on which formats are told apart."""

import re
from collections.abc import Sequence

GAPS = "-.~_"
COMPRESSED = r"\.(?:gz|bz2|xz)"  # the end of a file's name
USUAL_BLOCK = 10  # residues between blanks
INTEGER = re.compile(r"[+\u2212-]?[0-9]+")
NUMBER = re.compile(r"[+\u2212-]?[0-9]+([.,][0-9]+)?([eE][+-]?[0-9]+)?")
# Words of a language are seldom as long as this in so few letters, or in capitals.
MOLECULE = re.compile(r"[ACGTUN]{8,}|[acgtun]{8,}|[A-Z]{15,}|[a-z]{25,}")
STRUCTURE = re.compile(r"[,:_~&+-]*[.()\[\]{}<>][.()\[\]{}<>,:_~&+A-Fa-f-]*")

_SAMPLE = 1000  # characters of a word
_NO_GAPS = str.maketrans("", "", GAPS + "*?&+")
_NO_BASES = str.maketrans("", "", "ACGTUNacgtun")
_GENE = re.compile(r"[+\u2212-]?\w[\w.:|/'()-]*")
_SIGN_OF_GENE = re.compile(r"^[+\u2212-]|[0-9]|[a-z]{3}[A-Z]$")
_FILE = re.compile(
    r"[^\t]*(\.(fa|fas|fasta|fna|faa|fq|fastq|dbn?|ct|bpseq|sto|stk|aln|phy|nex|gbk?|embl|seq|txt"
    rf"|grimm|unimog|bed|gff3?|arcs)({COMPRESSED})?"
    r"|[/\\][^\s/\\]*[A-Za-z][^\s/\\]*\.\w{1,6})",
    re.IGNORECASE,
)


def is_residues(word: str) -> bool:
    """Letters, with gaps and such marks at most."""
    letters = word[:_SAMPLE].translate(_NO_GAPS)
    return letters.isascii() and letters.isalpha()


def is_nucleotides(word: str) -> bool:
    """A tenth may be ambiguity codes."""
    letters = word[:_SAMPLE].translate(_NO_GAPS)
    return is_residues(word) and 10 * len(letters.translate(_NO_BASES)) <= len(letters)


def is_molecule(word: str) -> bool:
    """Residues, and enough of them to be no word."""
    letters = word[:_SAMPLE].translate(_NO_GAPS)
    letters = letters.upper() if is_nucleotides(word) else letters
    return is_residues(word) and bool(MOLECULE.search(letters))


def is_structure(word: str) -> bool:
    """Letters may pair, but are few."""
    sample = word[:_SAMPLE]
    return bool(STRUCTURE.fullmatch(sample)) and 2 * sum(map(str.isalpha, sample)) < len(sample)


def is_wrapped(lines: Sequence[str]) -> bool:
    return len(set(map(len, lines[:-1]))) == 1 and len(lines[-1]) <= len(lines[0])


def may_be_gene(word: str) -> bool:
    return bool(_GENE.fullmatch(word))


def are_gene_names(words: Sequence[str]) -> bool:
    """Most have a digit, a sign, or the capital of 'dnaA', and none is just a number."""
    names = [word for word in words if may_be_gene(word) and any(map(str.isalpha, word))]
    marked = sum(bool(_SIGN_OF_GENE.search(word)) for word in names)
    return len(names) == len(words) and 5 * marked >= 3 * len(words) > 0


def is_file_name(cell: str) -> bool:
    return len(cell) < _SAMPLE and bool(_FILE.fullmatch(cell))


def looks_like_data(line: str) -> bool:
    """Tells data from a title."""
    words = line[:_SAMPLE].replace(",", " ").strip("$@|;").split()
    if len(words) == 1:
        word = words[0]
        short_molecule = len(word) >= 4 and is_nucleotides(word)
        capitals = len(word) >= 8 and is_residues(word) and word.isupper()
        return short_molecule or capitals or is_molecule(word) or is_structure(word)
    numbers = sum(bool(NUMBER.fullmatch(word)) for word in words)
    return (
        2 * sum(len(word) for word in words if is_molecule(word)) > sum(map(len, words))
        or (numbers > 1 and 3 * numbers > 2 * len(words))
        or (len(words) > 2 and are_gene_names(words))
    )
