"""A plan indexed by leg, job and time, for showing it."""

from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from railsched_gui.model.plan.records import Part, Plan
from railsched_gui.model.scenario import Scenario, Train
from railsched_gui.model.scenario.loads import MEASURES, NO_LIMIT, Car, Limit, car_of
from railsched_gui.model.scenario.timetable import Timetable

Ints = NDArray[np.int64]
NEVER = 2**40


class Rides(NamedTuple):
    """Parallel arrays with an entry per ride: its part, and its first and last leg."""

    part: Ints
    first: Ints
    last: Ints


class Stays(NamedTuple):
    """Parallel arrays with an entry per wait at a station; `free` adds the transfer time,
    or at the origin the cut-off. `in_siding` is 1 after a ride and 0 before the first.
    """

    part: Ints
    station: Ints
    since: Ints
    free: Ints
    until: Ints
    in_siding: Ints


class Position(NamedTuple):
    """A train on `leg`, `share` of the way from its start to its end."""

    leg: int
    share: float


class Replay:
    """`scenario` is the one that was planned: sound, and with its disruptions applied.

    `cancelled` holds the trains, or their ends, that therefore do not run. `load` and `capacity`
    count cars by leg, and `loads` and `limits` have every measure, in exact amounts. A limit that a
    leg does not have is NO_LIMIT.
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
        self.load = self._by_leg(self.part_cars)
        # A train stays on show at a call until its next leg begins.
        self._shown_until: Ints = np.roll(self.depart, -1)
        for span in self.timetable.spans.values():
            self._shown_until[span[-1]] = self.arrive[span[-1]] + 1

    def _by_leg(self, by_part: Ints) -> Ints:
        change = np.zeros(len(self.depart) + 1, np.int64)
        np.add.at(change, self.rides.first, by_part[self.rides.part])
        np.subtract.at(change, self.rides.last + 1, by_part[self.rides.part])
        return np.cumsum(change[:-1])

    @cached_property
    def cars(self) -> list[Car]:
        """One car of each part."""
        return [car_of(self.scenario.job_named[part.job]) for part in self.plan.parts]

    @cached_property
    def limits(self) -> dict[Limit, Ints]:
        legs = self.timetable.legs
        return {m: np.array([leg.limit(m) for leg in legs], np.int64) for m in MEASURES}

    @cached_property
    def loads(self) -> dict[Limit, Ints]:
        sizes = {m: np.array([car.takes_up(m) for car in self.cars], np.int64) for m in MEASURES}
        return {m: self._by_leg(self.part_cars * size) for m, size in sizes.items()}

    @cached_property
    def _shares(self) -> NDArray[np.float64]:
        """By measure and leg, the share of the limit in use: -1 without one, and 1 of nothing."""
        shares = np.full((len(MEASURES), len(self.load)), -1.0)
        for share, measure in zip(shares, MEASURES, strict=True):
            limit = self.limits[measure]
            if (limited := limit < NO_LIMIT).any():
                load = self.load if measure is Limit.CARS else self.loads[measure]
                used = np.where(limit > 0, load / np.maximum(limit, 1), 1.0)
                share[limited] = used[limited]
        return shares

    @cached_property
    def fullness(self) -> NDArray[np.float64]:
        """By leg, the share in use of its tightest limit."""
        return np.asarray(self._shares.max(axis=0, initial=0.0))

    def siding_use(self, station: str) -> list[tuple[int, int]]:
        """Each time at which the number of cars between trains changes, and that number then.

        Stranded cars count. Cars that have yet to leave their origin do not.
        """
        stays = self.stays
        here = (stays.station == self.station_number[station]) & (stays.in_siding == 1)
        cars = self.part_cars[stays.part[here]]
        times, event = np.unique(
            np.append(stays.since[here], stays.until[here]), return_inverse=True
        )
        change = np.bincount(event, np.append(cars, -cars), len(times)).astype(np.int64)
        shown = (change != 0) & (times < NEVER)
        return list(zip(times[shown].tolist(), change.cumsum()[shown].tolist(), strict=True))

    def _index_parts(self) -> tuple[Rides, Stays]:
        rides, stays, legs_of = [], [], cache(self.timetable.legs_of)
        jobs, stations = self.scenario.job_named, self.scenario.station_named
        for number, part in enumerate(self.plan.parts):
            job = jobs[part.job]
            place, since, free = job.origin, job.ready, job.ready
            free, left = free + stations[place].cutoff_min, 0
            for ride in part.rides:
                span = legs_of(ride)
                if span is None:
                    raise ValueError(f"the plan is not for this timetable: {ride}")
                rides.append((number, span[0], span[-1]))
                stays.append((number, self.station_number[place], since, free, ride.depart, left))
                place, since, left = ride.end, ride.arrive, 1
                free = since + stations[place].transfer_min
            if not part.delivered:
                stays.append((number, self.station_number[place], since, free, NEVER, left))
        return (
            Rides(*np.array(rides, np.int64).reshape(-1, 3).T.copy()),
            Stays(*np.array(stays, np.int64).reshape(-1, 6).T.copy()),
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

    def waiting(self, time: float, in_sidings: bool = False) -> dict[str, int]:
        """Cars standing at each station that has any; or only those that take room in a siding."""
        here = (self.stays.since <= time) & (time < self.stays.until)
        if in_sidings:
            here &= self.stays.in_siding == 1
        cars = np.bincount(self.stays.station[here], self.part_cars[self.stays.part[here]])
        stations = self.scenario.stations
        return {stations[n].name: int(cars[n]) for n in np.flatnonzero(cars).tolist()}

    def positions(self, time: float) -> list[Position]:
        """Where every running train is."""
        legs = np.flatnonzero((self.depart <= time) & (time < self._shown_until))
        shares = (time - self.depart[legs]) / (self.arrive[legs] - self.depart[legs])
        return list(map(Position, legs.tolist(), np.minimum(shares, 1.0).tolist()))

    def loaded_leg(self, position: Position) -> int | None:
        """The leg whose load a train has: one that stands at a call has done its work there."""
        if position.share < 1:
            return position.leg
        span = self.timetable.spans[self.timetable.legs[position.leg].train]
        return position.leg + 1 if position.leg + 1 in span else None

    def empty_share(self, train: str | None = None) -> float | None:
        """The share of places, counted leg by leg, that run empty; None if there are none.

        Where length or weight is limited, each leg counts alike, by its tightest limit.
        """
        span = range(len(self.load)) if train is None else self.timetable.spans.get(train, range(0))
        legs = slice(span.start, span.stop)
        if (self._shares[1:, legs] >= 0).any():
            return 1 - float(self.fullness[legs].mean())
        places = sum(self.capacity[legs].tolist())
        return 1 - int(self.load[legs].sum()) / places if places else None
