"""The commands lcs2dimacs, lcs-check and lcs-gen, and what all commands share."""

# The modules that `runners` may import.
__all__ = ["declaring", "shared"]
