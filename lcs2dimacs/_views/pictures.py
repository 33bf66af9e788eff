"""What all plots share: the file types, matplotlib as an extra, and users' names as plain text."""

import contextlib
import importlib.util
import io
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from lcs2dimacs._basics.errors import InputError
from lcs2dimacs._basics.files import PathName, replacing

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Each has one meaning in all plots. They are Okabe and Ito's, which the colour-blind tell apart.
SOLUTION, KEPT_ARCS, KEPT_VERTICES, LOST = "#D55E00", "#0072B2", "#56B4E9", "#BBBBBB"
MOST_VECTOR_ITEMS = 5000  # more are drawn as pixels
PICTURES = ("svg", "png", "pdf")


def require_matplotlib() -> None:
    if importlib.util.find_spec("matplotlib") is None:
        raise InputError(
            "plots need matplotlib; install the 'plot' extra, or pip install matplotlib"
        )


def picture_format(path: str) -> str:
    """Fails unless such a picture can be drawn."""
    if (name := Path(path).suffix.lower()[1:]) not in PICTURES:
        raise InputError(f"cannot draw {path}: its name must end in .{', .'.join(PICTURES)}")
    require_matplotlib()
    return name


@contextlib.contextmanager
def picture(
    path: PathName | None, width: float, height: float, format_name: str = ""
) -> Iterator["Figure"]:
    """Makes a figure of a size in inches. It is saved to the path, if any, when the block ends."""
    import matplotlib
    from matplotlib.figure import Figure

    # A '$' in a name must not start a formula, and a missing glyph is no news to the user.
    with matplotlib.rc_context(), warnings.catch_warnings():
        matplotlib.rc("text", parse_math=False, usetex=False)
        matplotlib.rc("svg", fonttype="none")
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(figsize=(width, height), layout="constrained")
        yield figure
        if path is None:
            figure.draw_without_rendering()  # the labels of ticks are made under these settings
            return
        content = io.BytesIO()
        figure.savefig(content, format=format_name or picture_format(str(path)), dpi=150)
    with replacing(path) as file:
        file.write(content.getvalue())
