"""Trains with running days and jobs that repeat."""

from railsched_gui.model.scenario.week.runs import *  # noqa: F403
