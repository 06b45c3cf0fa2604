"""A good schedule for a sum of costs: take tasks in one at a time, each as cheaply as it can be.

A task comes in along augmenting paths, so the others move aside wherever their own deadlines let
them. The search then takes out a costly task and some that compete with it, puts them back in
another order, and keeps the result unless it is dearer.

Guarantee: none.
Complexity: a path is found in time linear in the size of the schedule.
Source: ruin and recreate, on the flow network of Martin-Vega 1975, section 2.9.2.
"""

from bisect import bisect_right
from collections.abc import Sequence
from random import Random

from railsched_gui.engines.common.budget import Budget
from railsched_gui.engines.yard.core.batches import batches_of
from railsched_gui.engines.yard.core.problem import Runs, YardProblem
from railsched_gui.engines.yard.deadlines.flow_test import Workload, improved
from railsched_gui.engines.yard.sums.priorities import by_ratio

_EVEN_CUTS = 2000
_MOST_RIVALS = 6
_FRUITLESS_PER_TASK = 8
_FRUITLESS_AT_LEAST = 50


class Insertion:
    """Keeps the cheapest of the boards that it has filled."""

    def __init__(self, problem: YardProblem) -> None:
        self._problem, self._order = problem, by_ratio(problem)
        self._best: _Board | None = None

    def fill_by_ratio(self, budget: Budget) -> None:
        self._fill(self._order, [0] * len(self._order), budget)

    def fill_towards(self, ends: Sequence[int], budget: Budget) -> None:
        """Follow ends that need not fit together: as targets, and as an order for the costly."""
        pairs = zip(self._problem.costs, ends, strict=True)
        waits = [end if cost and cost.at(end) else 0 for cost, end in pairs]
        self._fill(sorted(self._order, key=waits.__getitem__), [0] * len(ends), budget)
        self._fill(self._order, ends, budget)

    def improve(self, bound: int, budget: Budget) -> None:
        if not (board := self._best):
            return
        random, fruitless = Random(0), 0
        patience = _FRUITLESS_PER_TASK * len(self._order) + _FRUITLESS_AT_LEAST
        while sum(board.costs) > bound and fruitless < patience and not budget.spent():
            gained = board.put_in_again(self._rivals(board, random))
            fruitless = 0 if gained else fruitless + 1

    def better_than(self, runs: Runs) -> Runs:
        """The best board as a schedule, if it is cheaper; else `runs`."""
        problem = self._problem
        if not self._best or sum(self._best.costs) >= problem.value(runs):
            return runs
        pairs = zip(problem.costs, self._best.costs, strict=True)
        return improved(problem, [c.deadline(paid) if c else None for c, paid in pairs], runs)

    def _fill(self, order: Sequence[int], targets: Sequence[int], budget: Budget) -> None:
        board = _Board(self._problem)
        for task in order:
            if budget.spent():
                return
            board.put_in(task, targets[task])
        if not self._best or sum(board.costs) < sum(self._best.costs):
            self._best = board

    def _rivals(self, board: "_Board", random: Random) -> list[int]:
        """A costly task, then some that work while it might, or that are costly too."""
        costly = [task for task, paid in enumerate(board.costs) if paid]
        chosen = random.choice(costly)
        cost = self._problem.costs[chosen]
        cheaper_by = cost.deadline(board.costs[chosen] - 1) if cost else None
        rivals = board.at_work(chosen, cheaper_by or 0, random)
        rivals += random.sample(costly, min(len(costly), 2))
        rivals = random.sample(rivals, min(len(rivals), random.randint(1, _MOST_RIVALS)))
        return list(dict.fromkeys([chosen, *rivals]))


