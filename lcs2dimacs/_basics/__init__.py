"""What every other folder needs: errors, text, files, the machine's limits and the terminal."""

# The modules that `runners` may import.
__all__ = ["errors", "files", "resources", "terminal", "text", "warning_filters"]
