"""GRIMM and UniMoG gene orders, and their kin. A genome's chromosomes are joined in file order."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from lcs2dimacs._input.record import Record
from lcs2dimacs._input.shapes import INTEGER, are_gene_names
from lcs2dimacs._input.source import Line, Source
from lcs2dimacs._model.provenance import Loci

END_MARKS = frozenset("$@|);]")
# A name may hold brackets that pair up, and marks between its letters: trnL(uaa), fam|1.
_TOKEN = re.compile(
    r"""[+-]?[0-9]+(?=[$@|;(])"""
    r"""|[^\s,;$@|()\[\]'"](?:[^\s,;$@|()\[\]"]|\([^\s()]*\)|[$@|](?=\w))*"""
    r"""|[$@|);\]]"""
)
_PUNCTUATION = re.compile(r"""[,;$@|()\[\]'"]""")
_INNER_MARK = re.compile("[$@|]")
_LABEL = re.compile(r"([^\s,;:]+)(?::|\t|[ ,;])(.*)")
_SPECIES = re.compile(r"[A-Za-z][a-z_.]{4,}")
_CHROMOSOME_COMMENT = re.compile(r"#\s*(\S+)")
_REMARK = re.compile(r"((?:^|[\s$@|);,])(?:[+-]?[0-9]+)?)#.*")  # but ORF#2 is a name


def tokens_of(line: str) -> list[str]:
    """Genes, and the marks that end chromosomes."""
    line = (_REMARK.sub(r"\1", line) if "#" in line else line).replace("\u2212", "-")
    if line.count(";") > 1 and len(line.split()) == 1:  # a spreadsheet's cells
        line = line.replace(";", " ")
    # The words before any punctuation are tokens as they are, and splitting is far quicker.
    mark = _PUNCTUATION.search(line)
    plain = line.rfind(" ", 0, mark.start()) + 1 if mark else len(line)
    tokens = line[:plain].split() + _TOKEN.findall(line, plain)
    if all(token[-1] in "+-" or token in END_MARKS for token in tokens):  # signs after the names
        tokens = [token[-1] + token[:-1] for token in tokens]
    return [token.removesuffix("'") for token in tokens] if re.match(r"\W*'", line) else tokens


def genes_of(line: str) -> list[str]:
    return [token for token in tokens_of(line) if token not in END_MARKS]


def are_integers(line: str) -> bool:
    genes = genes_of(line)
    return len(genes) > 1 and all(map(INTEGER.fullmatch, genes))


def genome(source: Source, name: str, lines: Iterable[str]) -> Record:
    """A comment of one word above a chromosome is its name."""
    genes: list[str] = []
    chromosomes: list[tuple[str, int]] = []
    title, start = "", 0
    is_circular = False

    def end_chromosome() -> None:
        nonlocal title, start
        if len(genes) > start:
            chromosomes.append((title or str(len(chromosomes) + 1), len(genes) - start))
            title, start = "", len(genes)

    for line in lines:
        if (comment := _CHROMOSOME_COMMENT.fullmatch(line)) and len(genes) == start:
            title = comment[1]
        for token in tokens_of(line):
            if token in END_MARKS:
                # Brackets around a chromosome say nothing of its shape.
                is_circular |= token == "@" or (token == ")" and line.count("(") < line.count(")"))
                end_chromosome()
            else:
                genes.append(token)
    end_chromosome()
    record = Record(name, tuple(genes), "genes", is_circular=is_circular)
    if len(chromosomes) < 2:
        return record
    source.note("chromosomes joined in file order")
    strands = "".join("-" if gene[0] == "-" else "+" for gene in genes)
    return record._replace(loci=Loci(tuple(chromosomes), strands))


def labels_of(lines: Sequence[str]) -> list[re.Match[str]] | None:
    """Where each line begins with the name of its genome, as in a table: the name and the rest."""
    rows = [row for line in lines if (row := _LABEL.fullmatch(line))]
    if len(rows) < len(lines) or any(INTEGER.fullmatch(row[1].strip('(["')) for row in rows):
        return None
    for row in rows:
        genes = genes_of(row[2])
        set_apart = row[0][len(row[1])] in ":\t" and are_gene_names(genes)
        alone_unsigned = row[1][0] not in "+-" and {gene[0] for gene in genes} == {"+", "-"}
        if not set_apart and not alone_unsigned and not are_integers(row[2]):
            return None
    counts = Counter(gene.lstrip("+-").rstrip(":") for line in lines for gene in genes_of(line))
    return rows if all(counts[row[1]] <= 1 for row in rows) else None


def has_title(lines: Sequence[str]) -> bool:
    """Above lines without headers."""
    if len(lines) < 3:
        return False
    if are_integers(lines[1]):
        return not are_integers(lines[0])
    if labels_of(lines[1:]):
        return not labels_of(lines)
    return are_gene_names(genes_of(lines[1])) and set(genes_of(lines[0])).isdisjoint(
        genes_of(lines[1])
    )


def _blocks(source: Source) -> Iterator[tuple[int, str, list[Line]]]:
    """Each '>' line, its title and the lines below."""
    header: Line | None = None
    body: list[Line] = []
    for number, line in source.lines(("//",)):
        if not line.startswith(">"):
            body.append((number, line))
            continue
        if header:
            yield (*header, body)
        for above in () if header else body:
            if not above[1].startswith("#"):
                source.pass_over(*above)
        header, body = (number, line.lstrip("> \t")), []
    if header:
        yield (*header, body)


def read(source: Source) -> list[Record]:
    records: list[Record] = []
    ended: list[bool] = []
    last_line = 1
    for header_line, title, body in _blocks(source):
        name = title or f"s{len(records) + 1}"
        if not (data := [line for line in body if not line[1].startswith("#")]):
            source.fail(header_line, f"{name} has no genes; is the file cut off?")
        records.append(genome(source, name, (line for _, line in body)))
        last_line = data[-1][0]
        ended.append(not END_MARKS.isdisjoint(tokens_of(data[-1][1])[-1:]))
    if len(ended) > 1 and all(ended[:-1]) and not ended[-1]:
        source.fail(last_line, "this chromosome has no end mark, as the others do; is it cut off?")
    records = records or _read_without_headers(source)
    _warn_of_marks_in_names(source, records)
    return records


def _warn_of_marks_in_names(source: Source, records: list[Record]) -> None:
    if not any(_INNER_MARK.search("".join(record.letters)) for record in records):
        return
    genes = {gene.lstrip("+-") for gene in set().union(*(record.letters for record in records))}
    for gene in sorted(filter(_INNER_MARK.search, genes)):
        if genes.issuperset(_INNER_MARK.split(gene)):
            source.warn(
                f"{gene[:40]!r} was read as one name; if it is two, put blanks between them"
            )


def _read_without_headers(source: Source) -> list[Record]:
    """Each line is a genome."""
    numbered = [line for line in source.lines() if line[1].strip(",;")]
    if has_title([line for _, line in numbered]):
        source.pass_over(*numbered.pop(0))
    lines = [line for _, line in numbered]
    if rows := labels_of(lines):
        source.note("the first column holds names")
        return [genome(source, row[1], [row[2]]) for row in rows]
    records = [genome(source, f"s{number}", [line]) for number, line in enumerate(lines, 1)]
    if _may_begin_with_names([list(map(str, record.letters)) for record in records]):
        source.assume(
            "the first word of each line counts as a gene; if it is a name, put ':' after it",
            "grimm",
        )
    return records


def _may_begin_with_names(rows: list[list[str]]) -> bool:
    """Each first word is found nowhere else. In a lone row it must also differ in its looks."""
    if not rows or min(map(len, rows)) < 2:
        return False
    counts = Counter(gene.lstrip("+-") for row in rows for gene in row)
    if any(counts[row[0]] != 1 or INTEGER.fullmatch(row[0]) for row in rows):
        return False
    return len(rows) > 1 or bool(_SPECIES.fullmatch(rows[0][0]) and are_gene_names(rows[0][1:]))


def read_list(source: Source) -> list[Record]:
    """The whole file is one genome, as where each line holds a gene."""
    record = genome(source, source.stem, (line for _, line in source.lines(("//",))))
    return [record] if record.letters else []
