"""Reads the times of several tables together, since they share one start date and date order."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date, timedelta
from itertools import filterfalse
from typing import Any, NamedTuple

from railsched_gui.files.tables.cells import Cells, clean
from railsched_gui.files.tables.grid import ReadOptions
from railsched_gui.model.base.columns import CellKind, Column
from railsched_gui.model.base.days.spellings import dates_in, is_once, read_days
from railsched_gui.model.base.moments import (
    BadText,
    Calendar,
    DateOrder,
    Moment,
    WrittenDate,
    is_serial,
    read_moment,
)
from railsched_gui.model.base.times import DAY, Clock
from railsched_gui.model.base.zones import LocalClock
from railsched_gui.model.faults import Fault, InputError

DAY_OR_MONTH = "Day and month could be either way round."

_PLAIN = re.compile(r"[0-9]{1,4}:[0-5][0-9]")
_NUMBER = re.compile(r"\d*[.,]?\d+")
_CLOCK_NUMBER = re.compile(r"\d{3,4}|\d{6}|0\d\.\d\d")
_SMALL_NUMBER = re.compile(r"(?!0\d\.\d\d$)(?!0+$)\d\d?(?:[.,]\d\d?)?")
_SHORT_DECIMAL = re.compile(r"\d\d?\.\d\d?")
_DOTTED = re.compile(r"[0-4]?\d\.[0-5]\d")
_DOTTED_OR_HOUR = re.compile(r"[0-4]?\d(?:\.[0-5]\d)?")
_ORDER_WORDS = {DateOrder.DAY_FIRST: "day first", DateOrder.MONTH_FIRST: "month first"}


class DateOrderNeeded(InputError):
    """Reading again with `ReadOptions.date_order` settles the fault that says `DAY_OR_MONTH`."""

    @property
    def ambiguous_date(self) -> Fault:
        return next(fault for fault in self.faults if fault.text == DAY_OR_MONTH)


class TimeColumn(NamedTuple):
    """What each distinct text in one column says; `plain` has the minutes of those in HH:MM."""

    cells: Cells
    column: Column
    plain: dict[str, int]
    moments: dict[str, Moment | BadText]


class _DatedText(NamedTuple):
    column: TimeColumn
    text: str
    moment: Moment
    on: WrittenDate


class Dating:
    """The calendar that all the tables' times are placed in."""

    def __init__(self, tables: Sequence[Cells], options: ReadOptions) -> None:
        dotted = _writes_dotted_times(tables)
        self._columns = [column for cells in tables for column in _time_columns(cells, dotted)]
        self._dated = [
            _DatedText(column, text, moment, moment.on)
            for column in self._columns
            for text, moment in column.moments.items()
            if isinstance(moment, Moment) and moment.on
        ]
        self._listed = [dated for cells in tables for dated in _listed_dates(cells)]
        written = (*self._dated, *self._listed)
        self._ambiguous = next((dated for dated in written if dated.on.ambiguous), None)
        order = options.date_order or self._order()
        self.calendar = self._starting(Calendar(options.start_date, order))
        self._one_weekday = len(tables) > 1 and self._is_one_weekday(tables)

    def _is_one_weekday(self, tables: Sequence[Cells]) -> bool:
        """Whether the scenario is, say, one Tuesday's: then that is day 1, and not Monday."""
        moments = (moment for column in self._columns for moment in column.moments.values())
        named = {moment.weekday for moment in moments if isinstance(moment, Moment)} - {None}
        return len(named) == 1 and not self.calendar.start_date and not _repeats(tables)

    def _order(self) -> DateOrder | None:
        if self._ambiguous is None:
            return None
        written = (*self._dated, *self._listed)
        proofs = {d.on.proven_order: d.text for d in written if d.on.proven_order}
        cells, name = self._ambiguous.column.cells, self._ambiguous.column.column.name
        place = cells.texts[name].index(self._ambiguous.text), name
        if len(proofs) == 1:
            order, proof = proofs.popitem()
            note = f"Dates were read {_ORDER_WORDS[order]}, as {clean(proof)} shows they are."
            cells.notes.append(cells.at(*place, note))
            return order
        remedy = "Say which with --date-order day-first or --date-order month-first."
        cells.faults.append(cells.at(*place, DAY_OR_MONTH, remedy))
        return None

    def _starting(self, calendar: Calendar) -> Calendar:
        days: dict[WrittenDate, date] = {}
        # A timetable's dates may reach far back, so they set the start only if nothing else does.
        dated = [*self._dated, *(d for d in self._listed if d.column.cells.table.noun == "job")]
        dated = dated or self._listed
        for on in {each.on for each in dated}:
            with suppress(BadText):
                days[on] = calendar.date_of(on)
        moments = [(days[d.on], d.moment) for d in dated if d.on in days]
        zoned = [(_instant(day, m), m.zone) for day, m in moments if m.zone is not None]
        self._clock = LocalClock(zoned)
        self._days = days
        local = ((day, self._local(moment).seconds // 60) for day, moment in moments)
        earliest = min(
            (day + timedelta(min(0, minutes // DAY)) for day, minutes in local), default=None
        )
        return calendar._replace(start_date=calendar.start_date or earliest)

    def _local(self, moment: Moment) -> Moment:
        if moment.zone is None or moment.on not in self._days:
            return moment
        zone = self._clock.offset_at(_instant(self._days[moment.on], moment))
        return moment._replace(seconds=moment.seconds + (zone - moment.zone) * 60, zone=zone)

    def _source(self, cells: Cells, column: Column) -> TimeColumn:
        return next(c for c in self._columns if c.cells is cells and c.column.name == column.name)

    def moments(self, cells: Cells, column: Column) -> dict[str, Moment]:
        """What each readable text says, but for those in plain HH:MM."""
        found = self._source(cells, column).moments
        return {text: moment for text, moment in found.items() if isinstance(moment, Moment)}

    def read_days(self, text: str) -> str | BadText | None:
        """A cell of running days in its plain form; None for dates whose order is open."""
        if self.calendar.order is None and self._ambiguous and any(dates_in(text)):
            return None
        try:
            return "" if is_once(text) else str(read_days(text, self.calendar))
        except BadText as error:
            return error

    def read(self, cells: Cells, column: Column) -> tuple[dict[str, Any], set[str]]:
        """Each filled text's minutes or `BadText`, and the texts that name no day.

        While the date order is an open question, a date gives None.
        """
        source = self._source(cells, column)
        undecided = self.calendar.order is None and self._ambiguous is not None
        values: dict[str, Any] = dict(source.plain)
        placed: dict[str, Moment] = {}
        for text, moment in source.moments.items():
            if isinstance(moment, BadText) or (undecided and moment.on):
                values[text] = moment if isinstance(moment, BadText) else None
                continue
            try:
                local = self._local(moment.as_due() if column.name == "due" else moment)
                local = local._replace(weekday=None) if self._one_weekday else local
                values[text], placed[text] = self.calendar.minutes(local), moment
            except BadText as error:
                values[text] = error
        undated = {text for text, minutes in source.plain.items() if minutes < DAY}
        undated.update(text for text, moment in placed.items() if not moment.day_named)
        reasons: dict[str, set[str]] = {}
        # A call without a day follows the call before it instead.
        if self._dated and undated and column.name not in ("arrive", "depart"):
            reasons["since no date is given"] = undated
        for text, moment in placed.items():
            for reason in self._adjustments(clean(text), moment):
                reasons.setdefault(reason, set()).add(text)
        for reason, texts in reasons.items():
            positions = cells.positions(column.name, texts)
            if texts is undated and "repeats" in cells.texts:
                positions = [n for n in positions if is_once(cells.texts["repeats"][n])]
            if not positions:
                continue
            minutes = values[cells.texts[column.name][positions[0]]]
            shown = Clock(self.calendar.start_date).show(minutes)
            cells.note_once(column.name, positions, f"Read as {shown}, {reason}.")
        return values, undated | cells.row_dated

    def _adjustments(self, text: str, moment: Moment) -> Iterator[str]:
        if moment.seconds % 60:
            yield "the nearest minute"
        if moment.weekday is not None and self._one_weekday:
            yield "since no other weekday is named"
        elif moment.weekday is not None:
            yield "the first such weekday" + ("" if self.calendar.start_date else " from a Monday")
        if not moment.has_time:
            yield "since no time of day is given"
        if moment.zone != self._local(moment).zone:
            yield "in the time zone of the other times"
        elif moment.zone is not None and self._clock.changes:
            yield "by the local clock, which changes among these times"
        if moment.seconds and not moment.on and _NUMBER.fullmatch(text):
            as_clock = _DOTTED.fullmatch(text) or _CLOCK_NUMBER.fullmatch(text) or text.isdecimal()
            serial = not as_clock or moment.seconds == round(float(text) * DAY * 60)
            yield "a serial count of days" if serial else "hours and minutes"


def _listed_dates(cells: Cells) -> Iterator[_DatedText]:
    for column in cells.table.columns:
        if column.kind is CellKind.DAYS:
            source = TimeColumn(cells, column, {}, {})
            for text in dict.fromkeys(cells.texts.get(column.name, ())):
                yield from (
                    _DatedText(source, text, Moment(0, True, on), on) for on in dates_in(text)
                )


def _repeats(tables: Sequence[Cells]) -> bool:
    return any(
        column.kind is CellKind.DAYS and any(cells.cleaned(column.name))
        for cells in tables
        for column in cells.table.columns
    )


def _instant(day: date, moment: Moment) -> int:
    return day.toordinal() * DAY + moment.seconds // 60 - (moment.zone or 0)


def _writes_dotted_times(tables: Sequence[Cells]) -> bool:
    """Whether 14.30 is a time of day. It is not where all such numbers could be decimal hours."""
    numbers = {
        text
        for cells in tables
        for column in cells.table.columns
        if column.kind is CellKind.TIME
        for text in map(clean, set(cells.texts.get(column.name, ())))
        if "." in text and _SHORT_DECIMAL.fullmatch(text)
    }
    if not all(map(_DOTTED.fullmatch, numbers)) or all(text.startswith("0.") for text in numbers):
        return False
    minutes = {text[-2:] for text in numbers}
    padded = any(_CLOCK_NUMBER.fullmatch(text) for text in numbers)
    return padded or minutes == {"00"} or not minutes <= {"00", "25", "50"}


def _time_columns(cells: Cells, dotted: bool) -> Iterator[TimeColumn]:
    plain: dict[Column, dict[str, int]] = {}
    others: dict[Column, list[str]] = {}
    for column in cells.table.columns:
        if column.kind is CellKind.TIME and column.name in cells.texts:
            texts = dict.fromkeys(cells.texts[column.name])
            clocks = filter(_PLAIN.fullmatch, texts)
            plain[column] = {text: int(text[:-3]) * 60 + int(text[-2:]) for text in clocks}
            rest = filterfalse(plain[column].__contains__, texts)
            others[column] = [text for text in rest if not column.is_blank(clean(text))]
    serials = any(is_serial(clean(text)) for texts in others.values() for text in texts)
    for column, written in others.items():
        # A spreadsheet holds 14.00 as 14.
        form = _DOTTED_OR_HOUR if cells.grid.decimal.sure else _DOTTED
        clock = dotted and not plain[column] and all(form.fullmatch(clean(t)) for t in written)
        moments = {text: _moment(clean(text), serials, clock) for text in written}
        if all(len(text) == 5 and text.isdecimal() for text in map(clean, written)):
            # Serials that are all whole are dates.
            moments = {
                text: moment._replace(has_time=not moment.on)
                if isinstance(moment, Moment)
                else moment
                for text, moment in moments.items()
            }
        yield TimeColumn(cells, column, plain[column], moments)


def _moment(text: str, serials: bool, clock: bool) -> Moment | BadText:
    if not serials and not clock and _SMALL_NUMBER.fullmatch(text):
        return BadText("A bare number could be days, hours or minutes.", "Write it as HH:MM.")
    try:
        return read_moment(text, serials=serials and not _CLOCK_NUMBER.fullmatch(text))
    except BadText as error:
        return error


def input_error(faults: Sequence[Fault]) -> InputError:
    needed = any(fault.text == DAY_OR_MONTH for fault in faults)
    return DateOrderNeeded(faults) if needed else InputError(faults)
