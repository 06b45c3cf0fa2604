"""Reads yard tasks, sites, arcs and pools of crews, and holds the samples of each."""

from collections.abc import Callable, Iterable
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any

from railsched_gui.files.base.bundled import SAMPLES
from railsched_gui.files.base.sources import refusal
from railsched_gui.files.tables.gathering.tasks import is_by_clock, read_task_cells
from railsched_gui.files.tables.grid import NO_OPTIONS, ReadOptions
from railsched_gui.files.tables.layouts import pick_cells, sheet_for
from railsched_gui.files.tables.reader import Reading, read_grids, read_table
from railsched_gui.model.base.columns import Table
from railsched_gui.model.base.typed_text import BadText
from railsched_gui.model.faults import Fault
from railsched_gui.model.scenario.validation import Flaw
from railsched_gui.model.work.allocation import Aim, Crews, FirstPeriod
from railsched_gui.model.work.clock_times.shifts import parse_duty, pool_of, surely_a_time
from railsched_gui.model.work.clock_times.typed import is_clock_time
from railsched_gui.model.work.curves import Pool, Shift
from railsched_gui.model.work.scheduling.timescale import Timescale
from railsched_gui.model.work.schema import ARCS, POOL, SHIFTS, SITES, TASKS
from railsched_gui.model.work.validation import check_crews, yard_flaws
from railsched_gui.model.work.yard import Yard

Notify = Callable[[Fault], object]

YARD_STORY = (
    "Made up: three crews come on at 06:00, and one leaves at 10:00. Local 2 must be ready by "
    "08:45 and Local 4 by 11:45."
)
CREWS_STORY = (
    "Made up: Sunday's storm damaged five sites. You have three gangs, and two more from "
    "Wednesday. Coal trains return to the trestle on Thursday."
)
NETWORK_STORY = "Made up: after a storm, 14 gangs work their way from Baldwin to Ocala."


def _unheard(note: Fault) -> None:
    pass


def read_tasks(
    path: Path,
    yard: Yard,
    options: ReadOptions = NO_OPTIONS,
    notify: Notify = _unheard,
    shifts: Callable[[Timescale], Pool] | None = None,
    by_clock: bool = False,
) -> Yard:
    """`yard` with the file's tasks. Raises InputError with every fault and flaw.

    `shifts` gives the crews, once it is known how time is told. The cells show that, unless
    `by_clock` settles it.
    """
    grid = sheet_for(TASKS, read_grids(path, [TASKS], options))
    cells, yard = pick_cells(grid, TASKS), yard._replace(tasks=())
    if shifts and (by_clock or is_by_clock(cells, yard)):
        # A night shift says which day a time belongs to, and the tasks which date the shifts do.
        dated = read_task_cells(pick_cells(grid, TASKS), Yard(), options, True)[1]
        yard = yard._replace(pool=shifts(Timescale.of(dated)), period_min=1)
    elif shifts:
        yard = yard._replace(pool=shifts(Timescale()), period_min=None)
    reading, yard = read_task_cells(cells, yard, options, by_clock)
    yard = yard._replace(tasks=tuple(reading.records))
    _finish(reading, yard_flaws(yard), notify)
    return yard


def shifts_file_by_clock(path: Path, options: ReadOptions = NO_OPTIONS) -> bool:
    rows = read_table(path, SHIFTS, options).records
    return any(is_clock_time(row.start) or is_clock_time(row.end) for row in rows)


def read_shifts(
    path: Path, scale: Timescale, options: ReadOptions = NO_OPTIONS, notify: Notify = _unheard
) -> Pool:
    """Rows with an end add up. Without any end, each row holds until the next."""
    reading = read_table(path, SHIFTS, options)
    if scale.minutes != 1 and not shifts_file_by_clock(path, options):
        scale = Timescale()
    duties, ends = [], any(row.end for row in reading.records)
    starts: set[int] = set()
    for position, (crews, start, end) in enumerate(reading.records):
        column = "crews"
        try:
            parse_duty(crews, "", "", scale)
            column = "from"
            duty = parse_duty(crews, surely_a_time(start) if scale.minutes else start, "", scale)
            if duty.start in starts and not ends:
                raise BadText("This period has another row.", "Remove one.")
            starts.add(duty.start)
            column = "to"
            duties.append(parse_duty(crews, start, end, scale))
        except BadText as bad:
            reading.fault_at(position, column, bad.text, bad.remedy)
    _finish(reading, (), notify)
    if not duties:
        raise refusal(str(path), "There are no rows.", "Add a shift and its crews.")
    return pool_of(duties) if ends else tuple(sorted(Shift(d.start, d.crews) for d in duties))


def read_places(
    path: Path, crews: Crews, options: ReadOptions = NO_OPTIONS, notify: Notify = _unheard
) -> Crews:
    """`crews` with the file's sites or, if its aim is the network, arcs."""
    table = ARCS if crews.aim is Aim.NETWORK else SITES

    def holding(records: Any) -> Crews:
        return crews._replace(**{table.name: records})

    return holding(
        _read(path, table, options, notify, lambda found: check_crews(holding(found))[1])
    )


def read_pool(path: Path, options: ReadOptions = NO_OPTIONS, notify: Notify = _unheard) -> Pool:
    reading = read_table(path, POOL, options)
    first_at: dict[int, int] = {}
    for position, (period, crews) in enumerate(reading.records):
        if first_at.setdefault(period, position) != position:
            reading.fault_at(position, "period", "This period has another row.", "Remove one.")
        for column, value in (("period", period), ("crews", crews)):
            if value < 0:
                reading.fault_at(position, column, "This is negative.", "Use 0 or more.")
    reading.raise_faults()
    for note in reading.notes:
        notify(note)
    if not reading.records:
        raise refusal(str(path), "There are no rows.", "Add a period and its crews.")
    return tuple(sorted(reading.records))


def _read(
    path: Path,
    table: Table,
    options: ReadOptions,
    notify: Notify,
    flaws: Callable[[Any], Iterable[Flaw]],
) -> Any:
    reading = read_table(path, table, options)
    records = tuple(reading.records)
    _finish(reading, flaws(records), notify)
    return records


def _finish(reading: Reading, flaws: Iterable[Flaw], notify: Notify) -> None:
    for flaw in flaws:
        reading.fault_at(flaw.position, flaw.column, flaw.text, flaw.remedy)
    for note in reading.notes:
        notify(note)
    reading.raise_faults()


def sample_yard() -> Yard:
    folder = SAMPLES / "yard-morning"
    shifts = partial(read_shifts, folder / "crews.csv")
    return read_tasks(folder / "tasks.csv", Yard(interruptions=False), shifts=shifts)


def sample_crews() -> Crews:
    week, start = SAMPLES / "storm-week", FirstPeriod(date(2026, 3, 2))
    crews = Crews(Aim.NETWORK, pool=read_pool(week / "crews.csv"), horizon=7, sent=14, start=start)
    with_arcs = read_places(SAMPLES / "storm-repairs" / "arcs.csv", crews)
    return read_places(week / "sites.csv", with_arcs._replace(aim=Aim.RISK))
