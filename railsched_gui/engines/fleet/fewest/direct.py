"""Trains that take their cars all the way, for those that no siding could hold between two trains.

A heuristic: the longest routes first, each car on the first train that covers its route and has
room. No car changes trains, so no siding is used. O(shipments * trains * route length).
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from railsched_gui.engines.fleet.demand import Arc, Demand, Shipment
from railsched_gui.engines.fleet.fewest.loading import Carried
from railsched_gui.engines.fleet.fewest.runs import Termini
from railsched_gui.engines.fleet.fewest.timing import Timed, running_minutes
from railsched_gui.model.fleet.records import FleetQuestion, Size


class DirectTrains:
    """`routes` are the trains' tracks. A stage of one is its place on the route and its track."""

    def __init__(self, demand: Demand, termini: Termini, shipments: Iterable[Shipment]) -> None:
        self._demand, self._termini = demand, termini
        self.routes: list[tuple[Arc, ...]] = []
        self.carried: list[Carried] = []
        self._free: list[list[Size]] = []
        self._passing: dict[Arc, list[tuple[int, int]]] = defaultdict(list)
        self._ready: dict[tuple[int, int], int] = defaultdict(int)
        for shipment in sorted(shipments, key=lambda each: -len(each.arcs)):
            self._load(shipment)

    def times(self, question: FleetQuestion) -> Iterator[Timed]:
        """Each train starts when it will have to wait for no car."""
        for train, route in enumerate(self.routes):
            since_start, start = [0], question.not_before
            for place, arc in enumerate(route):
                start = max(start, self._ready[train, place] - since_start[-1])
                minutes = running_minutes(self._termini.km[arc], question.speed)
                since_start.append(since_start[-1] + minutes)
            yield {
                (place, arc): (start + since_start[place], start + since_start[place + 1])
                for place, arc in enumerate(route)
            }

    def _load(self, shipment: Shipment) -> None:
        offers = self._covering(shipment.arcs)
        train, first = next(offers)
        for job in shipment.jobs:
            left = job.cars
            while left:
                free, places = self._free[train], range(first, first + len(shipment.arcs))
                cars = min(shipment.fitting(free[place], left) for place in places)
                if not cars:
                    train, first = next(offers)
                    continue
                for place in places:
                    free[place] = free[place].less(shipment.car, cars)
                ready = max(self._ready[train, first], self._demand.ready(job))
                self._ready[train, first], left = ready, left - cars
                trip = train, (first, shipment.arcs[0]), (places[-1], shipment.arcs[-1])
                self.carried.append((job, cars, [trip]))

    def _covering(self, arcs: tuple[Arc, ...]) -> Iterator[tuple[int, int]]:
        """The trains over these tracks, each with the place of the first; then new ones."""
        for train, first in list(self._passing[arcs[0]]):
            if self.routes[train][first : first + len(arcs)] == arcs:
                yield train, first
        route = tuple(self._termini.between_yards(arcs))
        first = route.index(arcs[0])
        while True:
            for place, arc in enumerate(route):
                self._passing[arc].append((len(self.routes), place))
            self.routes.append(route)
            self._free.append([self._demand.room(arc) for arc in route])
            yield len(self.routes) - 1, first
