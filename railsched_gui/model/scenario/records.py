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
from operator import attrgetter
from typing import Annotated, NamedTuple

from railsched_gui.model.base.columns import CellKind, declare, declare_measure
from railsched_gui.model.base.days import Almanac
from railsched_gui.model.base.limits import (
    MAX_CARS,
    MAX_IMPORTANCE,
    MAX_LENGTH_M,
    MAX_MINUTES,
    MAX_TOTAL_CARS,
    MAX_WEIGHT_T,
)
from railsched_gui.model.base.times import Clock
from railsched_gui.model.base.typed_text import name_key
from railsched_gui.model.base.units import METRIC, Unit, Units

_NOT_HAZARDOUS = ("no", "n", "false", "0", "-", "–", "none", "n/a", "nein", "non", "nie")
_IMPORTANCE_WORDS = {
    1: "low lowest",
    2: "normal medium standard regular",
    5: "high",
    10: "highest top urgent rush critical hot",
}

_cars = partial(declare, units=("cars", "wagons", "car", "wagon"), within=(0, MAX_CARS))
_minutes = partial(declare, units=("min", "mins", "minutes"), within=(0, MAX_MINUTES))
_time = partial(declare, kind=CellKind.TIME)
_days = partial(declare, kind=CellKind.DAYS, since=2)
_station = partial(declare, refers_to="station")
_freight = partial(declare, since=2)
_length = partial(declare_measure, Unit.METRE, within=(0, MAX_LENGTH_M), since=2)
_weight = partial(declare_measure, Unit.TONNE, within=(0, MAX_WEIGHT_T), since=2)

_FROM = "from station, origin station, start, start station, source, orig"
_TO = "to station, destination station, end, end station, target, dest"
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
_KM = declare_measure(Unit.KM, "kilometres, kilometers, distance, length, miles, mileage, metres")
_MAX_CARS = _cars("max wagons, maximum cars, car limit, max train length", limit=True)
_MAX_LENGTH = _length(
    "max length, maximum length, length limit, max train length", label="Max length", limit=True
)
_MAX_WEIGHT = _weight(
    "max weight, maximum weight, weight limit, max train weight, max tonnage, tonnage limit, "
    "tonnage rating, max trailing weight",
    label="Max weight",
    limit=True,
)
_MAX_CAR_WEIGHT = _weight(
    "max car weight, max wagon weight, car weight limit", label="Max car weight", limit=True
)
_CUTOFF = _minutes("cutoff, cutoff minutes", label="Cut-off (min)", since=2)
_MAX_WAITING = _cars("siding capacity, siding room, max cars waiting", since=2)
_PASSING = _freight("passing loop, passing siding, passing place, can pass, crossing loop")
_LINES = _freight(
    "number of lines, running lines, number of tracks, main tracks",
    within=(1, 99),
    limit=True,
    meanings=(("single", 1), ("single track", 1), ("double", 2), ("double track", 2)),
)
_CAR_LENGTH = _length("length, car length, wagon length, length per car", label="Length")
_CAR_WEIGHT = _weight(
    "weight, car weight, wagon weight, gross weight, weight per car", label="Weight"
)
_HAZARDOUS = _freight(
    "hazard, hazmat, dangerous goods, un number",
    meanings=tuple((word, "") for word in _NOT_HAZARDOUS),
)
_IMPORTANCE = _freight(
    "priority, prio",
    within=(1, MAX_IMPORTANCE),
    meanings=tuple((word, n) for n, words in _IMPORTANCE_WORDS.items() for word in words.split()),
)
_MARKS = _freight("reporting marks, reporting mark, car marks, car mark", separators=";,")
_RUNNING_DAYS = _days("running days, operating days, days of operation, runs on, verkehrstage")
_REPEATS = _days("repeat, repeats on, repeat on, recurs, recurrence")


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
    cutoff_min: Annotated[int, _CUTOFF] = 0
    max_waiting: Annotated[int | None, _MAX_WAITING] = None
    passing: Annotated[bool, _PASSING] = True


class Track(NamedTuple):
    """One of `lines` is single track, where trains meet only at stations with `passing`."""

    start: Annotated[str, _station(f"origin, {_FROM}", "from")]
    end: Annotated[str, _station(f"destination, {_TO}", "to")]
    km: Annotated[float, _KM]
    oneway: Annotated[bool, declare("one direction, directed", label="One-way")] = False
    max_cars: Annotated[int | None, _MAX_CARS] = None
    max_length_m: Annotated[float | None, _MAX_LENGTH] = None
    max_weight_t: Annotated[float | None, _MAX_WEIGHT] = None
    max_car_weight_t: Annotated[float | None, _MAX_CAR_WEIGHT] = None
    lines: Annotated[int | None, _LINES] = None

    @property
    def name(self) -> str:
        return f"{self.start} – {self.end}"


