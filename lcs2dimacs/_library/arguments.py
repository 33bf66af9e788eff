"""From what a program gives the library to an instance. One rule tells paths from sequences."""

import os
import sys
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Unpack

from lcs2dimacs._basics.errors import InputError
from lcs2dimacs._basics.files import PathName
from lcs2dimacs._basics.text import printable
from lcs2dimacs._input.folders import files_in
from lcs2dimacs._input.reading import Reading
from lcs2dimacs._input.shapes import is_file_name
from lcs2dimacs._library.keywords import ReadingKeywords, parted, spelled_out
from lcs2dimacs._model.frozen import FrozenInstance
from lcs2dimacs._model.given import is_biopython_sequence, listed
from lcs2dimacs._model.instance import Instance

_ITEMS_EXAMINED = 100  # of a list, to tell whether it holds paths
_LONGEST_PATH = 4096
_FOR_SEQUENCES = {"problem", "circular", "either_strand", "match", "contain", "avoid", "max_gap"}


@spelled_out
def read(*paths: PathName, **keywords: Unpack[ReadingKeywords]) -> Instance:
    """Reads an instance from one file or several, in any mix of the known formats.

    A warning about the reading is a UserWarning, and stands in the ``warnings`` of its results.

    Parameters
    ----------
    problem
        By default ``lapcs`` for structures, ``rflcs`` for integers or genes, else ``lcs``.
    select
        The records to compare, by name or by 1-based number over all the files.
    input_format
        Overrides the format that the content suggests.
    case_sensitive
        Keep the letter case of molecules, and tell T from U in structures.
    signed
        Tell gene ``-5`` from ``5``.
    ignore_case, t_as_u
        Fold the case of text and gene names too; read T as U without structures too.
    contain, avoid, max_gap
        Constraints, as the options of ``lcs-run`` take them, beside any in the files.
    circular, either_strand, match
        As for :class:`Instance`. Genes change sign on the other strand if they are `signed`.
    genes
        Read the genes of GenBank and EMBL, whatever the problem.
    families
        A table by which genes match: from OrthoFinder, Roary or Panaroo, or of two columns.
    exact_names
        Equate no synonyms of genes, and remove no suffixes.
    all_records
        Take every record of a collection for ``rflcs`` or ``lapcs``, as ``lcs`` does anyway.
    """
    return Instance._of(_read(paths, parted(keywords, ReadingKeywords)[0]))


def _read(paths: Sequence[PathName], reading: Mapping[str, Any]) -> FrozenInstance:
    _refuse_letters_as_paths(paths)
    instance = Reading.of(**reading).load(paths)
    warn_caller(instance.provenance.warnings)
    return instance


def as_instance(given: Any, reading: Mapping[str, Any]) -> FrozenInstance:
    """Takes the first argument of either `solve`, with its keywords for the reading."""
    if isinstance(given, Instance):
        if reading:
            raise InputError(f"{', '.join(reading)}: an Instance takes these when it is made")
        return given._frozen
    items = as_list(given)
    # Even a name without a dot or a slash is taken for its file here, if that exists.
    has_file = any(
        isinstance(item, str) and os.path.isfile(item) for item in items[:_ITEMS_EXAMINED]
    )
    if paths := paths_in(given, items, are_known=has_file or items == ["-"]):
        return _read(paths, reading)
    return Instance(
        given if isinstance(given, Mapping) else items, **for_sequences(reading)
    )._frozen


def as_list(given: Any) -> list[Any]:
    is_one = isinstance(given, str | os.PathLike) or is_biopython_sequence(given)
    return [given] if is_one else listed(given)


def paths_in(given: Any, items: Sequence[Any], are_known: bool = False) -> list[str]:
    """Returns the files that the items of an argument stand for, or none if they are sequences."""
    first = items[:_ITEMS_EXAMINED]
    are_names = all(isinstance(item, str) and is_file_name(item) for item in first)
    marked = [item for item in first if type(item) is not str or not item.isalnum()]
    if not (are_known or are_names or isinstance(given, str) or any(map(looks_like_path, marked))):
        return []
    if not all(isinstance(item, str | os.PathLike) for item in items):
        raise InputError("a list holds either paths or sequences, and this one has both")
    _refuse_letters_as_paths(items)
    return list(files_in(map(os.fspath, items)))


def looks_like_path(item: object) -> bool:
    """A word like 'ACGT' may happen to name a file, and is a sequence all the same."""
    if not isinstance(item, str):
        return isinstance(item, os.PathLike)
    is_marked = len(item) < _LONGEST_PATH and ("." in item or os.sep in item)
    if not (is_marked and any(map(str.isalnum, item))):
        return False
    # A sentence may end in the name of a file, so a missing one must have no blank.
    is_in_folder = os.path.isdir(os.path.dirname(item).rstrip(os.sep))
    return os.path.exists(item) or (" " not in item and (is_file_name(item) or is_in_folder))


def _refuse_letters_as_paths(paths: Iterable[PathName]) -> None:
    """Gives advice for a program, where a command would advise --string."""
    for path in paths:
        if isinstance(path, str) and path.isalpha() and not os.path.lexists(path):
            raise InputError(
                f"{printable(path, 40)}: no such file; to compare the letters, give a list of "
                "sequences without paths, or an Instance"
            )


def for_sequences(reading: Mapping[str, Any]) -> dict[str, Any]:
    """Sequences that a program gives are compared as they are, so most options need a path."""
    if for_paths := [
        name for name, value in reading.items() if name not in _FOR_SEQUENCES and value
    ]:
        raise InputError(f"{', '.join(for_paths)}: only for a path, not for a list")
    return {
        name: reading[name] for name in _FOR_SEQUENCES & reading.keys() if reading[name] is not None
    }


def warn_caller(texts: Iterable[str], category: type[Warning] = UserWarning) -> None:
    """The warnings point to the line of the program that called the library."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith(
        ("lcs2dimacs.", "runners.")
    ):
        frame, level = frame.f_back, level + 1
    for text in texts:
        warnings.warn(text, category, stacklevel=level)
