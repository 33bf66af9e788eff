"""Tables of gene families: OrthoFinder's, Roary's and Panaroo's, and two columns."""

import functools
import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import chain, dropwhile
from pathlib import PurePath

from lcs2dimacs._basics.errors import InputError
from lcs2dimacs._basics.text import printable
from lcs2dimacs._input.loading import decode
from lcs2dimacs._input.record import Gene
from lcs2dimacs._input.spreadsheet import Row, delimiter_of, table_rows

MOST_TABLE_BYTES = 256 * 1024**2

# The columns that hold no genes, in lower case.
_OTHER_COLUMNS = re.compile(
    r"og|gene tree parent clade|non-unique gene name|annotation|no\. (isolates|sequences)|qc"
    r"|avg sequences per isolate|(order within |genome |accessory (order with )?)fragment"
    r"|(min|max|avg) group size nuc"
)
_SEPARATORS = re.compile(r"[\s,;]+")
# What Panaroo adds to a broken gene and Roary to a repeated ID, and NCBI and Ensembl to any ID.
_ADDITIONS = re.compile(r"^(gene|cds|CDS|rna|transcript)[-:]|(_stop|_len|_pseudo|___[0-9]+)+$")


class Families:
    def __init__(self, name: str, content: bytes) -> None:
        self.name = name
        # For each gene, its family in each column that has it.
        self._of_gene: dict[str, dict[str, str]] = defaultdict(dict)
        self._source = source = decode(name, content, MOST_TABLE_BYTES)
        rows = dropwhile(_is_title, table_rows(source))
        if not (first := next(rows, None)):
            source.fail(1, "the table of families is empty")
        number, titles = first
        heading = [title.lower() for title in titles]
        if heading[0] in ("orthogroup", "hog", "family", "") or "non-unique gene name" in heading:
            columns = [
                at for at, title in enumerate(heading) if not _OTHER_COLUMNS.fullmatch(title)
            ]
            # Editors strip the tabs of empty cells from the end of a row.
            least = 2 if delimiter_of(source) == "\t" else len(titles)
            for number, cells in rows:
                if any(cells[len(titles) :]) or len(cells) < least:
                    source.fail(number, f"this row has {len(cells)} cells for {len(titles)} titles")
                for at in columns[1:]:
                    for gene in _SEPARATORS.split(cells[at]) if at < len(cells) else ():
                        self._add(number, gene, titles[at], cells[0])
            return
        for number, cells in chain([first], rows):
            if len(cells) < 2 or not cells[0] or any(cells[2:]):
                source.fail(
                    number,
                    "expected two columns, a gene and its family; or the first line of "
                    "OrthoFinder's Orthogroups.tsv, or of a gene_presence_absence.csv",
                )
            self._add(number, cells[0], "", cells[1])

    def _add(self, line: int, gene: str, column: str, family: str) -> None:
        if not gene:
            return
        if not family:
            self._source.fail(line, f"{printable(gene, 40)} has no family")
        known = self._of_gene[_ADDITIONS.sub("", gene)].setdefault(column, family)
        if known != family:
            self._source.fail(
                line,
                f"{printable(gene, 40)} is in two families, {printable(known, 40)} and "
                f"{printable(family, 40)}",
            )

    def of(self, genes: Sequence[Gene], genome: str, origin: str) -> list[str]:
        """The family of each gene, or nothing. `origin` is the stem of the genome's file."""
        found = [self._entries(gene) for gene in genes]
        counts = Counter(column for entries in found for column in entries)
        if not counts:
            example = next((alias for gene in genes for alias in _aliases(gene)), "")
            raise InputError(
                f"{self.name}: it lists no gene of {printable(genome, 50)}, which has genes like "
                f"{printable(example, 40)!r}; the table has genes like "
                f"{printable(next(iter(self._of_gene), ''), 40)!r}"
            )
        # Two annotations may use the same identifiers, each for genes of its own.
        named = [column for column in counts if {column, PurePath(column).stem} & {genome, origin}]
        likely = named or [column for column in counts if 2 * counts[column] > max(counts.values())]
        choices = {tuple(entries.get(column, "") for entries in found) for column in likely}
        if len(choices) > 1:
            raise InputError(
                f"{self.name}: the genes of {printable(genome, 50)} occur in the columns "
                f"{printable(' and '.join(likely), 100)}; give its file the name of its column"
            )
        return list(choices.pop())

    def _entries(self, gene: Gene) -> dict[str, str]:
        entries: dict[str, str] = {}
        for alias in reversed(_aliases(gene)):
            entries |= self._of_gene.get(_ADDITIONS.sub("", alias), {})
        return entries


def _is_title(row: Row) -> bool:
    return " " in row[1][0] and not any(row[1][1:])


def _aliases(gene: Gene) -> list[str]:
    return [alias for alias in (*gene.identifiers, gene.spelling) if alias]


# An experiment asks for the same table once for each pair.
families_in = functools.lru_cache(maxsize=1)(Families)
