"""What periods and crews are called: numbers and crews in files, dates and gangs in the window."""

import re
from contextlib import suppress
from datetime import timedelta
from functools import lru_cache
from typing import NamedTuple

from railsched_gui.model.base.times import DAY, MONTHS, file_time
from railsched_gui.model.base.typed_text import BadText, name_key, parse_date, parse_whole
from railsched_gui.model.work import limits
from railsched_gui.model.work.allocation import Crews, FirstPeriod, PeriodLength

LENGTH_LABELS = {
    PeriodLength.DAY: "Days",
    PeriodLength.TWELVE_HOURS: "12 h shifts",
    PeriodLength.EIGHT_HOURS: "8 h shifts",
    PeriodLength.HOUR: "Hours",
}
_MINUTES = dict(zip(PeriodLength, (DAY, 720, 480, 60), strict=True))
_WEEKDAYS = "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"
_AT_ONCE = "the start"
_TIME = re.compile(r"(?:^|[ T])([01]?\d|2[0-3]):([0-5]\d)$")


class Terms(NamedTuple):
    """Without a `length`, periods are bare numbers."""

    length: PeriodLength | None = None
    start: FirstPeriod = FirstPeriod()
    horizon: int = 0

    @property
    def crew(self) -> str:
        return "gang" if self.length else "crew"

    @property
    def unit(self) -> str:
        if self.length in (PeriodLength.TWELVE_HOURS, PeriodLength.EIGHT_HOURS):
            return "shift"
        return self.length or "period"

    @property
    def work_unit(self) -> str:
        return f"{self.crew}-{self.unit}"

    @property
    def span(self) -> str:
        """What the work must fit."""
        return "time allowed" if self.length else "horizon"

    @property
    def by_the_clock(self) -> bool:
        return self.length not in (None, PeriodLength.DAY)

    def label(self, period: int) -> str:
        """`Mon 2 Mar`, `Day 1`, `06:00` or `Mon 2 Mar 06:00`; `parse` reads it back."""
        if not self.length or not 0 <= period <= limits.MAX_HORIZON:
            return str(period)
        day, time = self._day_names(period)[0], file_time(self._minute(period) % DAY)
        if not self.by_the_clock:
            return day
        one_day = max(self.horizon, period + 1) * _MINUTES[self.length] <= DAY
        return time if one_day else f"{day} {time}"

    def heading(self, period: int) -> list[str]:
        """The label in lines, for a narrow column."""
        label = self.label(period)
        if self.by_the_clock:
            return label.rsplit(" ", 1)
        return label.split(" ", 1) if self.start.day else [label]

    def end_label(self, end: int) -> str:
        """The moment after `end` periods: a time, or the day that has then just ended."""
        if self.length is not PeriodLength.DAY or end > limits.MAX_HORIZON:
            return self.label(end)
        return self.label(end - 1) if end > 0 else _AT_ONCE

    def during(self, period: int) -> str:
        if self.by_the_clock:
            return f"in the {self.unit} from {self.label(period)}"
        return f"on {self.label(period)}" if self.length else f"in period {period}"

    def end_of(self, period: int) -> str:
        if self.by_the_clock:
            return self.label(period + 1)
        return f"the end of {self.label(period) if self.length else f'period {period}'}"

    def is_weekend(self, period: int) -> bool:
        first = self.start.day
        return bool(first and (first.weekday() + self._minute(period) // DAY) % 7 >= 5)

    def parse(self, text: str) -> int:
        """A label, a weekday, a date or a time; a bare number counts periods from 0."""
        if (period := _periods_by_name(self).get(_key(text))) is not None:
            return period
        with suppress(BadText):
            return parse_whole(text)
        which = f"the start of any {self.unit}" if self.by_the_clock else "a day"
        text = f"This is not {which} from {self.label(0)} on."
        undated = "" if self.start.day else " For dates, fill in Start on the toolbar."
        raise BadText(text, f"Write it like {self.label(1)}.{undated}")

    def parse_end(self, text: str) -> int:
        if _key(text) == _AT_ONCE:
            return 0
        named_day = self.length is PeriodLength.DAY and _key(text) in _periods_by_name(self)
        return self.parse(text) + named_day

    def _minute(self, period: int) -> int:
        first = self.start.minute % DAY if self.by_the_clock else 0
        return first + period * _MINUTES[self.length or PeriodLength.DAY]

    def _day_names(self, period: int) -> list[str]:
        """The one that is shown comes first."""
        days = self._minute(period) // DAY
        if not self.start.day:
            return [f"Day {days + 1}"]
        day = self.start.day + timedelta(days)
        weekday, short = _WEEKDAYS[day.weekday()], f"{day.day} {MONTHS[day.month - 1]}"
        shown = f"{weekday[:3]} {short}" + (f" {day.year}" if days > 300 else "")
        others = weekday, weekday[:3], short, f"{short} {day.year}", f"{weekday} {short}"
        return [shown, *others, day.isoformat(), f"Day {days + 1}"]

    def names(self, period: int) -> list[str]:
        """Every way to type a period."""
        days, time = self._day_names(period), file_time(self._minute(period) % DAY)
        return [time, *(f"{day} {time}" for day in days)] if self.by_the_clock else days


FILE_TERMS = Terms()


def terms_of(crews: Crews) -> Terms:
    return Terms(crews.period, crews.start, crews.horizon)


def start_text(start: FirstPeriod) -> str:
    parts = start.day and start.day.isoformat(), start.minute and file_time(start.minute % DAY)
    return " ".join(part for part in parts if part)


def parse_start(text: str) -> FirstPeriod:
    """A date, a time of day, both or neither."""
    day, minute = text.strip(), 0
    if time := _TIME.search(day):
        day, minute = day[: time.start()].strip(), 60 * int(time[1]) + int(time[2])
    return FirstPeriod(parse_date(day) if day else None, minute)


def _key(text: str) -> str:
    return re.sub(r"\b0(?=\d\b)", "", name_key(text))


@lru_cache(maxsize=2)
def _periods_by_name(terms: Terms) -> dict[str, int]:
    """A name that recurs, such as a weekday, means its first period."""
    periods = range(limits.MAX_HORIZON, -1, -1)
    return {_key(name): period for period in periods for name in terms.names(period)}
