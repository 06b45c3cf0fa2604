"""Start Next Day: day 1 is closed at midnight, as planned, and day 2 becomes day 1."""

from railsched_gui.model.edits.next_day.closing import NextDay, next_day, with_next_day

__all__ = ["NextDay", "next_day", "with_next_day"]
