"""From what a program gives the library to an instance."""

import os
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from lcs2dimacs._basics.errors import InputError
from lcs2dimacs._basics.files import PathName
from lcs2dimacs._basics.text import printable
from lcs2dimacs._input.reading import Reading
from lcs2dimacs._input.shapes import is_file_name
from lcs2dimacs._model.given import is_biopython_sequence, listed
from lcs2dimacs._model.instance import Instance


def read(
    *paths: PathName,
    problem: str | None = None,
    select: Iterable[str | int] = (),
    input_format: str | None = None,
    case_sensitive: bool = False,
    signed: bool = False,
    ignore_case: bool = False,
    t_as_u: bool = False,
    contain: str | Iterable[str] = (),
    avoid: str | Iterable[str] = (),
    max_gap: int | None = None,
    circular: bool = False,
    either_strand: bool = False,
    genes: bool = False,
    families: PathName | None = None,
    exact_names: bool = False,
    all_records: bool = False,
    match: str = "letters",
) -> Instance:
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
    refuse_letters_as_paths(paths, "to compare the letters, give an Instance([first, second])")
    instance = Reading.of(locals()).load(paths)
    warn_caller(instance)
    return instance


def refuse_letters_as_paths(paths: Iterable[PathName], advice: str) -> None:
    """With advice for a program, where a command would advise --string."""
    for path in paths:
        if isinstance(path, str) and path.isalpha() and not os.path.lexists(path):
            raise InputError(f"{printable(path, 40)}: no such file; {advice}")


def as_collection(sequences: Any) -> tuple[list[Any], bool]:
    """As a list, and whether that is of paths."""
    is_one = isinstance(sequences, str | os.PathLike) or is_biopython_sequence(sequences)
    given: list[Any] = [sequences] if is_one else listed(sequences)
    if is_of_paths := isinstance(sequences, str) or are_paths(given):
        refuse_letters_as_paths(given, "give a list of sequences")
    return given, is_of_paths


def are_paths(given: Sequence[Any]) -> bool:
    """A word like 'ACGT' may happen to name a file, and is a sequence all the same."""

    def is_file(item: object) -> bool:
        is_marked = isinstance(item, str) and ("." in item or os.sep in item)
        return isinstance(item, os.PathLike) or (is_marked and os.path.isfile(str(item)))

    if not given or not all(
        is_file(own) or (isinstance(own, str) and is_file_name(own)) for own in given
    ):
        return False
    if not any(map(is_file, given)):
        cause = "these look like the names of files, but none exists, so the names are compared"
        warnings.warn(cause, UserWarning, stacklevel=4)
    return any(map(is_file, given))


def require_no_reading(reading: Reading) -> None:
    """Sequences that a program gives are compared as they are."""
    if for_paths := replace(reading, circular=False, either_strand=False, match=None).saved():
        raise InputError(f"{', '.join(for_paths)}: only for a path, not for a list")


def warn_caller(instance: Instance) -> None:
    """For the public function that calls this."""
    for warning in instance._warnings:
        warnings.warn(warning, UserWarning, stacklevel=3)


def as_instance(given: Instance | PathName | Sequence[Any]) -> Instance:
    """The first argument of either `solve`: an instance, paths, or Biopython's sequences."""
    if isinstance(given, Instance):
        return given
    if isinstance(given, str | os.PathLike):
        return read(given)
    items = [given] if is_biopython_sequence(given) else listed(given)
    if items and all(map(is_biopython_sequence, items)):
        return Instance(items)
    if not all(isinstance(item, str | os.PathLike) for item in items):
        raise InputError(
            "a list holds either paths, or Seq and SeqRecord objects; "
            "put other sequences in an Instance"
        )
    return read(*items)
