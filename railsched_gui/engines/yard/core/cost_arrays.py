"""The tasks' costs for many ends at once."""

import numpy as np
from numpy.typing import NDArray

from railsched_gui.engines.yard.core.problem import TaskCost, YardProblem

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
# Doubles hold whole numbers exactly, with room for rounding in prices, up to about here.
EXACT_UP_TO = 10**12


class CostArrays:
    """A task that never counts costs 0 in a sum, and less than anything in a maximum."""

    def __init__(self, problem: YardProblem) -> None:
        costs = [cost or TaskCost() for cost in problem.costs]
        self._due = np.array([cost.due for cost in costs])
        self._rate = np.array([cost.rate for cost in costs], float)
        self._least = np.array([-np.inf if cost.signed else 0 for cost in costs])
        self.nothing = 0.0 if problem.objective.is_sum else -np.inf
        self._base = np.array([0 if cost else self.nothing for cost in problem.costs])
        # All tables as one, each task's ends in a range of its own.
        self._stride = max((cost.table[-1][0] for cost in costs if cost.table), default=-1) + 1
        steps = [
            (task * self._stride + at, value)
            for task, cost in enumerate(costs)
            for at, value in ((0, 0), *cost.table)
        ]
        self._since, self._values = np.array(steps, np.int64).T

    def at(self, tasks: Ints, ends: Ints) -> Floats:
        costs: Floats = np.maximum(
            (ends - self._due[tasks]) * self._rate[tasks], self._least[tasks]
        )
        if self._stride:
            keys = tasks * self._stride + np.minimum(ends, self._stride - 1)
            costs += self._values[self._since.searchsorted(keys, "right") - 1]
        costs += self._base[tasks]
        return costs
