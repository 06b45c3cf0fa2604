"""The day as it runs: now, disruptions, overrides and changes."""

from railsched_gui.model.operations.records import *  # noqa: F403
