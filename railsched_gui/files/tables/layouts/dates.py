"""Joins each row's date or day number to its times."""

import re
from collections.abc import Callable, Sequence
from functools import cache, lru_cache

from railsched_gui.files.tables.cells import Cells, Moved
from railsched_gui.model.base.columns import CellKind
from railsched_gui.model.base.moments import BadText, Moment, is_serial, read_moment
from railsched_gui.model.base.times import DAY
from railsched_gui.model.faults import Fault

_MIDNIGHT = re.compile(r"[ T](?:0?0:00(?::00(?:\.0+)?)?|12:00(?::00)? ?am)$", re.IGNORECASE)
_DAY_NUMBER = re.compile(r"(?:d|day|j|tag|jour|d[ií]a|giorno|dzie[nń])? ?(\+)? ?(\d{1,3})(?:\.0)?")
_NOTHING = ("", "-", "–", "—")
_NO_DAY = "This is neither a date nor a day's number.", "Write it as 2016-04-06, or as 2 for day 2."


def _moment(text: str) -> Moment | None:
    try:
        return read_moment(text)
    except BadText:
        return None


@lru_cache(maxsize=1024)
def _date_text(text: str) -> str | None:
    """A date as it can stand before a time of day; None if the text is no date alone."""
    text = _MIDNIGHT.sub("", text)
    moment = _moment(text if is_serial(text) else f"{text} 00:00")
    if moment is None or moment.on is None or moment.seconds:
        return None
    on = moment.on
    return f"{on.year}-{on.month:02}-{on.day:02}" if is_serial(text) else text


def is_date(text: str) -> bool:
    return not text.isdecimal() and _date_text(text) is not None


def is_weekday(text: str) -> bool:
    moment = _moment(text) if text[:1].isalpha() else None
    return moment is not None and moment.weekday is not None and not moment.has_time


def join_dates(cells: Cells) -> None:
    if {"year", "month", "day"} <= set(cells.texts) and "date" not in cells.texts:
        _join_parts(cells)
    elif "month" in cells.texts and "day" in cells.texts and "date" not in cells.texts:
        text, remedy = "A day and a month need a year.", "Add a column headed year."
        cells.faults.append(Fault(text, remedy, cells.grid.name, None, cells.headers["month"]))
    own = [column.name for column in cells.table.columns if column.kind is CellKind.TIME]
    is_call = cells.table.name == "trains"
    for name in own:
        if f"{name}_date" in cells.texts and name not in cells.texts and "time" not in cells.texts:
            cells.rename(f"{name}_date", name)
    named = [name for name in own if f"{name}_date" in cells.texts]
    days = {name: _days(cells, f"{name}_date", name) for name in named}
    row_days = _row_days(cells)
    if is_call:
        # A departure date dates the arrival beside it too, unless that has its own.
        cells.dated_by_departure = named == ["depart"]
        row_days = _first_given(*days.values(), row_days, carry=True)
    elif row_days and "ready" in own:
        _ready_on_the_day(cells, row_days)
    for name in (*own, "time"):
        if name == "due" and "ready" in cells.texts and "due" in cells.texts:
            row_days = _first_given(row_days, _days_of_ready(cells))
        given = _first_given(days.get(name), row_days)
        if given and name in cells.texts:
            _join(cells, name, given, () if is_call else days.get(name, ()))
    for name in (*(f"{name}_date" for name in named), "date", "day"):
        cells.texts.pop(name, None)


def _join_parts(cells: Cells) -> None:
    parts = zip(*map(cells.cleaned, ("year", "month", "day")), strict=True)
    cells.rename("day", "date")
    cells.texts["date"] = [
        (f"{year}-{month}-{day}" if month.isdecimal() else f"{day} {month} {year}").strip()
        for year, month, day in parts
    ]
    del cells.texts["year"], cells.texts["month"]


def _first_given(*columns: Sequence[str] | None, carry: bool = False) -> list[str] | None:
    present = [column for column in columns if column]
    days = [next(filter(None, row), "") for row in zip(*present, strict=True)]
    for position in range(1, len(days)) if carry else ():
        if not days[position] and not days[position - 1].startswith("Day "):
            days[position] = days[position - 1]
    return days or None


def _day_reader(texts: Sequence[str], header: str) -> Callable[[str], str | None]:
    """Day numbers count from 1, unless the column has a 0 or a plus, or is headed as an offset."""
    numbers = [found for text in set(texts) if (found := _DAY_NUMBER.fullmatch(text.lower()))]
    offsets = any(found[1] or not int(found[2]) for found in numbers) or "offset" in header.lower()

    @cache
    def read(text: str) -> str | None:
        if found := _DAY_NUMBER.fullmatch(text.lower()):
            return f"Day {int(found[2]) + offsets}"
        return "" if text in _NOTHING else text if is_weekday(text) else _date_text(text)

    return read


def _days(cells: Cells, column: str, beside: str = "") -> list[str]:
    """Each row's day. A date that has a time in it stands in for an empty time `beside` it."""
    texts = cells.cleaned(column)
    days = list(map(_day_reader(texts, cells.headers[column]), texts))
    times = list(cells.texts.get(beside, ()))
    for position in (position for position, day in enumerate(days) if day is None):
        if times and not times[position].strip():
            times[position] = cells.moved(position, column)
            cells.texts[beside] = times
        else:
            cells.faults.append(cells.at(position, column, *_NO_DAY))
    return [day or "" for day in days]


