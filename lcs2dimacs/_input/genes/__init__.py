"""Which genes are the same gene: by name, by synonym, or by a table of families."""
