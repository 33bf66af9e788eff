"""FILE.map.json: which match each vertex of an exported graph stands for."""

import json
import os
from collections.abc import Iterator
from typing import Any

from lcs2dimacs._basics.errors import InputError
from lcs2dimacs._basics.files import PathName
from lcs2dimacs._graph.graph import Graph
from lcs2dimacs._input.saved import load_saved

FORMAT_VERSION = 1
_VERTICES_PER_CHUNK = 50_000


def map_path(graph_path: PathName) -> str:
    name = os.fspath(graph_path)
    return name if name.endswith(".map.json") else name + ".map.json"


def map_chunks(graph: Graph, format_name: str, conflict: bool, variables: int) -> Iterator[bytes]:
    instance = graph._instance
    header = {
        "format_version": FORMAT_VERSION,
        "problem": instance.problem,
        "inputs": instance.provenance.inputs,
        "reading": instance.provenance.reading,
        "instance_sha256": instance.fingerprint(),
        "format": format_name,
        "conflict": conflict,
        "reduce": graph._reduce,
        "lower_bound": graph._lower_bound,
    }
    if variables > graph.vertices:  # the vertices come first among them
        header["variables"] = variables
    yield json.dumps(header)[:-1].encode() + b', "vertices": ['
    for start in range(0, graph.vertices, _VERTICES_PER_CHUNK):
        rows = json.dumps(graph.positions[start : start + _VERTICES_PER_CHUNK].tolist())
        yield (", " * (start > 0) + rows[1:-1]).encode()
    yield b"]}\n"


def load_map(graph_path: PathName) -> dict[str, Any]:
    path = map_path(graph_path)
    if not os.path.exists(path):
        raise InputError(f"{path}: no such file. It is written beside the graph; keep it there")
    content = load_saved(path, "vertex map", FORMAT_VERSION, {"vertices": list})
    for row in content["vertices"]:
        if not isinstance(row, list) or not all(type(position) is int for position in row):
            raise InputError(f"{path}: a vertex is not a list of positions; the map is damaged")
    return content
