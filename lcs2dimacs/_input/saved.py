"""Opens the JSON files that we write: result records, vertex maps and experiment logs."""

import json
import os
from collections.abc import Mapping
from typing import Any

from lcs2dimacs._basics.errors import InputError
from lcs2dimacs._basics.files import PathName

RECORD_FORMAT_VERSION = 1
_MOST_BYTES = 1024**3


def load_saved(path: PathName, kind: str, newest: int, keys: Mapping[str, type]) -> dict[str, Any]:
    return require_saved(load_json(path, kind), os.fspath(path), kind, newest, keys)


def load_json(path: PathName, kind: str) -> Any:
    from lcs2dimacs._input.loading import load_source

    source = load_source(path, _MOST_BYTES)
    try:
        return json.loads(source.text)
    except json.JSONDecodeError as error:
        source.fail(error.lineno, f"not a {kind} in JSON: {error.msg}")
    except (ValueError, RecursionError):
        source.fail(1, f"not a {kind} in JSON")


def require_saved(
    content: object, where: str, kind: str, newest: int, keys: Mapping[str, type]
) -> dict[str, Any]:
    if not isinstance(content, dict):
        raise InputError(f"{where}: not a {kind}: expected a JSON object")
    version = content.get("format_version", newest)
    if type(version) is not int or not 1 <= version <= newest:
        raise InputError(
            f"{where}: this {kind} has format version {version!r}, and this release reads "
            f"versions up to {newest}; upgrade lcs2dimacs"
        )
    for key, expected in keys.items():
        if not isinstance(content.get(key), expected):
            raise InputError(f"{where}: not a {kind}: it has no {expected.__name__} {key!r}")
    return content
