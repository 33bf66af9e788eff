"""A solution as an alignment, wrapped to the terminal's width."""

from collections.abc import Iterator
from itertools import chain, islice

from lcs2dimacs._basics.text import printable
from lcs2dimacs._model.frozen import FrozenInstance
from lcs2dimacs._model.solution import Solution
from lcs2dimacs._results.stretches import stretches_of
from lcs2dimacs._results.structure import brackets, kept_arcs
from lcs2dimacs._results.view import Orientations, View

_MOST_LINES = 60
_MOST_SEQUENCES = 12
_LONGEST_NAME = 16
_LONGEST_WORD = 24

_LONGEST_UNFOLDED = 4

# The positions that a column shows of each sequence, and whether they are matched.
_Column = tuple[list[range], bool]


def _columns(view: View, fold: bool) -> Iterator[_Column]:
    """Unmatched letters stand side by side; with `fold`, a long stretch of them is one column."""
    for stretch in stretches_of(view):
        spans = [range(span.start + 1, span.stop + 1) for span in stretch.spans[:_MOST_SEQUENCES]]
        width = max(map(len, spans))
        if fold and width > _LONGEST_UNFOLDED and not stretch.is_matched:
            yield spans, False
        else:
            for offset in range(width):
                yield [span[offset : offset + 1] for span in spans], stretch.is_matched


def _skipped(span: range) -> str:
    return f"<{len(span)}>" if span else "-"


def _stacked(letters: list[str], mark: str, structures: list[str]) -> list[str]:
    """The rows in their order. The last of any `structures` is that of the kept arcs."""
    if len(letters) == 2:
        return [*structures[:1], letters[0], mark, letters[1], *structures[1:]]
    if not structures:
        return [*letters, mark]
    return [*chain(*zip(letters, structures, strict=False)), mark, structures[-1]]


class _Layout:
    def __init__(self, instance: FrozenInstance, view: View, width: int) -> None:
        self.sequences = view.sequences[:_MOST_SEQUENCES]
        self.view = view
        self.names = [printable(name, _LONGEST_NAME) for name in instance.names[:_MOST_SEQUENCES]]
        self.lengths = [len(sequence) for sequence in self.sequences]
        self.spacing = "" if all(isinstance(row, str) for row in self.sequences) else " "
        self.structures: list[str] = []
        self.kept = ""
        if instance.variant.uses_arcs:
            sized = zip(self.lengths, instance.arcs, strict=False)
            self.structures = [brackets(*structure)[0] for structure in sized]
            ends = {end for arc in kept_arcs(instance, view.solution, 0) for end in arc}
            symbols = enumerate(self.structures[0], 1)
            self.kept = "".join(symbol if place in ends else " " for place, symbol in symbols)
        self.name_width = max(map(len, [*self.names, "kept arcs" if self.structures else ""]))
        self.number_width = len(str(max(self.lengths)))
        self.room = max(10, width - self.name_width - self.number_width - 2)

    def cells(self, column: _Column) -> list[str]:
        """One column's text, from the top row to the bottom one."""
        spans, matched = column
        places = [span[0] if len(span) == 1 else None for span in spans]
        letters = [
            printable(sequence[span[0] - 1], _LONGEST_WORD) if len(span) == 1 else _skipped(span)
            for sequence, span in zip(self.sequences, spans, strict=True)
        ]
        symbols = (
            [
                row[place - 1] if place else " "
                for row, place in zip(
                    [*self.structures, self.kept], [*places, places[0]], strict=True
                )
            ]
            if self.structures
            else []
        )
        cells = _stacked(letters, "|" if matched else " ", symbols)
        width = max(map(len, cells))
        return [cell.rjust(width) + self.spacing for cell in cells]

    def labels(self, next_positions: list[int]) -> list[str]:
        labels = [
            f"{name:<{self.name_width}} {self.view.as_read(side, place):>{self.number_width}}"
            for side, (name, place) in enumerate(zip(self.names, next_positions, strict=True))
        ]
        of_structures = [""] * len(labels) + ["kept arcs"] if self.structures else []
        labels = _stacked(labels, "", of_structures)
        return [label.ljust(self.name_width + self.number_width + 2) for label in labels]

    def blocks(self, fold: bool) -> Iterator[list[str]]:
        next_positions = [1] * len(self.lengths)
        rows, used = self.labels(next_positions), 0
        for column in _columns(self.view, fold):
            cells = self.cells(column)
            if used and used + len(cells[0]) > self.room:
                yield [row.rstrip() for row in rows]
                rows, used = self.labels(next_positions), 0
            rows = [row + cell for row, cell in zip(rows, cells, strict=True)]
            used += len(cells[0])
            next_positions = [
                span[-1] + 1 if span else position
                for span, position in zip(column[0], next_positions, strict=True)
            ]
        if used:
            yield [row.rstrip() for row in rows]


def alignment(
    instance: FrozenInstance,
    solution: Solution,
    width: int,
    full: bool,
    orientation: Orientations = None,
) -> str:
    """Unless `full`, a long alignment is summarised."""
    layout = _Layout(instance, View(instance, solution, orientation), width)
    most = max(1, _MOST_LINES // (len(layout.labels(layout.lengths)) + 1))
    blocks = list(islice(layout.blocks(fold=False), None if full else most + 1))
    notes = []
    if not full and len(blocks) > most:
        shown = max(1, most // 2)
        blocks = list(islice(layout.blocks(fold=True), shown + 1))
        cut = "only the beginning is shown, and " if len(blocks) > shown else ""
        notes.append(f"Summarised: {cut}<n> is n unmatched letters. --full shows it all.")
        del blocks[shown:]
    if (hidden := len(instance.sequences) - _MOST_SEQUENCES) > 0:
        notes.append(f"... and {hidden} more sequences; --tsv has them all")
    return "\n\n".join(["\n".join(block) for block in blocks] + notes)