class _Board(Workload):
    """The work of each task in each stretch of time. Tasks that are out have none."""

    def __init__(self, problem: YardProblem) -> None:
        self._problem = problem
        super().__init__(_edges(problem), problem.pool)
        self._first = [self._stretches_by(task.release) for task in problem.tasks]
        self._last = list(self._first)
        self.costs = [0] * len(problem.tasks)
        self._journal: list[tuple[int, int, int]] = []
        # Stretches from which no work can be moved to one with room, until a task is taken out.
        self._jammed: set[int] = set()

    def put_in(self, task: int, target: int = 0) -> None:
        """End it by `target` if possible, else as soon after that as saves anything."""
        problem, cost = self._problem, self._problem.costs[task]
        short, end = problem.tasks[task].duration, max(target, problem.earliest_end(task))
        searched = self._first[task]
        while short:
            deadline = cost.deadline(cost.at(end)) if cost else None
            if deadline is None or deadline >= self.edges[-1]:
                # It can wait for all the others, so it needs no place on the board.
                self._take_out(task)
                self._last[task] = len(self.room)
                break
            self._last[task] = max(self._stretches_by(deadline), searched + 1)
            while short and (moved := self._augment(task, short, searched)):
                short -= moved
            searched = self._last[task]
            end = self.edges[searched] + 1
        self.costs[task] = cost.at(self.edges[self._last[task]]) if cost else 0

    def put_in_again(self, tasks: list[int]) -> bool:
        """Whether that was cheaper. If it is dearer, all stays as it was."""
        before = [(task, self._last[task], self.costs[task]) for task in tasks]
        gain = sum(self.costs[task] for task in tasks)
        self._journal.clear()
        for task in tasks:
            self._take_out(task)
        for task in tasks:
            self.put_in(task)
            if (gain := gain - self.costs[task]) < 0:
                break
        else:
            return gain > 0
        for task, k, amount in self._journal[::-1]:
            self.add(task, k, -amount)
        for task, last, paid in before:
            self._last[task], self.costs[task] = last, paid
        self._jammed.clear()
        return False

    def at_work(self, task: int, until: int, random: Random) -> list[int]:
        """The tasks in some stretch between this one's release and `until`."""
        first = self._first[task]
        return list(self.held[random.randrange(first, max(self._stretches_by(until), first + 1))])

    def _stretches_by(self, time: int) -> int:
        return bisect_right(self.edges, time) - 1

    def _take_out(self, task: int) -> None:
        for k in range(self._first[task], self._last[task]):
            if amount := self.held[k].get(task):
                self.add(task, k, -amount)
                self._jammed.clear()

    def add(self, task: int, k: int, amount: int) -> None:
        super().add(task, k, amount)
        self._journal.append((task, k, amount))

    def _spare(self, task: int, k: int) -> int:
        return self.length[k] * self._problem.gangs[task] - self.held[k].get(task, 0)

    def _augment(self, task: int, wanted: int, since: int) -> int:
        """Find room for some of the task's work, from stretch `since` on; how much."""
        held, length, jammed, room = self.held, self.length, self._jammed, self.room
        enters: dict[int, int] = {}
        leaves = {task: -1}
        queue = [task]
        for mover in queue:
            gang = self._problem.gangs[mover]
            for k in range(since if mover == task else self._first[mover], self._last[mover]):
                if k in enters or k in jammed or held[k].get(mover, 0) == gang * length[k]:
                    continue
                enters[k] = mover
                if room[k]:
                    return self._push(k, wanted, enters, leaves)
                for other in held[k]:
                    if other not in leaves:
                        leaves[other] = k
                        queue.append(other)
        jammed.update(enters)
        return 0

    def _push(self, k: int, wanted: int, enters: dict[int, int], leaves: dict[int, int]) -> int:
        amount, path = min(wanted, self.room[k]), []
        while k >= 0:
            mover = enters[k]
            path.append((mover, k, 1))
            amount = min(amount, self._spare(mover, k))
            if (k := leaves[mover]) >= 0:
                path.append((mover, k, -1))
                amount = min(amount, self.held[k][mover])
        for mover, stretch, sign in path:
            self.add(mover, stretch, sign * amount)
        return amount


def _edges(problem: YardProblem) -> list[int]:
    batches = list(batches_of(problem))
    step = sum(batch.end - batch.start for batch in batches) // _EVEN_CUTS + 1
    edges = {*problem.release, *(shift.at for shift in problem.pool), batches[-1].end}
    if any(cost and cost.rate for cost in problem.costs):
        edges.update(at for _, start, end in batches for at in range(start, end, step))
    for cost in filter(None, problem.costs):
        edges.update([cost.due], (at - 1 for at, _ in cost.table))
    return sorted(edge for edge in edges if batches[0].start <= edge <= batches[-1].end)
