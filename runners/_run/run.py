"""The supervisor's side of a run: check what the worker reports, and make the result."""

import time
from collections.abc import Callable
from dataclasses import replace

from lcs2dimacs import InvalidSolutionError, Progress, Result
from lcs2dimacs._basics.files import PathName
from lcs2dimacs._basics.resources import own_peak_memory
from lcs2dimacs._model.check import checked, nothing_found, solution_of
from lcs2dimacs._model.features import GRAPH
from lcs2dimacs._model.frozen import FrozenInstance
from lcs2dimacs._model.options import NATIVE, Options
from lcs2dimacs._results.run import Outcome, RunRecord
from lcs2dimacs._solving.infeasibility import why_impossible
from runners._run.events import (
    Bounded,
    Built,
    Ended,
    Event,
    Found,
    Phase,
    Refused,
    Searched,
    Spent,
    Started,
)
from runners._run.job import Job
from runners._run.supervisor import Supervisor
from runners._solvers import adapter_for


class Run:
    def __init__(
        self,
        instance: FrozenInstance,
        options: Options,
        started: float,
        on_improvement: Callable[[Progress], None] | None = None,
        on_sample: Callable[[Progress], None] | None = None,
        cancelled: Callable[[], bool] = lambda: False,
        owns_process: bool = False,  # so its memory counts too, the reading included
    ) -> None:
        self.owns_process = owns_process
        self.instance = instance
        self.options = options
        self.started = started
        self.deadline = started + options.time_limit
        self.on_improvement = on_improvement
        self.on_sample = on_sample
        self.cancelled = cancelled
        self.checked = nothing_found(instance)  # the best solution, as its check found it
        self.best = Found(self.checked.solution, started, by_solver=False)
        self.solver_best: Found | None = None  # the best that it found by itself
        self.solver_latest: Found | None = None  # the best that it printed
        self.native_bound = min(map(len, instance.sequences))
        self.solver_bound: int | None = None
        self.built: Built | None = None
        self.besides: dict[str, int] | None = None  # what we knew when the solver started
        self.ending: Ended | Refused | None = None
        self.phase = "starting"
        self.memory = 0
        self.nodes = 0
        self.spent = Spent()
        self.cpu_seconds: float | None = None  # of the worker
        self.reported = (0, self.native_bound + 1)

    def finish(
        self, certificate: PathName | None = None, checkpoint: PathName | None = None
    ) -> Result:
        if self.options.solver != NATIVE:
            self.instance.require_route(GRAPH, f"the solver {self.options.solver}")
        if certificate is not None or checkpoint is not None:
            return self.result(*self.prove(certificate, checkpoint))
        job = Job(self.instance, self.options, self.deadline)
        if adapter := adapter_for(self.options):
            from runners._run.graph_job import GraphJob  # it imports NumPy

            adapter.require_modelled(self.instance)
            job = GraphJob(self.instance, self.options, self.deadline, adapter)
        return self.result(*self.supervise(job, starts_programs=adapter is not None))

    def supervise(self, job: Job, starts_programs: bool = False) -> tuple[Ended, int]:
        """Returns the peak memory too."""
        memory_limit = self.options.memory_limit
        self.supervisor = Supervisor(self.deadline, memory_limit, self.take, self.sample)
        end = self.supervisor.run(job, starts_programs)
        self.cpu_seconds = end.cpu_seconds
        return end.beside(self.ending), end.peak_memory

    def prove(self, certificate: PathName | None, checkpoint: PathName | None) -> tuple[Ended, int]:
        from lcs2dimacs._proofs.checkpoint_writer import UnsavedError, saving_steps
        from runners._run.proof_job import ProofJob

        with saving_steps(self.instance, self.options.solver, certificate, checkpoint) as writer:
            self.instance = writer.instance
            positions, self.native_bound = writer.known()
            self.take(Found(solution_of(self.instance, positions), self.started, by_solver=True))
            job = ProofJob(self.instance, self.options, self.deadline, writer)
            ending, peak_memory = self.supervise(job)
            try:
                # A worker that was killed may have reported a bound that it had not yet saved.
                if (certified := writer.conclude(failed=bool(ending.error))) is not None:
                    self.native_bound = certified
            except UnsavedError as error:
                ending = Ended("error", ending.error or str(error))
        return ending, peak_memory

    def take(self, event: Event) -> None:
        if self.ending:
            return
        match event:
            case Phase(name):
                self.phase = name
            case Searched(nodes):
                self.nodes = nodes
            case Spent(cpu_seconds, count):
                self.spent = Spent(cpu_seconds, self.spent.nodes if count is None else count)
            case Built():
                self.built = event
            case Started(start_length):
                self.besides = {"length": len(self.best.solution), "upper_bound": self.native_bound}
                self.besides["start_length"] = start_length
            case Found():
                self.take_solution(event)
            case Bounded(bound, by_solver=True):
                self.solver_bound = bound
            case Bounded(bound):
                self.native_bound = min(self.native_bound, bound)
            case Ended() | Refused():
                self.ending = event
        state = (len(self.best.solution), self.native_bound if self.solving_graph else self.bound())
        has_solution = self.instance.stands_for_solution(self.best.solution)
        if self.on_improvement and has_solution and state != self.reported:
            self.reported = state
            self.on_improvement(self.progress(state[1]))

    @property
    def solving_graph(self) -> bool:
        """An outside solver may yet fail, and its bound with it."""
        return self.built is not None and not self.has_finished()

    def has_finished(self) -> bool:
        return isinstance(self.ending, Ended) and self.ending.stop_reason == "finished"

    def take_solution(self, found: Found) -> None:
        try:
            passed = checked(self.instance, found.solution)
            if len(found.solution) > self.native_bound:
                raise InvalidSolutionError(f"it is longer than the bound of {self.native_bound}")
        except InvalidSolutionError as error:
            self.ending = Ended("error", f"internal error: a solution failed its check: {error}")
            self.native_bound = min(map(len, self.instance.sequences))
            self.supervisor.stop("error")
            return
        if found.by_solver:
            self.solver_best = found
        if len(found.solution) > len(self.best.solution):
            self.best, self.checked = found, passed
        if self.built and self.phase == "solving":
            self.solver_latest = found

    def sample(self, memory: int) -> None:
        self.memory = memory
        if self.cancelled():
            self.supervisor.stop("interrupted")
        if self.on_sample:
            self.on_sample(self.progress(self.bound()))

    def progress(self, bound: int) -> Progress:
        return Progress._of(
            self.best.solution,
            upper_bound=bound,
            seconds=time.monotonic() - self.started,
            memory=self.memory,
            phase=self.phase,
        )

    def bound(self) -> int:
        """A solver's bound carries over only if its graph could hold the length assumed."""
        if not self.built or self.solver_bound is None:
            return self.native_bound
        holds = self.solver_bound >= max(self.built.assumed_length, len(self.best.solution))
        return min(self.native_bound, self.solver_bound) if holds else self.native_bound

    def warnings(self) -> list[str]:
        return self.wrong_lower_bound() + (self.built.warnings if self.built else [])

    def wrong_lower_bound(self) -> list[str]:
        claimed = self.options.lower_bound
        proved = [bound for bound in (self.native_bound, self.solver_bound) if bound is not None]
        if claimed is None or min(proved) >= claimed:
            return []
        lost = "; the graph may have lost the optimum" if self.built else ""
        return [f"the lower bound {claimed} was wrong: no solution is that long{lost}"]

    def result(self, ending: Ended, peak_memory: int) -> Result:
        if ending.stop_reason == "error":
            self.solver_bound = self.solver_best = self.solver_latest = None
        bound = self.bound()
        solver_found = self.solver_best
        if self.options.solver == NATIVE:
            self.spent = Spent(self.cpu_seconds, self.nodes)
            proved, solver_found = bound == len(self.best.solution), self.best
        else:
            # A solver that proves its starting clique has made that length its own.
            latest = self.solver_latest or Found(
                nothing_found(self.instance).solution, self.started, by_solver=True
            )
            proved = self.solver_bound == len(latest.solution) == bound
            solver_found = latest if proved else solver_found
        options = replace(self.options, reduce=self.built.reduce) if self.built else self.options
        # A graph that lacks the optimum, by a wrong lower bound, bounds nothing.
        holds = self.solver_bound is not None and self.solver_bound >= bound
        run = RunRecord(
            solver=options.solver,
            stop_reason=ending.stop_reason,
            error=ending.error,
            warnings=tuple(self.warnings()),
            solver_length=len(solver_found.solution) if solver_found else None,
            solver_proved=proved,
            solver_upper_bound=self.solver_bound if holds else None,
            known_besides=self.besides,
            seconds=time.monotonic() - self.started,
            seconds_to_best=self.best.at - self.started,
            solver_seconds_to_best=solver_found.at - self.started if solver_found else None,
            peak_memory=max(peak_memory, own_peak_memory() if self.owns_process else 0),
            cpu_seconds=self.cpu_seconds,
            solver_cpu_seconds=self.spent.cpu_seconds,
            nodes=self.nodes,
            solver_nodes=self.spent.nodes,
            graph=self.built.sizes if self.built else None,
        )
        cause = why_impossible(self.instance, bound, options.memory_limit)
        return Result._of(self.instance, Outcome(self.checked, bound, run, cause), options.recorded)
