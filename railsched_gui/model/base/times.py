"""Writing times and durations. Nothing here depends on the machine's zone or locale."""

from datetime import date, timedelta
from typing import NamedTuple

from railsched_gui.model.base.limits import MAX_DAYS

DAY = 24 * 60
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
# Within this many days of the start date, a date needs no year.
YEARLESS_DAYS = 300


def file_time(minutes: int) -> str:
    """The form in files, with hours that run past 24: `30:15`."""
    return f"{minutes // 60:02}:{minutes % 60:02}"


def duration(minutes: int) -> str:
    """`45 min`, `2 h` or `1 h 20`, without a sign."""
    hours, rest = divmod(abs(minutes), 60)
    if not hours:
        return f"{rest} min"
    return f"{hours} h {rest:02}" if rest else f"{hours} h"


class Clock(NamedTuple):
    """Times as people read them: `09:40`, `Day 2 06:15`, or `7 Apr 06:15` given a start date."""

    start_date: date | None = None

    def day(self, minutes: int) -> str:
        days = minutes // DAY
        if self.start_date is None or abs(days) > MAX_DAYS:
            return f"Day {days + 1}"
        day = self.start_date + timedelta(days=days)
        year = "" if 0 <= days <= YEARLESS_DAYS else f" {day.year}"
        return f"{day.day} {MONTHS[day.month - 1]}{year}"

    def show(self, minutes: int) -> str:
        if self.start_date is None and 0 <= minutes < DAY:
            return file_time(minutes)
        return f"{self.day(minutes)} {file_time(minutes % DAY)}"
