"""The least worst cost on one crew: from the end, take the task that is cheapest to end last.

Only tasks that nothing still waits for are candidates.

Guarantee: exact on one steady crew, with all tasks released together, for any rising costs and
any `after`.
Complexity: O(n²), in steps of whole arrays.
Source: E. L. Lawler's algorithm, in Martin-Vega 1975, section 2.7.2.
"""

import numpy as np

from railsched_gui.engines.yard.core.cost_arrays import CostArrays
from railsched_gui.engines.yard.core.problem import YardProblem


def cheapest_last(problem: YardProblem) -> list[int]:
    costs, end = CostArrays(problem), problem.opening + problem.total_work
    awaiting = np.array([len(following) for following in problem.links.following])
    # Of equally cheap tasks, the one that is due last goes last.
    dues = np.array([np.inf if task.due is None else task.due for task in problem.tasks])
    order = []
    while len(candidates := np.flatnonzero(awaiting == 0)):
        paid = costs.at(candidates, np.array(end))
        candidates = candidates[paid == paid.min()][::-1]
        order.append(task := int(candidates[dues[candidates].argmax()]))
        awaiting[[task, *problem.links.before[task]]] -= 1
        end -= problem.tasks[task].duration
    return order[::-1]
