"""Option values that a run checks before it loads the graph code, if it ever does."""

REDUCTIONS = ("none", "paper", "strong")
LP_MODELS = ("cliques", "pairs")
