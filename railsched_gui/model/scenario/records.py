"""A railway, its timetable and its freight. Times are minutes from the start of day 1.

Records are named tuples because a scenario holds hundreds of thousands, and tuples are the
cheapest to build and to send to another process. They may be half-finished: see `validation`.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from railsched_gui.model.base.times import Clock


class StationKind(StrEnum):
    STATION = "station"
    YARD = "yard"


class Station(NamedTuple):
    name: str
    kind: StationKind = StationKind.STATION
    x: float | None = None
    y: float | None = None
    transfer_min: int = 0


class Track(NamedTuple):
    start: str
    end: str
    km: float
    oneway: bool = False
    max_cars: int | None = None

    @property
    def name(self) -> str:
        return f"{self.start} – {self.end}"


class Call(NamedTuple):
    """A stop. `max_cars` lowers the train's capacity on the leg that leaves it."""

    station: str
    arrive: int | None = None
    depart: int | None = None
    pick_up: bool = True
    set_down: bool = True
    max_cars: int | None = None


class Train(NamedTuple):
    name: str
    capacity: int
    calls: tuple[Call, ...] = ()
    min_cars: int | None = None


class Job(NamedTuple):
    name: str
    origin: str
    destination: str
    cars: int = 1
    ready: int = 0
    due: int | None = None
    together: bool = False
    commodity: str = ""


@dataclass(frozen=True)
class Scenario:
    stations: tuple[Station, ...] = ()
    tracks: tuple[Track, ...] = ()
    trains: tuple[Train, ...] = ()
    jobs: tuple[Job, ...] = ()
    start_date: date | None = None

    def __reduce__(self) -> tuple[type["Scenario"], tuple[object, ...]]:
        # Leaves the cached look-ups behind.
        return Scenario, (self.stations, self.tracks, self.trains, self.jobs, self.start_date)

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
