"""Edits of the yard's tasks and shifts, in periods or by the clock."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace
from typing import Any

from railsched_gui.model.base.columns import Column
from railsched_gui.model.base.refs import Ref
from railsched_gui.model.base.times import DAY
from railsched_gui.model.base.typed_text import BadText, Names, parse_time
from railsched_gui.model.document import Document
from railsched_gui.model.document_tables import DOCUMENT_TABLES
from railsched_gui.model.edits.cells import Cell, RecordEdits
from railsched_gui.model.edits.work import set_yard, typed
from railsched_gui.model.faults import EditRefused
from railsched_gui.model.scenario.validation import Flaw
from railsched_gui.model.work.clock_times import typed as times
from railsched_gui.model.work.clock_times.conversion import (
    IN_PERIODS,
    can_take_clock,
    names_moments,
    with_period,
)
from railsched_gui.model.work.clock_times.shifts import parse_shifts, shifts_by_clock
from railsched_gui.model.work.clock_times.tables import MOMENTS, parse_costs
from railsched_gui.model.work.curves import Pool
from railsched_gui.model.work.scheduling.fixing import obstacle
from railsched_gui.model.work.scheduling.timescale import Timescale
from railsched_gui.model.work.schema import TASKS
from railsched_gui.model.work.validation import task_flaws
from railsched_gui.model.work.yard import Task

_BY_CLOCK = {
    "duration": times.is_clock_length,
    "cost": times.has_clock_costs,
    **dict.fromkeys(MOMENTS, times.is_clock_time),
}


class TaskEdits(RecordEdits):
    """The first time typed by the clock gives the yard its clock. Links follow a task's name."""

    def __init__(self) -> None:
        super().__init__(DOCUMENT_TABLES[TASKS.name], "Task 1")

    def set_cells(self, document: Document, cells: Sequence[Cell]) -> Document:
        yard = document.yard
        if not yard.period_min and any(_by_clock(c.column, c.text) for c in cells):
            if not can_take_clock(yard):
                raise EditRefused(str(IN_PERIODS))
            document = replace(document, yard=yard._replace(period_min=1))
        return super().set_cells(document, cells)

    def parse(self, document: Document, record: Any, column: Column, text: str) -> Any:
        yard, plain, text = document.yard, TASKS.column(column.name), text.strip()
        scale = Timescale.of(yard)
        if not scale.minutes or column.field not in _BY_CLOCK or plain.is_blank(text):
            return plain.parse(text)
        if column.field == "cost":
            return parse_costs(text, scale)
        if column.field == "duration":
            return scale.periods(times.parse_minutes(text))
        minute, day_named = parse_time(text, yard.start_date)
        due_from = record.release * scale.minutes if column.field == "due" else None
        later = not day_named and text != "0" and times.after_midnight(yard, minute, due_from)
        return scale.periods(minute + DAY * later)

    def flaws_of(self, document: Document, records: tuple[Any, ...]) -> Iterable[Flaw]:
        """A link is only marked, since the task that it names may be the next to be typed."""
        return task_flaws(document.yard._replace(tasks=records))

    def choices(self, document: Document, column: Column) -> Sequence[str]:
        return [task.name for task in document.yard.tasks] if column.field == "after" else []

    def rename(self, document: Document, position: int, name: str) -> Document:
        renamed = super().rename(document, position, name)
        old, new = document.yard.tasks[position].name, renamed.yard.tasks[position].name
        return _relinked(document, renamed, {old: new})

    def _delete(self, document: Document, refs: Collection[Ref]) -> Document:
        gone = dict.fromkeys((ref.name for ref in refs if ref.kind is self.kind), "")
        return _relinked(document, super()._delete(document, refs), gone)


def _by_clock(column: Column, text: str) -> bool:
    return column.field in _BY_CLOCK and _BY_CLOCK[column.field](text)


def _relinked(before: Document, after: Document, changes: dict[str, str]) -> Document:
    """An empty new name takes the link away."""
    if not any(task.after for task in after.yard.tasks):
        return after
    names, left = Names(task.name for task in before.yard.tasks), {t.name for t in after.yard.tasks}
    changes = {old: new for old, new in changes.items() if old not in left}

    def relinked(task: Task) -> Task:
        links = tuple(filter(None, (changes.get(names.match(n) or n, n) for n in task.after)))
        return task if links == task.after else task._replace(after=links)

    return replace(after, yard=after.yard._replace(tasks=tuple(map(relinked, after.yard.tasks))))


def set_shifts(document: Document, by_clock: bool, read: Callable[[Timescale], Pool]) -> Document:
    """Shifts `by_clock` give a yard its clock, unless its tasks have times in periods."""
    yard = document.yard
    if by_clock and not yard.period_min:
        if any(map(names_moments, yard.tasks)):
            raise EditRefused(str(IN_PERIODS))
        yard = yard._replace(period_min=1)
    return set_yard(document, pool=read(Timescale.of(yard)), period_min=yard.period_min)


def type_shifts(document: Document, text: str) -> Document:
    def read(scale: Timescale) -> Any:
        return typed(text, lambda text: parse_shifts(text, scale))

    return set_shifts(document, shifts_by_clock(text), read)


def set_period(document: Document, minutes: int | None) -> Document:
    try:
        return replace(document, yard=with_period(document.yard, minutes))
    except BadText:
        text = f"Not every time and duration is a whole number of {minutes} min."
        raise EditRefused(f"{text} Choose a shorter period.") from None


def fix_task(document: Document, name: str, start: int | None, crew: int | None) -> Document:
    """Refused if the task could not be done there, whatever became of the tasks that are free."""
    yard = document.yard
    tasks = tuple(
        task._replace(fixed_start=start, fixed_crew=crew) if task.name == name else task
        for task in yard.tasks
    )
    if why := obstacle(yard := yard._replace(tasks=tasks), name):
        raise EditRefused(f"{name} cannot go there: {why}.")
    return replace(document, yard=yard)


def free_tasks(document: Document, names: Collection[str]) -> Document:
    tasks = tuple(
        task._replace(fixed_start=None, fixed_crew=None) if task.name in names else task
        for task in document.yard.tasks
    )
    return replace(document, yard=document.yard._replace(tasks=tasks))
