"""A result as files: exports and plots."""

# The modules that `runners` may import.
__all__ = ["exports", "pictures", "saving"]
