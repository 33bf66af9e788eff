"""A solution as FASTA, dot-bracket or TSV."""

import functools
from collections.abc import Iterable, Iterator, Sequence
from itertools import repeat

from lcs2dimacs._basics.text import printable
from lcs2dimacs._model.frozen import FrozenInstance
from lcs2dimacs._results.record import ResultRecord
from lcs2dimacs._results.structure import brackets, common_arcs

_FASTA_WIDTH = 60
_MOST_CELLS_CACHED = 4096


def _letters(result: ResultRecord) -> Sequence[str | int]:
    assert result.subsequence is not None, "nothing is exported without a solution"
    return result.subsequence


def _header(result: ResultRecord) -> str:
    names = printable(" ".join(result.names), 200)
    return f">common {result.problem} of length {result.length} in {names}\n"


def fasta(instance: FrozenInstance, result: ResultRecord) -> Iterator[str]:
    """Genes and words go on one line, separated by spaces, which is GRIMM."""
    letters = _letters(result)
    yield _header(result)
    if isinstance(letters, str):
        for start in range(0, max(1, len(letters)), _FASTA_WIDTH):
            yield letters[start : start + _FASTA_WIDTH] + "\n"
    else:
        yield from map("{} ".format, letters)
        yield "$\n"


def dot_bracket(instance: FrozenInstance, result: ResultRecord) -> str:
    """Writes an arc list instead where kept arcs share an end, which brackets cannot express."""
    letters, arcs = _letters(result), common_arcs(instance, result._solution)
    structure, complete = brackets(len(letters), arcs)
    # Genes and words need blanks between them, and each bracket then stands below its own.
    joint = "" if all(isinstance(word, str) and len(word) == 1 for word in set(letters)) else " "
    if not complete:
        structure = "arcs: " + " ".join(f"{left}-{right}" for left, right in arcs)
    elif joint:
        widths = (len(str(word)) for word in letters)
        structure = joint.join(map(str.ljust, structure, widths)).rstrip()
    return f"{_header(result)}{joint.join(map(str, letters))}\n{structure}\n"


def spreadsheet_text(value: object) -> str:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    text = printable(value)
    is_formula = text.lstrip()[:1] in tuple('=+-@"') and text not in ("+", "-")
    return f"'{text}" if isinstance(value, str) and is_formula else text


def as_tsv(rows: Iterable[Iterable[object]]) -> str:
    return "".join("\t".join(map(spreadsheet_text, row)) + "\n" for row in rows)


def tsv(instance: FrozenInstance, result: ResultRecord) -> Iterator[str]:
    """Where they apply, a gene's chromosome, strand and own name follow, and the direction."""
    names, solution = result.names, result._solution

    def at_matches(values: Sequence[object], side: int) -> Iterator[object]:
        return (values[position - 1] for position in solution.column(side))

    titles, columns = [*names, "letter"], list[Iterable[object]]([_letters(result)])
    for side, loci in enumerate(instance.provenance.loci):
        if loci:
            titles += [f"{names[side]} chromosome", f"{names[side]} strand"]
            columns += [
                at_matches(values, side) for values in (loci.chromosome_of_each(), loci.strands)
            ]
    for side, spelled in enumerate(instance.provenance.as_spelled):
        titles.append(f"{names[side]} gene")
        columns.append(str(gene).lstrip("-") for gene in at_matches(spelled, side))
    for name, orientation in zip(names[1:], (result.orientation or [])[1:], strict=False):
        titles.append(f"{name} direction")
        columns.append(repeat("reversed" if orientation["reversed"] else "forward"))
    yield as_tsv([titles])
    as_cell = functools.lru_cache(_MOST_CELLS_CACHED, typed=True)(spreadsheet_text)
    cells = [map(as_cell, column) for column in columns]
    for text in solution.texts("\t", "\n"):
        yield "\n".join(map("\t".join, zip(text.split("\n"), *cells, strict=False))) + "\n"
