"""What was delivered on the days that have been closed.

A day's deliveries are held as one compressed text, and unpacked only to be plotted or exported. A
year of them is then 365 small records to compare, save and open, however many cars there were.
"""

import base64
import json
import zlib
from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any, NamedTuple

from railsched_gui.model.base import limits
from railsched_gui.model.base.times import MONTHS
from railsched_gui.model.faults import Fault, InputError


class Delivery(NamedTuple):
    """Cars of one job that came the same way. Times count from the start of the day they came."""

    job: str
    customer: str
    cars: int
    marks: Sequence[str]
    origin: str
    destination: str
    trains: Sequence[str]
    due: int | None
    arrived: int

    @property
    def late_min(self) -> int:
        return 0 if self.due is None else max(0, self.arrived - self.due)


class Share(NamedTuple):
    """Of the cars delivered on a day or to a customer, how many were on time."""

    name: str
    cars: int
    on_time: int


class ServiceDay(NamedTuple):
    """`number` counts from the first day that was closed. The last two fields are packed."""

    number: int
    on: date | None
    cars: int
    on_time: int
    customers: str
    deliveries: str

    @property
    def title(self) -> str:
        on = self.on
        return f"{on.day} {MONTHS[on.month - 1]} {on.year}" if on else f"Day {self.number}"


_DELIVERY = (str, str, int, list, str, str, list, int | None, int)
_SHARE = (str, int, int)


def service_day(number: int, on: date | None, deliveries: Sequence[Delivery]) -> ServiceDay:
    shares = _summed(Share(d.customer, d.cars, 0 if d.late_min else d.cars) for d in deliveries)
    cars, on_time = sum(s.cars for s in shares), sum(s.on_time for s in shares)
    return ServiceDay(number, on, cars, on_time, _packed(shares), _packed(deliveries))


def deliveries_of(day: ServiceDay) -> list[Delivery]:
    """Raises `InputError` if the file that they came from was damaged."""
    return list(map(Delivery._make, _unpacked(day, day.deliveries, _DELIVERY)))


def by_day(record: Iterable[ServiceDay]) -> list[Share]:
    return [Share(day.title, day.cars, day.on_time) for day in record]


def by_customer(record: Iterable[ServiceDay]) -> list[Share]:
    """The largest first. Cars of jobs without a customer have the empty name."""
    rows = (row for day in record for row in _unpacked(day, day.customers, _SHARE))
    return _summed(map(Share._make, rows))


def _summed(shares: Iterable[Share]) -> list[Share]:
    cars: Counter[str] = Counter()
    on_time: Counter[str] = Counter()
    for share in shares:
        cars[share.name] += share.cars
        on_time[share.name] += share.on_time
    names = sorted(cars, key=lambda name: (-cars[name], name))
    return [Share(name, cars[name], on_time[name]) for name in names]


def _packed(rows: Sequence[tuple[object, ...]]) -> str:
    """Column by column, which compresses better than row by row."""
    text = json.dumps(list(zip(*rows, strict=True)), separators=(",", ":"))
    return base64.b64encode(zlib.compress(text.encode(), 9)).decode()


def _unpacked(day: ServiceDay, packed: str, types: Sequence[Any]) -> list[tuple[Any, ...]]:
    try:
        data = zlib.decompressobj().decompress(base64.b64decode(packed), limits.MAX_TABLE_BYTES)
        columns = json.loads(data) or [()] * len(types)
        pairs = zip(columns, types, strict=True)
        if all(isinstance(cell, kind) for column, kind in pairs for cell in column):
            return list(zip(*columns, strict=True))
    except (ValueError, TypeError, RecursionError, zlib.error):
        pass
    text = f"The service record of {day.title} is damaged."
    raise InputError([Fault(text, "Open an earlier copy of the document.")])
