"""Immutable records, and pure functions of them."""
