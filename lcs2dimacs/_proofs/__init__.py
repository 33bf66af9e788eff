"""Certificates and checkpoints: saving the steps of a search, and having them verified."""
