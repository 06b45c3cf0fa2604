"""Tasks that may not be interrupted: lists, local search, bounds and an exact search."""
