"""Divides the vertices into colours: sets of which any two conflict, so a clique has one of each
at most. A core-guided MaxSAT solver starts from their number, and each core takes one off that.
"""

import numpy as np

from lcs2dimacs import _core
from lcs2dimacs._graph.graph import Graph


def colour_classes(graph: Graph) -> list[list[int]]:
    """Lists the vertices of each colour, numbered from 1."""
    is_by_letter = np.zeros(graph.vertices, dtype=bool)
    choices = [is_by_letter]
    if graph._instance.variant.forbids_repeats and graph.vertices:
        pairs = np.ascontiguousarray(graph.positions[:, :2] - 1)
        choices.insert(0, _core.in_letter_classes(graph._input, pairs).astype(bool))
    return min((_classes(graph, choice.tolist()) for choice in choices), key=len)


def _classes(graph: Graph, is_by_letter: list[bool]) -> list[list[int]]:
    """A vertex has the colour of its letter, or else a level above all its earlier neighbours."""
    first, levels = graph._instance.compared[0], np.zeros(graph.vertices, dtype=np.int32)
    classes: dict[object, list[int]] = {}
    for vertex, row in enumerate(graph.positions[:, 0].tolist()):
        if is_by_letter[vertex]:
            colour: object = ("letter", first[row - 1])
        else:
            earlier = levels[:vertex] * graph._row(vertex, conflict=False)[:vertex]
            colour = levels[vertex] = 1 + int(earlier.max(initial=0))
        classes.setdefault(colour, []).append(vertex + 1)
    return list(classes.values())
