"""A plan indexed by leg, job and time, for showing it."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from railsched_gui.model.plan.records import Part, Plan
from railsched_gui.model.scenario import Scenario, Train
from railsched_gui.model.scenario.timetable import Timetable

Ints = NDArray[np.int64]
NEVER = 2**40


class Rides(NamedTuple):
    """Parallel arrays with an entry per ride: its part, and its first and last leg."""

    part: Ints
    first: Ints
    last: Ints


class Stays(NamedTuple):
    """Parallel arrays with an entry per wait at a station; `free` adds the transfer time."""

    part: Ints
    station: Ints
    since: Ints
    free: Ints
    until: Ints


class Position(NamedTuple):
    """A train on `leg`, `share` of the way from its start to its end."""

    leg: int
    share: float


class Replay:
    """`scenario` is the one that was planned: sound, and with its disruptions applied.

    `cancelled` holds the trains, or their ends, that therefore do not run.
    """

    def __init__(self, scenario: Scenario, plan: Plan, cancelled: tuple[Train, ...] = ()) -> None:
        self.scenario, self.plan, self.cancelled = scenario, plan, cancelled
        self.timetable = Timetable(scenario)
        self.station_number = {station.name: n for n, station in enumerate(scenario.stations)}
        legs = self.timetable.legs
        self.start: Ints = np.array([self.station_number[leg.start] for leg in legs], np.int64)
        self.end: Ints = np.array([self.station_number[leg.end] for leg in legs], np.int64)
        self.depart: Ints = np.array([leg.depart for leg in legs], np.int64)
        self.arrive: Ints = np.array([leg.arrive for leg in legs], np.int64)
        self.capacity: Ints = np.array([leg.capacity for leg in legs], np.int64)
        self.part_cars: Ints = np.array([part.cars for part in plan.parts], np.int64)
        self.rides, self.stays = self._index_parts()
        change = np.zeros(len(legs) + 1, np.int64)
        np.add.at(change, self.rides.first, self.part_cars[self.rides.part])
        np.subtract.at(change, self.rides.last + 1, self.part_cars[self.rides.part])
        self.load: Ints = np.cumsum(change[:-1])
        # A train stays on show at a call until its next leg begins.
        self._shown_until: Ints = np.roll(self.depart, -1)
        for span in self.timetable.spans.values():
            self._shown_until[span[-1]] = self.arrive[span[-1]] + 1

    def _index_parts(self) -> tuple[Rides, Stays]:
        rides, stays = [], []
        jobs, stations = self.scenario.job_named, self.scenario.station_named
        for number, part in enumerate(self.plan.parts):
            job = jobs[part.job]
            place, since, free = job.origin, job.ready, job.ready
            for ride in part.rides:
                span = self.timetable.legs_of(ride)
                if span is None:
                    raise ValueError(f"the plan is not for this timetable: {ride}")
                rides.append((number, span[0], span[-1]))
                stays.append((number, self.station_number[place], since, free, ride.depart))
                place, since = ride.end, ride.arrive
                free = since + stations[place].transfer_min
            if not part.delivered:
                stays.append((number, self.station_number[place], since, free, NEVER))
        return (
            Rides(*np.array(rides, np.int64).reshape(-1, 3).T.copy()),
            Stays(*np.array(stays, np.int64).reshape(-1, 5).T.copy()),
        )

    @cached_property
    def _parts_by_job(self) -> dict[str, list[Part]]:
        parts: dict[str, list[Part]] = {}
        for part in self.plan.parts:
            parts.setdefault(part.job, []).append(part)
        return parts

    def parts_of(self, job: str) -> list[Part]:
        return self._parts_by_job.get(job, [])

    def aboard(self, leg: int) -> list[Part]:
        riding = self.rides.part[(self.rides.first <= leg) & (leg <= self.rides.last)]
        return [self.plan.parts[number] for number in riding.tolist()]

    def waiting(self, time: float) -> dict[str, int]:
        """Cars standing at each station that has any."""
        here = (self.stays.since <= time) & (time < self.stays.until)
        cars = np.bincount(self.stays.station[here], self.part_cars[self.stays.part[here]])
        stations = self.scenario.stations
        return {stations[n].name: int(cars[n]) for n in np.flatnonzero(cars).tolist()}

    def positions(self, time: float) -> list[Position]:
        """Where every running train is."""
        legs = np.flatnonzero((self.depart <= time) & (time < self._shown_until))
        shares = (time - self.depart[legs]) / (self.arrive[legs] - self.depart[legs])
        return list(map(Position, legs.tolist(), np.minimum(shares, 1.0).tolist()))

    def load_at(self, position: Position) -> tuple[int, int]:
        """Cars and capacity. A train that stands at a call has done its work there."""
        number, legs = position.leg, self.timetable.legs
        if position.share >= 1:
            if number + 1 not in self.timetable.spans[legs[number].train]:
                return 0, legs[number].capacity
            number += 1
        return int(self.load[number]), legs[number].capacity

    def empty_share(self, train: str | None = None) -> float | None:
        """The share of places, counted leg by leg, that run empty; None if there are none."""
        span = range(len(self.load)) if train is None else self.timetable.spans.get(train, range(0))
        places = int(self.capacity[span.start : span.stop].sum())
        return 1 - int(self.load[span.start : span.stop].sum()) / places if places else None
