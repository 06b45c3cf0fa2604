"""The lots as arrays of demands, and the figures that a plan for them is measured by."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from railsched_gui.engines.dispatch.core.problem import Flow, Itinerary, Problem
from railsched_gui.engines.dispatch.optimiser.formulation.arrays import (
    Ints,
    offsets,
    runs,
    totals,
)
from railsched_gui.engines.dispatch.optimiser.formulation.columns import Columns, Loading
from railsched_gui.engines.dispatch.optimiser.formulation.graph import NEVER, Legs
from railsched_gui.model.plan.criteria import DELIVERED, LESS, MORE, Criterion

KEPT = Criterion("kept", MORE)
"""The cars that stay on their itinerary in the present plan."""
TRANSFERS = Criterion("car_transfers", LESS)

NO_DUE = 4 * NEVER


class Freight:
    """A demand is a lot, or those of its cars that share an itinerary in the present plan.

    The first demands are those that have such a `present` itinerary. `size` is the number of cars
    that must move as one. `urgent` has a criterion for the cars of each priority, highest first.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.legs = Legs(problem)
        lots = problem.lots
        present: Counter[tuple[int, Itinerary]] = Counter()
        unplanned = [lot.cars for lot in lots]
        for number, cars, rides in problem.present:
            present[number, rides] += cars
            unplanned[number] -= cars
        others = [number for number, cars in enumerate(unplanned) if cars]
        self._present_demand = {way: demand for demand, way in enumerate(present)}
        self.lot = np.array([number for number, _ in present] + others, np.int64)
        self.cars = np.array([*present.values(), *(unplanned[n] for n in others)], np.int64)
        self.count = len(self.lot)

        def by_demand(values: Iterable[int]) -> Ints:
            return np.fromiter(values, np.int64, len(lots))[self.lot]

        self.origin = by_demand(lot.origin for lot in lots)
        self.destination = by_demand(lot.destination for lot in lots)
        self.ready = by_demand(lot.ready for lot in lots)
        self.due = by_demand(NO_DUE if lot.due is None else lot.due for lot in lots)
        self.since = by_demand(lot.since for lot in lots)
        self.size = by_demand(lot.cars if lot.together else 1 for lot in lots)
        priority = by_demand(lot.priority for lot in lots)
        self._counted: dict[Criterion, Ints] = {
            DELIVERED._replace(figure=f"priority {each}"): (priority == each).astype(np.int64)
            for each in problem.priorities
        }
        self.urgent = tuple(self._counted)
        self.present = _columns(list(range(len(present))), [rides for _, rides in present])
        self._present_keys = np.zeros(self.count, np.int64)
        self._present_keys[: len(present)] = self.present.keys

    def arrivals(self, columns: Columns) -> Ints:
        return self.legs.arrive[columns.last_legs]

    def worth(self, criterion: Criterion) -> Ints:
        """How many times a car of each demand counts; negative where less is better."""
        counted = self._counted.get(criterion, np.ones(self.count, np.int64))
        return counted if criterion.direction == MORE else -counted

    def gains(self, criterion: Criterion, columns: Columns) -> Ints:
        """What one car on each column adds to a criterion's score."""
        demand = columns.demand
        if criterion == KEPT:
            return np.where(columns.keys == self._present_keys[demand], 1, 0)
        if criterion == TRANSFERS:
            return 1 - np.diff(self._boardings(columns).searchsorted(columns.starts))
        added: Ints = criterion.of_car(self.arrivals(columns), self.since[demand], self.due[demand])
        return added * self.worth(criterion)[demand]

    def score(self, criterion: Criterion, loading: Loading) -> int:
        """Larger is better. The worst lateness scores NEVER if no car that is due is delivered."""
        gains = self.gains(criterion, loading.columns)
        return int(gains.min(initial=NEVER) if criterion.worst else (gains * loading.cars).sum())

    def room_after(self, loading: Loading) -> Ints:
        loads = loading.columns.loads(loading.cars, self.legs.count)
        return self.legs.capacity - loads.astype(np.int64)

    def left_after(self, loading: Loading) -> Ints:
        return self.cars - totals(loading.columns.demand, loading.cars, self.count).astype(np.int64)

    def fits(self, loading: Loading) -> bool:
        """A guard against the tolerances of the solver."""
        return bool((self.room_after(loading) >= 0).all() and (self.left_after(loading) >= 0).all())

    def loading(self, flows: Iterable[Flow]) -> Loading:
        """The flows by demand, with as many cars on their present itineraries as can be."""
        left = self.cars.tolist()
        placed: list[tuple[int, int, Itinerary]] = []

        def place(demand: int, cars: int, rides: Itinerary) -> int:
            if taken := min(cars, left[demand]):
                left[demand] -= taken
                placed.append((demand, taken, rides))
            return cars - taken

        changed = []
        for lot, cars, rides in flows:
            demand = self._present_demand.get((lot, rides))
            changed.append((lot, cars if demand is None else place(demand, cars, rides), rides))
        demands_of = defaultdict(list)
        for demand, lot in enumerate(self.lot.tolist()):
            demands_of[lot].append(demand)
        for lot, cars, rides in changed:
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
