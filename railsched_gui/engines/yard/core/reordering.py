"""Local search over the order of the tasks, for any way of turning an order into ends.

A move takes one task to another place, or swaps two; tasks that wait for it move along.
A worse order is accepted if it is no worse than the order some moves ago.

Guarantee: none. The same problem gives the same result unless time runs out.
Complexity: one schedule for each move.
Source: late acceptance hill climbing; it is not in the dissertation.
"""

from collections.abc import Callable, Iterator, Sequence
from heapq import heappop, heappush
from math import inf
from random import Random

from railsched_gui.engines.common.budget import Budget
from railsched_gui.engines.yard.core.problem import YardProblem
from railsched_gui.engines.yard.sums.priorities import priority_orders

# Periods past what shifts and fixed starts allow; the value; periods past due.
Score = tuple[int, int, int]
_MEMORY_FOR_ALL_TASKS = 1500
_NEARBY = 12


class Scoring:
    def __init__(self, problem: YardProblem) -> None:
        self._problem = problem
        self.limits = _known(problem.latest_ends())
        self.dues = _known([task.due for task in problem.tasks])

    def of(self, ends: Sequence[int]) -> Score:
        return _past(self.limits, ends), self._problem.value_of(ends), _past(self.dues, ends)


class Reordering:
    """Keeps the best `order` that it has been offered or has found, and its `score`."""

    def __init__(self, problem: YardProblem, ends_of: Callable[[Sequence[int]], list[int]]) -> None:
        self._problem, self._ends_of, self._random = problem, ends_of, Random(0)
        self._scoring = Scoring(problem)
        self.order: list[int] = []
        self.score: Score = (0, 0, 0)

    def offer(self, order: Sequence[int]) -> None:
        score = self._scoring.of(self._ends_of(order))
        if not self.order or score < self.score:
            self.order, self.score = list(order), score

    def _reached(self, bound: int) -> bool:
        return not self.score[0] and self.score[1] <= bound

    def improve(self, bound: int, moves: int, budget: Budget) -> None:
        """Ends at the bound, or after so many moves without a better order."""
        order, targets = self.order, self._targets()
        ends = self._ends_of(order)
        guide = self._guide(self.score, targets, ends)
        history = [guide] * max(1, _MEMORY_FOR_ALL_TASKS // len(order))
        fruitless = slot = 0
        while fruitless < moves and not self._reached(bound) and not budget.spent():
            fruitless += 1
            tried = self._moved(order, ends, targets)
            found = self._ends_of(tried)
            score, slot = self._scoring.of(found), (slot + 1) % len(history)
            if (guided := self._guide(score, targets, found)) <= max(guide, history[slot]):
                order, ends, guide = tried, found, guided
            history[slot] = guide
            if score < self.score:
                better, self.order, self.score = score[:2] < self.score[:2], tried, score
                if better:
                    order, ends, targets, fruitless = tried, found, self._targets(), 0
                    guide = self._guide(score, targets, ends)
                    history = history if self._problem.objective.is_sum else [guide] * len(history)

    def polish(self, moves: int, budget: Budget) -> None:
        """Among orders of the same value, look for one with less work past due."""
        ends = self._ends_of(self.order)
        while moves and self.score[2] and not budget.spent():
            tried = self._moved(self.order, ends, self._scoring.dues)
            found, moves = self._ends_of(tried), moves - 1
            if (score := self._scoring.of(found)) <= self.score:
                self.order, self.score, ends = tried, score, found

    def _targets(self) -> list[tuple[int, int]]:
        """Ends past these are what a move should mend."""
        if self.score[0]:
            return self._scoring.limits
        ceiling = 0 if self._problem.objective.is_sum else self.score[1] - 1
        return _known(self._problem.deadlines(ceiling))

    def _guide(self, score: Score, targets: list[tuple[int, int]], ends: list[int]) -> Score:
        """A worst cost seldom changes with one move; the time by which it is missed does."""
        return score if self._problem.objective.is_sum else (score[0], _past(targets, ends), 0)

    def _moved(
        self, order: list[int], ends: list[int], targets: list[tuple[int, int]]
    ) -> list[int]:
        random, moved = self._random, list(order)
        late = [j for j, end in targets if ends[j] > end] if random.random() < 0.3 else []
        source = order.index(random.choice(late)) if late else random.randrange(len(order))
        reach = len(order) if random.random() < 0.3 else _NEARBY + self._problem.most_crews
        last = source if late else min(len(order) - 1, source + reach)
        target = random.randint(max(0, source - reach), last)
        if random.random() < 0.5:
            moved[source], moved[target] = moved[target], moved[source]
        else:
            moved.insert(target, moved.pop(source))
        return in_sequence(self._problem, moved) if self._problem.links.linked else moved


def in_sequence(problem: YardProblem, priority: Sequence[int]) -> list[int]:
    """The order nearest to `priority` in which each task follows those that it waits for."""
    links, rank = problem.links, {task: at for at, task in enumerate(priority)}
    awaited = [len(before) for before in links.before]
    ready = [at for at, task in enumerate(priority) if not awaited[task]]
    order = []
    while ready:
        order.append(task := priority[heappop(ready)])
        for later in links.following[task]:
            awaited[later] -= 1
            if not awaited[later]:
                heappush(ready, rank[later])
    return order


def first_priorities(problem: YardProblem) -> Iterator[list[int]]:
    """Orders of priority to start from, the likeliest first."""
    tasks = range(len(problem.tasks))
    if problem.objective.is_sum:
        yield from priority_orders(problem)
    for ceiling in (problem.floor(), None):
        latest = [inf if end is None else end for end in problem.latest_ends(ceiling)]
        yield sorted(tasks, key=lambda j: (latest[j] - problem.span(j), -problem.span(j)))
        yield sorted(tasks, key=lambda j: (latest[j], -problem.span(j)))


def _known(ends: Sequence[int | None]) -> list[tuple[int, int]]:
    return [(task, end) for task, end in enumerate(ends) if end is not None]


def _past(limits: list[tuple[int, int]], ends: Sequence[int]) -> int:
    return sum([ends[task] - limit for task, limit in limits if ends[task] > limit])
