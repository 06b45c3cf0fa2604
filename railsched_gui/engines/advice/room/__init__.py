"""Remedies that make room: longer trains and sidings, and shorter cut-offs."""
