"""The lcs-bench paper command."""

import importlib.util
from pathlib import Path
from typing import Annotated

import typer

from lcs2dimacs import InputError
from lcs2dimacs._basics.errors import require_choice
from lcs2dimacs._basics.files import require_writable, write_text
from lcs2dimacs._commands.declaring import OptionGroup, Values
from lcs2dimacs._input.reading import Reading
from lcs2dimacs._model.options import NATIVE, Options
from runners._bench.outcomes import load_outcomes
from runners._bench.paper import groups
from runners._bench.paper.layout import PaperTables
from runners._bench.render import FORMATS, render, render_notes
from runners._commands import experiments

_SOLVERS = ["highs", "lmc", "lscc-bms"]  # in the paper's order, with HiGHS for CPLEX
_SAMPLE = {"count": 1, "max_length": 512, "time_limit": 6.0, "lp_model": "cliques"}
_FULL = {
    "count": groups.INSTANCES_IN_A_GROUP,
    "time_limit": 3600.0,
    "memory_limit": "16G",
    "lp_model": "pairs",
}
_OF_PAPER: dict[str, Values] = {
    "solver": {"help": f"Repeat it. Default: {', '.join(_SOLVERS)}, maxsat. Native too."},
    "reduce": {"help": "Repeat it. Default: none and paper."},
    "time_limit": {"help": "For each run. Default: 6.", "default": None},
    "lp_model": {"help": "Default: pairs only with --full.", "default": None},
}
_CHANGES = {
    name: experiments.OF_EXPERIMENT.get(name, {}) | _OF_PAPER.get(name, {})
    for name in experiments.OF_EXPERIMENT | _OF_PAPER
}


def paper(
    *,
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
    jobs: experiments.Jobs = None,
    scheduler: experiments.Scheduler = None,
    solving: Annotated[Values, OptionGroup(Options, "", "lower_bound", **_CHANGES)],
    case_sensitive: Annotated[
        bool,
        typer.Option("--case-sensitive/--ignore-case", help="The paper kept the case of bases."),
    ] = True,
) -> int:
    """Repeat the experiment of Blum et al. (2021), and print its tables 2 to 8.

    By default it is a sample of about ten minutes on two cores. The same command resumes.
    """
    has_maxsat = bool(solving["solver"] or importlib.util.find_spec("pysat"))
    defaults: Values = {
        **(_FULL if full else _SAMPLE),
        "reduce": ["none", "paper"],
        "solver": _SOLVERS + ["maxsat"] * has_maxsat,
    }
    solving = {
        name: defaults.get(name) if value is None else value for name, value in solving.items()
    }
    solving["solver"] = [*solving["solver"], NATIVE]
    count = count or defaults["count"]
    require_choice("format", format_name, FORMATS)
    require_writable(output)
    plan = experiments.Plan(
        solving, Reading(case_sensitive=case_sensitive), output, jobs, scheduler
    )
    chosen = groups.chosen_groups(sets or [], max_length or defaults.get("max_length"))
    folder = Path(f"{Path(output).with_suffix('')}-instances")
    if not (cases := groups.cases_of(chosen, count, folder, rflcs, rna)):
        raise InputError(f"{groups.REAL} has no recipe; give its molecules with --rna")
    if code := plan.run(cases, expects_failures=True):
        return code
    outcomes = load_outcomes([output], plan.keys(cases))
    whole_sets = (
        [groups.SET1, groups.SET2] if rflcs and count == groups.INSTANCES_IN_A_GROUP else []
    )
    comparable = {
        case.group for case in cases if case.group.partition("/")[0] in (*whole_sets, groups.REAL)
    }
    tables = PaperTables(chosen, outcomes, comparable).all()
    set_names = {group.set_name for group in chosen}
    notes = _notes(count, solving["time_limit"], set_names, bool(rflcs), bool(rna))
    notes += [] if has_maxsat else ["MaxSAT was not run: it needs 'pip install python-sat'."]
    parts = [render(table, format_name, is_one_of_many=True) for table in tables]
    write_text("-", "\n".join([render_notes(notes, format_name), *parts]))
    return 0


def _notes(count: int, seconds: float, sets: set[str], has_rflcs: bool, has_rna: bool) -> list[str]:
    """Lists all in which this run differs from the paper's."""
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
            groups.REAL in sets and not has_rna
        ),
    }
    return [
        *filter(differences.get, differences),
        "The paper ran CPLEX and the authors' own LMC and LSCC-BMS, and reduced with the best "
        "known length where we use our heuristic's.",
        "MaxSAT is not in the paper. Table 8 compares only groups that were run whole, on the "
        "published instances.",
        "'published' is the paper's best mean, by any method. Under a solver's name is its mean "
        "length, with 0 where it found nothing; t is the seconds to that, t_opt those to a proof, "
        "and #opt the number of proofs. Times include building the graph.",
    ]
