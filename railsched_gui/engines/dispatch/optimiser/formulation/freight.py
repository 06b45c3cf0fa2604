"""The lots as arrays of demands, and the figures that a plan for them is measured by."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import chain, pairwise

import numpy as np

from railsched_gui.engines.dispatch.core.problem import Flow, Itinerary, Problem
from railsched_gui.engines.dispatch.optimiser.formulation.arrays import (
    Ints,
    offsets,
    totals,
)
from railsched_gui.engines.dispatch.optimiser.formulation.columns import Columns, Loading
from railsched_gui.engines.dispatch.optimiser.formulation.graph import NEVER, Legs
from railsched_gui.engines.dispatch.optimiser.formulation.rows import Rows
from railsched_gui.model.plan.criteria import DELIVERED, LESS, MORE, Criterion

KEPT = Criterion("kept", MORE)
"""The cars that stay on their itinerary in the present plan."""
TRANSFERS = Criterion("car_transfers", LESS)

NO_DUE = 4 * NEVER


class Freight:
    """A demand is a lot, or those of its cars that share an itinerary in the present plan.

    The first demands are those that have such a `present` itinerary. `size` is the number of cars
    that must move as one. `urgent` has a criterion for the cars of each priority, highest first.
    `closed[leg, ban[demand]]` says whether a leg may not carry a demand, whatever its room.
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
        self.importance = by_demand(lot.importance for lot in lots)
        self.size = by_demand(lot.cars if lot.together else 1 for lot in lots)
        priority = by_demand(lot.priority for lot in lots)
        self._counted: dict[Criterion, Ints] = {
            DELIVERED._replace(figure=f"priority {each}"): (priority == each).astype(np.int64)
            for each in problem.priorities
        }
        self.urgent = tuple(self._counted)
        self.rows = Rows(problem, self.lot)
        bans: dict[tuple[frozenset[int], frozenset[int]], int] = {}
        self.ban = by_demand(bans.setdefault((lot.closed, lot.avoid), len(bans)) for lot in lots)
        self.closed = np.zeros((self.legs.count, len(bans)), bool)
        for ban, (legs, trains) in enumerate(bans):
            self.closed[
                [*legs, *(leg for train in trains for leg in problem.trains[train])], ban
            ] = True
        self.present = self.columns(list(range(len(present))), [rides for _, rides in present])
        self._present_keys = np.zeros(self.count, np.int64)
        self._present_keys[: len(present)] = self.present.keys

    def arrivals(self, columns: Columns) -> Ints:
        return self.legs.arrive[columns.last_legs]

    def worth(self, criterion: Criterion) -> Ints:
        """How many times a car of each demand counts; negative where less is better."""
        usual = np.ones(self.count, np.int64) if criterion.worst else self.importance
        counted = self._counted.get(criterion, usual)
        return counted if criterion.direction == MORE else -counted

    def gains(self, criterion: Criterion, columns: Columns) -> Ints:
        """What one car on each column adds to a criterion's score."""
        demand = columns.demand
        if criterion == KEPT:
            return np.where(columns.keys == self._present_keys[demand], 1, 0)
        if criterion == TRANSFERS:
            return 1 - np.bincount(
                columns.owners[columns.first < self.rows.legs], minlength=len(demand)
            )
        added: Ints = criterion.of_car(self.arrivals(columns), self.since[demand], self.due[demand])
        return added * self.worth(criterion)[demand]

    def score(self, criterion: Criterion, loading: Loading) -> int:
        """Larger is better. The worst lateness scores NEVER if no car that is due is delivered."""
        gains = self.gains(criterion, loading.columns)
        return int(gains.min(initial=NEVER) if criterion.worst else (gains * loading.cars).sum())

    def left_after(self, loading: Loading) -> Ints:
        return self.cars - totals(loading.columns.demand, loading.cars, self.count).astype(np.int64)

    def fits(self, loading: Loading) -> bool:
        """A guard against the tolerances of the solver."""
        return bool(
            (self.rows.room_after(loading) >= 0).all() and (self.left_after(loading) >= 0).all()
        )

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
        columns = self.columns([row[0] for row in placed], [row[2] for row in placed])
        return Loading(columns, np.array([row[1] for row in placed], np.int64))

    def flows(self, loading: Loading) -> list[Flow]:
        lots, ways = self.lot[loading.columns.demand].tolist(), self.itineraries(loading.columns)
        merged: Counter[tuple[int, Itinerary]] = Counter()
        for lot, cars, way in zip(lots, loading.cars.tolist(), ways, strict=True):
            merged[lot, way] += cars
        return [Flow(lot, cars, way) for (lot, way), cars in sorted(merged.items())]

    def itineraries(self, columns: Columns) -> list[Itinerary]:
        ridden = columns.first < self.rows.legs
        firsts, lasts = columns.first[ridden].tolist(), (columns.stop[ridden] - 1).tolist()
        rides = tuple(zip(firsts, lasts, strict=True))
        starts = offsets(ridden.astype(np.int64))[columns.starts].tolist()
        return [rides[start:stop] for start, stop in pairwise(starts)]

    def columns_on(self, demand: Ints, lengths: Ints, legs: Ints) -> Columns:
        """From each column's number of legs, and those laid end to end."""
        starts = offsets(lengths)
        boards = np.ones(len(legs) + 1, bool)
        boards[1:-1] = (legs[1:] != legs[:-1] + 1) | ~self.legs.continues[legs[:-1]]
        boards[starts] = True
        places = np.flatnonzero(boards)
        rides = np.diff(places.searchsorted(starts))
        return self.rows.columns(demand, rides, legs[places[:-1]], legs[places[1:] - 1])

    def columns(self, demands: list[int], itineraries: list[Itinerary]) -> Columns:
        ends = chain.from_iterable(chain.from_iterable(itineraries))
        first, last = np.fromiter(ends, np.int64).reshape(-1, 2).T.copy()
        rides = np.fromiter(map(len, itineraries), np.int64)
        return self.rows.columns(np.array(demands, np.int64), rides, first, last)
