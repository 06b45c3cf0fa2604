"""The fewest late tasks under one due time: drop the longest task until the rest fit.

Guarantee: exact when all tasks are released together on a steady pool. A task that several crews
can share may fit where a shorter one does not, so those that cannot fit even alone go first.
Complexity: O(n log n).
Source: Martin-Vega 1975, section 3.5.2.
"""

from itertools import accumulate

from railsched_gui.engines.yard.core.problem import Runs, YardProblem
from railsched_gui.engines.yard.rules.wrap_around import wrap_shortest


def drop_longest(problem: YardProblem) -> Runs:
    tasks, start, crews = problem.tasks, problem.opening, problem.most_crews
    due = max(start, *(task.due or 0 for task in tasks))
    fitting = [j for j, cost in enumerate(problem.costs) if cost and start + problem.span(j) <= due]
    fitting.sort(key=lambda j: tasks[j].duration)
    totals = accumulate(tasks[j].duration for j in fitting)
    kept = {j for j, total in zip(fitting, totals, strict=True) if total <= crews * (due - start)}

    runs: Runs = [[] for _ in problem.work]
    for on_time in (True, False):
        pieces = [piece for piece, j in enumerate(problem.owner) if (j in kept) == on_time]
        start = wrap_shortest(problem, runs, pieces, start)
    return runs
