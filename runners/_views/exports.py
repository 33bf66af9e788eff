"""A solution as FASTA, dot-bracket or TSV."""

from collections.abc import Iterable, Sequence

from lcs2dimacs import Instance, Result
from lcs2dimacs._basics.text import printable
from lcs2dimacs._results.structure import brackets, common_arcs

_FASTA_WIDTH = 60


def _letters(result: Result) -> Sequence[str | int]:
    assert result.subsequence is not None, "nothing is exported without a solution"
    return result.subsequence


def _header(result: Result) -> str:
    names = printable(" ".join(result.names), 200)
    return f">common {result.problem} of length {result.length} in {names}\n"


def fasta(instance: Instance, result: Result) -> str:
    """Genes and words go on one line, parted by spaces, which is GRIMM."""
    letters = _letters(result)
    if not isinstance(letters, str):
        return _header(result) + " ".join([*map(str, letters), "$"]) + "\n"
    starts = range(0, max(1, len(letters)), _FASTA_WIDTH)
    return _header(result) + "".join(
        letters[start : start + _FASTA_WIDTH] + "\n" for start in starts
    )


def dot_bracket(instance: Instance, result: Result) -> str:
    """An arc list instead, where kept arcs share an end and brackets cannot express them."""
    letters, arcs = _letters(result), common_arcs(instance, result.positions or [])
    structure, complete = brackets(len(letters), arcs)
    if not complete:
        structure = "arcs: " + " ".join(f"{left}-{right}" for left, right in arcs)
    return f"{_header(result)}{''.join(map(str, letters))}\n{structure}\n"


def spreadsheet_text(value: object) -> str:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    text = printable(value)
    is_formula = text.lstrip()[:1] in tuple('=+-@"') and text not in ("+", "-")
    return f"'{text}" if isinstance(value, str) and is_formula else text


def as_tsv(rows: Iterable[Iterable[object]]) -> str:
    return "".join("\t".join(map(spreadsheet_text, row)) + "\n" for row in rows)


def tsv(instance: Instance, result: Result) -> str:
    """Where they apply, a gene's chromosome, strand and own name follow, and the direction."""
    positions = result.positions or []
    rows: list[list[object]] = [[*result.names, "letter"]]
    rows += [[*match, letter] for match, letter in zip(positions, _letters(result), strict=True)]
    for side, loci in enumerate(instance._loci):
        if loci:
            chromosomes = loci.chromosome_of_each()
            rows[0] += [f"{result.names[side]} {title}" for title in ("chromosome", "strand")]
            for row, match in zip(rows[1:], positions, strict=True):
                row += [chromosomes[match[side] - 1], loci.strands[match[side] - 1]]
    if instance._as_spelled:
        rows[0] += [f"{name} gene" for name in result.names]
        for row, match in zip(rows[1:], positions, strict=True):
            row += [
                str(own[at - 1]).lstrip("-")
                for own, at in zip(instance._as_spelled, match, strict=True)
            ]
    if result.orientation:
        rows[0].append(f"{result.names[1]} direction")
        for row in rows[1:]:
            row.append("reversed" if result.orientation[1]["reversed"] else "forward")
    return as_tsv(rows)
