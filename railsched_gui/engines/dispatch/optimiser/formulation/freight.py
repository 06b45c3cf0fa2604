"""The lots as arrays of demands, and the figures that a plan for them is measured by."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from railsched_gui.engines.dispatch.core.problem import Flow, Itinerary, Problem
from railsched_gui.engines.dispatch.optimiser.formulation.arrays import (
    Floats,
    Ints,
    offsets,
    runs,
    totals,
)
from railsched_gui.engines.dispatch.optimiser.formulation.columns import Columns, Loading
from railsched_gui.engines.dispatch.optimiser.formulation.graph import NEVER, Legs

# Each figure is a sum over the delivered cars, and more is better: transit minutes and transfers
# count negative. The cars delivered at each priority follow, from URGENT on, highest first.
ON_TIME, DELIVERED, TRANSIT, KEPT, TRANSFERS, URGENT = range(6)

NO_DUE = 4 * NEVER


class Freight:
    """A demand is a lot, or those of its cars that share an itinerary in the present plan.

    That itinerary is the demand's *home*; the first demands are those that have one. `size` is
    the number of cars that must move as one.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.legs = Legs(problem)
        lots = problem.lots
        homes: Counter[tuple[int, Itinerary]] = Counter()
        homeless = [lot.cars for lot in lots]
        for number, cars, rides in problem.present:
            homes[number, rides] += cars
            homeless[number] -= cars
        others = [number for number, cars in enumerate(homeless) if cars]
        self._home_demand = {home: demand for demand, home in enumerate(homes)}
        self.lot = np.array([number for number, _ in homes] + others, np.int64)
        self.cars = np.array([*homes.values(), *(homeless[n] for n in others)], np.int64)
        self.count = len(self.lot)

        def by_demand(values: Iterable[int]) -> Ints:
            return np.fromiter(values, np.int64, len(lots))[self.lot]

        self.origin = by_demand(lot.origin for lot in lots)
        self.destination = by_demand(lot.destination for lot in lots)
        self.ready = by_demand(lot.ready for lot in lots)
        self.due = by_demand(NO_DUE if lot.due is None else lot.due for lot in lots)
        self.since = by_demand(lot.since for lot in lots)
        self.size = by_demand(lot.cars if lot.together else 1 for lot in lots)
        figure = {priority: URGENT + rank for rank, priority in enumerate(problem.priorities)}
        self.urgency = by_demand(figure.get(lot.priority, -1) for lot in lots)
        self.figure_count = URGENT + len(figure)
        self.homes = _columns(list(range(len(homes))), [rides for _, rides in homes])
        self._home_keys = np.zeros(self.count, np.int64)
        self._home_keys[: len(homes)] = self.homes.keys

    def arrivals(self, columns: Columns) -> Ints:
        return self.legs.arrive[columns.last_legs]

    def figure(self, figure: int, columns: Columns) -> Floats:
        """What one car on each column adds to a figure."""
        demand = columns.demand
        if figure == ON_TIME:
            added = self.arrivals(columns) <= self.due[demand]
        elif figure == DELIVERED:
            added = np.ones(len(columns), bool)
        elif figure == TRANSIT:
            return (self.since[demand] - self.arrivals(columns)).astype(np.float64)
        elif figure == KEPT:
            added = columns.keys == self._home_keys[demand]
        elif figure == TRANSFERS:
            return 1.0 - np.diff(self._boardings(columns).searchsorted(columns.starts))
        else:
            added = self.urgency[demand] == figure
        return added.astype(np.float64)

    def total(self, figure: int, loading: Loading) -> int:
        return int((self.figure(figure, loading.columns).astype(np.int64) * loading.cars).sum())

    def worst_lateness(self, loading: Loading) -> int:
        """The largest arrival - due, or -NEVER if no car with a due time is delivered."""
        late = self.arrivals(loading.columns) - self.due[loading.columns.demand]
        return int(late.max(initial=-NEVER))

    def room_after(self, loading: Loading) -> Ints:
        loads = loading.columns.loads(loading.cars, self.legs.count)
        return self.legs.capacity - loads.astype(np.int64)

    def left_after(self, loading: Loading) -> Ints:
        return self.cars - totals(loading.columns.demand, loading.cars, self.count).astype(np.int64)

    def fits(self, loading: Loading) -> bool:
        """A guard against the tolerances of the solver."""
        return bool((self.room_after(loading) >= 0).all() and (self.left_after(loading) >= 0).all())

    def loading(self, flows: Iterable[Flow]) -> Loading:
        """The flows by demand, with as many cars at home as can be."""
        left = self.cars.tolist()
        placed: list[tuple[int, int, Itinerary]] = []

        def place(demand: int, cars: int, rides: Itinerary) -> int:
            if taken := min(cars, left[demand]):
                left[demand] -= taken
                placed.append((demand, taken, rides))
            return cars - taken

        away = []
        for lot, cars, rides in flows:
            home = self._home_demand.get((lot, rides))
            away.append((lot, cars if home is None else place(home, cars, rides), rides))
        demands_of = defaultdict(list)
        for demand, lot in enumerate(self.lot.tolist()):
            demands_of[lot].append(demand)
        for lot, cars, rides in away:
            for demand in demands_of[lot]:
                cars = place(demand, cars, rides)
        columns = _columns([row[0] for row in placed], [row[2] for row in placed])
        return Loading(columns, np.array([row[1] for row in placed], np.int64))

    def flows(self, loading: Loading) -> list[Flow]:
        columns = loading.columns
        boardings = self._boardings(columns)
        alightings = np.append(boardings, len(columns.legs))[1:] - 1
        firsts, lasts = columns.legs[boardings].tolist(), columns.legs[alightings].tolist()
        rides = tuple(zip(firsts, lasts, strict=True))
        spans = pairwise(boardings.searchsorted(columns.starts).tolist())
        merged: Counter[tuple[int, Itinerary]] = Counter()
        for lot, cars, (start, stop) in zip(
            self.lot[columns.demand].tolist(), loading.cars.tolist(), spans, strict=True
        ):
            merged[lot, rides[start:stop]] += cars
        return [Flow(lot, cars, way) for (lot, way), cars in sorted(merged.items())]

    def _boardings(self, columns: Columns) -> Ints:
        """The places in `columns.legs` where a ride begins."""
        legs = columns.legs
        boards = np.ones(len(legs), bool)
        boards[1:] = (legs[1:] != legs[:-1] + 1) | ~self.legs.continues[legs[:-1]]
        boards[columns.starts[:-1]] = True
        return np.flatnonzero(boards)


def _columns(demands: list[int], itineraries: list[Itinerary]) -> Columns:
    rides = np.array([ride for way in itineraries for ride in way], np.int64).reshape(-1, 2)
    lengths = rides[:, 1] - rides[:, 0] + 1
    ride_starts = offsets(np.array([len(way) for way in itineraries], np.int64))
    legs_each = np.diff(offsets(lengths)[ride_starts])
    return Columns(np.array(demands, np.int64), legs_each, runs(rides[:, 0], lengths))
