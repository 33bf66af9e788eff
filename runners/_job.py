"""The worker's side of a run of the native solver."""

import time

from lcs2dimacs import _core
from lcs2dimacs._errors import InputError
from lcs2dimacs._instance import Instance
from lcs2dimacs._search import Budget, Search
from runners._events import Bounded, Ended, Found, Phase, Refused, Searched
from runners._options import Options
from runners._solvers import SolverError
from runners._supervisor import Send


class Job:
    search_is_the_solver = True

    def __init__(self, instance: Instance, options: Options, deadline: float) -> None:
        self.instance = instance
        self.options = options
        self.deadline = deadline
        self.sent_length = 0
        self.sent_nodes = 0
        self.sent_bound: int | None = None

    def __call__(self, send: Send, folder: str) -> None:
        self.send = send
        try:
            search = Search(self.instance, self.publish)
            self.publish(search.progress)
            send(Ended(self.solve(search, folder)))
        except InputError as error:
            send(Refused(error))
        except MemoryError:
            send(Ended("memory_limit"))
        except SolverError as error:
            send(Ended("error", f"{self.options.solver} {error}"))
        except Exception as error:
            send(Ended("error", f"internal error: {type(error).__name__}: {error}"))

    def budget(self, share: float = 1) -> Budget:
        now, options = time.monotonic(), self.options
        deadline = now + share * (self.deadline - now)
        return Budget(deadline, options.memory_limit, options.threads, options.seed)

    def publish(self, progress: _core.Progress) -> None:
        # The bound is read first: it may rest on a solution found a moment later.
        bound = progress.bound
        if progress.length > self.sent_length:
            positions = progress.best()
            self.send(
                Found(
                    positions,
                    time.monotonic() - progress.seconds_since_best,
                    self.search_is_the_solver,
                )
            )
            self.sent_length = len(positions)
        if bound != self.sent_bound:
            self.send(Bounded(bound, by_solver=False))
            self.sent_bound = bound
        if (nodes := progress.nodes) != self.sent_nodes:
            self.send(Searched(nodes))
            self.sent_nodes = nodes

    def solve(self, search: Search, folder: str) -> str:
        """Returns the stop reason."""
        self.send(Phase("solving"))
        search.run(_core.Effort.solve, self.budget())
        if search.progress.length == search.progress.bound:
            return "finished"
        return "time_limit" if time.monotonic() >= self.deadline else "memory_limit"
