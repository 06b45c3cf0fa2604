"""Column generation, and the bound that any prices give.

Charge a price of 0 or more for each place on each leg, and reward each floor's figure by a weight
of 0 or more. No plan is worth more than the price of all places, less the weighted floors, plus
what every car would gain on its own most profitable itinerary (Lagrangian relaxation).
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from railsched_gui.engines.optimiser.arrays import Flags, Floats
from railsched_gui.engines.optimiser.columns import NO_COLUMNS, NOTHING, Columns, Loading, joined
from railsched_gui.engines.optimiser.freight import KEPT
from railsched_gui.engines.optimiser.goal import Goal
from railsched_gui.engines.optimiser.master import Estimate, Master, SimplexMaster
from railsched_gui.engines.optimiser.pricing import Pricer

_WORTH_ADDING = 1e-5
_NUDGE_BUDGET = 2e-4


class Bound(NamedTuple):
    """A value that no plan beats, and its certificate. `profits` is per car, by demand."""

    value: float
    prices: Floats
    weights: Floats
    profits: Floats

    @property
    def whole(self) -> int:
        return math.floor(self.value)


class Relaxation:
    """The goal with cars divisible, around some cars that are `placed` for good."""

    def __init__(
        self, goal: Goal, pricer: Pricer, seed: Columns, placed: Loading = NOTHING
    ) -> None:
        self.goal, self._pricer = goal, pricer
        self.place(placed)
        self._master: Master = SimplexMaster(goal, self.residual, pricer.budget)
        self.columns = NO_COLUMNS
        self._adds = np.zeros((len(goal.figures), 0))
        self._idle = np.zeros(0, np.int64)
        self._homes = goal.freight.homes if KEPT in goal.figures else NO_COLUMNS
        self._homes = self._homes.take(goal.admits(self._homes))
        self.add(joined([self._homes, seed]))
        self.estimate: Estimate

    def place(self, placed: Loading) -> None:
        self.placed = placed
        self.residual = self.goal.residual(placed)
        self._placed_value = self.goal.freight.total(self.goal.figures[-1], placed)

    def add(self, columns: Columns) -> int:
        """Add those that are new and of use, and say how many they were."""
        columns = columns.distinct()
        new = self.goal.admits(columns) & ~np.isin(columns.keys, self.columns.keys)
        columns = columns.take(new & self._usable(columns))
        if len(columns):
            adds = self.goal.adds(columns)
            self._master.add(columns, adds)
            self.columns = joined([self.columns, columns])
            self._adds = np.hstack([self._adds, adds])
            self._idle = np.append(self._idle, np.zeros(len(columns), np.int64))
        return len(columns)

    @property
    def value(self) -> float:
        """The worth of the latest estimate, placed cars included."""
        return self._placed_value + self.estimate.value

    def rounds(self) -> Iterator[Bound]:
        """Solve and price by turns until no column is missing. `estimate` follows each round."""
        while True:
            self.solve()
            bound, columns = self._price(self.estimate.prices, self.estimate.weights)
            yield bound
            if not self.add(columns):
                return

    def solve(self) -> None:
        if len(self.columns):
            self.estimate = self._master.solve(self.residual, self._usable(self.columns))
        else:
            weights = np.append(np.zeros(len(self.goal.floors)), 1.0)
            self.estimate = Estimate(np.zeros(0), np.zeros(len(self.residual.room)), weights, 0.0)

    def losses(self, bound: Bound) -> Floats:
        """How far below the bound each column puts any plan that uses it."""
        profit = bound.weights @ self._adds - self.columns.sum_along(bound.prices)
        demand = self.columns.demand
        return (bound.profits[demand] - profit) * self.goal.freight.size[demand]

    def _usable(self, columns: Columns) -> Flags:
        size = self.goal.freight.size[columns.demand]
        fits = columns.least_along(self.residual.room) >= size
        return fits & (self.residual.left[columns.demand] > 0)

    def _price(self, prices: Floats, weights: Floats) -> tuple[Bound, Columns]:
        goal, options = self.goal, self.goal.options
        room, left, floors = self.residual
        profits = np.zeros(goal.freight.count)
        known = weights @ self._adds - self.columns.sum_along(prices)
        usable = self._usable(self.columns)
        np.maximum.at(profits, self.columns.demand[usable], known[usable])
        if len(self._homes):
            known = weights @ goal.adds(self._homes) - self._homes.sum_along(prices)
            usable = self._usable(self._homes)
            np.maximum.at(profits, self._homes.demand[usable], known[usable])

        # Most legs are free, so a nudge steers ties to short ways with room to spare. The nudged
        # prices are prices like any others, and the bound is theirs.
        loads = self.columns.loads(self.estimate.cars, len(room))
        nudge = 0.1 + (loads / np.maximum(room, 1)).clip(max=1) ** 2
        prices = prices + nudge * (_NUDGE_BUDGET / max(1.0, float(nudge @ room)))
        tariff = goal.tariff(prices, weights)
        gains = weights @ options.adds
        enough = gains - profits[options.demand]
        least = tariff.minute * goal.earliest[options.demand]
        asked = np.flatnonzero((enough > least) & (left[options.demand] > 0))
        demand = options.demand[asked]
        costs, columns = self._pricer.cheapest(
            demand, options.deadline[asked], tariff, room, enough[asked] - _WORTH_ADDING
        )
        np.maximum.at(profits, demand, gains[asked] - costs)
        terms = self._placed_value, prices @ room, profits @ left, -(weights[:-1] @ floors)
        rounding = 1e-6 + 1e-12 * (sum(map(abs, terms)) + np.abs(gains) @ left[options.demand])
        return Bound(float(sum(terms) + rounding), prices, weights, profits), columns
