"""Crews shared among sites or along a network; `solve` is the way in."""
