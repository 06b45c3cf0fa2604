"""The master program solved roughly, where the simplex method would take minutes.

This is the primal-dual hybrid gradient method with diagonal steps, reflected and drawn towards its
starting point (Halpern iteration). A step costs two passes over the columns. Neither the cars nor
the prices need be exact: any prices give a valid bound, and rounding checks every place it takes.
Sources: Pock and Chambolle, ICCV 2011 (the steps); Lu and Yang, arXiv:2407.16144 (the reflection).
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from railsched_gui.engines.dispatch.optimiser.formulation.arrays import (
    Flags,
    Floats,
    running,
    totals,
)
from railsched_gui.engines.dispatch.optimiser.formulation.columns import NO_COLUMNS, Columns, joined
from railsched_gui.engines.dispatch.optimiser.formulation.goal import Goal, Residual
from railsched_gui.engines.dispatch.optimiser.formulation.pricing import Pricer
from railsched_gui.engines.dispatch.optimiser.formulation.rows import Rows
from railsched_gui.engines.dispatch.optimiser.kernels.gradient import take_steps
from railsched_gui.engines.dispatch.optimiser.linear.master import Estimate, penalties

_STEPS = 100
_SPANS_A_CALL = 4_000_000
_TIGHT = 0.9
_SLACK_ROW = 0.1
_IDLE_COLUMN = 0.3
_HEAVIEST = 0.06
"""The most that a floor weighs, as a share of its penalty. Prices are slow to come down again."""
_MOST_BALANCE = 8
_FLOOR_EMPHASIS = 4
"""A floor's row counts as so many legs; it is so dense that its weight would otherwise crawl."""
_DUAL_BIAS = 4
"""Favours the prices, since the bound and the next columns depend on them alone."""


