"""The summary of a result."""

import shutil
import textwrap
from collections import defaultdict
from itertools import groupby
from pathlib import PurePath

from lcs2dimacs._basics.text import printable, show_count, show_size
from lcs2dimacs._model.constraints import Constraints, shown
from lcs2dimacs._model.frozen import FrozenInstance
from lcs2dimacs._model.matching import LETTERS
from lcs2dimacs._model.solution import Solution
from lcs2dimacs._results.alignment import alignment
from lcs2dimacs._results.record import ResultRecord, absence, is_only_the_solution, similarity_of
from lcs2dimacs._results.structure import kept_arcs
from lcs2dimacs._results.view import View

_MOST_NAMES = 4
_MOST_SUBSEQUENCE_LINES = 6
_MOST_PATTERNS = 20
_MOST_RUNS = 5
_LABEL_WIDTH = 15

_Facts = list[tuple[str, str]]  # each with its label


def summary(instance: FrozenInstance, result: ResultRecord, solution: Solution, full: bool) -> str:
    width = max(40, shutil.get_terminal_size((100, 24)).columns)
    room = width - _LABEL_WIDTH
    lines = []
    for label, value in facts_of(instance, result, solution, full):
        most = None if full else _MOST_SUBSEQUENCE_LINES
        text = value if full else value[: room * (_MOST_SUBSEQUENCE_LINES + 1)]
        wrapped = textwrap.wrap(printable(text), room, break_on_hyphens=False)
        if most and len(wrapped) > most:
            wrapped = [*wrapped[: most - 1], "..."]
        lines += [(label if index == 0 else "", line) for index, line in enumerate(wrapped)]
    label_width = max(len(label) for label, _ in lines)
    table = "\n".join(f"{label:{label_width}}  {line.strip()}" for label, line in lines)
    if not result.feasible:
        return table
    rows = alignment(instance, solution, width, full, result.orientation)
    return f"{table}\n\n{rows}".rstrip()


def facts_of(
    instance: FrozenInstance, result: ResultRecord, solution: Solution, full: bool
) -> _Facts:
    lengths = [len(sequence) for sequence in instance.sequences]
    named = zip(instance.names[:_MOST_NAMES], lengths, strict=False)
    sequences = ", ".join(f"{printable(name, 40)} ({length:,})" for name, length in named)
    if len(lengths) > _MOST_NAMES:
        sequences += f" and {len(lengths) - _MOST_NAMES} more"
    facts = [
        ("problem", f"{result.problem} ({instance.variant.title})"),
        ("sequences", sequences),
        *([("read as", _read_as(instance))] if instance.provenance.reports else []),
        *([("matching", "paired bases by structure")] if instance.match != LETTERS else []),
        *(("genes", note) for note in instance.provenance.matching_notes),
        *_constraints(instance.constraints, result, solution, full),
        *_answer(instance, result, solution, full),
    ]
    facts.append(("solver", f"{result.solver}, {result.stop_reason.replace('_', ' ')}"))
    facts += _graph_route(result)
    usage = f"{result.seconds:.2f} s"
    usage += f" (best after {result.seconds_to_best:.2f} s)" if result.feasible else ""
    facts.append(("time, memory", f"{usage}, {show_size(result.peak_memory)}"))
    if (letters := result.subsequence) is None:
        return facts
    spelled = letters if isinstance(letters, str) else " ".join(map(str, letters))
    return [*facts, ("subsequence", spelled or "(empty)")]


