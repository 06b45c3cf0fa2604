"""Reads one written time, and places it among a scenario's days.

Reading and placing are separate because a file's start date, and whether it writes day or month
first, are known only when all of its times have been read.
"""

import re
import unicodedata
from datetime import date, timedelta
from enum import StrEnum
from typing import NamedTuple

from railsched_gui.model.base import limits
from railsched_gui.model.base.times import DAY, YEARLESS_DAYS, Clock

_DAY_SECONDS = DAY * 60
_SERIAL_ZERO = date(1899, 12, 30)
# A smaller spreadsheet serial is a length of time, a larger one a date since 1954.
_FIRST_SERIAL_DATE = 20_000
_MONTHS = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)

_FORMS = "Write it as 08:50, 8:50 pm, 32:50, Day 2 08:50 or, with dates, 2016-04-06 08:50."
_WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
_WEEKDAY = re.compile(rf"({'|'.join(_WEEKDAYS)})(?:s|r|rs|(?:s|nes|rs|ur)?day)?\.?(?:,? |$)")
_DAY_NUMBER = re.compile(r"(?:d|day|tag|jour|d[ií]a|giorno|dzie[nń]) ?(\d{1,6})(?:[ ,]+|$)")
_DAYS_PASSED = re.compile(r"(\d{1,6}) days?,? ")
_DAYS_LATER = re.compile(
    r"(?:^|(?<= ))(?:(?:d|day|j|t) ?\+ ?(?P<before>\d\d?)|\+(?P<bare>\d)d?|next day),? (?=\d)"
    r"|(?<!utc)(?<!gmt)(?<![ (\[]) ?"
    r"[(\[]?(?:(?:d|j)? ?\+ ?(?P<after>\d)(?: ?d| days?)?|next day)[)\]]?$"
)
_HOURS_WORD = re.compile(r"(?<=\d) ?(?:hrs?|hours?|uhr|hs|heures?|horas?)\.?$|^(?:ore|godz\.?) ")
_END = r"(?:,? at |[ ,t]+|$)"
_YEAR_FIRST = re.compile(rf"(\d{{4}})[-/.](\d\d?)[-/.](\d\d?){_END}")
_COMPACT = re.compile(rf"(\d{{4}})(\d\d)(\d\d){_END}")
_YEAR_LAST = re.compile(rf"(\d\d?)[-/.] ?(\d\d?)[-/.] ?(\d{{4}}|\d\d){_END}")
_NO_YEAR = re.compile(r"(\d\d?)(?:/|\.(?=\d\d?\.))(\d\d?)\.?[ ,]+")
_YEAR = r"(?:[-/](?P<short>\d\d)|(?:,? |[-/])(?P<year>(?:19|2\d)\d\d))?"
_DAY_OF_MONTH = r"(?P<day>\d\d?)(?:st|nd|rd|th|\.)?"
_NAMED_MONTH = (
    re.compile(rf"{_DAY_OF_MONTH}[-/ ]?(?P<month>[a-z]{{3,9}})\.?{_YEAR}{_END}"),
    re.compile(rf"(?P<month>[a-z]{{3,9}})\.?[-/ ]{_DAY_OF_MONTH}{_YEAR}{_END}"),
)
_ZONE = re.compile(r" ?(?:z|utc|gmt|(?:utc|gmt)?([+-])(\d\d):?(\d\d)?)$")
_HALF_DAY = re.compile(r" ?([ap])\.? ?(?:m\.?)?$")
_CLOCK = re.compile(r"(\d{1,9})(?::| ?h ?|\.)(\d\d)(?:[:.](\d\d)(?:[.,](\d{1,9}))?)?(?: ?h)?")
_DIGITS = re.compile(r"(\d\d?)(?:(\d\d)(\d\d)?)?(?: ?h)?")
_SERIAL = re.compile(r"\d{0,7}[.,]\d{1,20}(?:e-\d\d?)?|\d{1,7}")
_CLOCK_WITH_POINT = re.compile(r"\d\d?\.[0-5]\d")


class BadText(ValueError):
    """Text that is not the value wanted, with what is wrong and what to do."""

    def __init__(self, text: str, remedy: str) -> None:
        super().__init__(text, remedy)
        self.text, self.remedy = text, remedy

    def __str__(self) -> str:
        return f"{self.text} {self.remedy}"


class DateOrder(StrEnum):
    DAY_FIRST = "day-first"
    MONTH_FIRST = "month-first"


