"""Saves a result in any of its formats, for `Result.save` and for lcs-run alike."""

import os
from collections.abc import Collection, Iterable
from itertools import chain
from typing import TYPE_CHECKING

from lcs2dimacs._basics.errors import InputError, require_choice
from lcs2dimacs._basics.files import PathName, require_writable, write_text
from lcs2dimacs._model.frozen import FrozenInstance
from lcs2dimacs._results.record import ResultRecord, absence, json_pieces
from lcs2dimacs._views import exports
from lcs2dimacs._views.pictures import PICTURES, require_matplotlib

if TYPE_CHECKING:
    from matplotlib.figure import Figure

RECORD = "json"
ALIGNMENTS = ("stockholm", "clustal", "afa", "paf")
_EXPORTS = {"tsv": exports.tsv, "fasta": exports.fasta, "dot-bracket": exports.dot_bracket}
_FORMATS = (RECORD, *_EXPORTS, *ALIGNMENTS, *PICTURES)
_BY_EXTENSION = {
    ".json": RECORD,
    ".tsv": "tsv",
    ".dbn": "dot-bracket",
    **dict.fromkeys((".sto", ".stk"), "stockholm"),
    ".aln": "clustal",
    **dict.fromkeys((".fa", ".afa", ".fasta"), "afa"),
    ".paf": "paf",
    **{f".{name}": name for name in PICTURES},
}


def format_of(path: PathName, among: Collection[str] = _FORMATS) -> str:
    known = {extension: name for extension, name in _BY_EXTENSION.items() if name in among}
    extension = os.path.splitext(os.fspath(path).lower().removesuffix(".gz"))[1]
    if extension not in known:
        raise InputError(f"cannot write {path}: its name must end in {', '.join(known)}")
    return known[extension]


def require_savable(instance: FrozenInstance, path: PathName, format_name: str) -> None:
    """Fails before any solving, where no solution could be saved so."""
    if format_name in ALIGNMENTS:
        from lcs2dimacs._views.alignments import obstacle

        if cause := obstacle(instance, format_name):
            raise InputError(f"cannot write {path}: {cause}; --tsv takes any solution")


def save(result: ResultRecord, path: PathName, format_name: str | None) -> None:
    format_name = format_name or format_of(path)
    require_choice("format", format_name, _FORMATS)
    require_writable(path, [*result.inputs, *filter(None, [result.reading.get("families")])])
    if format_name == RECORD:
        write_text(path, chain(json_pieces(result._compact_record()), "\n"))
    elif format_name in PICTURES:
        figure_of(result, path, format_name)
    else:
        require_savable(_instance_of(result), path, format_name)
        write_text(path, _text(result, format_name))


def figure_of(
    result: ResultRecord, path: PathName | None = None, format_name: str = ""
) -> "Figure":
    _instance_of(result)
    require_matplotlib()
    from lcs2dimacs._views.plot import draw

    return draw(result, path, format_name)


def _instance_of(result: ResultRecord) -> FrozenInstance:
    if not result.feasible:
        raise InputError(f"there is only a record to show, since {absence(result)}")
    if not hasattr(result, "_instance"):
        raise InputError("a result that was put together from a record has no sequences to show")
    return result._instance


def _text(result: ResultRecord, format_name: str) -> Iterable[str]:
    if format_name in _EXPORTS:
        return _EXPORTS[format_name](result._instance, result)
    from lcs2dimacs._views.alignments import aligned

    return aligned(result._instance, result, format_name)
