"""Text that fits no format is compared by characters. This finds reasons to question that."""

import re
from collections.abc import Sequence

from lcs2dimacs._basics.text import printable
from lcs2dimacs._input import shapes
from lcs2dimacs._input.source import Source
from lcs2dimacs._input.spreadsheet import delimiter_of

_AS_TEXT = "each line is compared as a string of characters (--input-format chars accepts that)"
_LIKE_GENES = (
    "it looks like genes; --input-format grimm reads those from each line, parted by blanks"
)
_USUAL_WIDTHS = (50, 60, 70, 72, 75, 80, 100, 120)
_EXTENSIONS_OF_FORMATS = re.findall(
    r"\S+",
    ".fa .fas .fasta .fna .faa .fq .fastq .gb .gbk .embl .aln .phy .nex .msf .maf .pir .sto .stk "
    ".dbn .ct .bpseq .bed .gff .gff3 .gtf .grimm .unimog .sam .gfa .vcf .pdb .nwk .json",
)
_SHORT_NUMBER = re.compile(r"[+-]?[0-9]{1,6}")
_WORD = re.compile(r"[^\s,;]+")
_NAME = re.compile(r"[A-Za-z].*[0-9_|]")
_PEPTIDE = re.compile(r"[a-z*-]{5,}|[A-Z*-]{5,}")
_NO_WORD = re.compile(r"(?i)[^aeiouy*-]{4}|^[^aeiouyschptg][^aeiouylrhn]|.{15}")


def warning_about_text(source: Source, lines: Sequence[str]) -> str | None:
    """`lines` are the first ones."""
    if not lines:
        return None
    shape = (
        _list_of_files(lines)
        or _table(source, lines)
        or _wrapped_molecule(source, lines)
        or _one_to_a_line(source, lines)
        or _named_peptides(lines)
        or _words(lines)
        or _stray_line(lines)
        or _comments(source, lines)
    )
    if not shape and (warning := warning_about_marks(lines)):
        return warning
    if not shape and source.extension in _EXTENSIONS_OF_FORMATS and not _are_molecules(lines):
        shape = (
            f"its name ends in {source.extension}; if it is of that format, its beginning is broken"
        )
    return f"{_AS_TEXT}, but {shape}" if shape else None


def warning_about_marks(lines: Sequence[str]) -> str | None:
    """Molecules with gaps, blanks or numbers among their letters."""
    letters = ["".join(filter(str.isalpha, line[:1000])) for line in lines]
    if not all(map(shapes.is_nucleotides, letters)):
        in_capitals = all(row.isupper() for row in letters) and max(map(len, letters)) >= 8
        # Of proteins, only rows of an alignment or with stop marks can be told from text.
        if not in_capitals or not all(re.fullmatch(r"[A-Z*-]+", line[:1000]) for line in lines):
            return None
    marks = {symbol for line in lines for symbol in set(line) if not symbol.isalpha()}
    if not marks or max(map(len, letters)) < 5:
        return None
    shown = ", ".join(repr(printable(mark)) for mark in sorted(marks)[:3])
    return (
        f"it looks like a molecule, but as plain text its {shown} count as letters; "
        "--input-format table (a molecule to a line) or raw (to a file) removes gaps and the like, "
        "and chars keeps them"
    )


def is_gene_list(lines: Sequence[str]) -> bool:
    """Names or numbers, one to a line."""
    return len(lines) > 1 and all(map(shapes.may_be_gene, lines)) and not _are_molecules(lines)


def _are_molecules(lines: Sequence[str]) -> bool:
    return all(map(shapes.is_nucleotides, lines)) or all(map(shapes.is_molecule, lines))


def _list_of_files(lines: Sequence[str]) -> str | None:
    naming = sum(
        any(map(shapes.is_file_name, _WORD.findall(line))) and len(line.split()) < 5
        for line in lines
    )
    return (
        "it looks like a list of files, which lcs-bench runs" if 2 * naming > len(lines) else None
    )


def _table(source: Source, lines: Sequence[str]) -> str | None:
    delimiter = delimiter_of(source)
    counts = {line.count(delimiter) for line in lines[len(lines) > 2 :]} if delimiter else {0}
    # In prose, a blank follows each comma.
    is_prose = delimiter != "\t" and all(f"{delimiter} " in line for line in lines[1:])
    is_named = source.extension in (".csv", ".tsv") and delimiter
    is_aligned = len(lines) > 2 and 2 * sum("   " in line for line in lines) > len(lines)
    if (
        is_named
        or is_aligned
        or (len(lines) > 1 and len(counts) == 1 and 0 not in counts and not is_prose)
    ):
        return (
            "it looks like a table; give --input-format table for a column of sequences, "
            "or grimm for rows of genes"
        )
    return None


