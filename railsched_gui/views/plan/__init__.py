"""The plan's settings, result and loading decisions."""
