"""The master program solved roughly, where the simplex method would take minutes.

This is the primal-dual hybrid gradient method with diagonal steps, reflected and drawn towards its
starting point (Halpern iteration). A step costs two passes over the columns. Neither the cars nor
the prices need be exact: any prices give a valid bound, and rounding checks every place it takes.
Sources: Pock and Chambolle, ICCV 2011 (the steps); Lu and Yang, arXiv:2407.16144 (the reflection).
"""

import numpy as np

from railsched_gui.engines.common.budget import Budget
from railsched_gui.engines.dispatch.optimiser.formulation.arrays import (
    Flags,
    Floats,
    totals,
    weighted,
)
from railsched_gui.engines.dispatch.optimiser.formulation.columns import NO_COLUMNS, Columns, joined
from railsched_gui.engines.dispatch.optimiser.formulation.goal import Goal, Residual
from railsched_gui.engines.dispatch.optimiser.formulation.pricing import OutOfTime
from railsched_gui.engines.dispatch.optimiser.linear.master import Estimate, penalties

_STEPS = 100
_HEAVIEST = 0.06
"""The most that a floor weighs, as a share of its penalty. Prices are slow to come down again."""
_MOST_BALANCE = 8
_FLOOR_EMPHASIS = 4
"""A floor's row counts as so many legs; it is so dense that its weight would otherwise crawl."""
_DUAL_BIAS = 4
"""Favours the prices, since the bound and the next columns depend on them alone."""


class FirstOrderMaster:
    def __init__(self, goal: Goal, budget: Budget, cars: Floats) -> None:
        """`cars` is where to start from, for the columns that will be added first."""
        self._goal, self._budget, self._cars = goal, budget, cars
        self._columns = NO_COLUMNS
        self._adds = np.zeros((len(goal.criteria), 0))
        # One for each row: slots, demands, floors.
        self._duals = np.zeros(goal.freight.rows.limit.size + goal.freight.count + len(goal.floors))
        self._heaviest = penalties(goal) * _HEAVIEST
        self._duals[len(self._duals) - len(goal.floors) :] = self._heaviest / 2
        self._balance = goal.grain

    def add(self, columns: Columns, adds: Floats) -> None:
        self._columns = joined([self._columns, columns])
        self._adds = np.hstack([self._adds, adds])
        self._cars = np.pad(self._cars, (0, len(self._columns) - len(self._cars)))

    def keep(self, kept: Flags) -> None:
        self._columns = self._columns.take(kept)
        self._adds, self._cars = self._adds[:, kept], self._cars[kept]

    def solve(self, residual: Residual, usable: Flags) -> Estimate:
        columns, adds = self._columns.take(usable), self._adds[:, usable]
        demand, gain, floors = columns.demand, adds[-1], adds[:-1]
        rows = self._goal.freight.rows
        legs, demands = residual.room.size, len(residual.left)
        limits = np.concatenate(
            [(residual.room / rows.unit).ravel(), residual.left, -residual.floors]
        )
        highest = np.concatenate([np.full(legs + demands, np.inf), self._heaviest])

        def usage(cars: Floats, floors: Floats) -> Floats:
            by_demand = totals(demand, cars, demands)
            return np.concatenate(
                [rows.loads(columns, cars).ravel(), by_demand, (floors * cars).sum(axis=1)]
            )

        scale = residual.left[demand].astype(np.float64)
        unit = np.abs(floors).max(axis=1, initial=1)[:, None] / _FLOOR_EMPHASIS
        car_step = (
            scale
            / (rows.charges(columns, rows.may_bind * 1.0) + 1 + (np.abs(floors) / unit).sum(0))
            / self._balance
        )
        dual_step = self._balance / np.maximum(usage(scale, np.abs(floors) * unit), 1)
        cars = first_cars = new_cars = np.minimum(self._cars[usable], scale)
        duals = first_duals = new_duals = self._duals
        for step in range(_STEPS):
            if self._budget.spent():
                raise OutOfTime
            charges = (
                rows.charges(columns, duals[:legs].reshape(-1, rows.slots)) + duals[legs + demand]
            )
            profit = gain + weighted(duals[legs + demands :], floors) - charges
            new_cars = np.maximum(cars + car_step * profit, 0)
            ahead = 2 * new_cars - cars
            new_duals = (duals + dual_step * (usage(ahead, -floors) - limits)).clip(0, highest)
            pull = 1 / (step + 2)
            cars = (1 - pull) * ahead + pull * first_cars
            duals = (1 - pull) * (2 * new_duals - duals) + pull * first_duals

        # Lengthen the steps of whichever side had further to go.
        dual_way = ((new_duals - first_duals) ** 2 / dual_step).sum()
        car_way = ((new_cars - first_cars) ** 2 / car_step).sum()
        if dual_way and car_way:
            self._balance *= float(np.clip(dual_way / car_way * _DUAL_BIAS, 1 / 16, 16)) ** 0.2
            self._balance = min(self._balance, _MOST_BALANCE * self._goal.grain)
        self._cars, self._duals = np.zeros(len(usable)), new_duals
        self._cars[usable] = new_cars
        overuse = np.maximum(usage(new_cars, -floors) - limits, 0)
        value = float((gain * new_cars).sum() - (new_duals * overuse).sum())
        weights = np.append(new_duals[legs + demands :], 1.0)
        return Estimate(self._cars, new_duals[:legs].reshape(-1, rows.slots), weights, value)
