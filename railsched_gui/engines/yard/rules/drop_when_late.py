"""The fewest late tasks on one crew: go by due time, and at a late task drop the longest so far.

The dropped tasks, and those with no due time, are done last.

Guarantee: exact on one steady crew, with all tasks released together.
Complexity: O(n log n).
Source: Moore and Hodgson's algorithm, in Martin-Vega 1975, section 2.10.1.
"""

from heapq import heappop, heappush

from railsched_gui.engines.yard.core.problem import YardProblem
from railsched_gui.engines.yard.rules.priority_rules import earliest_due


def drop_when_late(problem: YardProblem) -> list[int]:
    order, end = earliest_due(problem), problem.opening
    kept: list[tuple[int, int]] = []
    for j in order:
        task = problem.tasks[j]
        if task.due is not None and task.duration:
            heappush(kept, (-task.duration, j))
            end += task.duration
            if end > task.due:
                end += heappop(kept)[0]
    on_time = {j for _, j in kept}
    return sorted(order, key=lambda j: j not in on_time)
