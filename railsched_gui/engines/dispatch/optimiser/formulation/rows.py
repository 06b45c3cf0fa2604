"""The ledger as arrays: what a car takes up, and what each leg and siding holds.

A *slot* is a leg, or a siding at the moment of one arrival. A *measure* is cars, or a length or
weight that some leg limits. There is a row for each measure of each slot, and arrays by row have
the shape (measures, slots).
"""

from math import gcd
from operator import mul

import numpy as np

from railsched_gui.engines.common.highs.entries import Entries
from railsched_gui.engines.dispatch.core.problem import Problem
from railsched_gui.engines.dispatch.optimiser.formulation.arrays import Floats, Ints, offsets
from railsched_gui.engines.dispatch.optimiser.formulation.columns import Columns, Loading


class Rows:
    """`limit` by row and `takes` by measure and demand are whole numbers, and decide what fits.

    The linear programs count in usual cars instead: a demand's `share` is what it takes in those.
    A change from leg a to leg d stands in the slots `range(after[a], before[d])`.
    """

    def __init__(self, problem: Problem, lot_of: Ints) -> None:
        lots, sidings = problem.lots, problem.sidings
        self.legs = len(problem.leg_capacity)
        self.slots = self.legs + len(sidings.room)
        self.after = np.array(sidings.after or [0] * self.legs, np.int64) + self.legs
        self.before = np.array(sidings.before or [0] * self.legs, np.int64) + self.legs
        cars = [lot.cars for lot in lots]
        measures = [([1] * len(lots), problem.leg_capacity + sidings.room)]
        for limit, most in problem.leg_limits.items():
            measures.append(([lot.takes_up(limit) for lot in lots], most))
        self.limit = np.empty((len(measures), self.slots), np.int64)
        self.may_bind = np.zeros(self.limit.shape, bool)
        self.takes = np.empty((len(measures), len(lot_of)), np.int64)
        self.unit = np.ones((len(measures), 1))
        for measure, (each, most) in enumerate(measures):
            step = gcd(*each) or 1
            everything = min(sum(map(mul, each, cars)) // step, 1 << 60)
            self.takes[measure] = (np.array(each, np.int64) // step)[lot_of]
            self.limit[measure] = everything
            self.limit[measure, : len(most)] = (np.array(most, np.int64) // step).clip(
                max=everything
            )
            self.may_bind[measure] = self.limit[measure] < everything
            self.unit[measure] = max(1.0, everything / max(1, sum(cars)))
        self.share = self.takes / self.unit

    def columns(self, demand: Ints, rides: Ints, first: Ints, last: Ints) -> Columns:
        """From each column's number of `rides`, and the first and last leg of each ride."""
        if self.slots == self.legs or not len(demand):
            return Columns(demand, rides, first, last + 1)
        starts = offsets(rides)
        begin = np.column_stack([np.roll(self.after[last], 1), first]).ravel()
        end = np.column_stack([self.before[first], last + 1]).ravel()
        kept = begin < end
        kept[2 * starts[:-1]] = False
        return Columns(demand, np.add.reduceat(kept, 2 * starts[:-1]), begin[kept], end[kept])

    def room_after(self, loading: Loading) -> Ints:
        columns = loading.columns
        change = np.zeros((len(self.limit), self.slots + 1), np.int64)
        for changes, takes in zip(change, self.takes, strict=True):
            taken = (takes[columns.demand] * loading.cars).repeat(columns.lengths)
            np.add.at(changes, columns.first, taken)
            np.subtract.at(changes, columns.stop, taken)
        room: Ints = self.limit - change.cumsum(axis=1)[:, :-1]
        return room

    def fitting(self, columns: Columns, room: Ints) -> Ints:
        """How many cars each column has room for, on its own."""
        cars = columns.least_along(room[0])
        for left, takes in zip(room[1:], self.takes[1:, columns.demand], strict=True):
            some = columns.least_along(left) // np.maximum(takes, 1)
            cars = np.where(takes > 0, np.minimum(cars, some), cars)
        return cars

    def loads(self, columns: Columns, cars: Floats) -> Floats:
        return np.array([columns.loads(cars * s[columns.demand], self.slots) for s in self.share])

    def charges(self, columns: Columns, prices: Floats) -> Floats:
        """What a car on each column pays at these prices by row."""
        charges = columns.sum_along(prices[0])
        for share, by_slot in zip(self.share[1:], prices[1:], strict=False):
            charges += share[columns.demand] * columns.sum_along(by_slot)
        return charges

    def entries(self, column: Ints, slot: Ints, demand: Ints, numbers: Ints) -> Entries:
        """A car's part in the rows of the slots, given pairs of a column and a slot that it uses.

        `demand` is by column. `numbers` gives each row's number in a program, or -1 for none.
        """
        rows = numbers[:, slot]
        measure, pair = np.nonzero(rows >= 0)
        share = self.share[measure, demand[column[pair]]]
        return Entries(column[pair], rows[measure, pair], share)
