"""The worker's side of a run of the native solver."""

import time
from collections.abc import Callable

from lcs2dimacs import InputError
from lcs2dimacs._core import SharedState
from lcs2dimacs._model.frozen import FrozenInstance
from lcs2dimacs._model.options import Options
from lcs2dimacs._model.solution import Solution
from lcs2dimacs._solving.search import Budget, NativeSearch
from runners._run.events import Bounded, Ended, Found, Phase, Refused, Searched
from runners._run.worker import Send
from runners._solvers import SolverError


def ending_of(work: Callable[[], str], solver: str) -> Ended | Refused:
    """`work` returns the stop reason."""
    try:
        return Ended(work())
    except InputError as error:
        return Refused(error)
    except MemoryError:
        return Ended("memory_limit")
    except SolverError as error:
        return Ended("error", f"{solver} {error}")
    except Exception as error:
        return Ended("error", f"internal error: {type(error).__name__}: {error}")


class Job:
    search_is_the_solver = True

    def __init__(self, instance: FrozenInstance, options: Options, deadline: float) -> None:
        self.instance = instance
        self.options = options
        self.deadline = deadline
        self.sent_length = 0
        self.sent_nodes = 0
        self.sent_bound: int | None = None

    def __call__(self, send: Send, folder: str) -> None:
        self.send = send

        def search_and_solve() -> str:
            search = NativeSearch(self.instance, self.publish)
            self.publish(search.shared)
            return self.solve(search, folder)

        send(ending_of(search_and_solve, self.options.solver))

    def budget(self, share: float = 1) -> Budget:
        now = time.monotonic()
        return Budget.of(self.options, now + share * (self.deadline - now))

    def publish(self, shared: SharedState) -> None:
        # The bound is read first: it may rest on a solution found a moment later.
        bound = shared.bound
        if (length := shared.length) > self.sent_length:
            found_at = time.monotonic() - shared.seconds_since_best
            solution = Solution(shared.best_runs(), len(self.instance.sequences))
            self.send(Found(solution, found_at, self.search_is_the_solver))
            self.sent_length = length
        if bound != self.sent_bound:
            self.send(Bounded(bound, by_solver=False))
            self.sent_bound = bound
        if (nodes := shared.nodes) != self.sent_nodes:
            self.send(Searched(nodes))
            self.sent_nodes = nodes

    def solve(self, search: NativeSearch, folder: str) -> str:
        """Returns the stop reason."""
        self.send(Phase("solving"))
        return search.solve(self.budget())
