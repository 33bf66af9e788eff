"""Tells a file's format from its content.

Each format needs evidence of its own. What has none is plain text, and a doubt if it has the shape
of something else. A close call between two formats is a doubt too.
"""

import re
from itertools import islice, pairwise, takewhile

from lcs2dimacs._basics.errors import InputError
from lcs2dimacs._input import shapes
from lcs2dimacs._input.formats import (
    alignments,
    annotations,
    benchmark,
    dot_bracket,
    fasta,
    flat_files,
    gene_orders,
    lookalikes,
    pair_tables,
    tables,
)
from lcs2dimacs._input.formats.foreign import refuse_if_foreign
from lcs2dimacs._input.source import Source

# A title or a database's header may stand above the data, but not more than this.
_LINES_EXAMINED = 100
_MOST_TITLE_LINES = 5
_CHARACTERS_EXAMINED = 2 * 1024**2
_WORDS_EXAMINED = 200  # of a line
_USUAL_BLOCK = 10  # residues between blanks
_MAY_HOLD_STRUCTURE = re.compile(r"(?m)^[^>#\n]*[.(\[{<)]")


def detect_format(source: Source) -> str:
    end = source.text.find("\n", _CHARACTERS_EXAMINED) + 1 or None
    top = Source(source.name, source.text[:end], None, source.request, source.notes, source.doubts)
    head = [line for _, line in islice(top.lines(), _LINES_EXAMINED)]
    if found := _by_header(top, head):
        return found
    refuse_if_foreign(top)
    if found := _by_rows(top, head, Source(source.name, source.text)):
        return found
    if any(line.startswith(">") for line in head):
        return _below_headers(top, head)
    # A row of a table may begin with an empty cell.
    if any(line.startswith(";") for line in head[:3]) and not (";" in head[-1] and _is_table(top)):
        return "seq"
    _refuse_bare_structures(top, head)
    if _is_table(top):
        return "table"
    if found := _gene_orders(top, head):
        return found
    if doubt := lookalikes.doubt_about_text(top, head):
        top.doubt(doubt)
    return "chars"


def _by_header(source: Source, head: list[str]) -> str | None:
    """The formats that name themselves, or have keywords."""
    text = source.text
    titles = list(takewhile(lambda line: not line.startswith(">"), head))

    def starts(pattern: re.Pattern[str], within: int = _MOST_TITLE_LINES) -> bool:
        return any(map(pattern.match, titles[: within + 1]))

    if ("STOCKHOLM" in text or "SS_cons" in text) and re.search(
        r"(?m)^[ \t]*(# ?STOCKHOLM|#=GC\s+SS_cons)", text
    ):
        return "stockholm"
    if re.search(r"(?im)^[ \t]*#NEXUS", text[:1000]):
        return "nexus"
    if starts(alignments.CLUSTAL_START) and any(
        shapes.is_residues(word) for line in head[1:] for word in line.split()[1:2]
    ):
        return "clustal"
    if starts(alignments.MSF_START, _LINES_EXAMINED):
        return "msf"
    if starts(alignments.MAF_START) and any(
        re.match(r"s\s+\S+\s+[0-9]+\s+[0-9]+\s+[+-]\s", line) for line in head
    ):
        return "maf"
    if starts(re.compile(r"LOCUS\s+\S.*\b(bp|aa)\b"), _LINES_EXAMINED) or (
        starts(flat_files.GENBANK_START) and re.search("\n(ORIGIN|DEFINITION|FEATURES)", text)
    ):
        return "genbank"
    if starts(re.compile(r"ID   \S.*\bAA\.$")) and "\nXX" not in text:
        return "uniprot"
    if starts(re.compile(r"ID   \S")) and re.search(r"(?m)^(XX|SQ   |FT   )", text):
        return "embl"
    if starts(flat_files.FASTQ_START) and any(
        line == "+" or (line.startswith("+") and "@" + line[1:] in head) for line in head[2:]
    ):
        return "fastq"
    if any(map(flat_files.PIR_START.match, head[len(titles) :][:1])):
        return "pir"
    if starts(annotations.GFF_ROW) or text.lstrip().startswith("##gff-version"):
        return "gff"
    if any(
        line.startswith("Seq: ") and below.startswith("Str: ") for line, below in pairwise(head)
    ):
        return "trnascan"
    return None


