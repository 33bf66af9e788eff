"""Tells gene orders from molecules and from plain text, given a file's first lines."""

import re

from lcs2dimacs._input import shapes
from lcs2dimacs._input.formats import annotations, fasta, gene_orders, lookalikes
from lcs2dimacs._input.source import Source

_CHARACTERS_EXAMINED = 2000  # of a line
_LONGEST_NAME = 30
_LEAST_GENES = 3  # in a line of names
_LEAST_FEATURE = 20  # bases; genes that are numbered in turn differ by less
_QUALITY = re.compile("[0-9]{1,2}")
_FAIR_QUALITY = 20  # which some base of any read reaches
_LAST_WORD = re.compile(r"[\s,;]+[^\s,;]*$")
_MEANINGS = {"fasta": "residues of a molecule", "grimm": "names of genes"}


def _beginning(line: str) -> str:
    is_long = len(line) > _CHARACTERS_EXAMINED
    return _LAST_WORD.sub("", line[:_CHARACTERS_EXAMINED]) if is_long else line


def is_bed(source: Source, head: list[str]) -> bool:
    """Rows of a name and signed genes may begin in the same way, so one more sign is needed."""
    lines = [_beginning(line) for line in head if not annotations.BED_HEADER.match(line)]
    rows = list(map(annotations.BED_ROW.fullmatch, lines))
    rows = rows[1:] if len(rows) > 1 and not rows[0] else rows
    found = [row for row in rows if row and int(row[2]) <= int(row[3])]
    if not rows or len(found) < len(rows) - (len(rows) > 2):  # the last may be cut off
        return False
    cells = [(row[4] or "").split() or [""] for row in found]
    are_spans = all(int(row[3]) - int(row[2]) > _LEAST_FEATURE for row in found)
    on_chromosomes = all(row[1].lower().startswith(("chr", "scaffold", "contig")) for row in found)
    have_strands = all(row[2:3] in (["+"], ["-"], ["."]) for row in cells)
    have_names = all(
        re.search("[A-Za-z]", row[0]) and not shapes.is_molecule(row[0]) for row in cells
    )
    is_marked = source.extension == ".bed" or have_strands or (are_spans and on_chromosomes)
    return is_marked or (have_names and "\t" in lines[-1])


def is_mcscanx(source: Source, head: list[str]) -> bool:
    rows = list(map(annotations.MCSCANX_ROW.fullmatch, map(_beginning, head)))
    rows = rows[1:] if len(rows) > 1 and not rows[0] else rows
    found = [row for row in rows if row and not shapes.NUMBER.fullmatch(row[2])]
    if not found or len(found) < len(rows) - (len(rows) > 2):  # the reader names a bad row
        return False
    if any(shapes.is_molecule(row[2]) for row in found):
        return False
    chromosomes, genes = ({row[column] for row in found} for column in (1, 2))
    are_spans = all(abs(int(row[4]) - int(row[3])) > _LEAST_FEATURE for row in found)
    is_marked = source.extension == ".gff" or (are_spans and len(chromosomes) < len(found))
    return is_marked and len(chromosomes) <= len(genes)


def is_feature(line: str) -> bool:
    """Tells a line of NCBI's feature table."""
    row = annotations.TABLE_SPAN.fullmatch(_beginning(line))
    return bool(row and row[3] and any(map(str.isalpha, row[3])))


def format_below_headers(source: Source, head: list[str]) -> str:
    bodies = _bodies(head)
    rows = [_without_positions(line.split()) for body in bodies for line in body if line.strip()]
    words = [word for row in rows for word in row]
    residues = [
        word
        for word in words
        if shapes.is_molecule(word) or (len(word) > 2 and shapes.is_nucleotides(word))
    ]
    # Where most are residues, the other words are mistakes, which the reader names.
    if all(map(shapes.is_nucleotides, words)) or 2 * len("".join(residues)) > len("".join(words)):
        return "fasta"
    if _are_qualities(source, words):
        source.warn(
            "its numbers look like the qualities of bases, but were read as genes "
            "(--input-format grimm accepts that); for the bases, give their FASTA file"
        )
    if any(map(_has_genes, rows)):
        return "grimm"
    if not (likely := _close_call(bodies, rows, words)):
        return "fasta"
    (other,) = _MEANINGS.keys() - {likely}
    source.warn(
        f"its words were read as {_MEANINGS[likely]} (--input-format {likely} accepts that); "
        f"for {_MEANINGS[other]}, give --input-format {other}"
    )
    return likely


