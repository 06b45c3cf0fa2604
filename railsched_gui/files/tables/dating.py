"""Reads the times of several tables together, since they share one start date and date order."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date, timedelta
from typing import NamedTuple

from railsched_gui.files.tables.cells import Cells, clean
from railsched_gui.files.tables.grid import ReadOptions
from railsched_gui.model.columns import CellKind, Column
from railsched_gui.model.faults import Fault, InputError
from railsched_gui.model.moments import (
    BadText,
    Calendar,
    DateOrder,
    Moment,
    WrittenDate,
    is_serial,
    read_moment,
)
from railsched_gui.model.times import DAY, Clock

DAY_OR_MONTH = "Day and month could be either way round."

_SMALL_NUMBER = re.compile(r"(?!0\d\.\d\d$)(?!0+$)\d\d?(?:[.,]\d\d?)?")
_ORDER_WORDS = {DateOrder.DAY_FIRST: "day first", DateOrder.MONTH_FIRST: "month first"}


class DateOrderNeeded(InputError):
    """Reading again with `ReadOptions.date_order` settles the fault that says `DAY_OR_MONTH`."""


class TimeColumn(NamedTuple):
    """What each distinct text in one column says."""

    cells: Cells
    column: Column
    moments: dict[str, Moment | BadText]

    def place_of(self, text: str) -> int:
        return self.cells.texts[self.column.name].index(text)


class Dating:
    """The calendar that all the tables' times are placed in."""

    def __init__(self, tables: Sequence[Cells], options: ReadOptions) -> None:
        self._columns = [column for cells in tables for column in _time_columns(cells)]
        self._dated = [
            (column, text, moment, moment.on)
            for column in self._columns
            for text, moment in column.moments.items()
            if isinstance(moment, Moment) and moment.on
        ]
        order = options.date_order or self._order()
        self.calendar = self._starting(Calendar(options.start_date, order))

    def _order(self) -> DateOrder | None:
        doubtful = next((entry for entry in self._dated if entry[3].ambiguous), None)
        if doubtful is None:
            return None
        proofs = {on.proven_order: text for _, text, _, on in self._dated if on.proven_order}
        column, text = doubtful[:2]
        place = column.place_of(text), column.column.name
        if len(proofs) == 1:
            order, proof = proofs.popitem()
            note = f"Dates were read {_ORDER_WORDS[order]}, as {clean(proof)} shows they are."
            column.cells.notes.append(column.cells.at(*place, note))
            return order
        remedy = "Say which with --date-order day-first or --date-order month-first."
        column.cells.faults.append(column.cells.at(*place, DAY_OR_MONTH, remedy))
        return None

    def _starting(self, calendar: Calendar) -> Calendar:
        days: dict[WrittenDate, date] = {}
        for on in {on for *_, on in self._dated}:
            with suppress(BadText):
                days[on] = calendar.date_of(on)
        moments = [(days[on], moment) for _, _, moment, on in self._dated if on in days]
        zoned = [(day, m.seconds, m.zone) for day, m in moments if m.zone is not None]
        zone = min(zoned)[2] if zoned else None

        def local_day(day: date, moment: Moment) -> date:
            shift = 0 if zone is None or moment.zone is None else zone - moment.zone
            return day + timedelta(days=min(0, (moment.seconds // 60 + shift) // DAY))

        earliest = min((local_day(*entry) for entry in moments), default=None)
        return calendar._replace(start_date=calendar.start_date or earliest, zone=zone)

    def read(self, cells: Cells, column: Column) -> tuple[dict[str, object], set[str]]:
        """Each filled text's minutes or `BadText`, and the texts that name no day.

        While the date order is an open question, a date gives None.
        """
        source = next(c for c in self._columns if c.cells is cells and c.column is column)
        undecided = self.calendar.order is None and any(on.ambiguous for *_, on in self._dated)
        values: dict[str, object] = {}
        placed: dict[str, Moment] = {}
        for text, moment in source.moments.items():
            if isinstance(moment, BadText) or (undecided and moment.on):
                values[text] = moment if isinstance(moment, BadText) else None
                continue
            try:
                values[text], placed[text] = self.calendar.minutes(moment), moment
            except BadText as error:
                values[text] = error
        self._note_adjustments(source, placed)
        return values, {text for text, moment in placed.items() if not moment.day_named}

    def _note_adjustments(self, source: TimeColumn, placed: dict[str, Moment]) -> None:
        cells, name, calendar = source.cells, source.column.name, self.calendar
        reasons: dict[str, set[str]] = {}
        for text, moment in placed.items():
            for reason in self._adjustments(clean(text), moment, name):
                reasons.setdefault(reason, set()).add(text)
        for reason, texts in reasons.items():
            positions = cells.positions(name, texts)
            minutes = calendar.minutes(placed[cells.texts[name][positions[0]]])
            shown = Clock(calendar.start_date).show(minutes)
            cells.note_once(name, positions, f"Read as {shown}, {reason}.")

    def _adjustments(self, text: str, moment: Moment, column: str) -> Iterator[str]:
        if moment.seconds % 60:
            yield "the nearest minute"
        if not moment.has_time:
            yield "since no time of day is given"
        if moment.zone is not None and moment.zone != self.calendar.zone:
            yield "in the time zone of the earliest time"
        if text.isdecimal() and len(text) in (3, 4) and moment.seconds:
            yield "hours and minutes"
        # A call without a day follows the call before it instead.
        if self._dated and not moment.day_named and column not in ("arrive", "depart"):
            yield "since no date is given"


def _time_columns(cells: Cells) -> Iterator[TimeColumn]:
    distinct = {
        column: [
            t for t in dict.fromkeys(cells.texts[column.name]) if not column.is_blank(clean(t))
        ]
        for column in cells.table.columns
        if column.kind is CellKind.TIME and column.name in cells.texts
    }
    serials = any(is_serial(clean(text)) for texts in distinct.values() for text in texts)
    for column, texts in distinct.items():
        yield TimeColumn(cells, column, {text: _moment(clean(text), serials) for text in texts})


def _moment(text: str, serials: bool) -> Moment | BadText:
    if not serials and _SMALL_NUMBER.fullmatch(text):
        return BadText("A bare number could be days, hours or minutes.", "Write it as HH:MM.")
    try:
        return read_moment(text, serials=serials and not re.fullmatch(r"\d{3,4}|0\d\.\d\d", text))
    except BadText as error:
        return error


def input_error(faults: Sequence[Fault]) -> InputError:
    needed = any(fault.text == DAY_OR_MONTH for fault in faults)
    return DateOrderNeeded(faults) if needed else InputError(faults)