def _by_rows(source: Source, head: list[str], whole: Source) -> str | None:
    """The formats whose lines have a shape of their own."""
    if pair_tables.starts_within(head, pair_tables.CT_ROW):
        return "ct"
    if _is_phylip(head):
        return "phylip"
    if benchmark.fits(whole):
        return "benchmark"
    if pair_tables.starts_within(head, pair_tables.BPSEQ_ROW):
        return "bpseq"
    if _is_bed(source, head):
        return "bed"
    if any(line.startswith(">") for line in head) and re.search(
        r"(?im)^[ \t]*arcs[ \t]*:", source.text
    ):
        return "arcs"
    if _MAY_HOLD_STRUCTURE.search(source.text) and _has_structure(source):
        return "dot-bracket"
    if any(map(dot_bracket.sequence_and_structure, head)) and not _is_table(source):
        return "dot-bracket"
    return None


def _has_structure(source: Source) -> bool:
    """Dots alone are a structure without pairs, unless other lines use them as gaps."""
    only_dots = gapped = False
    for (_, above), (_, line) in pairwise(source.lines()):
        if dot_bracket.is_structure_of(line, above):
            if line.strip(".-"):
                return True
            only_dots = True
        else:
            gapped |= "." in line and shapes.is_residues(line)
    return only_dots and not gapped


def _is_phylip(head: list[str]) -> bool:
    """Benchmark files begin with two counts too, but their rows begin with a length."""
    for line, below in pairwise(head[: _MOST_TITLE_LINES + 2]):
        if line.startswith(">"):
            break
        if counts := alignments.PHYLIP_START.match(line):
            name, *rest = below.split()
            row = "".join(rest)
            if not name.isdigit():
                return not shapes.INTEGER.fullmatch(name)
            return (
                shapes.is_residues(row)
                and len(name) < 10
                and int(name) != len(row) == int(counts[2])
            )
    return False


def _is_bed(source: Source, head: list[str]) -> bool:
    """Rows of a name and signed genes may begin in the same way, so one more sign is needed."""
    lines = [line for line in head if not annotations.BED_HEADER.match(line)]
    rows = list(map(annotations.BED_ROW.fullmatch, lines))
    rows = rows[1:] if len(rows) > 1 and not rows[0] else rows
    found = [row for row in rows if row and int(row[2]) <= int(row[3])]
    if not rows or len(found) < len(rows) - (len(rows) > 2):
        return False
    cells = [(row[4] or "").split() for row in found]
    return (
        source.extension == ".bed"
        or all(
            row[1].lower().startswith(("chr", "scaffold", "contig"))
            and int(row[3]) - int(row[2]) > 20
            for row in found
        )
        or all(own[2:3] in (["+"], ["-"], ["."]) for own in cells)
        or (
            "\t" in lines[-1]
            and all(
                own and any(map(str.isalpha, own[0])) and not shapes.is_molecule(own[0])
                for own in cells
            )
        )
    )


def _below_headers(source: Source, head: list[str]) -> str:
    """Molecules or genes."""
    bodies: list[list[str]] = []
    in_record = False
    for line in head:
        if line.startswith(">"):
            in_record = not fasta.ANNOTATION.fullmatch(line.lstrip("> ").partition(" ")[0])
            bodies.append([])
        elif in_record and not line.startswith((";", "//")):
            bodies[-1].append(line.partition(">")[0])
    lines = [line for body in bodies for line in body]
    rows = [line.split(maxsplit=_WORDS_EXAMINED)[:_WORDS_EXAMINED] for line in lines]
    rows = [row for row in map(_without_positions, rows) if row]
    words = [word for row in rows for word in row]
    if all(map(shapes.is_nucleotides, words)):
        return "fasta"
    # Then the other words are mistakes, which the reader names.
    if 2 * sum(len(word) for word in words if len(word) > 2 and shapes.is_nucleotides(word)) > sum(
        map(len, words)
    ):
        return "fasta"
    if any(map(_has_genes, rows)):
        return "grimm"
    if all(len(row) == 1 for row in rows):
        if all(len(body) < 3 or max(map(len, body)) >= _USUAL_BLOCK for body in bodies):
            return "fasta"
        likely = (
            "fasta" if all(shapes.is_wrapped(body) for body in bodies if len(body) > 1) else "grimm"
        )
    elif all(len(word) == len(words[0]) >= _USUAL_BLOCK for row in rows for word in row[:-1]):
        return "fasta"
    elif not all(map(shapes.may_be_gene, words)):
        return "fasta"  # with gaps, or with a mistake that its reader names
    else:
        likely = (
            "grimm"
            if max(map(len, words)) <= _USUAL_BLOCK and not shapes.is_nucleotides("".join(words))
            else "fasta"
        )
    meanings = {"fasta": "residues of a molecule", "grimm": "names of genes"}
    other = "grimm" if likely == "fasta" else "fasta"
    source.doubt(
        f"its words were read as {meanings[likely]} (--input-format {likely} accepts that); "
        f"for {meanings[other]}, give --input-format {other}"
    )
    return likely


