"""A script that solves an exported wcnf file, and prints the lines that our clique programs print.

Arguments: MODEL START VARIABLES. It imports nothing of ours. It has no time limit and catches no
signal, since it has printed all that it knows at any moment.
"""

import sys
from itertools import takewhile
from pathlib import Path
from typing import Any, BinaryIO

from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

_SAT_SOLVER = "glucose42"
_CONFLICTS_OF_MINIMISING = 100  # for a whole core; RC2's 1,000 give cores no better here
_BYTES_AT_ONCE = 1 << 20


class _StartIsOptimalError(Exception):
    pass


class _Search(RC2):  # type: ignore[misc]
    """Every core shows that one more colour is missing from any clique."""

    def __init__(self, soft: Any, start_size: int) -> None:
        super().__init__(soft, solver=_SAT_SOLVER, exhaust=True)
        self.colours, self.start_size = len(soft.soft), start_size
        self.core: list[int] = []

    def report_bound(self) -> None:
        print("b", bound := self.colours - self.cost, flush=True)
        if bound <= self.start_size:
            raise _StartIsOptimalError

    def process_core(self) -> None:
        super().process_core()
        self.report_bound()

    def minimize_core(self) -> None:
        """Drops each assumption without which the rest are still refuted."""
        self.oracle.conf_budget(_CONFLICTS_OF_MINIMISING)
        for literal in list(self.core) if len(self.core) > 1 else ():
            rest = [other for other in self.core if other != literal]
            if (is_satisfiable := self.oracle.solve_limited(assumptions=rest)) is None:
                break
            self.core = self.core if is_satisfiable else rest
        self.oracle.conf_budget(-1)


def _add_conflicts(file: BinaryIO, oracle: Any) -> None:
    """There may be millions of lines like 'h -1 -2 0', which RC2's own reader would hold."""
    while block := file.read(_BYTES_AT_ONCE) + file.readline():
        literals = map(int, block.replace(b"h", b"").replace(b" 0\n", b"").split())
        oracle.append_formula(zip(literals, literals, strict=True))


def main() -> None:
    model, start_path, variables = sys.argv[1:]
    clique = Path(start_path).read_text().split()
    with open(model, "rb") as file:
        header = list(takewhile(lambda line: not line.startswith(b"h"), file))
        soft = WCNF()
        for line in (line for line in header if not line.startswith(b"c")):
            soft.append(list(map(int, line.split()[1:-1])), weight=1)
        vertices, soft.nv = soft.nv, int(variables)  # each vertex is in a soft clause
        search = _Search(soft, len(clique))
        print("v", *clique)
        try:
            search.report_bound()
            file.seek(sum(map(len, header)))
            _add_conflicts(file, search.oracle)
            clique = [literal for literal in search.compute() if 0 < literal <= vertices]
            print("v", *clique)
        except _StartIsOptimalError:
            pass
    print("s OPTIMAL", len(clique))


if __name__ == "__main__":
    main()
