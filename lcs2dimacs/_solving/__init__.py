"""The native solver in this process: one instance, or all pairs of a collection."""

# The modules that `runners` may import.
__all__ = ["chromosomes", "driver", "infeasibility", "ranking", "search"]
