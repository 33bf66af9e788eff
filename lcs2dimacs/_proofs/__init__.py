"""Certificates and checkpoints: saving the steps of a search, and having them verified."""

# The modules that `runners` may import.
__all__ = ["checkpoint_writer"]
