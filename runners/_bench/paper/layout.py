"""Tables 2 to 8 of the paper, and those of its appendix, with the solvers side by side."""

from collections.abc import Callable, Container, Iterator

from lcs2dimacs._model.options import NATIVE
from runners._bench import tables
from runners._bench.outcomes import LoggedRun, grouped, mean
from runners._bench.paper.groups import ARTIFICIAL, REAL, SET1, SET2, Group
from runners._bench.tables import Cell, Table

# Each set has a table without the reduction and one with it, and a way to name a row.
_LAYOUTS = {
    SET1: ("2", "A.9", ["alphabet", "n"]),
    SET2: ("3", "A.10", ["alphabet", "reps"]),
    ARTIFICIAL: ("4", "A.11", ["n", "arcs"]),
    REAL: ("5", "A.12", ["pair"]),
}
# These stand for the paper's three, in its order. Any others follow them.
PAPER_SOLVERS = ("cplex", "gurobi", "highs", "lmc", "lscc-bms")
_DECIMALS = 2  # of the published means

_Column = Callable[[list[LoggedRun]], Cell]
_COLUMNS: dict[str, _Column] = {
    "t": lambda runs: mean(run.seconds_to_best for run in runs),
    "t_opt": tables.seconds_to_proof,
    "#opt": lambda runs: sum(run.solver_proved for run in runs),
}


class PaperTables:
    def __init__(
        self, groups: list[Group], outcomes: list[LoggedRun], comparable: Container[str]
    ) -> None:
        """`comparable` has the keys of the groups whose runs are on all the published instances."""
        self._sets = {
            name: [group for group in groups if group.set_name == name]
            for name in dict.fromkeys(group.set_name for group in groups)
        }
        self._outcomes = outcomes
        self._runs = grouped(outcomes, lambda run: (run.group, run.variant, run.reduce))
        self._comparable = comparable
        names = {run.variant for run in outcomes} - {NATIVE}
        self._solvers = [name for name in PAPER_SOLVERS if name in names] + sorted(
            names - {*PAPER_SOLVERS}
        )
        self._heuristics = {run.variant for run in outcomes if run.is_heuristic}
        self._levels = sorted({run.reduce for run in outcomes} - {"", "none"})

    def all(self) -> Iterator[Table]:
        for name in self._sets:
            yield self._results(name, "none")
        exact = [name for name in self._solvers if name not in self._heuristics]
        others = [name for name in self._solvers if name in self._heuristics]
        for level in self._levels:
            yield from self._gains("6", "E", exact, level)
            yield from self._gains("7", "H", others, level)
        yield self._standings()
        for level in self._levels:
            yield from (self._results(name, level) for name in self._sets)

    def _results(self, set_name: str, level: str) -> Table:
        before, after, headers = _LAYOUTS[set_name]
        columns: list[tuple[str, str, str, _Column]] = []
        for solver in self._solvers:
            titles = ["t"] if solver in self._heuristics else list(_COLUMNS)
            columns.append((solver, solver, level, tables.own_result))
            columns += [(f"{solver} {title}", solver, level, _COLUMNS[title]) for title in titles]
        columns.append((NATIVE, NATIVE, "", tables.own_result))
        rows: list[list[Cell]] = []
        for group in self._sets[set_name]:
            rows.append([*group.labels, float(group.published)])
            for _, solver, reduce, column in columns:
                runs = self._runs.get((group.key, solver, reduce))
                rows[-1].append(column(runs) if runs else None)
        how = "without reduction" if level == "none" else f"with --reduce {level}"
        title = f"Table {before if level == 'none' else after}: {set_name.upper()}, {how}"
        return Table(title, [*headers, "published", *(column[0] for column in columns)], rows)

    def _gains(self, number: str, kind: str, solvers: list[str], level: str) -> Iterator[Table]:
        runs = [run for run in self._outcomes if run.reduce in ("none", level)]
        measured = tables.measures(runs, "set")[kind == "H"]
        titles = measured.headers[3:]
        cells = {(row[0], row[1]): row[3:] for row in measured.rows}
        rows: list[list[Cell]] = [[name.upper()] for name in self._sets]
        for row, name in zip(rows, self._sets, strict=True):
            for solver in solvers:
                row += cells.get((name, f"{solver}, {level}"), [None] * len(titles))
        headers = ["set", *(f"{solver} {title}" for solver in solvers for title in titles)]
        if solvers:
            yield Table(f"Table {number}: what --reduce {level} gains", headers, rows)

    def _standings(self) -> Table:
        """The paper sets its best solver against earlier work. This sets ours against the paper."""
        best = "best of the paper's"
        by_group = grouped(
            self._outcomes,
            lambda run: (run.group, best if run.solver in PAPER_SOLVERS else run.variant),
        )
        titles = [
            *dict.fromkeys(best if name in PAPER_SOLVERS else name for name in self._solvers),
            NATIVE,
        ]
        # The mean of a sample may lie on either side of its group's, even if both are optimal.
        compared = [
            [group for group in groups if group.key in self._comparable]
            for groups in self._sets.values()
        ]
        rows: list[list[Cell]] = []
        for title in titles if any(compared) else ():
            signs = [
                [_sign(by_group[group.key, title], group) for group in groups]
                for groups in compared
            ]
            for word, sign in (("better", 1), ("equal", 0), ("worse", -1)):
                rows.append(
                    [title, word, *(of_set.count(sign) if of_set else None for of_set in signs)]
                )
        left = (
            len(every) - len(some)
            for every, some in zip(self._sets.values(), compared, strict=True)
        )
        rows.append(["any", "not comparable", *left])
        headers = ["solver", "mean", *(name.upper() for name in self._sets)]
        return Table(
            "Table 8: how many groups are above or below their published mean", headers, rows
        )


def _sign(runs: list[LoggedRun], group: Group) -> int:
    methods = grouped(runs, lambda run: run.method).values()
    best = round(max(tables.own_result(method) or 0 for method in methods), _DECIMALS)
    return (best > group.published) - (best < group.published)
