"""Which cars ride which trains, and how good that is."""

from railsched_gui.model.plan.records import *  # noqa: F403
