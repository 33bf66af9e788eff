"""Repeats the reading that a saved file was made with, and says what that changed.

A saved file is not trusted: it may fill in options, but it never replaces the user's input.
"""

from dataclasses import replace
from typing import Any

from lcs2dimacs._basics.errors import InputError
from lcs2dimacs._basics.text import printable
from lcs2dimacs._input.loading import open_sources
from lcs2dimacs._input.reading import Reading
from lcs2dimacs._model.flags import flags_of
from lcs2dimacs._model.frozen import FrozenInstance
from lcs2dimacs._model.given import are_integers
from lcs2dimacs._problems import default_problem

_LONGEST_VALUE = 40
_MOST_VALUES = 5
# A file may fill in any of these options.
_PHRASES = {name: flag.in_words for name, flag in flags_of(Reading).items()}
_HOLD_NO_GENES = {"genbank", "embl", "words", "lines"}  # unless an option asks for them


def as_saved(given: Reading, saved: dict[str, Any]) -> Reading:
    """Fills in the options that the user left out."""
    stored = saved["reading"] if isinstance(saved.get("reading"), dict) else {}
    changes: dict[str, Any] = {}
    for key, value in {**stored, "problem": saved.get("problem")}.items():
        if key == "max_gap":
            if given.max_gap is None:
                changes[key] = value
            continue
        if key not in _PHRASES or getattr(given, key) or not value:
            continue
        if isinstance(getattr(given, key), tuple):
            changes[key] = tuple(map(str, value)) if isinstance(value, list) else ()
        else:
            changes[key] = value is True if getattr(given, key) is False else str(value)
    if given.select or given.all_records:  # either one replaces the other
        changes = {key: changes[key] for key in changes.keys() - {"select", "all_records"}}
    if given.strings and list(given.strings) != stored.get("strings"):
        changes.pop("structures", None)
    return replace(given, **changes)


def load_as_saved(given: Reading, reading: Reading, paths: list[str]) -> FrozenInstance:
    selection = reading.selection(open_sources(paths), len(paths))
    if reading.strings != given.strings:
        taken = sum(origin < len(paths) for _, origin in selection.numbered.values())
        if taken < selection.offered - len(reading.strings):
            raise InputError(
                "the saved file brings sequences of its own and leaves out some of yours, so a "
                "verdict would not be about your input. If it is meant so, give them with --string"
            )
    return reading.instance(selection, paths)


def changes_in_words(given: Reading, reading: Reading, instance: FrozenInstance) -> list[str]:
    """One phrase for each option that a saved file chose. None is ever left out."""
    chosen = {
        key: value for key in _PHRASES if (value := getattr(reading, key)) != getattr(given, key)
    }
    if chosen.get("problem") == _problem_by_default(instance):
        del chosen["problem"]
    if "select" in chosen:
        chosen["select"] = instance.names
    phrases = [_PHRASES[key].format(_shown(value)) for key, value in chosen.items()]
    if instance.provenance.reading.get("names_as_spelled"):
        phrases.append("genes match only as they are spelled, by name or identifier")
    return phrases


def _problem_by_default(instance: FrozenInstance) -> str:
    formats = {report.format for report in instance.provenance.reports}
    are_genes = not isinstance(instance.sequences[0], str) and formats.isdisjoint(_HOLD_NO_GENES)
    return default_problem(any(instance.arcs), are_genes or are_integers(instance.sequences))


def _shown(value: object) -> str:
    values = value if isinstance(value, tuple) else (value,)
    more = f" and {len(values) - _MOST_VALUES:,} more" * (len(values) > _MOST_VALUES)
    return ", ".join(printable(item, _LONGEST_VALUE) for item in values[:_MOST_VALUES]) + more