class FirstOrderMaster:
    def __init__(self, goal: Goal, pricer: Pricer, cars: Floats) -> None:
        """`cars` is where to start from, for the columns that will be added first."""
        self._goal, self._pricer, self._cars = goal, pricer, cars
        self._columns = NO_COLUMNS
        self._adds = np.zeros((len(goal.criteria), 0))
        # One for each row: slots, demands, floors.
        self._duals = np.zeros(goal.freight.rows.limit.size + goal.freight.count + len(goal.floors))
        self._heaviest = penalties(goal) * _HEAVIEST
        self._duals[len(self._duals) - len(goal.floors) :] = self._heaviest / 2
        self._balance = goal.grain

    def start_at(self, prices: Floats, profits: Floats, weights: Floats) -> None:
        """Begin with these prices by row, profits by demand and weights of the floors."""
        self._duals = np.concatenate([prices.ravel(), profits, weights])
        self._heaviest = np.maximum(self._heaviest, weights)

    def add(self, columns: Columns, adds: Floats) -> None:
        self._columns = joined([self._columns, columns])
        self._adds = np.hstack([self._adds, adds])
        self._cars = np.pad(self._cars, (0, len(self._columns) - len(self._cars)))

    def keep(self, kept: Flags) -> None:
        self._columns = self._columns.take(kept)
        self._adds, self._cars = self._adds[:, kept], self._cars[kept]

    def solve(self, residual: Residual, usable: Flags) -> Estimate:
        program = _Program(
            self._goal.freight.rows, self._columns.take(usable), self._adds[:, usable]
        )
        columns, floors, rows = program.columns, program.adds[:-1], program.rows
        size, demands = residual.room.size, len(residual.left)
        limits = np.concatenate(
            [(residual.room / rows.unit).ravel(), residual.left, -residual.floors]
        )
        highest = np.concatenate([np.full(size + demands, np.inf), self._heaviest])
        left = residual.left[columns.demand].astype(np.float64)
        first_cars, first_duals = np.minimum(self._cars[usable], left), self._duals

        # Slack rows and idle columns move little, which leaves the others longer steps.
        tight = (first_duals > 0) | (
            program.usage(first_cars, floors, len(limits)) > _TIGHT * limits
        )
        attention = (
            np.where(tight[:size], 1.0, _SLACK_ROW).reshape(rows.limit.shape) * rows.may_bind
        )
        scale = left * np.where(first_cars > 0, 1.0, _IDLE_COLUMN)
        unit = np.abs(floors).max(axis=1, initial=1)[:, None] / _FLOOR_EMPHASIS
        crossed = rows.charges(columns, attention) + 1 + (np.abs(floors) / unit).sum(0)
        car_step = scale / crossed / self._balance
        dual_step = self._balance / np.maximum(
            program.usage(scale, -np.abs(floors) * unit, len(limits)), 1
        )
        dual_step[:size] *= attention.ravel()
        state = [each.copy() for each in (first_cars, first_duals) * 2]
        fixed: tuple[Any, ...] = first_cars, first_duals, car_step, dual_step, limits, highest
        stride = max(1, _SPANS_A_CALL // max(1, len(columns.first)))
        for begin in range(0, _STEPS if len(columns) else 0, stride):
            self._pricer.check_time()
            steps = begin, min(begin + stride, _STEPS)
            kernel: Callable[..., None] | None = self._pricer.workshop.compiled(take_steps)
            if kernel:
                ways = columns.demand, columns.starts, columns.first, columns.stop
                kernel(
                    *state,
                    *fixed,
                    program.adds.ravel(),
                    program.shares.ravel(),
                    *ways,
                    rows.slots,
                    *steps,
                )
            else:
                state = program.take_steps(state, fixed, range(*steps))
        new_cars, new_duals = state[2:]

        # Lengthen the steps of whichever side had further to go.
        dual_way = ((new_duals - first_duals) ** 2 / np.maximum(dual_step, 1e-300)).sum()
        car_way = ((new_cars - first_cars) ** 2 / car_step).sum()
        if dual_way and car_way:
            self._balance *= float(np.clip(dual_way / car_way * _DUAL_BIAS, 1 / 16, 16)) ** 0.2
            self._balance = min(self._balance, _MOST_BALANCE * self._goal.grain)
        self._cars, self._duals = np.zeros(len(usable)), new_duals
        self._cars[usable] = new_cars
        overuse = np.maximum(program.usage(new_cars, floors, len(limits)) - limits, 0)
        value = float((program.adds[-1] * new_cars).sum() - (new_duals * overuse).sum())
        weights = np.append(new_duals[size + demands :], 1.0)
        return Estimate(self._cars, new_duals[:size].reshape(rows.limit.shape), weights, value)


class _Program:
    """Its rows are the slots', the demands' and the floors', the last negated."""

    def __init__(self, rows: Rows, columns: Columns, adds: Floats) -> None:
        self.rows, self.columns, self.adds = rows, columns, np.ascontiguousarray(adds)
        self.shares = rows.share.take(columns.demand, 1)

    def usage(self, cars: Floats, floors: Floats, count: int) -> Floats:
        by_slot = self.rows.loads(self.columns, cars).ravel()
        by_demand = totals(self.columns.demand, cars, count - len(by_slot) - len(floors))
        return np.concatenate([by_slot, by_demand, [-running(cars * each)[-1] for each in floors]])

    def take_steps(
        self, state: list[Floats], fixed: tuple[Floats, ...], steps: range
    ) -> list[Floats]:
        """The kernel of that name, in NumPy."""
        cars, duals, new_cars, new_duals = state
        first_cars, first_duals, car_step, dual_step, limits, highest = fixed
        columns, floors, size = self.columns, self.adds[:-1], self.rows.limit.size
        for step in steps:
            pull = 1 / (step + 2)
            profit = self.adds[-1] - duals[size + columns.demand]
            for weight, each in zip(duals[len(duals) - len(floors) :], floors, strict=True):
                profit += weight * each
            for prices, share in zip(
                duals[:size].reshape(len(self.shares), -1), self.shares, strict=True
            ):
                profit -= columns.sum_along(prices) * share
            new_cars = np.maximum(cars + car_step * profit, 0)
            ahead = 2 * new_cars - cars
            cars = (1 - pull) * ahead + pull * first_cars
            moved = duals + dual_step * (self.usage(ahead, floors, len(duals)) - limits)
            new_duals = moved.clip(0, highest)
            duals = (1 - pull) * (2 * new_duals - duals) + pull * first_duals
        return [cars, duals, new_cars, new_duals]
