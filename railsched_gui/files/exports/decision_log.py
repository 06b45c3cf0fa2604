"""The decision log: what every train did with every car, station by station."""

from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from railsched_gui.files.base.sources import refusal
from railsched_gui.files.tables.writer import write_table
from railsched_gui.model.base import limits
from railsched_gui.model.base.columns import CellKind, Column, Table
from railsched_gui.model.plan import Status
from railsched_gui.model.plan.decisions import Action, Decisions
from railsched_gui.model.plan.steps import Steps


class LogEntry(NamedTuple):
    """`load` and `capacity` are the train's on leaving; `part` is as in the assignments."""

    station: str
    train: str
    arrive: int | None
    depart: int | None
    action: Action
    job: str
    part: int
    cars: int
    destination: str
    due: int | None
    load: int
    capacity: int
    status: Status
    ranking: str
    note: str


DECISIONS = Table(
    "decisions",
    "decision",
    LogEntry,
    (
        Column("station", "station", required=True),
        Column("train", "train", required=True),
        Column("arrive", "arrive", CellKind.TIME),
        Column("depart", "depart", CellKind.TIME),
        Column("action", "action", CellKind.CHOICE, True, choices=Action),
        Column("job", "job", required=True),
        Column("part", "part", CellKind.WHOLE, True),
        Column("cars", "cars", CellKind.WHOLE, True),
        Column("destination", "destination", required=True),
        Column("due", "due", CellKind.TIME),
        Column("load", "load", CellKind.WHOLE, True),
        Column("capacity", "capacity", CellKind.WHOLE, True),
        Column("status", "status", CellKind.CHOICE, True, choices=Status),
        Column("ranking", "ranking", default=""),
        Column("note", "note", default=""),
    ),
)


def log_entries(steps: Steps) -> Iterator[LogEntry]:
    """In time order, and at each call in the order of the decision panel."""
    replay, decisions = steps.replay, Decisions(steps.replay)
    jobs, legs = replay.scenario.job_named, replay.timetable.legs
    # Two parts of a job can be equal in every field, so they are told apart by identity.
    numbers = {
        id(part): number for job in jobs for number, part in enumerate(replay.parts_of(job), 1)
    }
    for index in range(len(steps)):
        step = steps[index]
        times: tuple[int | None, int | None] = step.time, None
        if step.leg is not None:
            first = step.leg == replay.timetable.spans[step.train].start
            times = None if first else legs[step.leg - 1].arrive, step.time
        call = step.station, step.train, *times
        decision = decisions.at(step)
        for line in (*decision.set_out, *decision.aboard, *decision.left_behind):
            part, job = line.part, jobs[line.part.job]
            cars = job.name, numbers[id(part)], part.cars, job.destination, job.due
            note = f"{decision.cut}; {line.note}" if line.action is Action.LEAVE else line.note
            load = step.load, step.capacity
            entry = *call, line.action, *cars, *load, part.status, line.standing, note
            yield LogEntry._make(entry)


def write_decision_log(steps: Steps, path: Path, separator: str | None = None) -> None:
    """Station by station in the scenario's order, each in time order."""
    rows = list(islice(log_entries(steps), limits.MAX_ROWS + 1))
    if len(rows) > limits.MAX_ROWS:
        text = f"The decision log has more than the limit of {limits.MAX_ROWS:,} rows."
        raise refusal(str(path), text, "Export the assignments, or plan a shorter period.")
    order = steps.replay.station_number
    write_table(path, DECISIONS, sorted(rows, key=lambda row: order[row.station]), separator)