class WrittenDate(NamedTuple):
    """With `either_order`, the text gave two numbers and `day` is merely the first of them."""

    day: int
    month: int
    year: int | None
    either_order: bool = False

    @property
    def ambiguous(self) -> bool:
        return self.either_order and self.day != self.month and max(self.day, self.month) <= 12

    @property
    def proven_order(self) -> DateOrder | None:
        if not self.either_order or (self.day > 12) == (self.month > 12):
            return None
        return DateOrder.DAY_FIRST if self.day > 12 else DateOrder.MONTH_FIRST


class Moment(NamedTuple):
    """`seconds` count from the start of `on`, or of day 1; `zone` is minutes ahead of UTC.

    A `relative` one, such as 06:00+1, counts its days from its row's date if that has one.
    One with only a `weekday` (0 for Monday) counts from the first such day of the scenario.
    """

    seconds: int
    day_named: bool = False
    on: WrittenDate | None = None
    zone: int | None = None
    has_time: bool = True
    relative: bool = False
    weekday: int | None = None

    def as_due(self) -> "Moment":
        """What is due on a day, at no time of it, is due by its last minute."""
        return self if self.has_time else self._replace(seconds=self.seconds + _DAY_SECONDS - 60)


class Calendar(NamedTuple):
    """What it takes to turn a moment into minutes from the start of day 1."""

    start_date: date | None = None
    order: DateOrder | None = None

    def date_of(self, written: WrittenDate) -> date:
        day, month, year, either_order = written
        if written.ambiguous and self.order is None:
            raise BadText("Day and month could be either way round.", "Write it as YYYY-MM-DD.")
        if either_order and (self.order or written.proven_order) is DateOrder.MONTH_FIRST:
            day, month = month, day
        if year is not None:
            return _date(year, month, day)
        start = self.start_date
        if start is not None:
            found = _date(start.year + ((month, day) < (start.month, start.day)), month, day)
            if (found - start).days <= YEARLESS_DAYS:
                return found
            raise self._before_start()
        raise BadText("The date has no year.", "Add the year, or write it as Day 2 08:50.")

    def minutes(self, moment: Moment) -> int:
        """Seconds are rounded to the nearest minute."""
        minutes = (moment.seconds + 30) // 60
        if moment.on is not None:
            day = self.date_of(moment.on)
            if self.start_date is None:
                raise BadText("The scenario has no start date.", "Write it as Day 2 08:50.")
            minutes += (day - self.start_date).days * DAY
        elif moment.weekday is not None:
            first = self.start_date.weekday() if self.start_date else 0
            minutes += (moment.weekday - first) % 7 * DAY
        if minutes < 0:
            raise self._before_start()
        if minutes > limits.MAX_MINUTES:
            start = self.start_date.isoformat() if self.start_date else "day 1"
            text = f"The time is more than {limits.MAX_DAYS:,} days after the start of {start}."
            raise BadText(text, "Correct it, or plan a shorter period.")
        return minutes

    def _before_start(self) -> BadText:
        text = f"The time is before the scenario's first day, {Clock(self.start_date).day(0)}."
        return BadText(text, "Correct it, or give the scenario an earlier start date.")


def read_moment(text: str, *, serials: bool = False) -> Moment:
    """With `serials`, a bare number is a spreadsheet's count of days, not `850` for 8:50."""
    rest = " ".join(unicodedata.normalize("NFKC", text[:200]).lower().split())
    if _SERIAL.fullmatch(rest) and (serials or is_serial(rest)):
        return _serial(float(rest.replace(",", ".")))
    # After a T, a plus starts a UTC offset.
    later = None if re.search(r"\dt\d", rest) else _DAYS_LATER.search(rest)
    if later is None:
        return _moment(rest)
    moment = _moment(f"{rest[: later.start()]}{rest[later.end() :]}")
    days = int(later["before"] or later["bare"] or later["after"] or 1)
    return moment._replace(
        seconds=moment.seconds + days * _DAY_SECONDS, day_named=True, relative=True
    )


