"""A bound on a sum of costs for unbroken tasks, from a price on each period of the crews' time.

Every task picks its cheapest start as if crews were unlimited and nothing waited. What they pay,
less the value of the whole pool, is a bound whatever the prices. Prices then rise where too many
crews were wanted.

Guarantee: the bound is valid whenever the search stops.
Complexity: each round is linear in tasks × periods.
Source: Lagrangian relaxation of the time-indexed program, with averaged subgradient steps; it is
not in the dissertation.
"""

from math import ceil, gcd

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from railsched_gui.engines.common.budget import Budget
from railsched_gui.engines.yard.core.cost_arrays import CostArrays, Floats, Ints
from railsched_gui.engines.yard.core.duty import duty_of, horizon
from railsched_gui.engines.yard.core.problem import YardProblem

_MOST_CELLS = 1_500_000
_ROUNDS_PER_TASK = 30
_MOST_ROUNDS = 2000
_SMOOTHING = 0.1
_PATIENCE = 20


class StartPrices:
    """Time is counted in slots, the longest that every start and end can keep to.

    Nothing else may be used unless the problem is `small` enough.
    """

    def __init__(self, problem: YardProblem) -> None:
        self._problem, self._origin = problem, min(problem.heads)
        durations = [task.duration for task in problem.tasks]
        moments = (*problem.heads, *(max(shift.at, self._origin) for shift in problem.pool))
        self._slot = gcd(*durations, *(at - self._origin for at in moments)) or 1
        self._lengths = np.array(durations) // self._slot
        self._slots = (horizon(problem) - self._origin) // self._slot + 1
        self.small = (len(durations) + problem.most_crews) * self._slots <= _MOST_CELLS
        self.bound = 0
        if self.small:
            times = self._origin + self._slot * np.arange(self._slots)
            self._on_duty = np.zeros((problem.most_crews, self._slots), bool)
            for row, stretches in zip(self._on_duty, duty_of(problem), strict=True):
                for start, end in stretches:
                    row[times.searchsorted(start) : times.searchsorted(end)] = True
            self._costs = self._costs_by_start(times)
            self._keep(np.zeros(self._slots))
            self.usual_starts = np.array(problem.heads, float)

    def search(self, known: int, budget: Budget) -> None:
        """`known` is the value of some schedule."""
        supply, tasks = self._on_duty.sum(axis=0), np.arange(len(self._lengths))
        prices, heading, usual = np.zeros(self._slots), np.zeros(self._slots), np.zeros(len(tasks))
        best, best_prices, boldness, idle = -np.inf, prices, 0.3, 0
        for number in range(1, min(_ROUNDS_PER_TASK * len(tasks), _MOST_ROUNDS)):
            totals = self._totals(prices)
            starts = totals.argmin(axis=1)
            bound, idle = totals[tasks, starts].sum() - prices @ supply, idle + 1
            if not np.isfinite(bound):
                return
            if bound > best:
                best, best_prices, boldness, idle = bound, prices, min(boldness * 1.05, 5), 0
            elif idle == _PATIENCE:
                boldness, idle = boldness * 0.8, 0
            changes = np.bincount(starts, minlength=self._slots + 1)
            changes -= np.bincount(starts + self._lengths, minlength=self._slots + 1)
            heading += (changes.cumsum()[:-1] - supply - heading) * max(_SMOOTHING, 1 / number)
            usual += (starts - usual) * max(_SMOOTHING / 10, 1 / number)
            step = np.where((prices > 0) | (heading > 0), heading, 0)
            if best > known - 1 + 1e-3 or step @ step < 1e-9 or budget.spent():
                break
            size = boldness * _SMOOTHING * (known - best) / (step @ step)
            prices = np.maximum(prices + step * size, 0)
        self.bound = whole_bound(best)
        self.usual_starts = self._origin + self._slot * usual
        self._keep(best_prices)

    def cheapest(self, tasks: Ints, ready: Ints) -> Floats:
        """The least cost and price that each task can pay, starting no sooner."""
        return self._cheapest[tasks, self._slot_of(ready)]

    def worth(self, crews: Ints, since: Ints) -> Floats:
        """The price of all of each crew's duty from then on."""
        return self._worth[crews, self._slot_of(since)]

    def _slot_of(self, times: Ints) -> Ints:
        return np.clip((times - self._origin) // self._slot, 0, self._slots)

    def _totals(self, prices: Floats) -> Floats:
        paid = np.concatenate([[0], prices, np.zeros(self._lengths.max())]).cumsum()
        totals: Floats = sliding_window_view(paid, self._slots)[self._lengths]
        totals += self._costs
        totals -= paid[: self._slots]
        return totals

    def _keep(self, prices: Floats) -> None:
        cheapest = np.minimum.accumulate(self._totals(prices)[:, ::-1], axis=1)[:, ::-1]
        self._cheapest: Floats = np.pad(cheapest, ((0, 0), (0, 1)), constant_values=np.inf)
        worth = (self._on_duty * prices)[:, ::-1].cumsum(axis=1)[:, ::-1]
        self._worth: Floats = np.pad(worth, ((0, 0), (0, 1)))

    def _costs_by_start(self, times: Ints) -> Floats:
        problem, slots = self._problem, np.arange(self._slots)
        tasks = np.arange(len(self._lengths))[:, None]
        costs = CostArrays(problem).at(tasks, times + self._slot * self._lengths[tasks])
        off = np.where(self._on_duty, self._slots, slots)
        leaves = np.minimum.accumulate(off[:, ::-1], axis=1)[:, ::-1]
        for task, latest in enumerate(problem.latest_ends()):
            crew = (problem.tasks[task].fixed_crew or 1) - 1
            closed = (times < problem.heads[task]) | (slots + self._lengths[task] > leaves[crew])
            if latest is not None:
                closed |= times + problem.tasks[task].duration > latest
            costs[task, closed] = np.inf
        return costs


def whole_bound(bound: float) -> int:
    """The whole number that a bound reckoned in doubles safely shows."""
    return ceil(bound - 1e-4 - 1e-9 * abs(bound))
