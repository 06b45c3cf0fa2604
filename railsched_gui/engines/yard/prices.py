"""A bound on a sum of costs, from prices on the crews' time.

With a price on each stretch of time, every task picks its own cheapest way to be done, as if crews
were unlimited. What they pay, less the value of the whole pool, is a bound whatever the prices.
Prices then rise where too many crews were wanted, and the ends that tasks pick suggest an order.

Guarantee: the bound is valid whenever the search stops.
Complexity: a few hundred rounds, each linear in the number of tasks.
Source: Lagrangian relaxation with subgradient steps; it is not in the dissertation.
"""

from math import ceil
from typing import NamedTuple

import numpy as np

from railsched_gui.engines.budget import Budget
from railsched_gui.engines.yard.batches import Batch, batches_of
from railsched_gui.engines.yard.problem import Cost, Problem
from railsched_gui.model.work.curves import crew_periods

Floats = np.typing.NDArray[np.float64]
Wholes = np.typing.NDArray[np.int64]

# The integer program settles fewer tasks sooner; more would take too long a round.
TASKS = range(13, 2001)
_ROUNDS = 400
_PATIENCE = 15
_ROUNDS_PER_ORDER = 20
_WINDOW = 240
_STRETCHES_PER_TASK = 20
_STRETCHES = 10_000


class Priced(NamedTuple):
    bound: int
    orders: list[list[int]]


def price_periods(problem: Problem, ends: list[int], budget: Budget) -> Priced:
    """`ends` are those of a good schedule."""
    bound = problem.floor()
    suggested = np.tile(np.array(ends, float), (_ROUNDS // _ROUNDS_PER_ORDER, 1))
    for batch in batches_of(problem):
        costs = {j: cost for j in batch.tasks if (cost := problem.costs[j])}
        floor = sum(cost.at(problem.earliest_end(j)) for j, cost in costs.items())
        known = sum(cost.at(ends[j]) for j, cost in costs.items())
        if known > floor and len(costs) in TASKS and not budget.spent():
            best, picks = _Market(problem, batch, costs).search(known, budget)
            bound += max(0, ceil(best - 1e-6 - 1e-9 * known) - floor)
            for number, picked in enumerate(picks):
                suggested[number:, list(costs)] = picked
    orders = np.argsort(np.unique(suggested, axis=0), axis=1, kind="stable")
    return Priced(bound, orders.tolist() if bound > problem.floor() else [])


class _Market:
    """Each task sees a window of equal stretches, from the one in which it is released."""

    def __init__(self, problem: Problem, batch: Batch, costs: dict[int, Cost]) -> None:
        tasks, whole = [problem.tasks[j] for j in costs], batch.end - batch.start
        free = max((c.deadline(0) or 0) - problem.tasks[j].release for j, c in costs.items())
        self._length = length = max(
            ceil(max(map(problem.span, costs)) / _STRETCHES_PER_TASK),
            ceil(min(free, whole) * 1.5 / _WINDOW),
            ceil(whole / _STRETCHES),
        )
        width = min(_WINDOW, whole // length + 1)
        first = np.array([(task.release - batch.start) // length for task in tasks])
        self._window = first[:, None] + np.arange(width)
        self._start = batch.start
        starts = [batch.start + k * length for k in range(first.max() + width + 1)]
        self._supply = np.array([crew_periods(problem.pool, a, a + length) for a in starts], float)
        self._most = np.array([problem.gangs[j] * length for j in costs], float)
        work = np.array([task.duration for task in tasks], float)
        self._needed = np.ceil(work / self._most).astype(np.int64)
        self._unused = self._needed * self._most - work
        # The last column is for ending after the window, for which no price is charged.
        self._costs = np.array(
            [
                [cost.at(max(at + 1, problem.earliest_end(j))) for at in starts[k : k + width + 1]]
                for k, (j, cost) in zip(first.tolist(), costs.items(), strict=True)
            ],
            float,
        )

    def search(self, known: int, budget: Budget) -> tuple[float, list[Floats]]:
        prices, heading = np.zeros_like(self._supply), np.zeros_like(self._supply)
        best, boldness, idle, picks = 0.0, 1.0, 0, []
        ends = np.zeros(len(self._most))
        for number in range(1, _ROUNDS + 1):
            paid, last = self._cheapest(prices)
            bound = paid - float(prices @ self._supply)
            best, idle = (bound, 0) if bound > best else (best, idle + 1)
            if idle == _PATIENCE:
                boldness, idle = boldness * 0.6, 0
            # Single rounds swing wildly; both their ends and their demand are used as averages.
            ends += (self._window[:, 0] + last - ends) / min(number, 10)
            if number % _ROUNDS_PER_ORDER == 0:
                picks.append(self._start + (ends + 1) * self._length)
            heading += (self._demand(prices, last) - self._supply - heading) / min(number, 5)
            step = np.where((prices > 0) | (heading > 0), heading, 0)
            if best > known - 1 + 1e-4 or not step.any() or budget.spent():
                break
            prices = np.maximum(prices + step * 0.2 * boldness * (known - bound) / (step @ step), 0)
        return best, picks

    def _cheapest(self, prices: Floats) -> tuple[float, Wholes]:
        """What all tasks pay together, and the place in its window where each ends."""
        offered, rows = prices[self._window], np.arange(len(self._most))
        totals = self._costs.copy()
        dear = prices.max() + 1
        # The cheapest stretches so far, with -1 in the places that a task does not need.
        taken = np.where(np.arange(self._needed.max()) < self._needed[:, None], dear, -1.0)
        total, dearest = self._needed * dear, taken.argmax(axis=1)
        for place in range(offered.shape[1]):
            dropped = taken[rows, dearest]
            kept = np.minimum(dropped, offered[:, place])
            total += kept - dropped
            taken[rows, dearest] = kept
            dearest = taken.argmax(axis=1)
            totals[:, place] += total * self._most - taken[rows, dearest] * self._unused
        totals[np.arange(totals.shape[1]) < self._needed[:, None] - 1] = np.inf
        return float(totals.min(axis=1).sum()), totals.argmin(axis=1)

    def _demand(self, prices: Floats, last: Wholes) -> Floats:
        places = np.arange(self._window.shape[1])
        offered = np.where(places <= last[:, None], prices[self._window], np.inf)
        chosen = np.take_along_axis(self._window, np.argsort(offered, axis=1, kind="stable"), 1)
        needed = np.where(last < len(places), self._needed, 0)[:, None]
        amounts = (places < needed) * self._most[:, None]
        amounts -= (places == needed - 1) * self._unused[:, None]
        demand: Floats = np.bincount(chosen.ravel(), amounts.ravel(), len(prices))  # type: ignore[assignment]
        return demand
