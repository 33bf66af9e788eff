"""Says why an instance has no solution, once the search has proved that."""

import time

from lcs2dimacs._core import Effort
from lcs2dimacs._model.constraints import Pattern, holds, shown
from lcs2dimacs._model.frozen import FrozenInstance
from lcs2dimacs._solving.search import Budget, NativeSearch

# The patterns are tried one by one for this long. A cause that takes longer goes unnamed.
_SECONDS = 1.0
_MOST_BYTES = 256 * 1024**2


def why_impossible(instance: FrozenInstance, bound: int, memory: int) -> str | None:
    """Where the empty subsequence is no solution, a bound of 0 shows that there is none."""
    if bound > 0 or instance.stands_for_solution(()):
        return None
    constraints = instance.constraints
    for pattern in constraints.contain:
        for name, sequence in zip(instance.names, instance.sequences, strict=True):
            if not holds(sequence, pattern):
                return f"{name} does not hold the pattern {shown(pattern)}"
        for other in constraints.avoid:
            if holds(pattern, other):
                return f"the pattern {shown(pattern)} holds {shown(other)}, which is to be avoided"
    # Without limits on gaps, each pattern is now a solution by itself.
    budget = Budget(time.monotonic() + _SECONDS, min(memory, _MOST_BYTES))
    avoiding = " and without the patterns to avoid" if constraints.avoid else ""
    for pattern in constraints.contain if constraints.limits else ():
        if len(constraints.contain) == 1 or _is_impossible_alone(instance, pattern, budget):
            return (
                f"the pattern {shown(pattern)} cannot be held within the limits on gaps{avoiding}"
            )
    rules = " under the other constraints" if constraints.avoid or constraints.limits else ""
    return f"no common subsequence holds all {len(constraints.contain)} patterns{rules}"


def _is_impossible_alone(instance: FrozenInstance, pattern: Pattern, budget: Budget) -> bool:
    if time.monotonic() >= budget.deadline:
        return False
    alone = instance._replace(constraints=instance.constraints._replace(contain=(pattern,)))
    search = NativeSearch(alone, lambda shared: shared.stop() if shared.length else None)
    search.run(Effort.solve, budget)
    return search.shared.bound == 0
