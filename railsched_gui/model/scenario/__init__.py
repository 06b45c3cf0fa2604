"""A railway, its timetable and its freight."""

from railsched_gui.model.scenario.records import *  # noqa: F403
