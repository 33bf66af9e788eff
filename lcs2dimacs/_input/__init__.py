"""From bytes to an instance: decoding, formats, selection. Also saved files, and generators."""

# The modules that `runners` may import.
__all__ = [
    "chromosomes",
    "collection",
    "folders",
    "generate",
    "loading",
    "reading",
    "record",
    "saved",
    "selection",
    "shapes",
    "source",
    "spreadsheet",
]
