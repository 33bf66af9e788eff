"""The lcs-bench paper command."""

from pathlib import Path
from typing import Annotated, Any

import typer

from lcs2dimacs import InputError
from lcs2dimacs._basics.errors import require_choice
from lcs2dimacs._basics.files import require_writable, write_text
from lcs2dimacs._commands import shared
from lcs2dimacs._model.options import NATIVE
from runners._bench.outcomes import load_outcomes
from runners._bench.paper import groups
from runners._bench.paper.layout import PaperTables
from runners._bench.render import FORMATS, render, render_notes
from runners._commands import experiments
from runners._commands import shared as running

_SOLVERS = ["highs", "lmc", "lscc-bms"]  # in the paper's order, with HiGHS for CPLEX
_SAMPLE = {"count": 1, "max_length": 512, "time_limit": 8.0, "lp_model": "cliques"}
_FULL = {
    "count": groups.INSTANCES_IN_A_GROUP,
    "time_limit": 3600.0,
    "memory_limit": "16G",
    "lp_model": "pairs",
}


def paper(
    output: experiments.LogPath,
    full: Annotated[
        bool,
        typer.Option(
            "--full",
            help="The paper's settings: every group, 30 instances each, an hour and 16G a run.",
        ),
    ] = False,
    sets: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="SET", help=f"Of {', '.join(groups.SETS)}. Repeat it."),
    ] = None,
    count: Annotated[
        int | None, typer.Option(metavar="N", min=1, help="Instances to a group. Default: 1.")
    ] = None,
    max_length: Annotated[
        int | None,
        typer.Option(metavar="N", min=1, help="Leave out groups of longer strings. Default: 512."),
    ] = None,
    rflcs: Annotated[
        str | None, typer.Option(metavar="DIR", help="Take the published RFLCS instances.")
    ] = None,
    rna: Annotated[
        str | None, typer.Option(metavar="DIR", help="Take the ten RNA pairs, in BPSEQ or CT.")
    ] = None,
    format_name: Annotated[str, typer.Option("--format", metavar="|".join(FORMATS))] = "text",
    solver: Annotated[
        list[str] | None,
        typer.Option(metavar="S", help=f"Repeat it. Default: {', '.join(_SOLVERS)}. Native too."),
    ] = None,
    reduce: Annotated[
        list[str] | None, typer.Option(metavar="LEVEL", help="Repeat it. Default: none and paper.")
    ] = None,
    seed: experiments.Seeds = None,
    time_limit: Annotated[
        float | None, typer.Option(metavar="SECONDS", help="For each run. Default: 8.")
    ] = None,
    memory_limit: experiments.RunMemory = None,
    threads: experiments.RunThreads = 1,
    jobs: experiments.Jobs = None,
    scheduler: experiments.Scheduler = None,
    warm_start: running.WarmStart = False,
    lp_model: Annotated[
        str | None, typer.Option(metavar="cliques|pairs", help="Default: pairs only with --full.")
    ] = None,
    solver_path: running.SolverPath = None,
    solver_command: running.SolverCommand = None,
    graph_format: running.GraphFormat = None,
    minimize: shared.Minimize = False,
    case_sensitive: Annotated[
        bool,
        typer.Option("--case-sensitive/--ignore-case", help="The paper kept the case of bases."),
    ] = True,
) -> None:
    """Repeat the experiment of Blum et al. (2021), and print its tables 2 to 8.

    By default it is a sample of about ten minutes on two cores. The same command resumes.
    """
    given = {name: value for name, value in locals().items() if value is not None}
    with shared.exit_codes():
        unset = ["max_length", "memory_limit", "jobs", "scheduler", "seed"]
        arguments: dict[str, Any] = dict.fromkeys(unset)
        arguments |= {**(_FULL if full else _SAMPLE), "reduce": ["none", "paper"], **given}
        arguments["solver"] = [*(solver or _SOLVERS), NATIVE]
        require_choice("format", format_name, FORMATS)
        require_writable(output)
        plan = experiments.Plan(arguments)
        chosen = groups.chosen_groups(sets or [], arguments["max_length"])
        folder = Path(f"{Path(output).with_suffix('')}-instances")
        if not (cases := groups.cases_of(chosen, arguments["count"], folder, rflcs, rna)):
            raise InputError(f"{groups.REAL} has no recipe; give its molecules with --rna")
        if code := plan.run(cases, expects_failures=True):
            raise typer.Exit(code)
        solvers = list(dict.fromkeys(options.solver for options in plan.variants))
        outcomes = load_outcomes([output], plan.keys(cases))
        tables = PaperTables(chosen, outcomes, solvers).all()
        notes = _notes(arguments, {group.set_name for group in chosen}, bool(rflcs))
        parts = [render(table, format_name, is_one_of_many=True) for table in tables]
        write_text("-", "\n".join([render_notes(notes, format_name), *parts]))


def _notes(arguments: dict[str, Any], sets: set[str], has_rflcs: bool) -> list[str]:
    """All in which this run differs from the paper's."""
    count, seconds = arguments["count"], arguments["time_limit"]
    public = {groups.REAL, *([groups.SET1, groups.SET2] if has_rflcs else [])}
    generated = [name.upper() for name in groups.SETS if name in sets - public]
    differences = {
        f"The instances of {', '.join(generated)} are generated by the paper's recipes. They are "
        "not the paper's, so their means differ from the published ones by chance.": generated,
        f"A group has {count} of the paper's {groups.INSTANCES_IN_A_GROUP} instances, so its mean "
        "is not the paper's.": count < groups.INSTANCES_IN_A_GROUP and sets != {groups.REAL},
        f"The time limit of {seconds:g} s is not the paper's hour; --full gives its settings.": (
            seconds != _FULL["time_limit"]
        ),
        f"{groups.REAL.upper()} was not run: it needs --rna.": (
            groups.REAL in sets and "rna" not in arguments
        ),
    }
    return [
        *filter(differences.get, differences),
        "The paper ran CPLEX and the authors' own LMC and LSCC-BMS, and reduced with the best "
        "known length where we use our heuristic's.",
        "'published' is the paper's best mean, by any method. Under a solver's name is its mean "
        "length, with 0 where it found nothing; t is the seconds to that, t_opt those to a proof, "
        "and #opt the number of proofs. Times include building the graph.",
    ]
