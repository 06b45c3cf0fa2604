"""Running days: what they are, and how people write them."""

from railsched_gui.model.base.days.records import *  # noqa: F403
