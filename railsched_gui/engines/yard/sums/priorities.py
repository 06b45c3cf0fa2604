"""A first schedule for a sum of costs, as the best of some orders of priority, and a first bound.

Guarantee: none for the schedule; it gives the optimiser its start.
Complexity: O(n log n) an order.
Source: the due-date and ratio rules and Moore's algorithm, in Martin-Vega 1975, section 2.10.
"""

from bisect import bisect_right
from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import accumulate, pairwise
from math import inf

from railsched_gui.engines.common.budget import Budget
from railsched_gui.engines.yard.core.problem import Runs, YardProblem
from railsched_gui.engines.yard.core.simulation import run_ranked
from railsched_gui.model.work.scheduling.proofs import Argument, Ground
from railsched_gui.model.work.yard import YardObjective

_INSTANT = 1e-9


def best_order(problem: YardProblem, bound: int, budget: Budget) -> Runs:
    orders = priority_orders(problem)
    best = _run(problem, next(orders))
    while problem.value(best) > bound and not budget.spent() and (order := next(orders, None)):
        best = min(best, _run(problem, order), key=problem.value)
    return best


def by_ratio(problem: YardProblem) -> list[int]:
    """The tasks with the most at stake for their work come first."""
    stakes = _stakes(problem)
    return sorted(
        range(len(stakes)), key=lambda j: -stakes[j] / (problem.tasks[j].duration or _INSTANT)
    )


def sum_bound(problem: YardProblem) -> tuple[int, Argument]:
    """What no schedule costs less than, and why."""
    tardy = problem.objective is YardObjective.TARDY
    bound = len(_dropped(problem)) if tardy else problem.floor()
    ground = Ground.SHARED if tardy else Ground.NO_WAITING
    return bound, problem.argument(ground if bound else Ground.ZERO, bound)


def _stakes(problem: YardProblem) -> list[float]:
    """What each task's cost rises by in a period, on average."""
    far = max(problem.release) + problem.total_work // problem.most_crews + max(problem.work)
    return [(cost.rate or cost.at(far) / far) if cost else 0 for cost in problem.costs]


def priority_orders(problem: YardProblem) -> Iterator[list[int]]:
    tasks = range(len(problem.tasks))
    if problem.objective is YardObjective.TOTAL_FLOW:
        yield by_ratio(problem)
    free_until = [inf if end is None else end for end in problem.latest_ends(0)]
    yield sorted(tasks, key=lambda j: free_until[j])
    yield sorted(tasks, key=lambda j: free_until[j] - problem.span(j))
    dropped = _dropped(problem)
    yield sorted(tasks, key=lambda j: (j in dropped, free_until[j] - problem.span(j)))
    yield by_ratio(problem)
    stakes = _stakes(problem)
    densities = [stakes[j] / (problem.tasks[j].duration or _INSTANT) for j in tasks]
    # Between those extremes: each task is due when its cost would reach an allowance.
    typical = sum(stakes) / len(tasks)
    for allowance in (typical * 3**power for power in range(-2, 4)):
        pairs = zip(free_until, densities, strict=True)
        reached = [free + allowance / density if density else inf for free, density in pairs]
        yield sorted(tasks, key=reached.__getitem__)


def _dropped(problem: YardProblem) -> set[int]:
    """The fewest tasks that must cost something, were the whole pool one crew and all tasks
    released with the first (Moore's algorithm)."""
    starts = [shift.at for shift in problem.pool]
    before = [0, *accumulate((b.at - a.at) * a.crews for a, b in pairwise(problem.pool))]

    def supply(end: int) -> int:
        k = bisect_right(starts, end) - 1
        return before[k] + (end - starts[k]) * problem.pool[k].crews if k >= 0 else 0

    dues = [(due, j) for j, due in enumerate(problem.deadlines(0)) if due is not None]
    dropped = {j for due, j in dues if problem.earliest_end(j) > due}
    kept: list[tuple[int, int]] = []
    total = supply(min(problem.release))
    for due, j in sorted(
        pair for pair in dues if pair[1] not in dropped and problem.gangs[pair[1]]
    ):
        heappush(kept, (-problem.tasks[j].duration, j))
        total += problem.tasks[j].duration
        if total > supply(due):
            shortened, longest = heappop(kept)
            total += shortened
            dropped.add(longest)
    return dropped


def _run(problem: YardProblem, order: list[int]) -> Runs:
    place = {task: at for at, task in enumerate(order)}
    places = [place[task] for task in problem.owner]
    return run_ranked(problem, sorted(range(len(places)), key=places.__getitem__))
