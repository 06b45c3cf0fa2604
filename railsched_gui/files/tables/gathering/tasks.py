"""Reads a table of tasks in periods or by the clock, whichever its cells show."""

from railsched_gui.files.tables.cells import Cells
from railsched_gui.files.tables.dating import Dating
from railsched_gui.files.tables.grid import ReadOptions
from railsched_gui.files.tables.headers.measures import Measure, split_measure
from railsched_gui.files.tables.reader import Reading, read_cells
from railsched_gui.model.base.times import DAY
from railsched_gui.model.base.typed_text import BadText
from railsched_gui.model.faults import Fault
from railsched_gui.model.work.clock_times import typed
from railsched_gui.model.work.clock_times.conversion import (
    can_take_clock,
    emptied_for,
    rescaled_task,
)
from railsched_gui.model.work.clock_times.tables import MOMENTS, TASKS_IN_MINUTES
from railsched_gui.model.work.scheduling.shifts import is_steady
from railsched_gui.model.work.scheduling.timescale import Timescale
from railsched_gui.model.work.schema import TASKS
from railsched_gui.model.work.yard import Yard

_BY_THE_MINUTE = "Times are read by the clock, and a bare duration as minutes."


def read_task_cells(
    cells: Cells, yard: Yard, options: ReadOptions, surely_clock: bool = False
) -> tuple[Reading, Yard]:
    """The tasks in the time of `yard`, and that yard with the clock that they need.

    A yard without tasks follows the table, and a table must follow a yard with tasks.
    """
    by_clock, unit = surely_clock or is_by_clock(cells, yard), _unit(cells)
    yard = _yard_for(cells, yard, by_clock)
    if not by_clock:
        moments = _moments(cells)
        if moments and all(typed.could_be_clock_time(t) and int(t) >= 500 for t in moments):
            remedy = "If they are times of day, write one of them with a colon, as in 14:30."
            cells.note("Releases and due times are read as numbers of periods.", remedy)
        return read_cells(cells, Dating([cells], options), options, None), yard
    if unit and unit.symbol == "h":
        cells.texts["duration"] = [
            f"{text} h" if text and not typed.is_clock_length(text) else text
            for text in cells.cleaned("duration")
        ]
    elif not unit and not all(map(typed.is_clock_length, _filled(cells, "duration"))):
        cells.note(_BY_THE_MINUTE)
    cells.table = TASKS_IN_MINUTES
    options = options._replace(start_date=yard.start_date or options.start_date)
    reading = read_cells(cells, Dating([cells], options), options, None)
    yard = yard._replace(start_date=reading.start_date)
    _carry_past_midnight(reading, yard)
    _into_periods(reading, Timescale.of(yard))
    cells.table = TASKS
    return reading, yard


def _filled(cells: Cells, name: str) -> set[str]:
    blank = TASKS.column("due").is_blank
    return {text for text in set(cells.cleaned(name)) if not blank(text)}


def _moments(cells: Cells) -> set[str]:
    return {text for name in MOMENTS for text in _filled(cells, name)} - {"0"}


def _unit(cells: Cells) -> Measure | None:
    measure = split_measure(cells.headers.get("duration", ""))[1]
    return measure if measure and measure.symbol in ("h", "min") else None


def is_by_clock(cells: Cells, yard: Yard) -> bool:
    """One cell can settle it. Times such as 1430 need a unit in the header, or a yard's clock."""
    moments, in_minutes = _moments(cells), yard.period_min == 1
    return (
        any(map(typed.is_clock_time, moments))
        or any(map(typed.is_clock_length, _filled(cells, "duration")))
        or any(map(typed.has_clock_costs, _filled(cells, "cost")))
        or (all(map(typed.could_be_clock_time, moments)) and bool(_unit(cells) or in_minutes))
        or (in_minutes and bool(yard.tasks))
    )


def _yard_for(cells: Cells, yard: Yard, by_clock: bool) -> Yard:
    if not yard.tasks and (by_clock or yard.period_min == 1):
        ready = emptied_for(yard, by_clock)
        if is_steady(ready.pool) and not is_steady(yard.pool):
            cells.note("The shifts do not suit these times, and are taken away.", "Give new ones.")
        return ready
    if by_clock and not yard.period_min:
        if not can_take_clock(yard):
            text = "The table is by the clock, but the yard's other times are in periods."
            remedy = "Replace all the tasks, or first use Plan > Minutes in a Period."
            cells.faults.append(Fault(text, remedy, cells.grid.name))
        return yard._replace(period_min=1)
    return yard


def _carry_past_midnight(reading: Reading, yard: Yard) -> None:
    cells, tasks = reading.cells, reading.records
    for name in MOMENTS:
        bare, moved = reading.undated.get(name, set()) - {"0"}, []
        for position in cells.positions(name, bare):
            task = tasks[position]
            minute = getattr(task, name)
            if typed.after_midnight(yard, minute, task.release if name == "due" else None):
                tasks[position] = task._replace(**{name: minute + DAY})
                moved.append(position)
        cells.note_once(name, moved, "Read as after midnight, on the next day.")


def _into_periods(reading: Reading, scale: Timescale) -> None:
    for position, task in enumerate(reading.records if scale.minutes != 1 else ()):
        try:
            reading.records[position] = rescaled_task(task, 1, scale)
        except BadText as bad:
            reading.fault_at(position, "task", bad.text, bad.remedy)
