"""The options that lcs-run and lcs-bench share, beyond those of the converter."""

from typing import Annotated

import typer

SolverPath = Annotated[
    str | None,
    typer.Option(metavar="EXE", help="Another build of the solver, such as the authors' LMC."),
]
SolverCommand = Annotated[
    str | None,
    typer.Option(
        metavar="COMMAND",
        help="Any other program, as in 'prog {graph} {seconds}'. Also filled in: {solution}, "
        "{threads} and {seed}.",
    ),
]
GraphFormat = Annotated[
    str | None, typer.Option(metavar="F", help="The format of {graph}. Default: dimacs.")
]
LpModel = Annotated[
    str, typer.Option(metavar="cliques|pairs", help="The rows of the model for gurobi and highs.")
]
WarmStart = Annotated[
    bool,
    typer.Option(
        "--warm-start/--no-warm-start", help="Give the solver our heuristic's solution to beat."
    ),
]
