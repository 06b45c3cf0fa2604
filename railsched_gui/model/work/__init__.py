"""Yard work and crew sharing: their records, tables, limits and results."""
