"""The native solver in this process: one instance, or all pairs of a collection."""
