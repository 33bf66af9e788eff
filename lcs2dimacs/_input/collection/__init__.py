"""Streams a collection for a search. A bad record is named and passed over."""
