"""From a feed's times to the local clock.

A feed counts elapsed time from twelve hours before the noon of its service day, so its times
leave the clock when the clocks change. Source: the GTFS Schedule reference, field type Time.
"""

from collections.abc import Callable
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from functools import cache
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from railsched_gui.files.gtfs.feed import Feed
from railsched_gui.model.faults import Fault

# Clocks change on a quarter of an hour.
_STEP = 900


def read_zone(feed: Feed) -> tzinfo:
    """The agencies' time zone; failing that, one whose clocks never change."""
    zones = feed.optional_rows("agency.txt", ("agency_timezone",))
    name = next((name for (name,) in zones if name), "")
    try:
        return ZoneInfo(name) if name else UTC
    except (ZoneInfoNotFoundError, ValueError, OSError):
        text = "This time zone is not known, so times are not adjusted if the clocks change."
        feed.notes.append(Fault(text, "", "agency.txt", None, "agency_timezone", name))
        return UTC


def local_clock(zone: tzinfo, day: date) -> Callable[[int], int]:
    """Turns a time of this service day into seconds by the clock from the day's midnight."""
    origin = datetime.combine(day, time(12), zone).astimezone(UTC) - timedelta(hours=12)
    midnight = datetime.combine(day, time())

    @cache
    def ahead(step: int) -> int:
        elapsed = timedelta(seconds=step * _STEP)
        shown = (origin + elapsed).astimezone(zone).replace(tzinfo=None)
        return round((shown - midnight - elapsed).total_seconds())

    return lambda seconds: seconds + ahead(seconds // _STEP)
