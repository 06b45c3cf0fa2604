"""Reads yard tasks, sites, arcs and pools of crews, and holds the samples of each."""

from collections.abc import Callable, Iterable
from datetime import date
from pathlib import Path
from typing import Any

from railsched_gui.files.base.bundled import SAMPLES
from railsched_gui.files.base.sources import refusal
from railsched_gui.files.tables.grid import NO_OPTIONS, ReadOptions
from railsched_gui.files.tables.reader import read_table
from railsched_gui.model.base.columns import Table
from railsched_gui.model.faults import Fault
from railsched_gui.model.scenario.validation import Flaw
from railsched_gui.model.work.allocation import Aim, Crews, FirstPeriod
from railsched_gui.model.work.curves import Pool
from railsched_gui.model.work.schema import ARCS, POOL, SITES, TASKS
from railsched_gui.model.work.validation import check_crews, task_flaws
from railsched_gui.model.work.yard import Yard

Notify = Callable[[Fault], object]

CREWS_STORY = (
    "Made up: Sunday's storm damaged five sites. You have three gangs, and two more from "
    "Wednesday. Coal trains return to the trestle on Thursday."
)
NETWORK_STORY = "Made up: after a storm, 14 gangs work their way from Baldwin to Ocala."


def _unheard(note: Fault) -> None:
    pass


def read_tasks(
    path: Path, yard: Yard, options: ReadOptions = NO_OPTIONS, notify: Notify = _unheard
) -> Yard:
    """`yard` with the file's tasks. Raises InputError with every fault and flaw."""
    tasks = _read(path, TASKS, options, notify, task_flaws)
    return yard._replace(tasks=tasks)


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
    for flaw in flaws(records):
        reading.fault_at(flaw.position, flaw.column, flaw.text, flaw.remedy)
    for note in reading.notes:
        notify(note)
    reading.raise_faults()
    return records


def sample_yard() -> Yard:
    folder = SAMPLES / "yard-work"
    return read_tasks(folder / "tasks.csv", Yard(pool=read_pool(folder / "crews.csv")))


def sample_crews() -> Crews:
    week, start = SAMPLES / "storm-week", FirstPeriod(date(2026, 3, 2))
    crews = Crews(Aim.NETWORK, pool=read_pool(week / "crews.csv"), horizon=7, sent=14, start=start)
    with_arcs = read_places(SAMPLES / "storm-repairs" / "arcs.csv", crews)
    return read_places(week / "sites.csv", with_arcs._replace(aim=Aim.RISK))
