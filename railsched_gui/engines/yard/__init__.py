"""Yard tasks on identical crews; `solve` is the way in."""
