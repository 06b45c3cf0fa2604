"""A bound on a sum of costs, from prices on the crews' time.

With a price on each stretch of time, every task picks its own cheapest way to be done, as if crews
were unlimited. What they pay, less the value of the whole pool, is a bound whatever the prices.
Prices then rise where too many crews were wanted. They are found on long stretches first, which
is quick, and carried over to ever shorter ones.

Guarantee: the bound is valid whenever the search stops.
Complexity: a few hundred rounds, each linear in tasks × stretches.
Source: Lagrangian relaxation with subgradient steps; it is not in the dissertation.
"""

from math import ceil
from typing import NamedTuple

import numpy as np

from railsched_gui.engines.common.budget import Budget
from railsched_gui.engines.yard.core.batches import Batch, batches_of
from railsched_gui.engines.yard.core.cost_arrays import Floats, Ints
from railsched_gui.engines.yard.core.problem import TaskCost, YardProblem
from railsched_gui.model.work.curves import crew_periods

# The integer program settles fewer tasks sooner.
_FEWEST_TASKS = 13
_ROUNDS = 100
_BOLDNESS = 0.5
_PATIENCE = 8
_FEWEST_STRETCHES = 30
_STRETCHES_PER_TASK = 20
_MOST_CELLS = 1_000_000
_PLACES_BETWEEN_SIFTS = 16


class Priced(NamedTuple):
    """`ends` are those that the tasks pick at the best prices."""

    bound: int
    ends: list[int]


def price_periods(problem: YardProblem, ends: list[int], budget: Budget) -> Priced:
    """`ends` are those of a good schedule."""
    bound, picked = problem.floor(), np.array(ends)
    for batch in batches_of(problem):
        costs = {j: cost for j in batch.tasks if (cost := problem.costs[j])}
        best = floor = sum(cost.at(problem.earliest_end(j)) for j, cost in costs.items())
        known = sum(cost.at(ends[j]) for j, cost in costs.items())
        prices = np.zeros(0)
        for length in _lengths(problem, batch, costs):
            if best == known or budget.spent():
                break
            market = _Market(problem, batch, costs, length)
            found, prices, picks = market.search(np.repeat(prices, 2), known, budget)
            if (whole := ceil(found - 1e-6 - 1e-9 * known)) > best:
                best, picked[list(costs)] = whole, picks
        bound += best - floor
    return Priced(bound, picked.tolist())


def _lengths(problem: YardProblem, batch: Batch, costs: dict[int, TaskCost]) -> list[int]:
    """Of the stretches: each is half the one before."""
    if len(costs) < _FEWEST_TASKS:
        return []
    whole = batch.end - batch.start
    longest = max(map(problem.span, costs))
    lengths = [ceil(max(longest / _STRETCHES_PER_TASK, whole * len(costs) / _MOST_CELLS))]
    while lengths[-1] * 2 * _FEWEST_STRETCHES <= whole:
        lengths.append(lengths[-1] * 2)
    return lengths[::-1]


