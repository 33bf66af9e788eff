"""The summary of a result."""

import shutil
import textwrap
from collections import defaultdict
from pathlib import PurePath

from lcs2dimacs._basics.text import printable, show_count, show_size
from lcs2dimacs._model.instance import Instance
from lcs2dimacs._results.alignment import alignment
from lcs2dimacs._results.record import ResultRecord
from lcs2dimacs._results.structure import kept_arcs

_MOST_NAMES = 4
_MOST_SUBSEQUENCE_LINES = 6
_LABEL_WIDTH = 14


def summary(instance: Instance, result: ResultRecord, full: bool) -> str:
    from tabulate import tabulate

    width = max(40, shutil.get_terminal_size((100, 24)).columns)
    room = width - _LABEL_WIDTH
    lines = []
    for label, value in _facts(instance, result):
        most = None if full else _MOST_SUBSEQUENCE_LINES
        text = value if full else value[: room * (_MOST_SUBSEQUENCE_LINES + 1)]
        wrapped = textwrap.wrap(printable(text), room, break_on_hyphens=False)
        if most and len(wrapped) > most:
            wrapped = [*wrapped[: most - 1], "..."]
        lines += [(label if index == 0 else "", line) for index, line in enumerate(wrapped)]
    table = tabulate(lines, tablefmt="plain", disable_numparse=True)
    return f"{table}\n\n{alignment(instance, result.positions, width, full)}".rstrip()


def _facts(instance: Instance, result: ResultRecord) -> list[tuple[str, str]]:
    lengths = [len(sequence) for sequence in instance.sequences]
    named = zip(instance.names[:_MOST_NAMES], lengths, strict=False)
    sequences = ", ".join(f"{printable(name, 40)} ({length:,})" for name, length in named)
    if len(lengths) > _MOST_NAMES:
        sequences += f" and {len(lengths) - _MOST_NAMES} more"
    gap = result.upper_bound - result.length
    similarity = result.length * len(lengths) / sum(lengths) if sum(lengths) else 1
    facts = [
        ("problem", f"{result.problem} ({instance._variant.title})"),
        ("sequences", sequences),
        *([("read as", _read_as(instance))] if instance._accounts else []),
        ("length", f"{result.length} ({'optimal' if result.optimal else 'not proved'})"),
        ("upper bound", f"{result.upper_bound} (gap {gap})"),
        ("similarity", f"{similarity:.3f} (length over mean sequence length)"),
    ]
    if instance._variant.uses_arcs:
        kept = len(kept_arcs(instance, result.positions, 0))
        facts.append(
            ("kept arcs", f"{kept} of {len(instance.arcs[0])} and {len(instance.arcs[1])}")
        )
    facts.append(("solver", f"{result.solver}, {result.stop_reason.replace('_', ' ')}"))
    if result.graph:
        counts = {key: show_count(count) for key, count in result.graph.items()}
        facts.append(("graph", "{vertices} of {matches} matches, {edges} edges".format(**counts)))
    usage = f"{result.seconds:.2f} s (best after {result.seconds_to_best:.2f} s)"
    facts.append(("time, memory", f"{usage}, {show_size(result.peak_memory)}"))
    letters = result.subsequence
    spelled = letters if isinstance(letters, str) else " ".join(map(str, letters))
    return [*facts, ("subsequence", spelled or "(empty)")]


def _read_as(instance: Instance) -> str:
    inputs: dict[str, list[str]] = defaultdict(list)
    for account in instance._accounts:
        notes = f" ({'; '.join(account.notes)})" if account.notes else ""
        doubted = ", with a warning" if account.doubts else ""
        inputs[account.format + notes + doubted].append(PurePath(account.input).name)
    if len(inputs) == 1:
        return next(iter(inputs))
    return "; ".join(f"{', '.join(names)}: {way}" for way, names in inputs.items())
