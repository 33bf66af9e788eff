"""Which feature goes with which route. This table gives the errors, the warnings and the docs."""

from collections.abc import Collection
from typing import NamedTuple

from lcs2dimacs._basics.errors import InputError
from lcs2dimacs._problems import PROBLEMS

# A route is one of these ways to run, or the name of a problem.
ROUTES = SINGLE, GRAPH, PROOF, SEARCH, CHROMOSOMES = (
    "the native solver",
    "a graph",
    "a certificate",
    "--against",
    "--by-chromosome",
)
CONSTRAINED = "an instance with constraints"
SEVERAL = "three sequences or more"  # a feature that has no flag

_MANY_PAIRS = (SEARCH, CHROMOSOMES)
_WITHOUT_GRAPH = (SINGLE, PROOF, *_MANY_PAIRS)
_WITH_ARCS = [name for name, problem in PROBLEMS.items() if problem.uses_arcs]
_UNCONSTRAINED = [name for name, problem in PROBLEMS.items() if not problem.takes_constraints]
_WITHOUT_STEPS = [name for name, problem in PROBLEMS.items() if problem.checked_rule is None]

_NO_CONFLICTS = (
    "{route} cannot take constraints: patterns and limits on gaps are not conflicts between two "
    "matches. The native solver of lcs-run solves them, with --problem lcs"
)
_NO_PATTERNS = (
    "{route} cannot take constraints: each pair would lose its constraints, so solve the pairs one "
    "by one"
)
_UNTURNED = "{route} cannot take {given}: "
_NO_STEPS = "{solver} does not give its steps, so only the native solver can write a proof"
_FOR_ONE = "{given} is for one solution, and {route} gives many"


class FeatureRow(NamedTuple):
    flags: tuple[str, ...]
    refusals: dict[str, str]  # the error of each route that cannot take it
    ignored_by: tuple[str, ...] = ()


FEATURES = (
    FeatureRow(
        ("--contain", "--avoid", "--max-gap"),
        dict.fromkeys([*_UNCONSTRAINED, GRAPH, PROOF], _NO_CONFLICTS)
        | dict.fromkeys(_MANY_PAIRS, _NO_PATTERNS),
    ),
    FeatureRow(
        ("--circular", "--either-strand"),
        {
            **dict.fromkeys(_WITH_ARCS, _UNTURNED + "a structure is not turned with its arcs"),
            CONSTRAINED: _UNTURNED + "patterns and gaps hold for the sequences as written",
            GRAPH: _UNTURNED + "a graph holds one orientation only. The native solver tries all",
            PROOF: _UNTURNED + "its steps prove a bound for one orientation only",
        },
    ),
    FeatureRow(
        ("--match structure",),
        dict.fromkeys(
            PROBLEMS.keys() - _WITH_ARCS, "{given} takes structures, and {route} compares none"
        ),
    ),
    FeatureRow((SEVERAL,), {PROOF: "{route} is for two sequences, and there are {count}"}),
    FeatureRow(
        ("--certificate", "--checkpoint"),
        {
            **dict.fromkeys(
                _WITHOUT_STEPS,
                "{given} holds the steps of a branch and bound; {route} is solved in another way, "
                "and has none",
            ),
            GRAPH: _NO_STEPS,
            **dict.fromkeys(_MANY_PAIRS, _FOR_ONE),
        },
    ),
    FeatureRow(
        ("--plot", "--alignment", "--fasta", "--dot-bracket"), dict.fromkeys(_MANY_PAIRS, _FOR_ONE)
    ),
    FeatureRow(
        ("--solver",),
        {
            PROOF: _NO_STEPS,
            **dict.fromkeys(_MANY_PAIRS, "{route} takes the native solver, not {solver}"),
        },
    ),
    FeatureRow(
        ("--reduce", "--lower-bound", "--lp-model", "--maxsat-model", "--no-warm-start"),
        {},
        _WITHOUT_GRAPH,
    ),
    FeatureRow(
        ("--solver-path",),
        dict.fromkeys((SINGLE, PROOF), "{given} needs --solver, to say what it is"),
        _MANY_PAIRS,
    ),
    FeatureRow(
        ("--graph-format", "--minimize"),
        dict.fromkeys((SINGLE, PROOF), "{given} goes with --solver-command only"),
        _MANY_PAIRS,
    ),
    FeatureRow(
        ("--top", "--min-similarity"),
        dict.fromkeys(set(ROUTES) - {SEARCH}, "--top and --min-similarity go with --against"),
    ),
)


def require_features(
    route: str, flags: Collection[str], name: str = "", **facts: object
) -> list[str]:
    """Raises InputError if the route refuses any flag, and returns warnings of those it ignores.

    `name` is what the messages call the route, and `facts` fill their other braces.
    """
    ignored = []
    for feature in FEATURES if flags else ():
        given = [flag for flag in feature.flags if flag in flags]
        if given and route in feature.refusals:
            words = {"route": name or route, "given": " or ".join(given), **facts}
            raise InputError(feature.refusals[route].format(**words))
        ignored += given if route in feature.ignored_by else []
    return no_effect(ignored, f"with {name or route}, which builds no graph")


def no_effect(flags: Collection[str], circumstance: str) -> list[str]:
    return [f"{flag} has no effect {circumstance}" for flag in flags]
