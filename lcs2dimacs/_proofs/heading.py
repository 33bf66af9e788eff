"""The line of JSON with which a certificate or a checkpoint says what it is of."""

import json
from typing import Any

from lcs2dimacs._basics.errors import InputError
from lcs2dimacs._input.saved import require_saved
from lcs2dimacs._model.frozen import FrozenInstance

FORMAT_VERSION = 1  # of both


def heading_of(instance: FrozenInstance) -> dict[str, Any]:
    return {
        "format_version": FORMAT_VERSION,
        "problem": instance.problem,
        "inputs": instance.provenance.inputs,
        "reading": instance.provenance.reading,
        "instance_sha256": instance.fingerprint(),
    }


def heading_line(heading: dict[str, Any]) -> bytes:
    return json.dumps(heading).encode() + b"\n"


def parse_heading(line: bytes, name: str, kind: str) -> dict[str, Any]:
    try:
        content = json.loads(line)
    except (ValueError, RecursionError):
        raise InputError(f"{name}: not a {kind}: it does not begin with a line of JSON") from None
    keys = {"format_version": int, "problem": str, "instance_sha256": str}
    return require_saved(content, name, kind, FORMAT_VERSION, keys)


def mismatch(heading: dict[str, Any], fingerprint: str) -> str | None:
    """What to say of a file that was made for another instance."""
    if heading["instance_sha256"] == fingerprint:
        return None
    inputs = heading.get("inputs")
    of = f" of {', '.join(map(str, inputs))}" if inputs and isinstance(inputs, list) else ""
    return f"belongs to another instance: {heading['problem']}{of}, as it was read then"
