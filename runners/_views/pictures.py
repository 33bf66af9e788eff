"""What all plots share: the file types, matplotlib as an extra, and users' names as plain text."""

import contextlib
import importlib.util
import io
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from lcs2dimacs import InputError
from lcs2dimacs._basics.files import replacing, require_writable

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Each has one meaning in all plots. They are Okabe and Ito's, which the colour-blind tell apart.
SOLUTION, KEPT_ARCS, KEPT_VERTICES, LOST = "#D55E00", "#0072B2", "#56B4E9", "#BBBBBB"
MOST_VECTOR_ITEMS = 5000  # more are drawn as pixels
_TYPES = (".svg", ".png", ".pdf")


def require_picture(path: str) -> None:
    if Path(path).suffix.lower() not in _TYPES:
        raise InputError(f"cannot draw {path}: its name must end in {', '.join(_TYPES)}")
    if importlib.util.find_spec("matplotlib") is None:
        raise InputError(
            "plots need matplotlib; install the 'plot' extra, or pip install matplotlib"
        )
    require_writable(path)


@contextlib.contextmanager
def picture(path: str, width: float, height: float) -> Iterator["Figure"]:
    """A figure, in inches, that is saved when the block ends."""
    import matplotlib
    from matplotlib.figure import Figure

    # A '$' in a name must not start a formula, and a missing glyph is no news to the user.
    with matplotlib.rc_context(), warnings.catch_warnings():
        matplotlib.rc("text", parse_math=False, usetex=False)
        matplotlib.rc("svg", fonttype="none")
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(figsize=(width, height), layout="constrained")
        yield figure
        content = io.BytesIO()
        figure.savefig(content, format=Path(path).suffix.lower()[1:], dpi=150)
    with replacing(path) as file:
        file.write(content.getvalue())