def _are_qualities(source: Source, words: list[str]) -> bool:
    """Small numbers that repeat. Those of gene families would leave few values out."""
    if not all(map(_QUALITY.fullmatch, words)):
        return False
    values = set(map(int, words))
    are_scattered = 2 * len(values) <= len(words) and 4 * len(values) < 3 * max(values)
    return source.extension == ".qual" or (are_scattered and max(values) >= _FAIR_QUALITY)


def _bodies(head: list[str]) -> list[list[str]]:
    """The lines below each header."""
    bodies: list[list[str]] = []
    in_record = False
    for line in head:
        if line.startswith(">"):
            in_record = not fasta.ANNOTATION.fullmatch(line.lstrip("> ").partition(" ")[0])
            bodies.append([])
        elif in_record and not line.startswith((";", "//")):
            bodies[-1].append(_beginning(line).partition(">")[0])
    return bodies


def _without_positions(words: list[str]) -> list[str]:
    """Removes the numbers that databases put on a line of a molecule."""
    bare = words[words[0].isdigit() : len(words) - words[-1].isdigit()]
    letters = "".join(bare)
    in_blocks = all(len(word) == shapes.USUAL_BLOCK for word in bare[:-1])
    is_protein = (
        in_blocks and shapes.is_residues(letters) and (letters.isupper() or letters.islower())
    )
    return bare if is_protein or shapes.is_nucleotides(letters) else words


def _has_genes(words: list[str]) -> bool:
    """What a FASTA line would not hold: a digit or a plus, a change to upper case, an end mark."""
    line = " ".join(words)
    if len(words) > 1 or "," in line:
        return bool(re.search(r"[0-9+,]|[a-z]{3}[A-Z](\s|$)|[$@|)]$", line))
    # One gene, or a molecule with a mistake.
    is_name = len(line) < _LONGEST_NAME and not shapes.is_molecule(re.sub("[0-9]", "", line))
    return is_name and bool(re.search(r"[0-9]|^\+|[$@|)]$", line))


def _close_call(bodies: list[list[str]], rows: list[list[str]], words: list[str]) -> str | None:
    """Picks the likelier format for words of letters alone, unless they lie as residues do."""
    if all(len(row) == 1 for row in rows):
        if all(
            len(body) < _LEAST_GENES or len(max(body, key=len)) >= shapes.USUAL_BLOCK
            for body in bodies
        ):
            return None
        return "fasta" if all(shapes.is_wrapped(body) for body in bodies if body[1:]) else "grimm"
    in_blocks = all(
        len(word) == len(words[0]) >= shapes.USUAL_BLOCK for row in rows for word in row[:-1]
    )
    if in_blocks or not all(map(shapes.may_be_gene, words)):
        return None
    return "grimm" if max(map(len, words)) <= shapes.USUAL_BLOCK else "fasta"


def format_without_headers(source: Source, head: list[str]) -> str | None:
    lines = [_beginning(line) for line in head if line.strip(",;")]
    if source.request.genes and source.request.company and lookalikes.is_gene_list(lines):
        return "gene-list"
    if not (lines := lines[gene_orders.has_title(lines) :]):
        return None
    if all(map(gene_orders.are_integers, lines)):
        return "grimm"
    labelled = gene_orders.labels_of(lines)
    rows = list(map(gene_orders.genes_of, [row[2] for row in labelled] if labelled else lines))
    is_other = any(shapes.is_molecule(word) or shapes.is_file_name(word) for word in rows[-1])
    if is_other or min(map(len, rows)) < _LEAST_GENES:
        return None
    names = [{gene.lstrip("+-") for gene in row} for row in rows]
    related = all(2 * len(genes & names[0]) > len(genes) for genes in names)
    set_apart = re.search("[\t:]", lines[0]) or len(rows[0]) > _LEAST_GENES
    if labelled and related and set_apart and (len(lines) > 1 or source.request.company):
        return "grimm"
    signed = any(gene[0] in "+-" for row in rows for gene in row)
    permuted = len(rows) > 1 and all(genes == names[0] for genes in names)
    is_permutation = signed and permuted and all(map(shapes.may_be_gene, rows[0]))
    if not is_permutation and not all(map(shapes.are_gene_names, rows)):
        return None
    if not related or not signed:
        source.warn(
            "each line was read as a gene order (--input-format grimm accepts that); "
            "for plain text, give --input-format chars"
        )
    return "grimm"
