"""Filters warnings for a while, in a way that threads may share."""

import contextlib
import threading
import warnings
from collections.abc import Iterator
from typing import Literal, cast


@contextlib.contextmanager
def filtering(action: Literal["error", "ignore"], message: str, module: str) -> Iterator[None]:
    """For the warnings whose message and module begin with these patterns.

    `warnings.catch_warnings` swaps the whole list of filters, so threads that overlap put one
    another's lists back for good. This adds one entry, marked as the thread's, and removes it.
    """
    marked = f"(?#{threading.get_ident()}){message}"
    filters = cast(list[tuple[object, ...]], warnings.filters)
    warnings.filterwarnings(action, marked, module=module)
    try:
        yield
    finally:
        for entry in list(filters):
            if getattr(entry[1], "pattern", None) == marked:
                filters.remove(entry)
