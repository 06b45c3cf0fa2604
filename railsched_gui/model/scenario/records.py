"""A railway, its timetable and its freight. Times are minutes from the start of day 1.

Records are named tuples because a scenario holds hundreds of thousands, and tuples are the
cheapest to build and to send to another process. They may be half-finished: see `validation`.

Each field is declared here and nowhere else: its columns in files and tables, its place in the
dialogs, its range and its saved key follow from the declaration. `Column` explains the traits.
"""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from datetime import date
from enum import StrEnum
from functools import cached_property, partial
from typing import Annotated, NamedTuple

from railsched_gui.model.base.columns import CellKind, declare
from railsched_gui.model.base.limits import MAX_CARS, MAX_MINUTES
from railsched_gui.model.base.times import Clock

_cars = partial(declare, units=("cars", "wagons", "car", "wagon"), within=(0, MAX_CARS))
_minutes = partial(declare, units=("min", "mins", "minutes"), within=(0, MAX_MINUTES))
_time = partial(declare, kind=CellKind.TIME)
_station = partial(declare, refers_to="station")

_FROM = "from station, origin station, start, start station, source, orig"
_TO = "to station, destination station, end, end station, target, dest"
_MAX_CARS = _cars("max wagons, maximum cars, car limit, max train length", limit=True)
_TRANSFER = "transfer, transfer time, transfer minutes, transfer mins, connection time"
_TRAIN_NAME = "train name, train id, train no, train number, service, name"
_JOB_NAME = (
    "job id, job name, job no, job number, name, id, order, order id, order no, order number, "
    "shipment, shipment id, consignment, waybill, reference, car number, car no, car id, "
    "wagon number, wagon no, wagon id, car, wagon"
)
_JOB_CARS = (
    "wagons, railcars, carloads, number of cars, number of wagons, no of cars, no of wagons, "
    "num cars, car count, wagon count, quantity, qty, count"
)


class StationKind(StrEnum):
    STATION = "station"
    YARD = "yard"


class Station(NamedTuple):
    name: Annotated[
        str, declare("station name, name, stop, stop name, location, station id", "station")
    ]
    kind: Annotated[StationKind, declare("type, station type")] = StationKind.STATION
    x: Annotated[float | None, declare("map x, x pos, x coordinate, easting", cosmetic=True)] = None
    y: Annotated[float | None, declare("map y, y pos, y coordinate, northing", cosmetic=True)] = (
        None
    )
    transfer_min: Annotated[int, _minutes(_TRANSFER, label="Transfer (min)")] = 0


class Track(NamedTuple):
    start: Annotated[str, _station(f"origin, {_FROM}", "from")]
    end: Annotated[str, _station(f"destination, {_TO}", "to")]
    km: Annotated[
        float, declare("kilometres, kilometers, distance, length", label="km", units=("km",))
    ]
    oneway: Annotated[bool, declare("one direction, directed", label="One-way")] = False
    max_cars: Annotated[int | None, _MAX_CARS] = None

    @property
    def name(self) -> str:
        return f"{self.start} – {self.end}"


class Call(NamedTuple):
    """A stop. `max_cars` lowers the train's capacity on the leg that leaves it."""

    station: Annotated[str, _station("station name, stop, stop name, call, location")]
    arrive: Annotated[int | None, _time("arrival, arrives, arr")] = None
    depart: Annotated[int | None, _time("departure, departs, dep, leave, leaves")] = None
    pick_up: Annotated[bool, declare("picks up, load", label="Picks up", extra=True)] = True
    set_down: Annotated[
        bool, declare("sets down, set out, drop off", label="Sets down", extra=True)
    ] = True
    max_cars: Annotated[int | None, _MAX_CARS._replace(extra=True)] = None


class Train(NamedTuple):
    name: Annotated[str, declare(_TRAIN_NAME, "train")]
    capacity: Annotated[int, _cars("train capacity, cap, cars, wagons, spaces", may_be_empty=True)]
    calls: tuple[Call, ...] = ()
    min_cars: Annotated[int | None, _cars("min wagons, minimum cars, min load")] = None


class Job(NamedTuple):
    name: Annotated[str, declare(_JOB_NAME, "job")]
    origin: Annotated[str, _station(f"from, {_FROM}")]
    destination: Annotated[str, _station(f"to, {_TO}")]
    cars: Annotated[int, _cars(_JOB_CARS, within=(1, MAX_CARS))] = 1
    ready: Annotated[
        int, _time("release, released, available, earliest", within=(0, MAX_MINUTES))
    ] = 0
    due: Annotated[
        int | None, _time("deadline, deliver by, needed by, latest", within=(0, MAX_MINUTES))
    ] = None
    together: Annotated[bool, declare("keep together, stay together, no split")] = False
    commodity: Annotated[str, declare("goods, cargo, lading, product, contents")] = ""


@dataclass(frozen=True)
class Scenario:
    stations: tuple[Station, ...] = ()
    tracks: tuple[Track, ...] = ()
    trains: tuple[Train, ...] = ()
    jobs: tuple[Job, ...] = ()
    start_date: date | None = None

    def __reduce__(self) -> tuple[type["Scenario"], tuple[object, ...]]:
        # Leaves the cached look-ups behind.
        return Scenario, tuple(getattr(self, field.name) for field in fields(self))

    def forget_look_ups(self) -> None:
        """They are made again when asked for."""
        for name in ("station_named", "train_named", "job_named"):
            self.__dict__.pop(name, None)

    @property
    def clock(self) -> Clock:
        return Clock(self.start_date)

    @cached_property
    def station_named(self) -> Mapping[str, Station]:
        return {station.name: station for station in self.stations}

    @cached_property
    def train_named(self) -> Mapping[str, Train]:
        return {train.name: train for train in self.trains}

    @cached_property
    def job_named(self) -> Mapping[str, Job]:
        return {job.name: job for job in self.jobs}
