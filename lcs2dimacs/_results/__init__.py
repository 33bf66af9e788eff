"""What is answered: a result, and how it reads as text."""

# The modules that `runners` may import.
__all__ = ["record", "run"]
