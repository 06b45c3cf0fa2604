"""A sound scenario's trains as numbered legs."""

from bisect import bisect_left
from itertools import pairwise
from typing import NamedTuple

from railsched_gui.model.scenario.records import Scenario, Train
from railsched_gui.model.scenario.routes import routes_over


class Ride(NamedTuple):
    """An unbroken ride on one train."""

    train: str
    start: str
    depart: int
    end: str
    arrive: int


class Leg(NamedTuple):
    """A run between consecutive calls. Cars may board at its start and alight at its end."""

    train: str
    start: str
    depart: int
    end: str
    arrive: int
    capacity: int
    boards: bool
    alights: bool


def in_departure_order(trains: tuple[Train, ...]) -> list[Train]:
    return sorted(trains, key=lambda train: (train.calls[0].depart or 0, train.name))


class Timetable:
    """Legs are numbered train by train, in order of first departure and then of name."""

    def __init__(self, scenario: Scenario) -> None:
        routes = routes_over(scenario.tracks)
        self.legs: list[Leg] = []
        self.spans: dict[str, range] = {}
        for train in in_departure_order(scenario.trains):
            first = len(self.legs)
            for here, there in pairwise(train.calls):
                route = routes.run(here.station, there.station)
                if route is None or here.depart is None or there.arrive is None:
                    raise ValueError(f"train {train.name} has not passed validation")
                capacity = train.most_cars
                for limit in (route.max_cars, here.max_cars):
                    if limit is not None and limit < capacity:
                        capacity = limit
                run = train.name, here.station, here.depart, there.station, there.arrive
                self.legs.append(Leg(*run, capacity, here.pick_up, there.set_down))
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