def _row_days(cells: Cells) -> list[str] | None:
    """The day that each row's times are on, from columns that belong to no one time."""
    found = {}
    for column in ("date", "day"):
        if column not in cells.texts:
            continue
        texts = cells.cleaned(column)
        days = set(map(_day_reader(texts, cells.headers[column]), texts))
        # Digits such as 135 are the weekdays on which a train runs.
        if not any(days) or any(
            len(text) > 2 and text.isdecimal() and int(text) < 2e4 for text in texts
        ):
            remedy = "To put rows on other days, give dates such as 2016-04-06, or 2 for day 2."
            cells.leave_out(column, "it holds neither dates nor day numbers", remedy)
        elif not _any_time_of_day(cells):
            cells.leave_out(column, "the times have dates of their own")
        else:
            found[column] = _days(cells, column)
    if len(found) == 2 and len(set(zip(*found.values(), strict=True))) == len(set(found["date"])):
        del found["day"]
        cells.leave_out("day", "the dates say the same")
    for column in found:
        cells.note("Each row's times are read as on this day.", column=column)
    if "date" in found:
        dates = _first_given(found["date"], carry=True) or []
        blank = [n for n, day in enumerate(found["date"]) if dates[n] and not day]
        cells.note_once("date", blank, "Read as the date of the row above.")
        found["date"] = dates
    return [" ".join(parts).strip() for parts in zip(*found.values(), strict=True)] or None


def _any_time_of_day(cells: Cells) -> bool:
    times = {
        name: set(cells.cleaned(name)) for name in ("arrive", "depart", "time", "ready", "due")
    }
    filled = [text for texts in times.values() for text in texts if text not in _NOTHING]
    lacks_ready = cells.table.name == "jobs" and "ready" not in cells.texts
    return lacks_ready or not filled or any((m := _moment(text)) and not m.on for text in filled)


def _ready_on_the_day(cells: Cells, days: Sequence[str]) -> None:
    """A job that has a date but no ready time is ready as that day starts."""
    source = "date" if "date" in cells.texts else "day"
    cells.headers.setdefault("ready", cells.headers[source])
    own_days = cells.cleaned("ready_date")
    cells.texts["ready"] = [
        text or ("" if own or not day else Moved("00:00", row, cells.headers[source]))
        for text, own, day, row in zip(
            cells.cleaned("ready"), own_days, days, cells.rows, strict=True
        )
    ]


def _days_of_ready(cells: Cells) -> list[str] | None:
    """A job that is ready on a date and due at a bare time of day is due on that date."""
    dues = cells.texts["due"]
    ready = cells.texts["ready"]
    if max(map(len, ready), default=0) < len("1/1 0:00"):
        return None

    @cache
    def day_of(text: str) -> str:
        moment = _moment(text.strip())
        if moment is None or moment.on is None:
            return text.split()[0] if moment and moment.weekday is not None else ""
        on = moment.on
        if on.either_order or on.year is None:
            words = text.split()
            starts = (" ".join(words[:end]).rstrip(",") for end in range(len(words), 0, -1))
            return next(filter(is_date, starts), "")
        return f"{on.year}-{on.month:02}-{on.day:02}"

    @cache
    def is_bare(text: str) -> bool:
        moment = _moment(text.strip())
        return moment is not None and not moment.on and (moment.relative or not moment.day_named)

    days = [day_of(text) if is_bare(due) else "" for text, due in zip(ready, dues, strict=True)]
    lent = [n for n, day in enumerate(days) if day and "due_date" not in cells.texts]
    if not {"date", "day"} & set(cells.texts):
        cells.note_once("due", lent, "Read as on the date on which the job is ready.")
    return days


def _join(cells: Cells, column: str, days: Sequence[str], own_days: Sequence[str]) -> None:
    """Where a time is empty, its `own_days` stand alone: a due date needs no time."""

    @cache
    def joined(day: str, time: str) -> str | None:
        moment = _moment(time)
        if moment is None or moment.on or (time.isdecimal() and len(time) < 3):
            return None
        if moment.weekday is not None:
            return None
        # Day 2 beside 30:15, or beside Day 2 06:15, says one thing twice.
        counted = f"Day {moment.seconds // 60 // DAY + 1}"
        absolute = moment.day_named and not moment.relative and day.startswith("Day ")
        if absolute and (day == counted or not time[0].isdigit()):
            return None
        if not moment.day_named:
            cells.row_dated.add(f"{day} {time}")
        return f"{day} {time}"

    texts = list(cells.texts[column])
    for position, (day, time) in enumerate(zip(days, cells.cleaned(column), strict=True)):
        if time in _NOTHING and own_days and own_days[position]:
            texts[position] = cells.moved(position, f"{column}_date", day)
        elif day and (text := joined(day, time)):
            moved = isinstance(texts[position], Moved)
            texts[position] = cells.moved(position, column, text) if moved else text
    cells.texts[column] = texts
