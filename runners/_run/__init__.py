"""One supervised run: the parent's side, the worker's side, and the events between them."""
