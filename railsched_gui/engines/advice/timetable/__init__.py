"""Changing the trains themselves: their times and calls, and extra ones."""
