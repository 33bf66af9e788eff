"""Reads the values of the variables from the solution files of ILP solvers."""

import re

from lcs2dimacs._basics.errors import InvalidSolutionError

_Values = dict[int, float]  # by vertex

_NUMBER = r"[-+]?[0-9]+\.?[0-9]*(?:[eE][-+]?[0-9]+)?"
_VALUE = rf"(?P<value>{_NUMBER})"
_NAME = r"x_(?P<vertex>[0-9]{1,9})"
_NAMED = [
    re.compile(pattern)
    for pattern in (
        # Gurobi, SCIP, HiGHS and CBC; the report of GLPK has a mark or a status in between.
        rf"(?:\*\*\s*)?(?:[0-9]+\s+)?{_NAME}\s+(?:(?:\*|B|N[LUFS])\s+)?{_VALUE}\b",
        rf'<variable name="{_NAME}".* value="{_VALUE}"',  # CPLEX
        # The pretty style of HiGHS: index, status, two limits, value, dual value and type.
        rf"[0-9]+\s+(?:[A-Z]{{2}}\s+)?\S+\s+\S+\s+{_VALUE}\s(?:.*\s)?{_NAME}$",
    )
]
_GLPK_START = re.compile(r"s (?:mip|bas|ipt) [0-9]+ ([0-9]{1,9}) .*")
_GLPK_COLUMN = re.compile(rf"j (?P<vertex>[0-9]{{1,9}}) (?:[blufs] )?{_VALUE}")
_OLD_HIGHS_START = re.compile(r"([0-9]{1,9}) [0-9]+ : Number of columns and rows.*")
_NO_SOLUTION = re.compile(
    r"(c )?Status:\s+(INTEGER )?(UNDEFINED|EMPTY)|s mip [0-9]+ [0-9]+ [un] |F Primal solution"
    r"|.*\(no integer solution"
)
_TOLERANCE = 1e-4


def chosen_variables(lines: list[str], vertices: int) -> list[int] | None:
    values = _by_name(lines) or _of_glpk(lines, vertices) or _of_old_highs(lines, vertices)
    # A solver that has found nothing may still print a value for each variable.
    if not values or any(map(_NO_SOLUTION.match, lines)):
        return None
    for vertex, value in values.items():
        if min(abs(value), abs(value - 1)) > _TOLERANCE:
            raise InvalidSolutionError(f"value: x_{vertex} is {value}, not 0 or 1")
    return [vertex for vertex, value in values.items() if value > 0.5]


def _by_name(lines: list[str]) -> _Values:
    """HiGHS lists dual values and a basis further down, so the first value counts."""
    values: _Values = {}
    for line in (line for line in lines if "x_" in line):
        if found := next(filter(None, (form.match(line) for form in _NAMED)), None):
            values.setdefault(int(found["vertex"]), float(found["value"]))
    return values


def _of_glpk(lines: list[str], vertices: int) -> _Values:
    """Its plain file has no names. The objective puts the columns in the vertices' order."""
    if not (start := next(filter(None, map(_GLPK_START.fullmatch, lines)), None)):
        return {}
    columns = filter(None, map(_GLPK_COLUMN.match, lines))
    values = {int(column["vertex"]): float(column["value"]) for column in columns}
    return _of_all_columns(values, int(start[1]), vertices)


def _of_old_highs(lines: list[str], vertices: int) -> _Values:
    """A line for each column, which begins with its value."""
    if "Columns" not in lines or not (start := _OLD_HIGHS_START.fullmatch(lines[0])):
        return {}
    rows = lines[lines.index("Columns") + 1 :][: int(start[1])]
    found = (re.match(_NUMBER, row) for row in rows)
    values = {vertex: float(value[0]) for vertex, value in enumerate(found, 1) if value}
    return _of_all_columns(values, int(start[1]), vertices)


def _of_all_columns(values: _Values, declared: int, vertices: int) -> _Values:
    # The LP file of a graph without vertices has one variable, which stands for none.
    if vertices and not len(values) == declared == vertices:
        raise InvalidSolutionError(
            f"size: the answer announces {declared} variables and lists {len(values)}, and the "
            f"graph has {vertices} vertices"
        )
    return values
