"""Tabu search for a sum of costs, when all tasks are ready together and all crews are alike.

A move exchanges two tasks between crews or passes one over, and puts each at its best place in its
new list; or it moves a task within its list. Every move is costed at once. The best is taken even
if it is a loss, and the tasks then may not go back for a while.

Guarantee: none.
Complexity: O(n³ / crews²) a move, since only two crews' tables change.
Source: tabu search; it is not in the dissertation.
"""

import numpy as np

from railsched_gui.engines.common.budget import Budget
from railsched_gui.engines.yard.core.cost_arrays import CostArrays, Flags, Ints
from railsched_gui.engines.yard.core.problem import YardProblem
from railsched_gui.engines.yard.sequencing.lists import Placed

_MOST_CELLS = 2_000_000
_TENURE = (3, 12)
_KICK_AFTER = (8, 30)
_KICKS = (2, 4)


def suits_exchanges(problem: YardProblem) -> bool:
    """Given that the crews are alike and the tasks are independent and ready together."""
    size = len(problem.tasks)
    return max(size * problem.total_work, size**3 // problem.most_crews**2) <= _MOST_CELLS


class Exchanges:
    """Tasks are numbered as in the problem. Each crew has one more, which is empty: an exchange
    with it is a task passed over."""

    def __init__(self, problem: YardProblem) -> None:
        self._problem, self._size, self._random = (
            problem,
            len(problem.tasks),
            np.random.default_rng(0),
        )
        crews = min(problem.most_crews, self._size)
        self._durations = np.array([task.duration for task in problem.tasks] + [0] * crews)
        ends = problem.opening + np.arange(2 * problem.total_work + 1)
        costs = CostArrays(problem).at(np.arange(self._size)[:, None], ends)
        self._costs = np.pad(costs, ((0, crews), (0, 0))).ravel()
        self._rows = np.arange(len(self._durations)) * len(ends)
        self._lists: list[list[int]] = [[] for _ in range(crews)]
        self._crew = np.arange(len(self._durations)) - self._size
        self._paid = np.zeros(crews)
        # By the task that leaves a list and the task that enters it.
        self._change = np.zeros((len(self._durations),) * 2)
        self._place = np.zeros(self._change.shape, np.int64)

    def improve(self, start: Placed, bound: int, moves: int, budget: Budget) -> Placed:
        """Ends at the bound, or after so many moves without a better schedule."""
        order = sorted(range(self._size), key=start.ends.__getitem__)
        crews = sorted(set(start.crews))
        best = [[task for task in order if start.crews[task] == crew] for crew in crews]
        best += [[] for _ in self._lists[len(best) :]]
        self._load(best)
        least = recent = self._paid.sum()
        barred = np.zeros((len(self._durations), len(self._lists)), np.int64)
        number = fruitless = stuck = 0
        while least > bound and fruitless < moves and not budget.spent():
            number, fruitless, stuck = number + 1, fruitless + 1, stuck + 1
            closed = barred[:, self._crew] > number
            for task, crew in self._move(closed | closed.T, least):
                barred[task, crew] = number + self._random.integers(*_TENURE)
            if (paid := self._paid.sum()) < recent:
                recent, stuck = paid, 0
            if paid <= least:
                fruitless *= int(paid == least)
                best, least = [list(tasks) for tasks in self._lists], paid
            if stuck >= self._random.integers(*_KICK_AFTER):
                self._kick(best if self._random.random() < 0.3 else self._lists)
                recent, stuck = np.inf, 0
        return self._placed(best)

    def _move(self, closed: Flags, least: float) -> list[tuple[int, int]]:
        """Make the best move; the tasks that left a crew, and that crew."""
        changes = self._change + self._change.T
        changes[self._crew[:, None] == self._crew] = np.inf
        changes[self._size :, self._size :] = np.inf
        changes[closed & (self._paid.sum() + changes >= least)] = np.inf
        within = self._change.diagonal()
        np.fill_diagonal(changes, np.where(within < 0, within, np.inf))
        # Costs are whole numbers, so this only settles ties.
        changes += self._random.random(changes.shape) * 0.9
        first, second = divmod(int(changes.argmin()), len(changes))
        if changes[first, second] == np.inf:
            return []
        left = []
        for leaving, entering in {(first, second), (second, first)}:
            crew = int(self._crew[leaving])
            tasks = self._lists[crew] = [task for task in self._lists[crew] if task != leaving]
            if entering < self._size:
                tasks.insert(self._place[leaving, entering], entering)
            left.append((leaving, crew))
        for _, crew in left:
            self._cost_list(crew)
        return [(task, crew) for task, crew in left if task < self._size and first != second]

    def _kick(self, lists: list[list[int]]) -> None:
        """Swap a few tasks wherever they are."""
        tasks = [task for own in lists for task in own]
        kicks = self._random.integers(*_KICKS)
        for first, second in self._random.integers(self._size, size=(kicks, 2)).tolist():
            tasks[first], tasks[second] = tasks[second], tasks[first]
        dealt = iter(tasks)
        self._load([[next(dealt) for _ in own] for own in lists])

    def _load(self, lists: list[list[int]]) -> None:
        self._lists = [list(tasks) for tasks in lists]
        for crew in range(len(lists)):
            self._cost_list(crew)

    def _cost_list(self, crew: int) -> None:
        empty, durations = self._size + crew, self._durations
        members = np.array([*self._lists[crew], empty])
        self._crew[members] = crew
        places = np.arange(len(members))
        # Axes: the place in the list, the member that leaves, the task that enters.
        rest: Ints = members[np.minimum(places[:, None] + (places[:, None] >= places), places[-1])]
        ends = durations[rest].cumsum(axis=0)
        cells = self._rows[rest] + ends
        kept = self._costs.take(cells)
        totals = self._costs.take(cells[..., None] + durations) - kept[..., None]
        for place in places[-2::-1].tolist():
            totals[place] += totals[place + 1]
        totals += self._costs.take((ends - durations[rest])[..., None] + (self._rows + durations))
        without = kept.sum(axis=0)
        self._paid[crew] = without[-1]
        self._change[members] = totals.min(axis=0) + (without - without[-1])[:, None]
        self._place[members] = totals.argmin(axis=0)

    def _placed(self, lists: list[list[int]]) -> Placed:
        placed = Placed([0] * self._size, [0] * self._size)
        for crew, tasks in enumerate(lists, 1):
            end = self._problem.opening
            for task in tasks:
                end += self._problem.tasks[task].duration
                placed.ends[task], placed.crews[task] = end, crew
        return placed
