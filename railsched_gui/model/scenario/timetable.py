"""A sound scenario's trains as numbered legs."""

from bisect import bisect_left
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from railsched_gui.model.base.typed_text import name_key
from railsched_gui.model.scenario.loads import NO_LIMIT, Car, Limit, length_limit, weight_limit
from railsched_gui.model.scenario.records import Scenario, Train
from railsched_gui.model.scenario.routes import Routes, routes_over


class Ride(NamedTuple):
    """An unbroken ride on one train."""

    train: str
    start: str
    depart: int
    end: str
    arrive: int


class Leg(NamedTuple):
    """A run between consecutive calls. Cars may board at its start and alight at its end.

    Its limits are the least of the train's and the tracks', in exact amounts. Each of them,
    `capacity` too, is NO_LIMIT where there is none.
    """

    train: str
    start: str
    depart: int
    end: str
    arrive: int
    capacity: int
    boards: bool
    alights: bool
    max_length: int = NO_LIMIT
    max_weight: int = NO_LIMIT
    max_car_weight: int = NO_LIMIT
    takes: frozenset[str] = frozenset()
    refuses: frozenset[str] = frozenset()

    def limit(self, measure: Limit) -> int:
        if measure is Limit.CARS:
            return self.capacity
        return self.max_length if measure is Limit.LENGTH else self.max_weight

    def bars(self, car: Car) -> Limit | None:
        """What keeps a car off this leg however empty it is: REFUSED or CAR_WEIGHT."""
        if self.refuses & car.labels or (self.takes and not self.takes & car.labels):
            return Limit.REFUSED
        return Limit.CAR_WEIGHT if car.weight > self.max_car_weight else None


def in_departure_order(trains: tuple[Train, ...]) -> list[Train]:
    return sorted(trains, key=lambda train: (train.calls[0].depart or 0, train.name))


def _legs(train: Train, routes: Routes) -> Iterator[Leg]:
    length = weight = NO_LIMIT
    takes, refuses = (frozenset(map(name_key, x)) - {""} for x in (train.takes, train.refuses))
    for here, there in pairwise(train.calls):
        route = routes.run(here.station, there.station)
        if route is None or here.depart is None or there.arrive is None:
            raise ValueError(f"train {train.name} has not passed validation")
        capacity, track = NO_LIMIT, route.limits
        for limit in (train.capacity, route.max_cars, here.max_cars):
            if limit is not None and limit < capacity:
                capacity = limit
        if here.max_length_m is not None or here.max_weight_t is not None:
            length = length_limit(here.max_length_m, length)
            weight = weight_limit(here.max_weight_t, weight)
        yield Leg(
            train.name,
            here.station,
            here.depart,
            there.station,
            there.arrive,
            capacity,
            here.pick_up,
            there.set_down,
            length if length < track.length else track.length,
            weight if weight < track.weight else track.weight,
            track.car_weight,
            takes,
            refuses,
        )


class Timetable:
    """Legs are numbered train by train, in order of first departure and then of name."""

    def __init__(self, scenario: Scenario) -> None:
        routes = routes_over(scenario.tracks)
        self.legs: list[Leg] = []
        self.spans: dict[str, range] = {}
        for train in in_departure_order(scenario.trains):
            first = len(self.legs)
            self.legs += _legs(train, routes)
            self.spans[train.name] = range(first, len(self.legs))
        self._departs = [leg.depart for leg in self.legs]
        self._arrives = [leg.arrive for leg in self.legs]

    def legs_of(self, ride: Ride) -> range | None:
        """The legs a ride covers, or None if its train makes no such run."""
        span = self.spans.get(ride.train)
        if span is None:
            return None
        first = bisect_left(self._departs, ride.depart, span.start, span.stop)
        last = bisect_left(self._arrives, ride.arrive, first, span.stop)
        if last == span.stop or self.ride(first, last) != ride:
            return None
        return range(first, last + 1)

    def ride(self, first: int, last: int) -> Ride:
        start, end = self.legs[first], self.legs[last]
        return Ride(start.train, start.start, start.depart, end.end, end.arrive)
