"""The tracks and the jobs in numbers, and the routes that new trains may take."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from railsched_gui.engines.fleet.demand import Arc, Demand
from railsched_gui.engines.fleet.fewest.runs import Termini
from railsched_gui.engines.fleet.fewest.timing import running_minutes
from railsched_gui.model.base.limits import MAX_MINUTES
from railsched_gui.model.fleet.records import FleetQuestion, Size
from railsched_gui.model.scenario import Call, Job

Route = tuple[int, ...]
"""Numbers of track directions."""

NEVER = 4 * MAX_MINUTES
_BITS = 80
ALL_FIT = sum(1 << (_BITS * (measure + 1) - 1) for measure in range(len(Size._fields)))
"""A room holds cars, length and weight in one number, each under a bit that a lack of it clears."""


def _packed(size: Size) -> int:
    return sum(amount << _BITS * measure for measure, amount in enumerate(size))


class RoutedJob(NamedTuple):
    """A job on its route. It moves in `pieces` of `cars` each, which take up `size`.

    To be on time it must leave each station of its route by `latest`.
    """

    job: Job
    route: Route
    ready: int
    due: int
    latest: tuple[int, ...]
    pieces: int
    cars: int
    size: int


class NumberedRailway:
    """By track direction: `minutes` to run it, one train's `room`, and the `shunting` before it.

    No car changes trains where the siding is limited.
    """

    def __init__(self, question: FleetQuestion, demand: Demand) -> None:
        self.demand, self.start = demand, question.not_before
        self.arcs = list(demand.tracks)
        self.number = {arc: number for number, arc in enumerate(self.arcs)}
        self.minutes = [running_minutes(x.km, question.speed) for x in demand.tracks.values()]
        self.end = MAX_MINUTES - max(self.minutes)
        self.room = [ALL_FIT + _packed(demand.room(arc)) for arc in self.arcs]
        stations = (demand.scenario.station_named[start] for start, _ in self.arcs)
        self.shunting = [s.transfer_min if s.max_waiting is None else NEVER for s in stations]
        self.orders: list[RoutedJob] = []
        self._going_on = Counter[tuple[Arc, Arc]]()
        for shipment in demand.shipments:
            route, cars = self.numbered(shipment.arcs), shipment.piece.cars
            to_go = list(accumulate(self.minutes[arc] for arc in reversed(route)))[::-1]
            self._going_on.update(dict.fromkeys(pairwise(shipment.arcs), shipment.cars))
            for job in shipment.jobs:
                due = NEVER if job.due is None else job.due
                times = max(demand.ready(job), self.start), due, tuple(due - x for x in to_go)
                amounts = job.cars // cars, cars, _packed(shipment.piece)
                self.orders.append(RoutedJob(job, route, *times, *amounts))
        self._termini = Termini(demand)
        self._prolonged: dict[Route, Route] = {}

    def numbered(self, arcs: Iterable[Arc]) -> Route:
        return tuple(self.number[arc] for arc in arcs)

    def without_waiting(self, route: Route, leg: int, depart: int) -> list[int]:
        """The departures of a train that leaves on this leg then, or as soon after as it can."""
        since = [0, *accumulate(self.minutes[arc] for arc in route[:-1])]
        first = max(depart - since[leg], self.start)
        return [first + minutes for minutes in since]

    def calls(self, route: Route, departs: Sequence[int]) -> tuple[Call, ...]:
        arrives = [depart + self.minutes[arc] for arc, depart in zip(route, departs, strict=True)]
        stations = [self.arcs[route[0]][0], *(self.arcs[arc][1] for arc in route)]
        return tuple(map(Call, stations, [None, *arrives], [*departs, None]))

    def prolonged(self, route: Route) -> Route:
        """From yard to yard, and on at both ends the way that the most cars go."""
        if route not in self._prolonged:
            arcs = [self.arcs[arc] for arc in route]
            longer = self._run_on(self._run_on(arcs.copy(), True)[::-1], False)[::-1]
            whole = self._termini.between_yards(longer)
            arcs = whole if len(set(whole)) == len(whole) else self._termini.between_yards(arcs)
            self._prolonged[route] = self.numbered(arcs)
        return self._prolonged[route]

    def trimmed(self, route: Route, first: int, last: int) -> slice:
        """The least of a route that holds these legs and runs from yard to yard."""
        while first and self.arcs[route[first]] not in self._termini.first:
            first -= 1
        while last < len(route) - 1 and self.arcs[route[last]] not in self._termini.last:
            last += 1
        return slice(first, last + 1)

    def _run_on(self, arcs: list[Arc], forwards: bool) -> list[Arc]:
        beside = self._termini.graph.succ if forwards else self._termini.graph.pred
        passed = {station for arc in arcs for station in arc}
        while True:
            cars = {
                arc: self._going_on[(arcs[-1], arc) if forwards else (arc, arcs[-1])]
                for arc in beside[arcs[-1]]
                if arc[forwards] not in passed
            }
            if not any(cars.values()):
                return arcs
            arcs.append(max(cars, key=cars.__getitem__))
            passed.update(arcs[-1])
