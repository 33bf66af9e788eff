"""A script that solves an exported LP file, and prints the lines that our clique programs print.

Arguments: SOLVER MODEL START SECONDS THREADS SEED. With 'SOLVER VARIABLES' it only tries whether
the licence takes so many. It imports nothing of ours.
"""

import math
import signal
import sys
import threading
import time
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

# The objective is a whole number, so a bound may be rounded down. The margin keeps a bound that
# is a rounding error short of a whole number from losing a unit.
_BOUND_MARGIN = 1e-3
_GUROBI_NO_LICENCE = 10009
_GUROBI_MODEL_TOO_LARGE = 10010
_CPLEX_MODEL_TOO_LARGE = 1016
_TOO_LARGE = (
    "the model is too large for this size-limited {0} licence, which takes {1:,} variables and "
    "{1:,} rows. Use --solver highs, which needs none"
)


@dataclass
class Assignment:
    model: str
    start: set[str]
    deadline: float
    threads: int
    seed: int
    names: list[str] = field(default_factory=list)
    size: int = 0
    least_bound: float = math.inf
    stop_wanted: bool = False

    @property
    def seconds_left(self) -> float:
        return max(0.01, self.deadline - time.monotonic())

    def start_values(self) -> tuple[list[int], list[float]]:
        """Returns the columns of the vertices, and their values. The solver fills in any others."""
        columns = [at for at, name in enumerate(self.names) if name.startswith("x_")]
        return columns, [float(self.names[at] in self.start) for at in columns]

    def solution(self, values: Iterable[float]) -> None:
        pairs = zip(self.names, values, strict=True)
        chosen = [name[2:] for name, value in pairs if value > 0.5 and name.startswith("x_")]
        if len(chosen) > self.size:
            self.size = len(chosen)
            print("v", *chosen, flush=True)

    def bound(self, bound: float) -> None:
        if 0 <= bound <= len(self.names) and int(bound + _BOUND_MARGIN) < self.least_bound:
            self.least_bound = int(bound + _BOUND_MARGIN)
            print("b", self.least_bound, flush=True)


def explained(error: Any) -> str:
    if error.errno == _GUROBI_NO_LICENCE and "expired" in str(error):
        return (
            f"Gurobi's licence has expired ({error}). If it is the one in gurobipy, "
            "'pip install --upgrade gurobipy' renews it; --solver highs needs none"
        )
    if error.errno != _GUROBI_MODEL_TOO_LARGE:
        return str(error)
    return _TOO_LARGE.format("Gurobi", 2000)


def try_gurobi_licence(variables: int) -> None:
    import gurobipy

    try:
        model = gurobipy.Model(env=gurobipy.Env(params={"OutputFlag": 0}))
        model.addVars(variables)
        model.optimize()
    except gurobipy.GurobiError as error:
        sys.exit(explained(error))


def solve_with_gurobi(assignment: Assignment) -> bool:
    import gurobipy

    events = gurobipy.GRB.Callback

    def watch(model: Any, where: int) -> None:
        if where == events.MIPSOL:
            assignment.solution(model.cbGetSolution(variables))
        elif where == events.MIP:
            assignment.bound(model.cbGet(events.MIP_OBJBND))
        if assignment.stop_wanted:
            model.terminate()

    try:
        model = gurobipy.read(assignment.model, gurobipy.Env(params={"OutputFlag": 0}))
        variables = model.getVars()
        assignment.names = model.getAttr("VarName", variables)
        if assignment.start:
            columns, values = assignment.start_values()
            model.setAttr("Start", [variables[at] for at in columns], values)
        settings = {
            "TimeLimit": assignment.seconds_left,
            "Threads": assignment.threads,
            "Seed": assignment.seed,
        }
        for name, value in {**settings, "MIPGap": 0}.items():
            model.setParam(name, value)
        model.optimize(watch)
    except gurobipy.GurobiError as error:
        sys.exit(explained(error))
    status = gurobipy.GRB.Status
    if model.Status not in (status.OPTIMAL, status.TIME_LIMIT, status.INTERRUPTED):
        sys.exit(f"Gurobi ended with status {model.Status}")
    print("c nodes", int(model.NodeCount))
    if model.SolCount:
        assignment.solution(model.getAttr("X", variables))
        assignment.bound(model.ObjBound)
    return bool(model.Status == status.OPTIMAL)


def quiet_cplex() -> Any:
    import cplex

    model = cplex.Cplex()
    for silence in (model.set_log_stream, model.set_results_stream, model.set_warning_stream):
        silence(None)
    return model