def _graph_route(result: ResultRecord) -> _Facts:
    """Keeps the named solver's work apart from ours."""
    if not result.graph:
        return []
    counts = {key: show_count(count) for key, count in result.graph.items()}
    sizes = "{vertices} of {matches} matches, {edges} edges".format(**counts)
    facts = [("graph", f"{sizes} (--reduce {result.options['reduce']})")]
    if not (ours := result.known_besides):
        return facts
    start, length = ours["start_length"], result.solver_length
    found = f"found {length}" if length else "found nothing"
    if start and (length or 0) <= start:
        found = f"started from our {start} and found nothing longer"
    proved = "proved nothing"
    if result.solver_proved:
        proved = f"proved that {length} is optimal"
    elif result.solver_upper_bound is not None:
        proved = f"proved a bound of {result.solver_upper_bound}"
    work = f"{result.solver} {found}; it {proved}"
    if is_only_the_solution(result.options["reduce"], result.graph, result.length):
        work = f"{result.solver} was handed only the solution"
    besides = f"length {ours['length']} and upper bound {ours['upper_bound']}, by our own search"
    return [*facts, ("its work", work), ("known besides", besides)]


def _answer(
    instance: FrozenInstance, result: ResultRecord, solution: Solution, full: bool
) -> _Facts:
    length, bound = result.length, result.upper_bound
    if length is None or bound is None:
        return [("solution", absence(result)), *([("upper bound", str(bound))] if bound else [])]
    similarity = similarity_of(length, list(map(len, instance.sequences)))
    facts = [
        ("length", f"{length} ({'optimal' if result.optimal else 'not proved'})"),
        ("upper bound", f"{bound} (gap {bound - length})"),
        ("similarity", f"{similarity:.3f} (length over mean sequence length)"),
    ]
    if result.orientation:
        view = View(instance, solution, result.orientation)
        sides = range(1, len(instance.sequences))
        shown_sides = sides if full else sides[:_MOST_NAMES]
        facts += [("orientation", view.described(side)) for side in shown_sides]
        if hidden := len(sides) - len(shown_sides):
            facts.append(("orientation", f"and {hidden} more; --full shows them"))
    if instance.variant.uses_arcs:
        kept = len(kept_arcs(instance, solution, 0))
        *others, last = (str(len(arcs)) for arcs in instance.arcs)
        facts.append(("kept arcs", f"{kept} of {', '.join(others)} and {last}"))
    return facts


def _constraints(
    constraints: Constraints, result: ResultRecord, solution: Solution, full: bool
) -> _Facts:
    contained = list(map(shown, constraints.contain))
    for index, places in enumerate(result.contained_at or ()):
        rows = solution.column(0)
        in_first = _runs([rows[place - 1] for place in places], full)
        contained[index] += (
            f" at {_runs(places, full)} ({printable(result.names[0], 40)}: {in_first})"
        )
    most = None if full else _MOST_PATTERNS
    facts = [("contain", line) for line in contained[:most]]
    if hidden := len(contained) - len(facts):
        facts.append(("contain", f"and {hidden} more; --full shows them"))
    if constraints.avoid:
        facts.append(("avoid", ", ".join(map(shown, constraints.avoid))))
    if constraints.limits:
        limit = constraints.max_gap
        facts.append(
            ("max gap", str(limit) if isinstance(limit, int) else "by sequence or position")
        )
    return facts


def _runs(places: list[int], full: bool) -> str:
    """Like 1-3, 7."""
    runs = [
        [place for _, place in run]
        for _, run in groupby(enumerate(places), lambda at: at[1] - at[0])
    ]
    texts = [f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs]
    if len(texts) > _MOST_RUNS and not full:
        texts[_MOST_RUNS - 2 : -1] = ["..."]
    return ", ".join(texts)


def _read_as(instance: FrozenInstance) -> str:
    inputs: dict[str, list[str]] = defaultdict(list)
    for report in instance.provenance.reports:
        notes = f" ({'; '.join(report.notes)})" if report.notes else ""
        warned = ", with a warning" if report.warnings else ""
        inputs[report.format + notes + warned].append(PurePath(report.input).name)
    if len(inputs) == 1:
        return next(iter(inputs))
    return "; ".join(f"{', '.join(names)}: {way}" for way, names in inputs.items())