class _Market:
    """A task's places are the stretches from the one in which it is released."""

    def __init__(
        self, problem: YardProblem, batch: Batch, costs: dict[int, TaskCost], length: int
    ) -> None:
        tasks = [problem.tasks[j] for j in costs]
        self._start, self._length = batch.start, length
        width = (batch.end - batch.start) // length + 1
        self._first = np.array([(task.release - batch.start) // length for task in tasks])
        starts = batch.start + length * np.arange(self._first.max() + width + 1)
        supply = [crew_periods(problem.pool, a, a + length) for a in starts.tolist()]
        self._supply = np.array(supply, float)
        self._most = np.array([problem.gangs[j] * length for j in costs], float)
        work = np.array([task.duration for task in tasks], float)
        self._needed = np.ceil(work / self._most).astype(np.int64)
        self._unused = self._needed * self._most - work
        # The last place is for ending later still, for which no price is charged.
        self._costs = np.array(
            [
                _costs_at(cost, np.maximum(starts[k : k + width + 1] + 1, problem.earliest_end(j)))
                for k, (j, cost) in zip(self._first.tolist(), costs.items(), strict=True)
            ]
        )

    def search(self, opening: Floats, known: int, budget: Budget) -> tuple[float, Floats, Ints]:
        """The best bound, its prices, and the tasks' ends."""
        prices, heading = np.zeros_like(self._supply), np.zeros_like(self._supply)
        prices[: len(opening)] = opening[: len(prices)]
        best, best_prices, boldness, idle = 0.0, prices, _BOLDNESS, 0
        places = np.zeros(len(self._most))
        for number in range(1, _ROUNDS + 1):
            paid, last = self._cheapest(prices)
            bound, idle = paid - float(prices @ self._supply), idle + 1
            if bound > best:
                best, best_prices, idle, boldness = bound, prices, 0, boldness * 1.03
            if idle == _PATIENCE:
                boldness, idle = boldness * 0.6, 0
            # Single rounds swing wildly; both their ends and their demand are used as averages.
            places += (last - places) / min(number, 10)
            heading += (self._demand(prices, last) - self._supply - heading) / min(number, 5)
            step = np.where((prices > 0) | (heading > 0), heading, 0)
            if best > known - 1 + 1e-4 or not step.any() or budget.spent():
                break
            prices = np.maximum(prices + step * boldness * (known - best) / (step @ step), 0)
        ends = self._start + (self._first + places + 1) * self._length
        return best, best_prices, np.rint(ends).astype(np.int64)

    def _cheapest(self, prices: Floats) -> tuple[float, Ints]:
        """What all tasks pay together, and the place where each ends."""
        totals = np.full(self._costs.shape, np.inf)
        totals[:, -1] = self._costs[:, -1]
        tasks, dear = np.arange(len(self._most)), prices.max() + 1
        # The cheapest stretches so far, with -1 in the places that a task does not need.
        taken = np.where(np.arange(self._needed.max()) < self._needed[:, None], dear, -1.0)
        cheapest, width = totals[:, -1].copy(), self._costs.shape[1] - 1
        for begin in range(0, width, _PLACES_BETWEEN_SIFTS):
            hopeful = self._costs[tasks, begin] < cheapest[tasks]
            tasks, taken = tasks[hopeful], taken[hopeful]
            if not len(tasks):
                break
            places = np.arange(begin, min(begin + _PLACES_BETWEEN_SIFTS, width))
            paid = self._pay(tasks, taken, prices[self._first[tasks] + places[:, None]]).T
            paid += self._costs[tasks[:, None], places]
            paid[places < self._needed[tasks, None] - 1] = np.inf
            totals[tasks[:, None], places] = paid
            cheapest[tasks] = np.minimum(cheapest[tasks], paid.min(axis=1))
        return float(cheapest.sum()), totals.argmin(axis=1)

    def _pay(self, tasks: Ints, taken: Floats, offered: Floats) -> Floats:
        """For each row of offers, the price of the cheapest stretches up to it. Updates `taken`."""
        rows, most, unused = np.arange(len(tasks)), self._most[tasks], self._unused[tasks]
        total, dearest = np.maximum(taken, 0).sum(axis=1), taken.argmax(axis=1)
        dropped, paid = taken[rows, dearest], np.empty_like(offered)
        for place, offer in enumerate(offered):
            kept = np.minimum(dropped, offer)
            total += kept - dropped
            taken[rows, dearest] = kept
            dearest = taken.argmax(axis=1)
            dropped = taken[rows, dearest]
            paid[place] = total * most - dropped * unused
        return paid

    def _demand(self, prices: Floats, last: Ints) -> Floats:
        demand = np.zeros_like(prices)
        paying = last < self._costs.shape[1] - 1
        # Most tasks end early, and need not be sorted over as many places as the few others.
        early = last <= np.quantile(last, 0.9)
        for group in (paying & early, paying & ~early):
            places = np.arange(last[group].max(initial=0) + 1)
            stretches = self._first[group, None] + places
            offered = np.where(places <= last[group, None], prices[stretches], np.inf)
            chosen = np.take_along_axis(stretches, np.argsort(offered, axis=1, kind="stable"), 1)
            needed = self._needed[group, None]
            amounts = (places < needed) * self._most[group, None]
            amounts -= (places == needed - 1) * self._unused[group, None]
            demand += np.bincount(chosen.ravel(), amounts.ravel(), len(prices))
        return demand


def _costs_at(cost: TaskCost, ends: Ints) -> Floats:
    costs: Floats = np.maximum(ends - cost.due, 0) * float(cost.rate)
    if cost.table:
        since, values = zip(*cost.table, strict=True)
        costs = np.array([0, *values], float)[np.searchsorted(since, ends, "right")]
    return costs
