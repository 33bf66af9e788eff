"""The flow model of two sequences. One unit flows along the covering pairs of the order of matches,
and a match may be chosen only as far as flow passes it. Two whole matches then lie on one path.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from lcs2dimacs._graph.graph import Graph

_BYTES_OF_LINK = 400  # while the rows are held, and written by columns


class Row(NamedTuple):
    """The sum of some variables, less the sum of others, is at most the limit."""

    added: list[str]
    subtracted: list[str]
    limit: int


def flow_rows(graph: Graph) -> list[Row]:
    """Vertex 7 is x_7. The variables f and y are continuous, and none is negative."""
    inflow: list[list[str]] = [[] for _ in range(graph.vertices + 1)]
    rows, links = [], 0
    for vertex, following in enumerate(_covering(graph)):
        graph._require_memory((links := links + len(following)) * _BYTES_OF_LINK, "its flow model")
        outflow = [f"f_{vertex}_{later}" for later in following]
        for later, name in zip(following, outflow, strict=True):
            inflow[later].append(name)
        rows += [Row(outflow, inflow[vertex], int(vertex == 0))] if outflow else []
        rows += [Row([f"x_{vertex}"], inflow[vertex], 0)] if vertex else []
    variant = graph._instance.variant
    rows += _rows_of_letters(graph) if variant.forbids_repeats else ()
    rows += _rows_of_arcs(graph) if variant.uses_arcs else ()
    return rows


def _covering(graph: Graph) -> Iterator[list[int]]:
    """For a source, and then each vertex: the later vertices with none strictly between."""
    rows, columns = graph.positions.T
    for row, column in [(0, 0), *graph.positions.tolist()]:
        first = np.searchsorted(rows, row, "right")
        later = first + np.flatnonzero(columns[first:] > column)
        least = np.minimum.accumulate(np.append(np.iinfo(np.int32).max, columns[later]))
        least_above = least[np.searchsorted(rows[later], rows[later])]  # among the earlier rows
        yield (later[columns[later] <= least_above] + 1).tolist()


def _rows_of_letters(graph: Graph) -> Iterator[Row]:
    first, of_letter = graph._instance.compared[0], defaultdict(list)
    for vertex, row in enumerate(graph.positions[:, 0].tolist(), 1):
        of_letter[first[row - 1]].append(f"x_{vertex}")
    return (Row(names, [], 1) for names in of_letter.values() if len(names) > 1)


def _rows_of_arcs(graph: Graph) -> Iterator[Row]:
    """Both ends of an arc may be matched only by a pairing: two matches that arcs join in both."""
    vertex_at = {(row, column): at for at, (row, column) in enumerate(graph.positions.tolist(), 1)}
    for side, arcs in enumerate(graph._instance.arcs):
        at_end: dict[int, dict[int, int]] = defaultdict(dict)  # by position, and the other one
        for match, vertex in vertex_at.items():
            at_end[match[side]][match[1 - side]] = vertex
        other_arcs = set(graph._instance.arcs[1 - side])
        for left, right in (arc for arc in arcs if arc[0] in at_end and arc[1] in at_end):
            pairings = defaultdict(list)  # by vertex
            for first, second in other_arcs.intersection(product(at_end[left], at_end[right])):
                ends = at_end[left][first], at_end[right][second]
                for vertex in ends:
                    pairings[vertex].append("y_{}_{}".format(*ends))
            every = sorted({name for names in pairings.values() for name in names})
            matches = [f"x_{vertex}" for end in (left, right) for vertex in at_end[end].values()]
            yield Row(matches, every, 1)
            # The other end of the arc has one match at most, so a match is in one such pairing.
            yield from (Row(sorted(pairings[at]), [f"x_{at}"], 0) for at in sorted(pairings))
