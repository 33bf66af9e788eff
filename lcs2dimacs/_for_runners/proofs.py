"""The names of certificates and checkpoints, whose imports other runs are spared."""

from lcs2dimacs._proofs.keeper import Keeper, UnsavedError, keeping

__all__ = ["Keeper", "UnsavedError", "keeping"]
