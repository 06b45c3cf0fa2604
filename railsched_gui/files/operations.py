"""Taking the past from an exported plan."""

from pathlib import Path
from typing import NamedTuple

from railsched_gui.files.assignments import read_assignments
from railsched_gui.files.tables.grid import NO_OPTIONS, ReadOptions
from railsched_gui.model.base.times import file_time
from railsched_gui.model.document import Document
from railsched_gui.model.faults import Fault, InputError
from railsched_gui.model.operations import Operations
from railsched_gui.model.operations.disruptions import running_scenario
from railsched_gui.model.operations.past import what_happened
from railsched_gui.model.plan import Part


class InForce(NamedTuple):
    operations: Operations
    notes: tuple[Fault, ...]


def read_plan_in_force(
    document: Document, path: Path, now: int, options: ReadOptions = NO_OPTIONS
) -> InForce:
    """The document's operations, with the plan in a file as the past.

    Raises `InputError` with each row that began before `now` and that the scenario contradicts.
    """
    read = read_assignments(path, options, document.scenario)
    parts, rows = [], []
    for part, numbers in zip(read.parts, read.rows, strict=True):
        # A spreadsheet may have sorted the rows by train or station.
        in_order = sorted(zip(part.rides, numbers, strict=False), key=lambda pair: pair[0].depart)
        parts.append(part._replace(rides=tuple(ride for ride, _ in in_order)))
        rows.append([number for _, number in in_order])
    operations = document.operations._replace(now=now, past=tuple(parts))
    day = running_scenario(document.scenario, operations)
    faults = [
        Fault(text, remedy, str(path), rows[part][ride], column, _cell(parts[part], ride, column))
        for part, ride, column, text, remedy in what_happened(day, parts, now).contradictions
    ]
    if faults:
        raise InputError(sorted(faults, key=lambda fault: fault.row or 0))
    return InForce(operations, read.notes)


def _cell(part: Part, position: int, column: str) -> str:
    ride = part.rides[position]
    return {
        "job": part.job,
        "cars": str(part.cars),
        "train": ride.train,
        "from": ride.start,
        "depart": file_time(ride.depart),
        "to": ride.end,
        "arrive": file_time(ride.arrive),
    }[column]