class Call(NamedTuple):
    """A stop. `max_cars` lowers the train's capacity on the leg that leaves it.

    The limits on the cars' length and weight hold from here on, until another call gives one.
    """

    station: Annotated[str, _station("station name, stop, stop name, call, location")]
    arrive: Annotated[int | None, _time("arrival, arrives, arr")] = None
    depart: Annotated[int | None, _time("departure, departs, dep, leave, leaves")] = None
    pick_up: Annotated[bool, declare("picks up, load", label="Picks up", extra=True)] = True
    set_down: Annotated[
        bool, declare("sets down, set out, drop off", label="Sets down", extra=True)
    ] = True
    max_cars: Annotated[int | None, _MAX_CARS._replace(extra=True)] = None
    max_length_m: Annotated[float | None, _MAX_LENGTH._replace(onward=True)] = None
    max_weight_t: Annotated[float | None, _MAX_WEIGHT._replace(onward=True)] = None


class Train(NamedTuple):
    """`takes` and `refuses` name car types, commodities or `hazardous`. Empty, it takes all.

    With `days`, its times count from the midnight of each such day; without, it runs once.
    No remedy or search changes the times of a `fixed` train.
    """

    name: Annotated[str, declare(_TRAIN_NAME, "train")]
    capacity: Annotated[int | None, _cars("train capacity, cap, cars, wagons, spaces")] = None
    calls: tuple[Call, ...] = ()
    min_cars: Annotated[int | None, _cars("min wagons, minimum cars, min load")] = None
    takes: Annotated[tuple[str, ...], _freight("takes only, accepts, allowed car types")] = ()
    refuses: Annotated[tuple[str, ...], _freight("rejects, excludes, does not take")] = ()
    days: Annotated[str, _RUNNING_DAYS] = ""
    fixed: Annotated[bool, _freight("fixed times, locked, may not move")] = False

    @property
    def most_cars(self) -> int:
        """The capacity or, where only length or weight limit the train, all cars there can be."""
        return MAX_TOTAL_CARS if self.capacity is None else self.capacity


class Job(NamedTuple):
    """Length and gross weight are each car's. There are at most as many `marks` as cars.

    Cars that moved on an earlier day `came_from` their first origin and `rode` some trains, and
    `origin` is where they stand, `in_siding` or aboard. A ready or due time of 00:00 was really
    `waited_min` or `overdue_min` before that.
    """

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
    car_type: Annotated[str, _freight("wagon type, car kind, equipment type, aar type, type")] = ""
    length_m: Annotated[float | None, _CAR_LENGTH] = None
    weight_t: Annotated[float | None, _CAR_WEIGHT] = None
    hazardous: Annotated[str, _HAZARDOUS] = ""
    importance: Annotated[int, _IMPORTANCE] = 1
    marks: Annotated[tuple[str, ...], _MARKS] = ()
    customer: Annotated[str, _freight("customer name, client, shipper, consignee")] = ""
    repeats: Annotated[str, _REPEATS] = ""
    came_from: Annotated[str, _freight()] = ""
    rode: Annotated[tuple[str, ...], _freight(label="Trains so far")] = ()
    in_siding: Annotated[bool, _freight()] = False
    waited_min: Annotated[int, _minutes(label="Waited (min)", since=2)] = 0
    overdue_min: Annotated[int, _minutes(label="Overdue (min)", since=2)] = 0

    @property
    def is_hazardous(self) -> bool:
        return bool(self.hazardous) and name_key(self.hazardous) not in ("", *_NOT_HAZARDOUS)

    @property
    def labels(self) -> frozenset[str]:
        """What a train's `takes` and `refuses` are matched to, each as `name_key` spells it."""
        words = self.car_type, self.commodity, "hazardous" * self.is_hazardous
        return frozenset(map(name_key, words)) - {""}


@dataclass(frozen=True)
class Scenario:
    """What has `days` or `repeats` does so for `horizon` days: see `week`.

    Without a start date, day 1 is `days_closed` days after a Monday.
    """

    stations: tuple[Station, ...] = ()
    tracks: tuple[Track, ...] = ()
    trains: tuple[Train, ...] = ()
    jobs: tuple[Job, ...] = ()
    start_date: date | None = None
    units: Units = METRIC
    horizon: int | None = None
    days_closed: int = 0

    def __reduce__(self) -> tuple[type["Scenario"], tuple[object, ...]]:
        # Leaves the cached look-ups behind.
        return Scenario, tuple(getattr(self, field.name) for field in fields(self))

    def forget_look_ups(self) -> None:
        """They are made again when asked for."""
        for name in ("station_named", "train_named", "job_named", "written_out"):
            self.__dict__.pop(name, None)

    @property
    def clock(self) -> Clock:
        return Clock(self.start_date)

    @property
    def almanac(self) -> Almanac:
        return Almanac(self.start_date, self.days_closed)

    @cached_property
    def repeats(self) -> bool:
        """Whether any train has running days, or any job repeats."""
        return any(map(attrgetter("days"), self.trains)) or any(
            map(attrgetter("repeats"), self.jobs)
        )

    @cached_property
    def station_named(self) -> Mapping[str, Station]:
        return {station.name: station for station in self.stations}

    @cached_property
    def train_named(self) -> Mapping[str, Train]:
        return {train.name: train for train in self.trains}

    @cached_property
    def job_named(self) -> Mapping[str, Job]:
        return {job.name: job for job in self.jobs}
