"""A good schedule for a sum of costs: try orders of priority, then move tasks within the best.

Guarantee: none; it gives the optimiser its start, and is the answer where that cannot run.
Complexity: O(n log n) an order, and a number of orders that falls as n grows.
Source: the due-date and ratio rules and Moore's algorithm, in Martin-Vega 1975, section 2.10.
"""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from heapq import heappop, heappush
from itertools import accumulate, chain, pairwise
from math import inf
from random import Random

from railsched_gui.engines.budget import Budget
from railsched_gui.engines.yard.problem import Problem, Runs
from railsched_gui.engines.yard.simulation import run_ranked
from railsched_gui.model.work.yard import YardObjective

_PIECES_TRIED = 150_000
_MOVES_PER_TASK = 40


def best_order(problem: Problem, budget: Budget, bound: int, orders: Iterable[list[int]]) -> Runs:
    starts = iter(orders)
    order = next(starts)
    runs = _run(problem, order)
    value, random, size = problem.value(runs), Random(0), len(order)

    def moves() -> Iterator[list[int]]:
        for _ in range(min(_MOVES_PER_TASK * size, _PIECES_TRIED // len(problem.work))):
            moved = list(order)
            moved.insert(random.randrange(size), moved.pop(random.randrange(size)))
            yield moved

    for candidate in chain(starts, moves()):
        if value <= bound or budget.spent():
            break
        tried = _run(problem, candidate)
        if (cost := problem.value(tried)) <= value:
            order, runs, value = candidate, tried, cost
    return runs


def sum_bound(problem: Problem) -> int:
    """No schedule costs less."""
    return len(_dropped(problem)) if problem.objective is YardObjective.TARDY else problem.floor()


def rule_orders(problem: Problem) -> Iterator[list[int]]:
    tasks = range(len(problem.tasks))
    free_until = [inf if end is None else end for end in problem.deadlines(0)]
    yield sorted(tasks, key=lambda j: free_until[j])
    yield sorted(tasks, key=lambda j: free_until[j] - problem.span(j))
    dropped = _dropped(problem)
    yield sorted(tasks, key=lambda j: (j in dropped, free_until[j] - problem.span(j)))
    far = max(problem.release) + problem.total_work // problem.most_crews + max(problem.work)
    stakes = [(c.rate or c.at(far) / far) if c else 0 for c in problem.costs]
    densities = [stake / task.duration for stake, task in zip(stakes, problem.tasks, strict=True)]
    by_ratio = sorted(tasks, key=lambda j: -densities[j])
    yield by_ratio
    # Between those extremes: each task is due when its cost would reach an allowance.
    typical = sum(stakes) / len(tasks)
    for allowance in (typical * 3**power for power in range(-2, 4)):
        pairs = zip(free_until, densities, strict=True)
        reached = [free + allowance / density if density else inf for free, density in pairs]
        yield sorted(tasks, key=reached.__getitem__)
    yield _late_ones_last(problem, sorted(tasks, key=lambda j: free_until[j]), free_until, by_ratio)


def _late_ones_last(
    problem: Problem, by_due: list[int], free_until: list[float], by_ratio: list[int]
) -> list[int]:
    """In due order, put off each task that cannot end free of cost on the first crews free."""
    free = [0] * problem.most_crews
    kept = []
    for j in by_due:
        end = max(free[0], problem.tasks[j].release) + problem.span(j)
        if end <= free_until[j] < inf:
            kept.append(j)
            for _ in range(problem.gangs[j]):
                heappop(free)
                heappush(free, end)
    return list(dict.fromkeys([*kept, *by_ratio]))


def _dropped(problem: Problem) -> set[int]:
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
    for due, j in sorted(pair for pair in dues if pair[1] not in dropped):
        heappush(kept, (-problem.tasks[j].duration, j))
        total += problem.tasks[j].duration
        if total > supply(due):
            shortened, longest = heappop(kept)
            total += shortened
            dropped.add(longest)
    return dropped


def _run(problem: Problem, order: list[int]) -> Runs:
    place = {task: at for at, task in enumerate(order)}
    places = [place[task] for task in problem.owner]
    return run_ranked(problem, sorted(range(len(places)), key=places.__getitem__))
