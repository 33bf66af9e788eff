"""Warns of genomes that are compared from the wrong start, on the wrong strand, or joined."""

import math
from collections.abc import Sequence

from lcs2dimacs._basics.text import printable
from lcs2dimacs._input.record import Record
from lcs2dimacs._model.collection import Collection
from lcs2dimacs._model.orientation import Reversal, other_strand, reversal_of
from lcs2dimacs._model.shared_words import fit_of

_MOST_STRANDS_TESTED = 20
# The other strand plainly fits better if it has this many times the collinear words, and either
# most of all words or more than chance explains, by a sign test.
_WORD_RATIO, _STANDARD_DEVIATIONS, _LEAST_WORDS = 1.5, 3, 5


def find(
    collection: Collection,
    records: Sequence[Record],
    reversal: Reversal | None,
) -> tuple[str, ...]:
    """`reversal` is None where the letters alone must tell whether they are bases."""
    warnings, allowed = [], collection.allowed
    if joined := [
        record.name for record in records if record.loci and len(record.loci.chromosomes) > 1
    ]:
        warnings.append(
            f"the chromosomes of {_listed(joined)} were joined in file order, and the length "
            "depends on that order; --by-chromosome compares each with each"
        )
    if (
        rings := [record.name for record in records if record.is_circular]
    ) and not allowed.circular:
        warnings.append(
            f"{_listed(rings)}: circular, but compared from where the file begins; "
            "give --circular --either-strand"
        )
    if not allowed.either_strand and (turned := _on_other_strand(collection, reversal)):
        warnings.append(
            f"{_listed(turned)} would fit {printable(collection.names[0], 40)} better on the other "
            "strand; give --either-strand, and --circular for rings"
        )
    return tuple(warnings)


def _on_other_strand(collection: Collection, reversal: Reversal | None) -> list[str]:
    first, *others = collection.sequences[:_MOST_STRANDS_TESTED]
    if reversal is None and reversal_of([first, others[0]]) != "complement":
        return []
    turned = []
    for name, second in zip(collection.names[1:], others, strict=False):
        as_written, _, words = fit_of(first, second)
        other = fit_of(first, other_strand([first, second], reversal or "complement")).collinear
        is_no_chance = other - as_written > _STANDARD_DEVIATIONS * math.sqrt(other + as_written)
        if other >= max(_WORD_RATIO * as_written, _LEAST_WORDS) and (
            is_no_chance or 2 * other > words
        ):
            turned.append(name)
    return turned


def _listed(names: Sequence[str]) -> str:
    shown = [printable(name, 40) for name in names[:2]]
    return " and ".join(shown) if len(names) < 3 else f"{shown[0]} and {len(names) - 1:,} others"