def _moment(text: str) -> Moment:
    weekday = _WEEKDAY.match(text)
    on, rest = _split_date(text[weekday.end() :] if weekday else text)
    if weekday and on is None:
        number = _WEEKDAYS.index(weekday[1])
        return Moment(_seconds(rest or "0"), True, has_time=bool(rest), weekday=number)
    days = zone = None
    if numbered := _DAY_NUMBER.match(rest) or _DAYS_PASSED.match(rest):
        days, rest = int(numbered[1]) - (numbered.re is _DAY_NUMBER), rest[numbered.end() :]
        if days < 0:
            raise BadText("Days count from 1.", "Write Day 1 for the first day.")
    if on is None and days is None:
        seconds = _seconds(rest)
        return Moment(seconds, seconds >= _DAY_SECONDS)
    if on and (offset := _ZONE.search(rest)):
        zone = int(offset[2] or 0) * 60 + int(offset[3] or 0)
        zone, rest = -zone if offset[1] == "-" else zone, rest[: offset.start()]
    if is_serial(rest) and (part := float(rest.replace(",", "."))) < 2:
        seconds = round(part * _DAY_SECONDS)
    else:
        seconds = _seconds(rest or "0")
    return Moment((days or 0) * _DAY_SECONDS + seconds, True, on, zone, bool(rest))


def is_serial(text: str) -> bool:
    """Whether this is a number that only a spreadsheet would write for a time."""
    if not _SERIAL.fullmatch(text) or _CLOCK_WITH_POINT.fullmatch(text):
        return False
    if text.isdecimal():
        return len(text) == 5 and int(text) >= _FIRST_SERIAL_DATE
    days = float(text.replace(",", "."))
    return days < 1 or days >= _FIRST_SERIAL_DATE or len(re.split("[.,]", text)[1]) > 2


def _serial(days: float) -> Moment:
    seconds = round(days * _DAY_SECONDS)
    if days < _FIRST_SERIAL_DATE:
        return Moment(seconds, seconds >= _DAY_SECONDS)
    whole, seconds = divmod(seconds, _DAY_SECONDS)
    day = _SERIAL_ZERO + timedelta(days=min(whole, 1_000_000))
    return Moment(seconds, True, WrittenDate(day.day, day.month, day.year))


def _split_date(text: str) -> tuple[WrittenDate | None, str]:
    if found := _YEAR_FIRST.match(text) or _COMPACT.match(text):
        return WrittenDate(int(found[3]), int(found[2]), int(found[1])), text[found.end() :]
    if found := _YEAR_LAST.match(text):
        on = WrittenDate(int(found[1]), int(found[2]), _year(found[3]), True)
        return on, text[found.end() :]
    if found := _NO_YEAR.match(text):
        return WrittenDate(int(found[1]), int(found[2]), None, True), text[found.end() :]
    for form in _NAMED_MONTH:
        if found := form.match(text):
            for number, month in enumerate(_MONTHS, 1):
                if month.startswith(found["month"]):
                    year = found["year"] or found["short"]
                    on = WrittenDate(int(found["day"]), number, _year(year) if year else None)
                    return on, text[found.end() :]
    return None, text


def _year(digits: str) -> int:
    year = int(digits)
    return year if len(digits) > 2 else year + (2000 if year < 70 else 1900)


def _date(year: int, month: int, day: int) -> date:
    if not limits.FIRST_YEAR <= year <= limits.LAST_YEAR:
        text = f"The year is outside {limits.FIRST_YEAR} to {limits.LAST_YEAR}."
        raise BadText(text, "Correct the date.")
    try:
        return date(year, month, day)
    except ValueError:
        text = f"There is no day {day} in month {month} of {year}."
        raise BadText(text, "Correct the date, or the order of day and month.") from None


def _seconds(text: str) -> int:
    text = {"noon": "12:00", "midday": "12:00"}.get(text) or _HOURS_WORD.sub("", text)
    half = _HALF_DAY.search(text)
    if half:
        text = text[: half.start()]
    found = _CLOCK.fullmatch(text) or _DIGITS.fullmatch(text)
    if not found or (found.re is _DIGITS and found[3] and len(text) != 6):
        raise BadText("This is not a time.", _FORMS)
    hours, minutes, seconds = (int(part or 0) for part in found.groups()[:3])
    if minutes > 59 or seconds > 59:
        raise BadText("Minutes and seconds run from 00 to 59.", _FORMS)
    if half:
        if hours > 12 and (half[1] == "a" or hours > 23):
            raise BadText("With am or pm, hours run from 1 to 12.", _FORMS)
        hours = hours % 12 + (12 if half[1] == "p" else 0)
    if found.re is _CLOCK and found[4]:
        seconds += round(float(f"0.{found[4]}"))
    return hours * 3600 + minutes * 60 + seconds
