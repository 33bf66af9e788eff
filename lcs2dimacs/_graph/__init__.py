"""The paper's route: reduce the matches, export their graph, and read other solvers' answers."""

# The modules that `runners` may import.
__all__ = ["answers", "reduction", "writers"]
