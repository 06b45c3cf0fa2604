"""The service record as a table: a row for each marked car, and one for the rest of each job."""

from collections.abc import Iterator, Sequence
from datetime import timedelta
from pathlib import Path
from typing import NamedTuple

from railsched_gui.files.tables.writer import write_table
from railsched_gui.model.base.columns import Table, columns_of
from railsched_gui.model.base.times import DAY, file_time
from railsched_gui.model.operations.service_record import ServiceDay, deliveries_of
from railsched_gui.model.plan import Status


class _Row(NamedTuple):
    day: str
    job: str
    customer: str
    mark: str
    cars: int
    origin: str
    destination: str
    trains: str
    due: str
    arrived: str
    late_min: int
    status: str


_RECORD = Table("service record", "delivery", _Row, columns_of(_Row))


def write_service_record(
    record: Sequence[ServiceDay], path: Path, separator: str | None = None
) -> None:
    write_table(path, _RECORD, (row for day in record for row in _rows(day)), separator)


def _rows(day: ServiceDay) -> Iterator[_Row]:
    today = _day(day, 0)
    for each in deliveries_of(day):
        due = "" if each.due is None else _moment(day, each.due)
        way = each.origin, each.destination, "; ".join(map(str, each.trains))
        status = Status.LATE if each.late_min else Status.ON_TIME
        outcome = due, _moment(day, each.arrived), each.late_min, status.value
        cars = [(str(mark), 1) for mark in each.marks] + [("", each.cars - len(each.marks))]
        for mark, number in cars:
            if number:
                yield _Row._make((today, each.job, each.customer, mark, number, *way, *outcome))


def _day(day: ServiceDay, later: int) -> str:
    return (day.on + timedelta(days=later)).isoformat() if day.on else f"Day {day.number + later}"


def _moment(day: ServiceDay, minutes: int) -> str:
    return f"{_day(day, minutes // DAY)} {file_time(minutes % DAY)}"
