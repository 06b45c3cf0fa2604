"""Edits to stations, track, trains and jobs."""
