"""lcs-bench: whole experiments, and their reports."""
