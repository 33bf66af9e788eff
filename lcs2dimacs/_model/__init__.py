"""What is asked: an instance and a run's options, with the checker that judges any answer."""

# The modules that `runners` may import.
__all__ = ["check", "features", "flags", "frozen", "instance", "options", "provenance", "solution"]
