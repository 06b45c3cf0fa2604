"""The least sum of rising costs, as a mixed-integer program solved by HiGHS.

A task has a column for its work in each stretch of time, and a yes-or-no column, "still unfinished
here", wherever its cost rises. The flow test then turns the chosen ends into a schedule.

Guarantee: exact if the search finishes and time is cut wherever a cost rises. Where that would
make the program too large, time is cut more coarsely, each stretch is charged at its start and
rates stop rising after a while. That only lowers costs, so the bound stays valid.
Complexity: NP-hard; the size is tasks × stretches.
Source: extends the flow network of Martin-Vega 1975, section 2.9.2; section 3.7 leaves it open.
"""

from bisect import bisect_left
from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

from railsched_gui.engines.common.budget import Budget
from railsched_gui.engines.common.highs.builder import Builder
from railsched_gui.engines.yard.core.batches import Batch, batches_of
from railsched_gui.engines.yard.core.problem import Runs, TaskCost, YardProblem
from railsched_gui.engines.yard.deadlines.flow_test import improved
from railsched_gui.model.work.curves import stretches, value_at

MAX_CELLS = 40_000
_CHARGES_PER_TASK = 8
# Past this a double cannot be trusted, within HiGHS's tolerances, to tell one cost from the next.
_MAX_COST = 10**12


class Searched(NamedTuple):
    """`exact` tells whether the program was fine enough to prove the optimum, given the time."""

    runs: Runs
    bound: int
    exact: bool


def search(problem: YardProblem, runs: Runs, budget: Budget) -> Searched:
    batches = list(batches_of(problem))
    whole = max(batch.end - batch.start for batch in batches)
    step, reach = 1, whole
    while (grids := _grids(problem, batches, step, reach)) is None and reach:
        if step * _CHARGES_PER_TASK < max(problem.work):
            step *= 2
        else:
            reach //= 2
    if grids is None or problem.value(runs) > _MAX_COST:
        return Searched(runs, 0, False)

    exact = (step, reach) == (1, whole)
    model = _Model(problem, reach)
    for batch, grid in zip(batches, grids, strict=True):
        model.add_batch(batch.tasks, grid)
    if not any(model.unfinished) or budget.spent():
        return Searched(runs, model.certain, exact)
    ends = problem.ends(runs)
    start = {c: float(ends[j] > at) for j, flags in enumerate(model.unfinished) for at, c in flags}
    values, bound, _ = model.program.minimise(budget, start)
    if values is not None:
        deadlines = [
            next((at for at, column in flags if not values[column]), None)
            for flags in model.unfinished
        ]
        runs = improved(problem, deadlines, runs)
    return Searched(runs, model.certain + bound, exact)


def _grids(
    problem: YardProblem, batches: list[Batch], step: int, reach: int
) -> list[list[int]] | None:
    """Where time is cut in each batch, with rates charged every `step` periods; None if that
    takes too many cells."""
    grids, cells = [], 0
    for tasks, start, end in batches:
        costs = [cost for j in tasks if (cost := problem.costs[j])]
        edges = {start, end, *(problem.tasks[j].release for j in tasks)}
        edges.update(a for a, _, _ in stretches(problem.pool, start, end))
        edges.update(at - 1 for cost in costs for at, _ in cost.table)
        if dues := [cost.due for cost in costs if cost.rate]:
            every = range(max(start, min(dues)), end, step)
            if len(every) > MAX_CELLS:
                return None
            edges.update(dues, every)
        grid = sorted(edge for edge in edges if start <= edge <= end)
        cells += sum(len(_cells(problem, j, grid, reach)) for j in tasks)
        if cells > MAX_CELLS:
            return None
        grids.append(grid)
    return grids


def _cells(problem: YardProblem, task: int, grid: list[int], reach: int) -> range:
    """The stretches before the last rise of a task's cost, a rate rising for `reach` periods."""
    cost = problem.costs[task] or TaskCost()
    last = cost.table[-1][0] - 1 if cost.table else 0
    if cost.rate:
        last = max(cost.due, problem.earliest_end(task)) + reach
    return range(
        bisect_left(grid, problem.tasks[task].release), bisect_left(grid, min(last, grid[-1]))
    )


class _Model:
    def __init__(self, problem: YardProblem, reach: int) -> None:
        self._problem, self._reach = problem, reach
        self.program = Builder()
        self.certain = problem.floor()
        # For each task: (period, column) where the column is 1 if it ends after that period.
        self.unfinished: list[list[tuple[int, int]]] = [[] for _ in problem.tasks]

    def add_batch(self, tasks: list[int], grid: list[int]) -> None:
        loads: defaultdict[int, list[tuple[int, float]]] = defaultdict(list)
        for task in tasks:
            cells = _cells(self._problem, task, grid, self._reach)
            if cells and (cost := self._problem.costs[task]):
                self._add_task(task, cost, grid[cells.start : cells.stop + 1], loads)
        for start, end in pairwise(grid):
            if loads[start]:
                self.program.row(loads[start], (end - start) * value_at(self._problem.pool, start))

    def _add_task(
        self, task: int, cost: TaskCost, edges: list[int], loads: dict[int, list[tuple[int, float]]]
    ) -> None:
        problem, program, flags = self._problem, self.program, self.unfinished[task]
        duration, earliest = problem.tasks[task].duration, problem.earliest_end(task)
        charged = cost.at(earliest)
        worked: list[tuple[int, float]] = []
        owed = duration
        for start, end in pairwise(edges):
            most = (end - start) * min(problem.gangs[task], value_at(problem.pool, start))
            work = program.column(min(most, duration))
            loads[start].append((work, 1))
            worked.append((work, 1))
            if flags and most < duration:
                program.row([(work, 1), (flags[-1][1], -most)], 0)
            if end >= earliest and cost.at(end + 1) > charged:
                flag = program.column(1, cost.at(end + 1) - charged, whole=True)
                left = program.column(duration)
                program.row([*worked, (left, 1)], owed, owed)
                program.row([(left, 1), (flag, -duration)], 0)
                if flags:
                    program.row([(flag, 1), (flags[-1][1], -1)], 0)
                flags.append((end, flag))
                charged, worked, owed = cost.at(end + 1), [(left, -1)], 0
