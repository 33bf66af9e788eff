"""A result as files: exports and plots."""