def _without_positions(words: list[str]) -> list[str]:
    """Of a line of a molecule, as databases number it."""
    bare = (
        words[words[0].isdigit() : -1 if len(words) > 1 and words[-1].isdigit() else None]
        if words
        else []
    )
    in_blocks = all(len(word) == _USUAL_BLOCK for word in bare[:-1])
    if (
        bare
        and all(map(shapes.is_residues, bare))
        and (in_blocks or shapes.is_nucleotides("".join(bare)))
    ):
        return bare
    return words


def _has_genes(words: list[str]) -> bool:
    """What a FASTA line would not hold: a digit or a plus, a change to upper case, an end mark."""
    line = " ".join(words)
    if shapes.INTEGER.fullmatch(line):
        return True
    if len(words) == 1 and "," not in line:  # one gene, or a molecule with a mistake
        return (
            len(line) < 30
            and not shapes.is_molecule(re.sub("[0-9]", "", line))
            and bool(re.search(r"[0-9]|^\+|[$@|)]$", line))
        )
    return bool(re.search(r"[0-9+,]|[a-z]{3}[A-Z](\s|$)|[$@|)]$", line))


def _refuse_bare_structures(source: Source, head: list[str]) -> None:
    """Brackets without dots may be plain text."""
    words = [line.split()[0] for line in head if line.split()]
    if (
        words
        and all(map(shapes.is_structure, words))
        and any("." in word and len(word) > 3 and word.strip(".-") for word in words)
    ):
        source.fail(
            next(source.lines())[0],
            "this structure has no sequence; put the sequence on the line above it. "
            "To compare the brackets as text, give --input-format chars",
        )


def _gene_orders(source: Source, head: list[str]) -> str | None:
    """Without headers."""
    lines = [" ".join(line.split(" ", _WORDS_EXAMINED)[:_WORDS_EXAMINED]) for line in head]
    lines = [line for line in lines if line.strip(",;")]
    if source.request.genes and source.request.company and lookalikes.is_gene_list(lines):
        return "gene-list"
    lines = lines[gene_orders.has_title(lines) :]
    if not lines:
        return None
    if all(map(gene_orders.are_integers, lines)):
        return "grimm"
    if labelled := gene_orders.labels_of(lines):
        rows = [gene_orders.genes_of(row[2]) for row in labelled]
    else:
        rows = list(map(gene_orders.genes_of, lines))
    if min(map(len, rows)) < 3 or any(
        shapes.is_molecule(gene) or shapes.is_file_name(gene) for gene in rows[-1]
    ):
        return None
    names = [{gene.lstrip("+-") for gene in row} for row in rows]
    related = all(2 * len(own & names[0]) > len(own) for own in names)
    if (
        labelled
        and related
        and ("\t" in lines[0] or ":" in lines[0] or len(rows[0]) > 3)
        and (len(lines) > 1 or source.request.company)
    ):
        return "grimm"
    signed = any(gene[0] in "+-" for row in rows for gene in row)
    permuted = (
        signed
        and len(rows) > 1
        and all(own == names[0] for own in names)
        and all(map(shapes.may_be_gene, rows[0]))
    )
    if permuted or all(map(shapes.are_gene_names, rows)):
        if not related or not signed:
            source.doubt(
                "each line was read as a gene order (--input-format grimm accepts that); "
                "for plain text, give --input-format chars"
            )
        return "grimm"
    return None


def _is_table(source: Source) -> bool:
    try:
        return tables.fits(source)
    except InputError:  # quotation marks in prose
        return False
