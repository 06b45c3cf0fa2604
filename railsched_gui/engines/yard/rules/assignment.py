"""The least sum of costs for tasks of one period each, by assigning tasks to periods.

Guarantee: exact, with releases and any pool. Every schedule that leaves no crew idle while a task
waits fills the same places, so only those are offered.
Complexity: a transportation problem, solved by the simplex method, with an arc from each kind of
task to each period of the busy stretch that it is released in.
Source: Martin-Vega 1975, section 3.5.1.
"""

from bisect import bisect_left
from collections import Counter, defaultdict

from railsched_gui.engines.common.budget import Budget
from railsched_gui.engines.common.highs.builder import Builder
from railsched_gui.engines.yard.core.problem import Runs, TaskCost, YardProblem
from railsched_gui.engines.yard.core.simulation import run_ranked

MAX_ARCS = 1_000_000


def assign(problem: YardProblem, budget: Budget) -> Runs | None:
    """None if the problem is too large, or the time runs out."""
    size = len(problem.tasks)
    places = Counter(spans[0][0] for spans in run_ranked(problem, range(size)))
    periods = sorted(places)
    cleared = _cleared(sorted(problem.release), periods, places)
    kinds: defaultdict[tuple[int, TaskCost | None], list[int]] = defaultdict(list)
    for task in range(size):
        kinds[problem.release[task], problem.costs[task]].append(task)
    windows = {}
    for release in set(problem.release):
        first = bisect_left(periods, release)
        windows[release] = range(first, cleared[bisect_left(cleared, first)] + 1)
    if sum(len(windows[release]) for release, _ in kinds) > MAX_ARCS:
        return None

    program = Builder()
    arcs: list[tuple[list[int], int]] = []
    entering: list[list[int]] = [[] for _ in periods]
    for (release, cost), tasks in kinds.items():
        first = len(arcs)
        for k in windows[release]:
            entering[k].append(program.column(len(tasks), cost.at(periods[k] + 1) if cost else 0))
            arcs.append((tasks, periods[k]))
        program.row(((arc, 1) for arc in range(first, len(arcs))), len(tasks), len(tasks))
    for period, columns in zip(periods, entering, strict=True):
        program.row(((arc, 1) for arc in columns), places[period], places[period])
    # The simplex method ends at a vertex, which in a transportation problem is in whole numbers.
    values, _, finished = program.minimise(budget)
    if values is None or not finished:
        return None
    runs: Runs = [[] for _ in range(size)]
    for (tasks, period), amount in zip(arcs, values, strict=True):
        for _ in range(amount):
            runs[tasks.pop()].append((period, period + 1))
    return runs


def _cleared(releases: list[int], periods: list[int], places: Counter[int]) -> list[int]:
    """The positions of the periods after which no task is waiting."""
    done, cleared = 0, []
    for k, period in enumerate(periods):
        done += places[period]
        if done == bisect_left(releases, period + 1):
            cleared.append(k)
    return cleared