def _wrapped_molecule(source: Source, lines: Sequence[str]) -> str | None:
    if len(lines) < 2 or not all(map(shapes.is_residues, lines)):
        return None
    joined = "".join(lines)
    is_molecule = joined.isupper() or shapes.is_nucleotides(joined) or shapes.is_molecule(lines[0])
    if not is_molecule or len(joined) < 8:
        return None
    width = max(map(len, lines))
    full = sum(len(line) == width for line in lines)
    # Alone, strings of one length are an ordinary instance.
    is_usual = width in _USUAL_WIDTHS and len(lines[0]) == width and 1 < full < len(lines)
    has_rest = width <= max(_USUAL_WIDTHS) and 2 < full < len(lines)
    if is_usual or (shapes.is_wrapped(lines) and (source.request.company or has_rest)):
        return (
            "it looks like a wrapped sequence; give --input-format raw if the file is one, "
            "or else put a '>' line above each"
        )
    return None


def _one_to_a_line(source: Source, lines: Sequence[str]) -> str | None:
    rest = lines[len(lines) > 3 :]  # less a header
    numbers = all(map(_SHORT_NUMBER.fullmatch, rest)) and bool("".join(rest).strip("01"))
    # Alone, a few words are an ordinary instance.
    is_plain = not source.request.company and (
        len(lines) < 4 or not (numbers or shapes.are_gene_names(rest))
    )
    if is_gene_list(rest) and not is_plain:
        return (
            "it looks like names or numbers, one to a line; if the file is one gene order, "
            "give --input-format gene-list"
        )
    return None


def _named_peptides(lines: Sequence[str]) -> str | None:
    """Too short to be sure of. Either the names look like names, or the rest unlike words."""
    rows = [line.split() for line in lines[len(lines) > 3 :]]  # less a header
    if any(len(row) != 2 or not _PEPTIDE.fullmatch(row[1]) for row in rows):
        return None
    named = all(_NAME.search(name) for name, _ in rows)
    if named or 2 * sum(bool(_NO_WORD.search(peptide)) for _, peptide in rows) > len(rows):
        return "it looks like names and sequences; --input-format table reads those"
    return None


def _words(lines: Sequence[str]) -> str | None:
    rows = [_WORD.findall(line) for line in lines]
    words = [word for row in rows for word in row]
    numbers = sum(bool(shapes.NUMBER.fullmatch(word)) for word in words)
    names = re.findall(r"\w+", " ".join(line[:1000] for line in lines))
    if len(names) > 2 and len(words) + len(names) > 2 * len(lines) and shapes.are_gene_names(names):
        return _LIKE_GENES
    if max(map(len, rows)) < 2 or all(map(shapes.is_nucleotides, words)):
        return None
    if (4 if len(lines) > 4 else 2) * numbers > len(words) or re.fullmatch(r"[0-9]+", lines[0]):
        return "it holds columns of numbers; give --input-format words to compare those"
    # Sentences in capitals seldom have digits in their words, or the very same words.
    same_words = all(set(row) == set(rows[0]) for row in rows) and len(rows[0]) > 3
    numbered = any(shapes.are_gene_names([word]) for word in words)
    codes = all(map(shapes.may_be_gene, words)) and lines[0].isupper()
    symbols = all(len(word.lstrip("+-")) == 1 for word in words)
    return _LIKE_GENES if symbols or (codes and (same_words or numbered)) else None


def _stray_line(lines: Sequence[str]) -> str | None:
    samples = [line[:1000] for line in lines]
    in_molecules = sum(len(run) for line in samples for run in shapes.MOLECULE.findall(line))
    if 3 * in_molecules <= sum(sum(map(str.isalpha, line)) for line in samples):
        return None
    for line in samples:
        letters = "".join(filter(str.isalpha, line))
        whole = (
            shapes.is_nucleotides(letters)
            or shapes.is_molecule(line)
            or (line.isalpha() and line.isupper())
        )
        if not whole:
            return (
                f"it holds molecules, and {printable(line, 30)!r} is not one; "
                "write it as FASTA, or start a title with '#'"
            )
    return None


def _comments(source: Source, lines: Sequence[str]) -> str | None:
    if any("#" in line and " " not in line for line in lines) and re.search(
        r"(?m)^#\S+$", source.text
    ):
        return (
            "'#' is one of its letters, and the lines that start with it were left out as comments"
        )
    return None
