"""The functions that programs call, and the result that they get."""

# The modules that `runners` may import.
__all__ = ["arguments", "keywords"]
