"""The worker's side of a run on a graph: reduce, export, run the solver, map its answers back."""

import os
import resource
import time

import numpy as np

from lcs2dimacs import Graph, InvalidSolutionError, TooLargeError
from lcs2dimacs._core import Effort
from lcs2dimacs._graph.reduction import reduced_graph, require_possible
from lcs2dimacs._graph.writers import make_writer, require_room, write_with_map
from lcs2dimacs._graph.writers.base import Writer
from lcs2dimacs._model.check import checked, solution_of
from lcs2dimacs._model.frozen import FrozenInstance
from lcs2dimacs._model.options import Options
from lcs2dimacs._solving.search import NativeSearch
from runners._run.events import Bounded, Built, Found, Phase, Spent, Started
from runners._run.job import Job
from runners._run.worker import Send, signals_deferred
from runners._solvers import Adapter, SolverError, Task

# The reduction and the heuristic leave the rest of the time to the named solver.
_PREPARATION_SHARE = 1 / 3


class GraphJob(Job):
    search_is_the_solver = False

    def __init__(
        self, instance: FrozenInstance, options: Options, deadline: float, adapter: Adapter
    ) -> None:
        super().__init__(instance, options, deadline)
        self.adapter = adapter
        self.folder = ""
        self.writer: Writer | None = None

    def writer_of(self, graph: Graph) -> Writer:
        """The writer is kept, since finding the rows of a model takes time."""
        if not self.writer or self.writer.graph is not graph:
            adapter = self.adapter
            self.writer = make_writer(
                graph, None, adapter.graph_format, adapter.conflict, adapter.model
            )
        return self.writer

    def require_fit(self, graph: Graph) -> None:
        solver, most = self.options.solver, self.adapter.most_vertices
        if graph.vertices > most:
            graph._refuse(f"{solver} takes {most:,}", "another solver")
        graph._require_memory(self.adapter.memory_needed(graph), f"{solver} on it")

    def require_usable(self, graph: Graph) -> None:
        """All that would refuse this graph later."""
        self.require_fit(graph)
        require_room(self.writer_of(graph), os.path.join(self.folder, "graph"))
        try:
            self.adapter.require_size_allowed(self.writer_of(graph))
        except SolverError as error:
            raise TooLargeError(str(error)) from None

    def solve(self, search: NativeSearch, folder: str) -> str:
        options, adapter = self.options, self.adapter
        self.send(Phase("reducing"))
        budget = self.budget(_PREPARATION_SHARE)
        self.folder = folder
        graph = reduced_graph(
            self.instance, search, options.reduce, options.lower_bound, budget, self.require_usable
        )
        writer = self.writer_of(graph)
        self.send(
            Built(graph._reduce, graph._summary(), graph._lower_bound or 0, writer.warnings())
        )
        self.require_fit(graph)
        if options.reduce == "auto" and graph._reduce == "paper":
            # The solver gets the paper's graph, but the result need not be the worse for that.
            search.run(Effort.solve, budget)
        elif not search.shared.length:  # the reduction needed no heuristic, but a result does
            search.run(Effort.heuristic, budget)
        require_possible(options.lower_bound, search)
        adapter.require_size_allowed(writer)

        self.send(Phase("exporting"))
        graph_path = os.path.join(folder, "graph" + writer.extensions[0])
        write_with_map(writer, graph_path, None)
        known = _vertices_of(graph, search.shared.best())
        start = known if options.warm_start and adapter.takes_start else []
        answers = _Answers(graph, self.send, len(start), len(known))
        seconds = max(0.01, self.deadline - time.monotonic())
        task = Task(
            graph,
            writer.variable_count(),
            graph_path,
            folder,
            start,
            search.shared.bound,
            seconds,
            options,
        )

        self.send(Started(len(start)))
        self.send(Phase("solving"))
        with signals_deferred() as signals:
            before = _seconds_of_children()
            try:
                finished = adapter.solve(task, answers, lambda: bool(signals))
            finally:
                self.send(Spent(cpu_seconds=round(_seconds_of_children() - before, 6)))
            if finished:
                signals.clear()
        if finished:
            return "finished"
        # A solver that stops well before its time, unasked by us, had a signal from elsewhere.
        return "time_limit" if time.monotonic() > self.deadline - 1 else "interrupted"


def _seconds_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def _vertices_of(graph: Graph, solution: list[list[int]]) -> list[int]:
    """The vertices of those of the solution's matches that the graph holds."""
    first, rows = graph.positions[:, 0], [match[0] for match in solution]
    begins, ends = (np.searchsorted(first, rows, side) for side in ("left", "right"))
    vertices: list[int] = []
    for match, begin, end in zip(solution, begins, ends, strict=True):
        vertices += (
            np.flatnonzero((graph.positions[begin:end] == match).all(1)) + begin + 1
        ).tolist()
    return vertices


class _Answers:
    """Takes a solver's cliques and bounds, and lets through only what holds up."""

    def __init__(self, graph: Graph, send: Send, start_size: int, known_size: int) -> None:
        self.graph = graph
        self.send = send
        self.start_size = start_size
        self.known_size = known_size  # the graph surely has a clique this large
        self.least_bound = graph.vertices
        self.size = 0

    def clique(self, vertices: list[int]) -> None:
        try:
            solution = solution_of(self.graph._instance, self.graph.decode(vertices))
            checked(self.graph._instance, solution)
        except InvalidSolutionError as error:
            raise SolverError(f"gave a wrong answer: {error}") from None
        if len(solution) > self.size:
            self.size = len(solution)
            self.known_size = max(self.known_size, self.size)
            self.require_consistent()
            self.send(Found(solution, time.monotonic(), self.size > self.start_size))

    def bound(self, bound: int) -> None:
        self.least_bound = min(self.least_bound, bound)
        self.require_consistent()
        self.send(Bounded(self.least_bound, by_solver=True))

    def nodes(self, count: int) -> None:
        self.send(Spent(nodes=count))

    def require_consistent(self) -> None:
        if self.least_bound < self.known_size:
            raise SolverError(
                f"gave a wrong answer: it claims that no clique exceeds {self.least_bound} "
                f"vertices, but the graph has one of {self.known_size}"
            )
