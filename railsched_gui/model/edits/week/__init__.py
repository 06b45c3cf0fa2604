"""Edits to running days and standing orders."""

from railsched_gui.model.edits.week.runs import *  # noqa: F403
