"""At every moment, the crews go to the first tasks of an order that are able to go on.

Tasks with a fixed start come before all others.

Guarantee: releases, `after` and fixed crews are kept. Work may run into overtime or miss a fixed
start; `problem.valid` tells.
Complexity: O(n × (crews + log n)).
Source: list scheduling with interruptions.
"""

from bisect import insort
from collections.abc import Sequence
from heapq import heappop, heappush

from railsched_gui.engines.yard.core.duty import horizon
from railsched_gui.engines.yard.core.problem import Runs, YardProblem, extend
from railsched_gui.model.work.curves import Shift


class PriorityRun:
    def __init__(self, problem: YardProblem) -> None:
        self._problem = problem
        self._pieces: list[list[int]] = [[] for _ in problem.tasks]
        for piece, task in enumerate(problem.owner):
            self._pieces[task].append(piece)
        self._fixed_crews = [problem.tasks[task].fixed_crew for task in problem.owner]
        # A task whose own crew has left must still end at some time.
        overtime = Shift(horizon(problem) + problem.total_work, problem.most_crews)
        self._shifts = [overtime, *reversed(problem.pool)]

    def runs(self, order: Sequence[int]) -> Runs:
        problem, links = self._problem, self._problem.links
        order = sorted(order, key=lambda task: problem.tasks[task].fixed_start is None)
        rank = {task: at for at, task in enumerate(order)}
        runs: Runs = [[] for _ in problem.work]
        left, unfinished = list(problem.work), [len(pieces) for pieces in self._pieces]
        awaited = [len(before) for before in links.before]
        coming = sorted((problem.heads[task], task) for task in order if not awaited[task])
        ready: list[tuple[int, int]] = []
        shifts, now, crews = list(self._shifts), 0, 0

        def finish(task: int) -> None:
            for later in links.following[task]:
                awaited[later] -= 1
                if not awaited[later]:
                    heappush(coming, (max(now, problem.heads[later]), later))

        while coming or ready:
            while shifts and shifts[-1].at <= now:
                crews = shifts.pop().crews
            while coming and coming[0][0] <= now:
                task = heappop(coming)[1]
                for piece in self._pieces[task]:
                    insort(ready, (rank[task], piece))
                if not unfinished[task]:
                    finish(task)
            working = self._served(ready, crews)
            events = [now + left[piece] for _, piece in working]
            until = min(
                [*events, *(event[0] for event in (*coming[:1], *shifts[-1:]))], default=now
            )
            began, now = now, until
            for entry in working:
                task, piece = order[entry[0]], entry[1]
                extend(runs[piece], began, now)
                left[piece] -= now - began
                if not left[piece]:
                    ready.remove(entry)
                    unfinished[task] -= 1
                    if not unfinished[task]:
                        finish(task)
        return runs

    def _served(self, ready: list[tuple[int, int]], crews: int) -> list[tuple[int, int]]:
        served: list[tuple[int, int]] = []
        taken = set()
        for entry in ready:
            if len(served) == crews:
                break
            if not (crew := self._fixed_crews[entry[1]]) or (crew <= crews and crew not in taken):
                served.append(entry)
                taken.add(crew)
        return served
