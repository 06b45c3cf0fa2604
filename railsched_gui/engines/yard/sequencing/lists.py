"""From a list of tasks to a schedule in which one crew does each task from start to end.

Each task in turn goes to the crew that can start it soonest. Tasks with a fixed start are placed
first, and the others are fitted round them.

Guarantee: releases, `after` and fixed crews are kept. A task that fits no shift is put into
overtime, and one that cannot have its fixed start is put later; `problem.valid` tells.
Complexity: O(n log n) on identical crews, otherwise O(n × crews).
Source: list scheduling, as in Martin-Vega 1975, section 2.7.2.
"""

from bisect import bisect_left
from collections.abc import Sequence
from heapq import heappop, heappush, heapreplace
from operator import itemgetter
from typing import NamedTuple

from railsched_gui.engines.yard.core.duty import FOR_EVER, duty_of, horizon
from railsched_gui.engines.yard.core.problem import Runs, Span, YardProblem

_END = itemgetter(1)


class Placed(NamedTuple):
    """Each task's end, and its crew from 1; a milestone's is 0."""

    ends: list[int]
    crews: list[int]

    def runs(self, problem: YardProblem) -> Runs:
        """The pieces of a task follow each other."""
        left = [task.duration for task in problem.tasks]
        runs = []
        for task, work in zip(problem.owner, problem.work, strict=True):
            start = self.ends[task] - left[task]
            left[task] -= work
            runs.append([(start, start + work)])
        return runs

    def crews_of_pieces(self, problem: YardProblem) -> list[int]:
        return [self.crews[task] for task in problem.owner]


class Lister:
    """`alike` tells that all crews have one shift and that nothing is fixed."""

    def __init__(self, problem: YardProblem) -> None:
        self.problem = problem
        self.durations = [task.duration for task in problem.tasks]
        self._free_time = duty = duty_of(problem)
        self.alike = (
            len(duty[0]) == 1
            and duty[0] == duty[-1]
            and not any(task.is_fixed for task in problem.tasks)
        )
        self._reserved: dict[int, int] = {}
        fixed = [j for j, task in enumerate(problem.tasks) if task.fixed_start is not None]
        for task in sorted(
            fixed, key=lambda j: (not problem.tasks[j].fixed_crew, problem.heads[j])
        ):
            self._reserve(task)
        overtime = problem.closing or horizon(problem) + problem.total_work
        for stretches in duty:
            if not stretches or stretches[-1][1] < FOR_EVER:
                stretches.append((overtime, FOR_EVER))

    def place(self, order: Sequence[int]) -> Placed:
        """`order` has each task after those that it waits for."""
        placed = Placed([0] * len(order), [0] * len(order))
        if not self.alike:
            free = [0] * len(self._free_time)
            for task in order:
                self._place(task, free, placed)
            return placed
        heads, before, durations = self.problem.heads, self.problem.links.before, self.durations
        ends, crews = placed
        queue = [(self.problem.opening, crew + 1) for crew in range(len(self._free_time))]
        for task in order:
            end = heads[task]
            for earlier in before[task]:
                if ends[earlier] > end:
                    end = ends[earlier]
            if durations[task]:
                since, crews[task] = queue[0]
                end = (since if since > end else end) + durations[task]
                heapreplace(queue, (end, crews[task]))
            ends[task] = end
        return placed

    def dispatch(self, priority: Sequence[int]) -> list[int]:
        """The order in which tasks start if a free crew always takes the first that is ready."""
        problem, links = self.problem, self.problem.links
        rank = {task: at for at, task in enumerate(priority)}
        placed = Placed([0] * len(rank), [0] * len(rank))
        free, awaited = [0] * len(self._free_time), [len(before) for before in links.before]
        coming = sorted((problem.heads[task], task) for task in rank if not awaited[task])
        ready: list[int] = []
        order: list[int] = []
        now = 0
        while coming or ready:
            soonest = min(free) if self.alike else min(map(_fit, self._free_time, free))
            now = max(now, soonest, problem.opening, 0 if ready else coming[0][0])
            while coming and coming[0][0] <= now:
                task = heappop(coming)[1]
                urgent = not self.durations[task] or task in self._reserved
                heappush(ready, rank[task] - len(rank) * urgent)
            order.append(task := priority[heappop(ready)])
            self._place(task, free, placed)
            for later in links.following[task]:
                awaited[later] -= 1
                if not awaited[later]:
                    heappush(coming, (self._ready(later, placed), later))
        return order

    def _ready(self, task: int, placed: Placed) -> int:
        ready = self.problem.heads[task]
        for earlier in self.problem.links.before[task]:
            ready = max(ready, placed.ends[earlier])
        return ready

    def _place(self, task: int, free: list[int], placed: Placed) -> None:
        start, duration = self._ready(task, placed), self.durations[task]
        if task in self._reserved:
            placed.crews[task] = self._reserved[task] + 1
        elif duration:
            if self.alike:
                chosen = free.index(min(free))
                start = max(start, free[chosen], self.problem.opening)
            else:
                start, chosen = self._soonest(task, start, free)
            free[chosen], placed.crews[task] = start + duration, chosen + 1
        placed.ends[task] = start + duration

    def _soonest(self, task: int, ready: int, free: list[int]) -> tuple[int, int]:
        """A start and a crew: of those that can start soonest, the one that has waited least."""
        best, chosen, duration = FOR_EVER, 0, self.durations[task]
        for crew in self._crews_for(task):
            if (since := free[crew]) <= best:
                start = _fit(self._free_time[crew], since if since > ready else ready, duration)
                if start < best or (start == best and since > free[chosen]):
                    best, chosen = start, crew
        return best, chosen

    def _crews_for(self, task: int) -> range:
        """From the last, as the first crews stay longest."""
        crew = self.problem.tasks[task].fixed_crew
        return range(crew - 1, crew) if crew else range(len(self._free_time) - 1, -1, -1)

    def _reserve(self, task: int) -> None:
        start, end = self.problem.heads[task], self.problem.earliest_end(task)
        for crew in self._crews_for(task) if start < end else ():
            stretches = self._free_time[crew]
            for at, (first, last) in enumerate(stretches):
                if first <= start and end <= last:
                    parts = (first, start), (end, last)
                    stretches[at : at + 1] = [(a, b) for a, b in parts if a < b]
                    self._reserved[task] = crew
                    return


def _fit(stretches: list[Span], ready: int, duration: int = 1) -> int:
    """The first start from `ready` on that leaves room in one of the stretches."""
    at = bisect_left(stretches, ready + duration, key=_END)
    while stretches[at][0] + duration > stretches[at][1]:
        at += 1
    return max(ready, stretches[at][0])
