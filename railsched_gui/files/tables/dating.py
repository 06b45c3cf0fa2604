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
from railsched_gui.model.faults import Fault, InputError

DAY_OR_MONTH = "Day and month could be either way round."

_PLAIN = re.compile(r"[0-9]{1,4}:[0-5][0-9]")
_NUMBER = re.compile(r"\d*[.,]?\d+")
_CLOCK_NUMBER = re.compile(r"\d{3,4}|\d{6}|0\d\.\d\d")
_SMALL_NUMBER = re.compile(r"(?!0\d\.\d\d$)(?!0+$)\d\d?(?:[.,]\d\d?)?")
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
        self._columns = [column for cells in tables for column in _time_columns(cells)]
        self._dated = [
            _DatedText(column, text, moment, moment.on)
            for column in self._columns
            for text, moment in column.moments.items()
            if isinstance(moment, Moment) and moment.on
        ]
        self._ambiguous = next((dated for dated in self._dated if dated.on.ambiguous), None)
        order = options.date_order or self._order()
        self.calendar = self._starting(Calendar(options.start_date, order))

    def _order(self) -> DateOrder | None:
        if self._ambiguous is None:
            return None
        proofs = {d.on.proven_order: d.text for d in self._dated if d.on.proven_order}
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
        for on in {dated.on for dated in self._dated}:
            with suppress(BadText):
                days[on] = calendar.date_of(on)
        moments = [(days[d.on], d.moment) for d in self._dated if d.on in days]
        zoned = [(day, m.seconds, m.zone) for day, m in moments if m.zone is not None]
        zone = min(zoned)[2] if zoned else None

        def local_day(day: date, moment: Moment) -> date:
            shift = 0 if zone is None or moment.zone is None else zone - moment.zone
            return day + timedelta(days=min(0, (moment.seconds // 60 + shift) // DAY))

        earliest = min((local_day(*entry) for entry in moments), default=None)
        return calendar._replace(start_date=calendar.start_date or earliest, zone=zone)

    def read(self, cells: Cells, column: Column) -> tuple[dict[str, Any], set[str]]:
        """Each filled text's minutes or `BadText`, and the texts that name no day.

        While the date order is an open question, a date gives None.
        """
        source = next(c for c in self._columns if c.cells is cells and c.column is column)
        undecided = self.calendar.order is None and self._ambiguous is not None
        values: dict[str, Any] = dict(source.plain)
        placed: dict[str, Moment] = {}
        for text, moment in source.moments.items():
            if isinstance(moment, BadText) or (undecided and moment.on):
                values[text] = moment if isinstance(moment, BadText) else None
                continue
            try:
                values[text], placed[text] = self.calendar.minutes(moment), moment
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
            minutes = values[cells.texts[column.name][positions[0]]]
            shown = Clock(self.calendar.start_date).show(minutes)
            cells.note_once(column.name, positions, f"Read as {shown}, {reason}.")
        return values, undated

    def _adjustments(self, text: str, moment: Moment) -> Iterator[str]:
        if moment.seconds % 60:
            yield "the nearest minute"
        if not moment.has_time:
            yield "since no time of day is given"
        if moment.zone is not None and moment.zone != self.calendar.zone:
            yield "in the time zone of the earliest time"
        if moment.seconds and not moment.on and _NUMBER.fullmatch(text):
            yield "hours and minutes" if _CLOCK_NUMBER.fullmatch(text) else "a serial count of days"


def _time_columns(cells: Cells) -> Iterator[TimeColumn]:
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
        moments = {text: _moment(clean(text), serials) for text in written}
        yield TimeColumn(cells, column, plain[column], moments)


def _moment(text: str, serials: bool) -> Moment | BadText:
    if not serials and _SMALL_NUMBER.fullmatch(text):
        return BadText("A bare number could be days, hours or minutes.", "Write it as HH:MM.")
    try:
        return read_moment(text, serials=serials and not _CLOCK_NUMBER.fullmatch(text))
    except BadText as error:
        return error


def input_error(faults: Sequence[Fault]) -> InputError:
    needed = any(fault.text == DAY_OR_MONTH for fault in faults)
    return DateOrderNeeded(faults) if needed else InputError(faults)
