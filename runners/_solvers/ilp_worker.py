"""A script that solves an exported LP file, and prints the lines that our clique programs print.

Arguments: gurobi|highs MODEL START SECONDS THREADS SEED. With 'licence VARIABLES' it only tries
whether Gurobi takes so many. It imports nothing of ours.
"""

import math
import signal
import sys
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

    def start_values(self) -> list[float]:
        return [float(name in self.start) for name in self.names]

    def solution(self, values: Iterable[float]) -> None:
        pairs = zip(self.names, values, strict=True)
        chosen = [name.removeprefix("x_") for name, value in pairs if value > 0.5]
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
    return (
        "the model is too large for this size-limited Gurobi licence, which takes 2,000 variables "
        "and 2,000 rows. Use --solver highs, which needs none"
    )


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
            model.setAttr("Start", variables, assignment.start_values())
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
    if model.SolCount:
        assignment.solution(model.getAttr("X", variables))
        assignment.bound(model.ObjBound)
    return bool(model.Status == status.OPTIMAL)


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
        start = highspy.HighsSolution()
        start.col_value = assignment.start_values()
        highs.setSolution(start)
    highs.cbMipImprovingSolution.subscribe(
        lambda event: assignment.solution(event.data_out.mip_solution)
    )
    highs.cbMipInterrupt.subscribe(watch)
    highs.run()
    status, known = highs.getModelStatus(), highspy.HighsModelStatus
    if status not in (known.kOptimal, known.kTimeLimit, known.kInterrupt):
        sys.exit(f"HiGHS ended with status {highs.modelStatusToString(status)}")
    if highs.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible:
        assignment.solution(highs.getSolution().col_value)
        assignment.bound(highs.getInfo().mip_dual_bound)
    return bool(status == known.kOptimal)


def main() -> None:
    if sys.argv[1] == "licence":
        return try_gurobi_licence(int(sys.argv[2]))
    solver, model, start_path, seconds, threads, seed = sys.argv[1:]
    start = {f"x_{vertex}" for vertex in Path(start_path).read_text().split()}
    assignment = Assignment(
        model, start, time.monotonic() + float(seconds), int(threads), int(seed)
    )
    signal.signal(signal.SIGINT, lambda *_: setattr(assignment, "stop_wanted", True))
    proved = {"gurobi": solve_with_gurobi, "highs": solve_with_highs}[solver](assignment)
    print("s", "OPTIMAL" if proved else "STOPPED", assignment.size)


if __name__ == "__main__":
    main()