def run_cplex(model: Any) -> None:
    import cplex

    try:
        model.solve()
    except cplex.exceptions.CplexError as error:
        is_too_large = error.args[-1] == _CPLEX_MODEL_TOO_LARGE
        sys.exit(_TOO_LARGE.format("CPLEX", 1000) if is_too_large else str(error))


def try_cplex_licence(variables: int) -> None:
    model = quiet_cplex()
    model.variables.add(types="B" * variables)
    run_cplex(model)


def solve_with_cplex(assignment: Assignment) -> bool:
    import cplex

    turn, kinds = threading.Lock(), cplex.callbacks.Context

    class Watcher:
        def invoke(self, context: Any) -> None:
            with turn:
                if context.get_int_info(kinds.info.feasible):
                    assignment.solution(context.get_incumbent())
                assignment.bound(context.get_double_info(kinds.info.best_bound))
            if assignment.stop_wanted:
                context.abort()

    model = quiet_cplex()
    model.read(assignment.model)
    assignment.names = model.variables.get_names()
    if assignment.start:
        starts = model.MIP_starts
        starts.add(cplex.SparsePair(*assignment.start_values()), starts.effort_level.solve_fixed)
    settings = model.parameters
    settings.timelimit.set(assignment.seconds_left)
    settings.threads.set(assignment.threads)
    settings.randomseed.set(assignment.seed)
    settings.mip.tolerances.mipgap.set(0)
    model.set_callback(Watcher(), kinds.id.global_progress)
    run_cplex(model)
    found, known = model.solution, model.solution.status
    proofs = (known.MIP_optimal, known.optimal_tolerance)
    stops = (known.MIP_time_limit_feasible, known.MIP_time_limit_infeasible)
    if found.get_status() not in (
        *proofs,
        *stops,
        known.MIP_abort_feasible,
        known.MIP_abort_infeasible,
    ):
        sys.exit(f"CPLEX ended with status {found.get_status_string()}")
    print("c nodes", found.progress.get_num_nodes_processed())
    if found.is_primal_feasible():
        assignment.solution(found.get_values())
        assignment.bound(found.MIP.get_best_objective())
    return found.get_status() in proofs


def solve_with_highs(assignment: Assignment) -> bool:
    import highspy

    def watch(event: Any) -> None:
        assignment.bound(event.data_out.mip_dual_bound)
        if assignment.stop_wanted:
            event.interrupt()

    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    if highs.readModel(assignment.model) == highspy.HighsStatus.kError:
        sys.exit("HiGHS could not read the model")
    assignment.names = list(highs.getLp().col_names_)
    settings = {
        "time_limit": assignment.seconds_left,
        "threads": assignment.threads,
        "random_seed": assignment.seed,
    }
    for name, value in {**settings, "mip_rel_gap": 0.0}.items():
        highs.setOptionValue(name, value)
    if assignment.start:
        columns, values = assignment.start_values()
        highs.setSolution(len(columns), columns, values)
    highs.cbMipImprovingSolution.subscribe(
        lambda event: assignment.solution(event.data_out.mip_solution)
    )
    highs.cbMipInterrupt.subscribe(watch)
    highs.run()
    status, known = highs.getModelStatus(), highspy.HighsModelStatus
    if status not in (known.kOptimal, known.kTimeLimit, known.kInterrupt):
        sys.exit(f"HiGHS ended with status {highs.modelStatusToString(status)}")
    print("c nodes", max(0, highs.getInfo().mip_node_count))
    if highs.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible:
        assignment.solution(highs.getSolution().col_value)
        assignment.bound(highs.getInfo().mip_dual_bound)
    return bool(status == known.kOptimal)


def main() -> None:
    if len(sys.argv) == 3:
        return {"gurobi": try_gurobi_licence, "cplex": try_cplex_licence}[sys.argv[1]](
            int(sys.argv[2])
        )
    solver, model, start_path, seconds, threads, seed = sys.argv[1:]
    start = {f"x_{vertex}" for vertex in Path(start_path).read_text().split()}
    assignment = Assignment(
        model, start, time.monotonic() + float(seconds), int(threads), int(seed)
    )
    signal.signal(signal.SIGINT, lambda *_: setattr(assignment, "stop_wanted", True))
    ways = {"gurobi": solve_with_gurobi, "cplex": solve_with_cplex, "highs": solve_with_highs}
    proved = ways[solver](assignment)
    print("s", "OPTIMAL" if proved else "STOPPED", assignment.size)


if __name__ == "__main__":
    main()
