"""Which cars to bring on time, on an ordered line of through trains that cannot bring them all.

By Theorem 4.5 some cars can all be on time exactly when, on every track and for every train, those
due by that train fit in it and the earlier ones. Choosing the most is a packing problem, in which
a car takes up a rectangle of tracks and trains. Its relaxation is solved roughly by the primal-dual
gradient method, a step of which costs O(lots + trains * stations). The bound holds at any prices;
the choice is greedy, and not promised to be best.
"""

from bisect import bisect_right
from math import floor
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from railsched_gui.engines.common.budget import Budget
from railsched_gui.engines.dispatch.core.problem import Flow
from railsched_gui.engines.dispatch.rules.backward_on_line import load_line_backward
from railsched_gui.engines.dispatch.rules.lines import Line

_Array = NDArray[Any]
_RESTARTS, _STEPS = 8, 100
_SLACK_ROW = 0.05
_BATCH = 256


class PunctualChoice(NamedTuple):
    """No plan has more than `most_on_time` of the line's cars on time."""

    flows: list[Flow]
    most_on_time: int


class _Rectangles(NamedTuple):
    """By lot: it takes room on the tracks `range(start, end)`, from its last useful `train` on."""

    start: _Array
    end: _Array
    train: _Array

    def take(self, chosen: _Array) -> "_Rectangles":
        return _Rectangles(*(each[chosen] for each in self))

    def loads(self, cars: _Array, shape: tuple[int, ...]) -> _Array:
        width, size = shape[1] + 1, shape[0] * (shape[1] + 1)
        on, off = (np.bincount(self.train * width + x, cars, size) for x in self[:2])
        loads: _Array = (on - off).reshape(-1, width).cumsum(0).cumsum(1)[:, :-1]
        return loads

    def charges(self, prices: _Array) -> _Array:
        sums = np.pad(prices[::-1].cumsum(0)[::-1].cumsum(1), ((0, 0), (1, 0)))
        charges: _Array = sums[self.train, self.end] - sums[self.train, self.start]
        return charges


def choose_punctual(line: Line, budget: Budget) -> PunctualChoice:
    """The line meets the conditions of the backward rule. The other cars take the room left."""
    problem, arrivals = line.problem, line.by_station(line.problem.leg_arrive)
    lots, last = [problem.lots[number] for number in line.lots], len(line.trains) - 1
    start, end = np.array([line.spans[number] for number in line.lots]).T
    trains = [
        last if lot.due is None else bisect_right(arrivals[place - 1], lot.due) - 1
        for lot, place in zip(lots, end.tolist(), strict=True)
    ]
    cars, by_due = np.array([lot.cars for lot in lots]), _Rectangles(start, end, np.array(trains))
    total = np.minimum([problem.leg_capacity[legs[0]] for legs in line.trains], cars.sum()).cumsum()
    room = total[:, None].repeat(len(line.stations) - 1, 1)
    able = np.flatnonzero(by_due.train >= 0)
    share, charges, bound = _relaxed(by_due.take(able), cars[able], room, budget)
    punctual = _packed(by_due, cars, able[np.lexsort((charges, -share.round(1)))], room)
    whenever = by_due._replace(train=np.full(len(lots), last))
    late = _packed(whenever, cars - punctual, np.lexsort((-start, end)), room)
    batches = [
        (line.lots[lot], int(chosen[lot]), int(train[lot]))
        for chosen, train in ((punctual, by_due.train), (late, whenever.train))
        for lot in np.flatnonzero(chosen).tolist()
    ]
    return PunctualChoice(load_line_backward(line, batches), floor(bound * (1 + 1e-9) + 1e-6))


def _relaxed(
    lots: _Rectangles, cars: _Array, room: _Array, budget: Budget
) -> tuple[_Array, _Array, float]:
    """By lot, the share of its cars to take and the charge for one; and the least bound seen."""
    taken, prices, bound = cars.astype(np.float64), np.zeros(room.shape), float(cars.sum())
    for _ in range(_RESTARTS):
        loads = lots.loads(taken, room.shape)
        # Rows with room to spare count for little, which leaves the others longer steps.
        attention = np.where((prices > 0) | (loads > 0.97 * room), 1, _SLACK_ROW) / (room + 1)
        car_step = cars / np.maximum(lots.charges(attention), 1e-12)
        price_step = attention / np.maximum(lots.loads(cars, room.shape), 1)
        balance = np.sqrt(car_step / cars).mean() ** 2 if len(cars) else 1.0
        car_step, price_step = car_step / balance, price_step * balance
        sums = np.zeros(len(cars)), np.zeros(room.shape)
        for _ in range(_STEPS):
            if budget.spent():
                return taken / cars, lots.charges(prices), bound
            moved = (taken + car_step * (1 - lots.charges(prices))).clip(0, cars)
            over = lots.loads(2 * moved - taken, room.shape) - room
            taken, prices = moved, np.maximum(prices + price_step * over, 0)
            sums = sums[0] + taken, sums[1] + prices
        taken, prices = sums[0] / _STEPS, sums[1] / _STEPS
        profits = np.maximum(1 - lots.charges(prices), 0)
        bound = min(bound, float((prices * room).sum() + (profits * cars).sum()))
    return taken / cars, lots.charges(prices), bound


def _packed(lots: _Rectangles, cars: _Array, order: _Array, room: _Array) -> _Array:
    """As many cars of each lot in turn as fit, which are taken out of `room`."""
    packed = np.zeros(len(cars), np.int64)
    for first in range(0, len(order), _BATCH):
        batch = order[first : first + _BATCH]
        loads = lots.take(batch).loads(cars[batch], room.shape).astype(np.int64)
        if (loads <= room).all():
            room -= loads
            packed[batch] = cars[batch]
            continue
        for lot in batch[cars[batch] > 0].tolist():
            left = room[lots.train[lot] :, lots.start[lot] : lots.end[lot]]
            if fitting := min(cars[lot], left.min()):
                left -= fitting
                packed[lot] = fitting
    return packed
