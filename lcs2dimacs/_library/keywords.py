"""The keyword arguments that several functions share. Their meanings and defaults are declared
with the fields of their names; these types let editors and type checkers see them.
"""

import inspect
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypedDict, TypeVar, get_args

from lcs2dimacs._basics.files import PathName
from lcs2dimacs._input.reading import Reading
from lcs2dimacs._model.flags import flags_of
from lcs2dimacs._model.matching import LETTERS
from lcs2dimacs._model.options import Options

_Function = TypeVar("_Function", bound=Callable[..., Any])


class PairKeywords(TypedDict, total=False):
    problem: str | None
    select: Iterable[str | int]
    input_format: str | None
    case_sensitive: bool
    signed: bool
    ignore_case: bool
    t_as_u: bool
    circular: bool
    either_strand: bool
    genes: bool
    families: PathName | None
    exact_names: bool
    match: str


class ReadingKeywords(PairKeywords, total=False):
    contain: Any
    avoid: Any
    max_gap: Any
    all_records: bool


class LimitKeywords(TypedDict, total=False):
    time_limit: float
    memory_limit: str | int | None
    threads: int | None
    seed: int


class ManyPairsKeywords(LimitKeywords, PairKeywords, total=False):
    pass


def spelled_out(function: _Function) -> _Function:
    """Lists the `**keywords` of a function one by one in its signature, with their defaults."""
    signature = inspect.signature(function)
    *parameters, keywords = signature.parameters.values()
    defaults = {
        name: flag.default for name, flag in (flags_of(Reading) | flags_of(Options)).items()
    }
    defaults["match"] = LETTERS
    for name, annotation in get_args(keywords.annotation)[0].__annotations__.items():
        parameters.append(
            inspect.Parameter(
                name, keywords.KEYWORD_ONLY, default=defaults[name], annotation=annotation
            )
        )
    function.__signature__ = signature.replace(parameters=parameters)  # type: ignore[attr-defined]
    return function


def parted(keywords: Mapping[str, Any], allowed: type) -> tuple[dict[str, Any], dict[str, Any]]:
    """Returns the keywords of the reading, and then those of the solving."""
    if unknown := keywords.keys() - allowed.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    of_reading = ReadingKeywords.__annotations__
    return (
        {name: value for name, value in keywords.items() if name in of_reading},
        {name: value for name, value in keywords.items() if name not in of_reading},
    )
