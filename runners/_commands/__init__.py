"""The commands lcs-run and lcs-bench."""
