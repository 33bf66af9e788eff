"""Exports a graph. Each format is a subclass of Writer, listed in WRITERS."""

import contextlib
import os
import shutil
import warnings
from collections.abc import Collection

from lcs2dimacs._basics.errors import InputError, require_choice
from lcs2dimacs._basics.files import (
    PathName,
    is_stream,
    replacing,
    require_writable,
    takes_only_text,
)
from lcs2dimacs._basics.text import show_size
from lcs2dimacs._graph.graph import Graph
from lcs2dimacs._graph.vertex_map import map_chunks, map_path
from lcs2dimacs._graph.writers.adjacency import BinaryDimacs, Metis
from lcs2dimacs._graph.writers.base import Writer
from lcs2dimacs._graph.writers.edge_lines import Dimacs, EdgeList, Pace
from lcs2dimacs._graph.writers.models import Lp, Mps
from lcs2dimacs._graph.writers.wcnf import Wcnf
from lcs2dimacs._model.frozen import FrozenInstance
from lcs2dimacs._model.options import Model

WRITERS: dict[str, type[Writer]] = {
    writer.name: writer for writer in (Dimacs, BinaryDimacs, Lp, Mps, Wcnf, Metis, Pace, EdgeList)
}

# Our text formats shrink about fourfold.
_GZIP_RATIO = 4


def write_graph(
    graph: Graph,
    path: PathName,
    *,
    format: str | None = None,
    conflict: bool | None = None,
    lp_model: str = "cliques",
    minimize: bool = False,
    maxsat_model: str = "vertices",
) -> None:
    """Writes the graph, and its vertex map to ``path + ".map.json"``.

    A file that would not fit the disk raises TooLargeError before anything is written. A
    UserWarning says if the graph leaves a solver no work, or if some solvers misread the file.

    Parameters
    ----------
    path
        Gzipped if it ends in ``.gz``. ``-`` is standard output, which gets no map.
    format
        ``dimacs``, ``dimacs-binary``, ``lp``, ``mps``, ``wcnf``, ``metis``, ``pace`` or ``edges``.
        By default it follows the extension, and is ``dimacs`` for an unknown one.
    conflict
        Whether to write the conflict graph or its complement. By default, the one that solvers
        of the format expect.
    lp_model
        For ``lp`` and ``mps``: rows that are ``cliques`` of conflicts, or the paper's ``pairs``; or
        a ``flow`` through the matches of two sequences.
    minimize
        For ``lp`` and ``mps``: minimise the negated length. CBC and GLPK need that in ``mps``.
    maxsat_model
        For ``wcnf``: a soft clause for each of the ``vertices``, or for each of their ``colours``.
    """
    writer = make_writer(graph, path, format, conflict, Model(lp_model, maxsat_model, minimize))
    write_with_map(writer, path, None if is_stream(path) else map_path(path))
    for warning in writer.warnings():
        warnings.warn(warning, stacklevel=2)


def writer_class(path: PathName | None, format_name: str | None, minimize: bool) -> type[Writer]:
    if format_name is None:
        name = os.fspath(path or "").lower().removesuffix(".gz")
        writer = next((one for one in WRITERS.values() if name.endswith(one.extensions)), Dimacs)
    else:
        require_choice("graph format", format_name, WRITERS)
        writer = WRITERS[format_name]
    if minimize and not writer.has_objective:
        raise InputError(f"--minimize goes with the formats lp and mps, not with {writer.name}")
    return writer


def make_writer(
    graph: Graph,
    path: PathName | None,
    format_name: str | None,
    conflict: bool | None,
    model: Model,
) -> Writer:
    model.require_known()
    writer = writer_class(path, format_name, model.minimize)
    if conflict is False and writer.conflicts_only:
        raise InputError(f"the {writer.name} format always states the conflicts")
    conflict = writer.conflict_by_default if conflict is None else conflict
    require_modelled(graph._instance, writer, model)
    return writer(graph, conflict, model)


def require_modelled(instance: FrozenInstance, writer: type[Writer], model: Model) -> None:
    """Needs no graph, so that it can fail before the reduction."""
    if writer.has_objective and model.lp == "flow" and (count := len(instance.sequences)) > 2:
        raise InputError(
            f"--lp-model flow is for two sequences, and there are {count}; use cliques"
        )


def idle_model_flags(writer: type[Writer], flags: Collection[str]) -> list[str]:
    used = {"--lp-model": writer.has_objective, "--maxsat-model": writer is Wcnf}
    return [flag for flag in flags if not used.get(flag, True)]


def write_with_map(writer: Writer, path: PathName, vertex_map: PathName | None) -> None:
    for target in filter(None, (path, vertex_map)):
        require_writable(target, writer.graph._instance.provenance.files)
    if not writer.is_text and takes_only_text(path):
        raise InputError(f"standard output takes only text here; write {writer.name} to a file")
    require_room(writer, path)
    # Neither file takes its name until both are complete.
    with contextlib.ExitStack() as files:
        if vertex_map:
            file = files.enter_context(replacing(vertex_map))
            file.writelines(
                map_chunks(writer.graph, writer.name, writer.conflict, writer.variable_count())
            )
            file.flush()
        files.enter_context(replacing(path)).writelines(writer.chunks())


def require_room(writer: Writer, path: PathName) -> None:
    writer.require_memory()
    if is_stream(path):
        return
    size = writer.size() // (_GZIP_RATIO if os.fspath(path).lower().endswith(".gz") else 1)
    folder = os.path.dirname(os.path.realpath(path))
    free = shutil.disk_usage(folder).free
    if size > free:
        smaller = "--format dimacs-binary" if writer.name == "dimacs" else "another disk"
        writer.graph._refuse(
            f"as {writer.name} it takes about {show_size(size)}, and {folder} has "
            f"{show_size(free)} free",
            smaller,
        )
