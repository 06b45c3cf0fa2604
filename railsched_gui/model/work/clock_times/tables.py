"""The yard's tables by the clock: as they are read, written, and shown in the window."""

from collections.abc import Callable, Sequence
from datetime import timedelta
from typing import Any, NamedTuple

from railsched_gui.model.base.columns import CellKind, Column, Table
from railsched_gui.model.base.times import DAY, Clock, file_time
from railsched_gui.model.base.typed_text import DecimalMark
from railsched_gui.model.work.clock_times.typed import (
    cost_text,
    costs_in_periods,
    has_clock_costs,
    parse_minutes,
)
from railsched_gui.model.work.scheduling.timescale import Timescale
from railsched_gui.model.work.schema import SCHEDULE, TASKS
from railsched_gui.model.work.yard import Spell, Yard

MOMENTS = ("release", "due", "fixed_start")
Written = tuple[Table, Sequence[Any]]

_NO_DATES, _POINT, _MINUTES = Clock(), DecimalMark(), Timescale(1)


def parse_costs(text: str, scale: Timescale, decimal: DecimalMark = _POINT) -> Any:
    if scale.minutes == 1 or has_clock_costs(text):
        text = costs_in_periods(text, scale)
    return TASKS.column("cost").parse(text, decimal=decimal)


class _InMinutes(Column):
    def parse(self, text: str, clock: Clock = _NO_DATES, decimal: DecimalMark = _POINT) -> Any:
        if self.field == "cost":
            return parse_costs(text, _MINUTES, decimal)
        return super().parse(text) if self.is_blank(text) else parse_minutes(text, decimal)


def _with(table: Table, change: Callable[[Column], Column], *fields: str) -> Table:
    return table._replace(
        columns=tuple(change(c) if c.field in fields else c for c in table.columns)
    )


def _as_time(column: Column) -> Column:
    return column._replace(kind=CellKind.TIME, since=1)


def _as_text(column: Column) -> Column:
    return Column._make(column._replace(kind=CellKind.TEXT))


TASKS_IN_MINUTES = _with(_with(TASKS, _as_time, *MOMENTS), _InMinutes._make, "duration", "cost")


class _TimedSpell(NamedTuple):
    task: str
    crew: int
    start: int
    end: int
    start_time: Any
    end_time: Any


def _moment_writer(yard: Yard) -> tuple[Callable[[Column], Column], Callable[[int | None], Any]]:
    """How a column of moments is declared, and what it holds for each."""
    first, length = yard.start_date, yard.period_min or 1

    def held(period: int | None) -> Any:
        if period is None or first is None:
            return period and period * length
        days, minute = divmod(period * length, DAY)
        return f"{first + timedelta(days)} {file_time(minute)}" if days < 10**5 else period * length

    return _as_text if first else _as_time, held


def written_tasks(yard: Yard) -> Written:
    """Periods longer than a minute are written as periods, for weights count by them."""
    if yard.period_min != 1:
        return TASKS, yard.tasks
    declared, held = _moment_writer(yard)
    table = _with(_with(TASKS, declared, *MOMENTS), _as_text, "cost")
    rows = [
        task._replace(
            release=held(task.release or None),
            due=held(task.due),
            fixed_start=held(task.fixed_start),
            cost=cost_text(task.cost, _MINUTES),  # type: ignore[arg-type]
        )
        for task in yard.tasks
    ]
    return _with(table, lambda column: Column._make(_as_time(column)), "duration"), rows


def written_schedule(yard: Yard, spells: Sequence[Spell]) -> Written:
    """Periods longer than a minute keep their numbers, and have the times beside them."""
    if not yard.period_min:
        return SCHEDULE, spells
    declared, held = _moment_writer(yard)
    if yard.period_min == 1:
        rows = [s._replace(start=held(s.start), end=held(s.end)) for s in spells]
        return _with(SCHEDULE, declared, "start", "end"), rows
    times = (declared(Column(name, name)) for name in _TimedSpell._fields[-2:])
    table = SCHEDULE._replace(columns=(*SCHEDULE.columns, *times))
    return table, [_TimedSpell(*s, held(s.start), held(s.end)) for s in spells]


class _Shown(Column):
    """`scale` is asked each time, so that cells follow the yard from periods to the clock."""

    scale: Callable[[], Timescale]

    def file_text(self, value: Any) -> str:
        scale = self.scale()
        if not scale.minutes or value is None:
            return TASKS.column(self.name).file_text(value)
        if self.field == "cost":
            return cost_text(value, scale)
        if self.field == "duration":
            return scale.length(value)
        return "" if value == self.default else scale.moment(value)


def shown_columns(scale: Callable[[], Timescale]) -> list[Column]:
    """What a task waits for is always on show, since nothing else would tell of it."""
    shown = []
    for column in TASKS.columns:
        if column.field in ("duration", "cost", *MOMENTS):
            column = _Shown._make(column)
            column.scale = scale
        shown.append(column._replace(since=1) if column.field == "after" else column)
    return shown
