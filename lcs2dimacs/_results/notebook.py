"""A result as HTML, for notebooks."""

from html import escape

from lcs2dimacs._basics.text import printable
from lcs2dimacs._model.frozen import FrozenInstance
from lcs2dimacs._model.solution import Solution
from lcs2dimacs._results.alignment import alignment
from lcs2dimacs._results.record import ResultRecord
from lcs2dimacs._results.summary import facts_of

_WIDTH = 100  # of the alignment, in letters
_LONGEST_VALUE = 300
# No colours are set, so that it suits light and dark themes.
_CELL = 'style="text-align: left; vertical-align: top; padding: 1px 12px 1px 0"'


def html_of(instance: FrozenInstance, result: ResultRecord, solution: Solution) -> str:
    rows = "".join(
        f"<tr><th {_CELL}>{escape(label)}</th>"
        f"<td {_CELL}>{escape(printable(value, _LONGEST_VALUE))}</td></tr>"
        for label, value in facts_of(instance, result, solution, full=False)
        if label != "subsequence"
    )
    aligned = result.feasible and alignment(instance, solution, _WIDTH, False, result.orientation)
    below = (
        f'<pre style="line-height: 1.2; overflow-x: auto">{escape(aligned)}</pre>'
        if aligned
        else ""
    )
    return f'<div><table style="color: inherit">{rows}</table>{below}</div>'
