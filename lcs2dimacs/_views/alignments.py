"""A solution as an alignment file. Unmatched stretches stand side by side, filled up with gaps."""

import re
from collections.abc import Iterator, Sequence

from lcs2dimacs._input.reading import distinct_names
from lcs2dimacs._model.frozen import FrozenInstance
from lcs2dimacs._problems.base import Arc
from lcs2dimacs._results.record import ResultRecord
from lcs2dimacs._results.stretches import by_equality, stretches_of
from lcs2dimacs._results.structure import WUSS, brackets, kept_arcs
from lcs2dimacs._results.view import View

_LINE_WIDTH = 60
_NO_RESIDUE = re.compile("[^A-Za-z0-9*]")
# What would end a name, or make its line a remark, a title or the end.
_BLANK, _RESERVED = re.compile(r"\s"), re.compile(r"^(?=#|//|CLUSTAL|MUSCLE|$)")
_NO_QUALITY = 255


class _Columns:
    def __init__(self, instance: FrozenInstance, result: ResultRecord) -> None:
        self.instance = instance
        self.view = View(instance, result._solution, result.orientation)
        self.stretches = list(stretches_of(self.view))
        names = [_RESERVED.sub("_", _BLANK.sub("_", name)) for name in result.names]
        while len(set(names)) < len(names):
            names = distinct_names(names, "_")
        self.names = names

    def spread(self, text: object, side: int, gap: str) -> str:
        """`text` has a character for each position of a sequence."""
        whole = str(text)
        spans = ((stretch.spans[side], stretch.width) for stretch in self.stretches)
        return "".join(whole[span.start : span.stop].ljust(width, gap) for span, width in spans)

    def rows(self) -> list[tuple[str, str]]:
        sequences = enumerate(self.view.sequences)
        return [(self.names[side], self.spread(letters, side, "-")) for side, letters in sequences]

    def marks(self, matched: str, unmatched: str) -> str:
        return "".join(
            (matched if stretch.is_matched else unmatched) * stretch.width
            for stretch in self.stretches
        )

    def turn_of(self, side: int) -> str:
        """Words on how a sequence was turned, if it was."""
        return self.view.how_turned(side) if self.view.is_turned(side) else ""


def _stockholm(alignment: _Columns) -> Iterator[str]:
    instance = alignment.instance

    def structure(side: int, arcs: Sequence[Arc], unpaired: str) -> str:
        symbols, _ = brackets(len(instance.sequences[side]), arcs, WUSS)
        return alignment.spread(symbols.replace(".", unpaired), side, ".")

    lines = []
    for side, (name, row) in enumerate(alignment.rows()):
        lines.append((name, row))
        if instance.variant.uses_arcs:
            # Bio.Align takes every '.' of a row's own line for a gap.
            lines.append((f"#=GR {name} SS", structure(side, instance.arcs[side], ":")))
    if instance.variant.uses_arcs:
        kept = kept_arcs(instance, alignment.view.solution, 0)
        lines.append(("#=GC SS_cons", structure(0, kept, ".")))
    lines.append(("#=GC RF", alignment.marks("x", ".")))
    width = max(len(label) for label, _ in lines)
    yield "# STOCKHOLM 1.0\n"
    for side, name in enumerate(alignment.names):
        yield f"#=GS {name} DE {turn}\n" if (turn := alignment.turn_of(side)) else ""
    yield "\n"
    yield from (f"{label:{width}}  {row}\n" for label, row in lines)
    yield "//\n"


def _clustal(alignment: _Columns) -> Iterator[str]:
    lines = [*alignment.rows(), ("", alignment.marks("*", " "))]
    width = max(map(len, alignment.names))
    yield "CLUSTAL multiple sequence alignment by lcs2dimacs\n\n"
    for start in range(0, len(lines[0][1]), _LINE_WIDTH):
        yield "\n"
        yield from (
            f"{name:{width}}      {row[start : start + _LINE_WIDTH]}\n" for name, row in lines
        )


def _gapped_fasta(alignment: _Columns) -> Iterator[str]:
    """Only a title has room to say which columns are matches."""
    runs = re.finditer("x+", alignment.marks("x", "."))
    matched = "matched_columns=" + ",".join(f"{run.start() + 1}-{run.end()}" for run in runs)
    for side, (name, row) in enumerate(alignment.rows()):
        yield f">{name} {alignment.turn_of(side) if side else matched}".rstrip() + "\n"
        yield from (row[at : at + _LINE_WIDTH] + "\n" for at in range(0, len(row), _LINE_WIDTH))


def _operations(alignment: _Columns) -> Iterator[tuple[str, int]]:
    """Yields the operations of a CIGAR, with the first sequence as the query."""
    for stretch in alignment.stretches:
        if stretch.is_matched:
            runs = by_equality(alignment.view, stretch)
            yield from (("=" if is_equal else "M", length) for is_equal, length in runs)
        else:
            query, target = map(len, stretch.spans)
            yield from (("X", min(query, target)), ("ID"[query < target], abs(query - target)))


def _paf(alignment: _Columns) -> Iterator[str]:
    """A line cannot pass the origin of the target, so a ring that was turned takes two."""
    start, is_reversed = alignment.view.orientations[1]
    query_size, target_size = map(len, alignment.view.sequences)
    to_origin = start if is_reversed else target_size - start + 1
    parts: list[list[tuple[str, int]]] = [[], []]
    for code, length in _operations(alignment):
        is_before = to_origin > 0 or not any(count for _, count in parts[1])
        before = length * is_before if code == "I" else min(length, to_origin)
        to_origin -= before * (code != "I")
        parts[0].append((code, before))
        parts[1].append((code, length - before))
    passed = viewed = 0  # of the query and of the target
    for part in parts:
        if not (operations := [operation for operation in part if operation[1]]):
            continue
        query, target, matches, columns = (
            sum(length for code, length in operations if code in codes)
            for codes in ("=MXI", "=MXD", "=M", "=MXID")
        )
        low = alignment.view.as_read(1, viewed + (target if is_reversed else 1)) - 1
        cigar = "".join(
            f"{length}{code}" for code, length in operations[:: -1 if is_reversed else 1]
        )
        of_query = (alignment.names[0], query_size, passed, passed + query, "+-"[is_reversed])
        of_target = (alignment.names[1], target_size, low, low + target)
        fields = (*of_query, *of_target, matches, columns, _NO_QUALITY, f"cg:Z:{cigar}")
        yield "\t".join(map(str, fields)) + "\n"
        passed, viewed = passed + query, viewed + target


_WRITERS = {"stockholm": _stockholm, "clustal": _clustal, "afa": _gapped_fasta, "paf": _paf}


def aligned(instance: FrozenInstance, result: ResultRecord, format_name: str) -> Iterator[str]:
    return _WRITERS[format_name](_Columns(instance, result))


def obstacle(instance: FrozenInstance, format_name: str) -> str | None:
    """Says why no solution of this instance could be written so."""
    for name, letters, arcs in zip(instance.names, instance.sequences, instance.arcs, strict=True):
        if not isinstance(letters, str):
            return "an alignment holds characters, not genes or words"
        if strange := _NO_RESIDUE.search(letters):
            return f"an alignment cannot hold the {strange[0]!r} of {name}"
        has_structure = format_name == "stockholm" and instance.variant.uses_arcs
        if has_structure and not brackets(len(letters), arcs, WUSS)[1]:
            return f"the arcs of {name} share ends, or cross too often for brackets"
    if format_name == "paf" and len(instance.sequences) != 2:
        return f"PAF is for two sequences, not {len(instance.sequences)}"
    return None
