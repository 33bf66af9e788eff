"""All that `runners` may use of this package, beyond its public names. A test holds that.

Those that are slow to import lie apart: in `graphs` (NumPy), `commands` (Typer) and `proofs`.
"""

from pathlib import Path

from lcs2dimacs import _core
from lcs2dimacs._basics.errors import require_choice
from lcs2dimacs._basics.files import (
    PathName,
    replacing,
    require_writable,
    warn_if_misnamed,
    write_text,
)
from lcs2dimacs._basics.resources import (
    core_count,
    memory_limit_in_bytes,
    own_memory,
    own_peak_memory,
)
from lcs2dimacs._basics.terminal import StatusLine, heeded, warn
from lcs2dimacs._basics.text import printable, show_count, show_size
from lcs2dimacs._basics.warning_filters import filtering
from lcs2dimacs._core import Effort, Scoreboard, distance_of, unpacked
from lcs2dimacs._graph.answers import read_answer
from lcs2dimacs._input import generate
from lcs2dimacs._input.arguments import as_instance
from lcs2dimacs._input.chromosomes import ChromosomePairs
from lcs2dimacs._input.loading import decode, load_bytes, load_source, open_sources
from lcs2dimacs._input.reading import Reading, distinct_names
from lcs2dimacs._input.record import Record
from lcs2dimacs._input.saved import RECORD_FORMAT_VERSION, require_saved
from lcs2dimacs._input.selection import Selection
from lcs2dimacs._input.shapes import COMPRESSED, is_file_name, is_molecule
from lcs2dimacs._input.source import Source
from lcs2dimacs._input.spreadsheet import Row, table_rows
from lcs2dimacs._model.instance import Account
from lcs2dimacs._model.options import DEFAULT_SECONDS, NATIVE, Options
from lcs2dimacs._problems.base import Arc
from lcs2dimacs._results.record import is_only_the_solution
from lcs2dimacs._results.structure import brackets, common_arcs, kept_arcs
from lcs2dimacs._results.summary import summary
from lcs2dimacs._results.view import View
from lcs2dimacs._solving.chromosomes import solve_by_chromosome
from lcs2dimacs._solving.search import Budget, NativeSearch
from lcs2dimacs._solving.solve import result_of, solve_here

__all__ = [
    "COMPRESSED",
    "DEFAULT_SECONDS",
    "NATIVE",
    "PROGRAMS",
    "RECORD_FORMAT_VERSION",
    "Account",
    "Arc",
    "Budget",
    "ChromosomePairs",
    "Effort",
    "NativeSearch",
    "Options",
    "PathName",
    "Reading",
    "Record",
    "Row",
    "Scoreboard",
    "Selection",
    "Source",
    "StatusLine",
    "View",
    "as_instance",
    "brackets",
    "common_arcs",
    "core_count",
    "decode",
    "distance_of",
    "distinct_names",
    "filtering",
    "generate",
    "heeded",
    "is_file_name",
    "is_molecule",
    "is_only_the_solution",
    "kept_arcs",
    "load_bytes",
    "load_source",
    "memory_limit_in_bytes",
    "open_sources",
    "own_memory",
    "own_peak_memory",
    "printable",
    "read_answer",
    "replacing",
    "require_choice",
    "require_saved",
    "require_writable",
    "result_of",
    "show_count",
    "show_size",
    "solve_by_chromosome",
    "solve_here",
    "summary",
    "table_rows",
    "unpacked",
    "warn",
    "warn_if_misnamed",
    "write_text",
]

# The folder of lmc and lscc-bms.
PROGRAMS = Path(_core.__file__).parent / "_programs"
