"""Column generation, and the bound that any prices give.

Charge a price of 0 or more for the room in each row, and reward each floor's score by a weight
of 0 or more. No plan is worth more than the price of all the room, less the weighted floors, plus
what every car would gain on its own most profitable itinerary (Lagrangian relaxation). A round
costs one pricing and one solve. Source: Ford and Fulkerson, Management Science 5 (1958).
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from railsched_gui.engines.dispatch.optimiser.formulation.arrays import Flags, Floats, weighted
from railsched_gui.engines.dispatch.optimiser.formulation.columns import (
    NO_COLUMNS,
    NOTHING,
    Columns,
    Loading,
    joined,
)
from railsched_gui.engines.dispatch.optimiser.formulation.freight import KEPT
from railsched_gui.engines.dispatch.optimiser.formulation.goal import Goal
from railsched_gui.engines.dispatch.optimiser.formulation.pricing import Pricer
from railsched_gui.engines.dispatch.optimiser.linear.first_order import FirstOrderMaster
from railsched_gui.engines.dispatch.optimiser.linear.master import Estimate, Master, SimplexMaster

_WORTH_ADDING = 1e-5
_NEGLIGIBLE = 1e-7
_NUDGE_BUDGET = 2e-4
_TOLL = 1.0
_TOLERANCE = 1e-3
_IDLE_LOSS = 0.04
_POOL_PER_DEMAND = 6


class Bound(NamedTuple):
    """A value that no plan beats, and its certificate. `profits` is per car, by demand."""

    value: float
    prices: Floats
    weights: Floats
    profits: Floats

    @property
    def whole(self) -> int:
        return math.floor(self.value)

    def margin(self, target: int) -> float:
        """How much a plan can fall short of the bound and still be worth the target."""
        return self.value - target + 1e-6


class Guess(NamedTuple):
    """Prices by row and weights by criterion for a rough solution to start from."""

    prices: Floats
    weights: Floats


class Relaxation:
    """The goal with cars divisible, around some cars that are `placed` for good.

    It is solved exactly, unless it is given a plan to start a `rough` solution from. `tight`
    marks the rows that are likely to bind.
    """

    def __init__(
        self,
        goal: Goal,
        pricer: Pricer,
        seed: Columns,
        placed: Loading = NOTHING,
        rough: Loading | None = None,
        tight: Flags | None = None,
        guess: Guess | None = None,
    ) -> None:
        self.goal, self.pricer, self.is_rough = goal, pricer, rough is not None
        self._rows = goal.freight.rows
        self.place(placed)
        self.columns = NO_COLUMNS
        self._adds = np.zeros((len(goal.criteria), 0))
        self._present = goal.freight.present if KEPT in goal.criteria else NO_COLUMNS
        self._present = self._present.take(goal.admits(self._present))
        first = self._new(joined([self._present, seed, (rough or NOTHING).columns]))
        self._master: Master
        if rough is None:
            tight = np.zeros(self.residual.room.shape, bool) if tight is None else tight
            self._master = SimplexMaster(goal, self.residual, pricer.budget, tight)
        else:
            self._master = FirstOrderMaster(goal, pricer, rough.cars_on(first))
        self._add(first)
        if guess and isinstance(self._master, FirstOrderMaster):
            profit = weighted(guess.weights, self._adds) - self._rows.charges(first, guess.prices)
            profits = np.zeros(goal.freight.count)
            np.maximum.at(profits, first.demand, profit)
            self._master.start_at(guess.prices, profits, guess.weights[:-1])
        self.solve()

    def place(self, placed: Loading) -> None:
        self.placed = placed
        self.residual = self.goal.residual(placed)
        self._placed_value = self.goal.freight.score(self.goal.criteria[-1], placed)

    @property
    def value(self) -> float:
        """The worth of the latest estimate, placed cars included."""
        return self._placed_value + self.estimate.value

    def reaches(self, target: int) -> bool:
        return self.value + _TOLERANCE >= target

    def solve(self) -> None:
        if len(self.columns):
            self.estimate = self._master.solve(self.residual, self._usable(self.columns))
        else:
            weights = np.append(np.zeros(len(self.goal.floors)), 1.0)
            self.estimate = Estimate(np.zeros(0), np.zeros(self.residual.room.shape), weights, 0.0)

    def rounds(self) -> Iterator[Bound]:
        """Price the estimate and solve again, by turns. An exact one ends at its optimum."""
        while True:
            bound, columns = self._price(self.estimate.prices, self.estimate.weights)
            yield bound
            columns = self._new(columns)
            if not (len(columns) or self.is_rough):
                return
            if (
                self.is_rough
                or len(self.columns) > _POOL_PER_DEMAND * self.goal.freight.count + 500
            ):
                kept = self._promising(_IDLE_LOSS)
                self._master.keep(kept)
                self.columns, self._adds = self.columns.take(kept), self._adds[:, kept]
            self._add(columns)
            self.solve()

    def best_columns(self) -> Columns:
        return self.columns.take(self._promising(_IDLE_LOSS / 20))

    def _promising(self, loss: float) -> Flags:
        """The columns in use, and those that lose little at the estimate's prices."""
        cars, prices, weights, _ = self.estimate
        profit = weighted(weights, self._adds) - self._rows.charges(self.columns, prices)
        best = np.zeros(self.goal.freight.count)
        usable = self._usable(self.columns)
        np.maximum.at(best, self.columns.demand[usable], profit[usable])
        return (cars > 1e-7) | (best[self.columns.demand] - profit <= loss * self.goal.grain)

    def _new(self, columns: Columns) -> Columns:
        columns = columns.distinct()
        new = self.goal.admits(columns) & ~np.isin(columns.keys, self.columns.keys)
        return columns.take(new & self._usable(columns))

    def _add(self, columns: Columns) -> None:
        adds = self.goal.adds(columns)
        self._master.add(columns, adds)
        self.columns = joined([self.columns, columns])
        self._adds = np.hstack([self._adds, adds])

    def _usable(self, columns: Columns) -> Flags:
        size = self.goal.freight.size[columns.demand]
        fits = self._rows.fitting(columns, self.residual.room) >= size
        return fits & (self.residual.left[columns.demand] > 0)

    def _price(self, prices: Floats, weights: Floats) -> tuple[Bound, Columns]:
        goal, options = self.goal, self.goal.options
        room, left, floors = self.residual
        profits = np.zeros(goal.freight.count)
        known = weighted(weights, self._adds) - self._rows.charges(self.columns, prices)
        usable = self._usable(self.columns)
        np.maximum.at(profits, self.columns.demand[usable], known[usable])
        if len(self._present):
            known = weighted(weights, goal.adds(self._present)) - self._rows.charges(
                self._present, prices
            )
            usable = self._usable(self._present)
            np.maximum.at(profits, self._present.demand[usable], known[usable])

        # Most legs are free, so a nudge steers ties to short ways with room to spare, and a toll
        # to ways with few transfers. The bound is that of prices with both on every leg, which
        # no car's transfers can outnumber.
        free, legs = room / self._rows.unit, self._rows.legs
        fullness = self._rows.loads(self.columns, self.estimate.cars) / np.maximum(free, 1)
        nudge = 0.1 + fullness[:, :legs].max(axis=0).clip(max=1) ** 2
        scale = _NUDGE_BUDGET / max(1.0, float(((nudge + _TOLL) * free[0, :legs]).sum()))
        prices = prices.copy()
        prices[0, :legs] += nudge * scale
        tariff = goal.tariff(prices.copy(), weights)
        tariff = tariff._replace(transfer=tariff.transfer + _TOLL * scale)
        prices[0, :legs] += _TOLL * scale
        gains = weighted(weights, options.adds)
        enough = gains - profits[options.demand]
        least = tariff.on_arrival(goal.freight, options.demand, goal.earliest[options.demand])
        # A demand that already rides for next to nothing needs no search.
        content = enough - least <= _NEGLIGIBLE
        np.maximum.at(profits, options.demand[content], (gains - least)[content])
        asked = np.flatnonzero(~content & (left[options.demand] > 0))
        demand = options.demand[asked]
        costs, columns = self.pricer.cheapest(
            demand, options.deadline[asked], tariff, room, enough[asked] - _WORTH_ADDING
        )
        np.maximum.at(profits, demand, gains[asked] - costs)
        terms = np.concatenate(
            [[self._placed_value], (prices * free).ravel(), profits * left, -weights[:-1] * floors]
        )
        # Each addition on the longest itinerary may have been rounded the wrong way.
        magnitude = np.abs(terms).sum() + (np.abs(gains) * left[options.demand]).sum()
        magnitude += prices.sum() * left.sum() * (self._rows.slots > legs)
        rounding = 1e-6 + np.finfo(float).eps * (self.pricer.depth + 32) * magnitude
        return Bound(float(terms.sum() + rounding), prices, weights, profits), columns
