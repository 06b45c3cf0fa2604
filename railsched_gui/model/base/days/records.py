"""The days on which a train runs or a job repeats. Days are numbered from 1, weekdays from 0."""

from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from typing import NamedTuple

from railsched_gui.model.base.times import MONTHS

WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
WEEK = len(WEEKDAYS)
EVERY_WEEKDAY = frozenset(range(WEEK))

Span = tuple[int, int]


class Almanac(NamedTuple):
    """Which date and weekday each day is. Undated, day 1 is `days_closed` after a Monday."""

    start_date: date | None = None
    days_closed: int = 0

    def date_of(self, day: int) -> date | None:
        return self.start_date and self.start_date + timedelta(days=day - 1)

    def weekday(self, day: int) -> int:
        first = self.start_date.weekday() if self.start_date else self.days_closed
        return (first + day - 1) % WEEK

    def label(self, day: int) -> str:
        """`Tue` in the first week; after it `Tue 10 Mar` or, without dates, `Tue week 2`."""
        weekday = WEEKDAYS[self.weekday(day)]
        if day <= WEEK:
            return weekday
        if on := self.date_of(day):
            return f"{weekday} {on.day} {MONTHS[on.month - 1]}"
        return f"{weekday} week {(day - 1) // WEEK + 1}"

    def title(self, day: int) -> str:
        """`Tue 3 Mar` or, without dates, `Tue, day 2`."""
        weekday, on = WEEKDAYS[self.weekday(day)], self.date_of(day)
        return f"{weekday} {on.day} {MONTHS[on.month - 1]}" if on else f"{weekday}, day {day}"


class DayList(NamedTuple):
    """Weekdays, spans of dates (as ordinals) and spans of day numbers; both ends count.

    Beside weekdays, a span of several days is the period in which they hold. A lone day is extra.
    """

    weekdays: frozenset[int] = frozenset()
    dates: tuple[Span, ...] = ()
    numbers: tuple[Span, ...] = ()

    def among(self, almanac: Almanac, horizon: int) -> set[int]:
        spans = list(self.numbers)
        if almanac.start_date:
            before = almanac.start_date.toordinal() - 1
            spans += [(first - before, last - before) for first, last in self.dates]
        lone = {first for first, last in spans if first == last and 1 <= first <= horizon}
        periods = [(first, last) for first, last in spans if first < last]
        if self.weekdays and not any(a < b for a, b in (*self.dates, *self.numbers)):
            periods = [(1, horizon)]
        weekdays = self.weekdays or EVERY_WEEKDAY
        return lone.union(
            day
            for first, last in periods
            for day in range(max(first, 1), min(last, horizon) + 1)
            if almanac.weekday(day) in weekdays
        )

    def __str__(self) -> str:
        dates = (" to ".join(str(date.fromordinal(n)) for n in _ends(s)) for s in self.dates)
        numbers = ("day " + " to ".join(map(str, _ends(span))) for span in self.numbers)
        return ", ".join(filter(None, (_weekdays_text(self.weekdays), *dates, *numbers)))


class Days(NamedTuple):
    """The days `on` which something happens, `but` for some. `str` is what `read_days` reads."""

    on: DayList
    but: tuple[DayList, ...] = ()

    @property
    def has_dates(self) -> bool:
        return any(listed.dates for listed in (self.on, *self.but))

    def among(self, almanac: Almanac, horizon: int) -> list[int]:
        """The numbers of these days, up to the horizon."""
        left_out = (listed.among(almanac, horizon) for listed in self.but)
        return sorted(self.on.among(almanac, horizon).difference(*left_out))

    def skipping(self, day: int) -> "Days":
        return self._with_skips({*self.skips, day})

    def restoring(self, day: int) -> "Days":
        return self._with_skips(self.skips - {day})

    @property
    def skips(self) -> frozenset[int]:
        """The days that are left out by number alone."""
        spans = (span for each in self.but if not each.weekdays for span in each.numbers)
        return frozenset(day for first, last in spans for day in range(first, last + 1))

    def next_day(self) -> "Days | None":
        """The same days once day 2 has become day 1. None if they were all day 1."""
        on = _day_earlier(self.on)
        return on and Days(on, tuple(filter(None, map(_day_earlier, self.but))))

    def _with_skips(self, days: Iterable[int]) -> "Days":
        others = [each if each.weekdays else each._replace(numbers=()) for each in self.but]
        return self._replace(but=tuple(filter(any, (*others, DayList(numbers=spans_of(days))))))

    def __str__(self) -> str:
        return " except ".join(map(str, (self.on, *self.but)))


def spans_of(numbers: Iterable[int]) -> tuple[Span, ...]:
    spans: list[Span] = []
    for number in sorted(numbers):
        first = spans.pop()[0] if spans and spans[-1][1] == number - 1 else number
        spans.append((first, number))
    return tuple(spans)


def _day_earlier(listed: DayList) -> DayList | None:
    """A period keeps two days, with a day 0 if need be, so that it stays a period."""
    numbers = tuple((max(a - 1, 0), b - 1) for a, b in listed.numbers if b > 1)
    had, has = (any(a < b for a, b in (*listed.dates, *n)) for n in (listed.numbers, numbers))
    moved = DayList(frozenset() if had and not has else listed.weekdays, listed.dates, numbers)
    return moved if any(moved) else None


def _ends(span: Span) -> Iterator[int]:
    return iter(dict.fromkeys(span))


def _weekdays_text(weekdays: frozenset[int]) -> str:
    if weekdays == EVERY_WEEKDAY:
        return "daily"
    return " ".join(
        ("-" if last - first > 1 else " ").join(WEEKDAYS[n] for n in _ends((first, last)))
        for first, last in spans_of(weekdays)
    )
