"""The earliest finish on like crews, when all tasks are ready together: share the work evenly.

An overloaded crew and a few others pool their tasks. Each but the last in turn takes the subset
that comes closest to the target without passing it, and the last takes the rest.

Guarantee: none for the schedule. The bound always holds.
Complexity: a move is linear in the pooled tasks × the target ÷ the machine's word.
Source: subset sums by dynamic programming; it is not in the dissertation.
"""

from itertools import accumulate
from random import Random

from railsched_gui.engines.common.budget import Budget
from railsched_gui.engines.yard.core.problem import YardProblem
from railsched_gui.engines.yard.sequencing.lists import Placed

LONGEST_TASK = 100_000
_MOST_POOLED_BY_CREW = 16
_MOST_PARTNERS = 4


def even_share_bound(problem: YardProblem) -> int:
    """Of the longest q tasks, some crews take more than the others, and at best the shortest."""
    durations = sorted((task.duration for task in problem.tasks), reverse=True)
    crews, totals = problem.most_crews, [0, *accumulate(durations)]
    longest = durations[0]
    for counted in range(1, len(durations) + 1):
        each, fuller = divmod(counted - 1, crews)
        for busiest in {1, fuller + 1}:
            work = totals[counted] - totals[counted - busiest * (each + 1)]
            longest = max(longest, -(-work // busiest))
    return problem.opening + max(longest, -(-totals[-1] // crews))


class Balancing:
    def __init__(self, problem: YardProblem) -> None:
        self._problem, self._random = problem, Random(0)
        self._durations = [task.duration for task in problem.tasks]

    def improve(self, start: Placed, bound: int, moves: int, budget: Budget) -> Placed:
        """Ends at the bound, or after so many moves without a better schedule."""
        random, opening = self._random, self._problem.opening
        lists: list[list[int]] = [[] for _ in range(self._problem.most_crews)]
        for task, crew in enumerate(start.crews):
            lists[crew - 1].append(task)
        loads, crews = list(map(self._load, lists)), range(len(lists))
        best, least, fruitless = list(lists), max(loads), 0
        while opening + least > bound and fruitless < moves and not budget.spent():
            # Aim well below the best while that works, then just below it.
            target = least - 1 if fruitless > len(lists) else (bound - opening + least) // 2
            over = random.choice([crew for crew in crews if loads[crew] > target])
            under = random.choices(crews, [max(target - load, 0) + 1e-9 for load in loads])
            others = random.choices(crews, k=random.randrange(_MOST_PARTNERS))
            chosen = list({over, *under, *others})
            random.shuffle(chosen)
            dealt = self._deal([lists[crew] for crew in chosen], target)
            new = list(map(self._load, dealt))
            if _excess(new, target) <= _excess([loads[crew] for crew in chosen], target):
                for crew, tasks, load in zip(chosen, dealt, new, strict=True):
                    lists[crew], loads[crew] = tasks, load
            fruitless += 1
            if max(loads) < least:
                best, least, fruitless = list(lists), max(loads), 0
        placed = Placed(list(start.ends), list(start.crews))
        for crew, tasks in enumerate(best, 1):
            end = opening
            for task in sorted(tasks, key=start.ends.__getitem__):
                end += self._durations[task]
                placed.ends[task], placed.crews[task] = end, crew
        return placed

    def _load(self, tasks: list[int]) -> int:
        return sum([self._durations[task] for task in tasks])

    def _deal(self, lists: list[list[int]], target: int) -> list[list[int]]:
        shuffled = [self._random.sample(tasks, len(tasks)) for tasks in lists]
        dealt = [tasks[_MOST_POOLED_BY_CREW:] for tasks in shuffled]
        pooled = [task for tasks in shuffled for task in tasks[:_MOST_POOLED_BY_CREW]]
        self._random.shuffle(pooled)
        if self._random.random() < 0.5:
            # Long tasks go first, which leaves the short ones to even out what remains.
            pooled.sort(key=lambda task: -self._durations[task] * self._random.uniform(0.5, 1))
        for tasks in dealt[:-1]:
            taken = self._fullest(pooled, target - self._load(tasks))
            tasks += taken
            pooled = [task for task in pooled if task not in taken]
        dealt[-1] += pooled
        return dealt

    def _fullest(self, tasks: list[int], room: int) -> set[int]:
        """The subset with the most work that fits, from as early in the list as can be."""
        room = max(0, min(room, self._load(tasks)))
        # Bit k of the n-th number tells whether some of the first n tasks add up to k.
        sums, within = [1], (2 << room) - 1
        for task in tasks:
            if sums[-1] >> room:
                break
            sums.append((sums[-1] | sums[-1] << self._durations[task]) & within)
        wanted, taken = sums.pop().bit_length() - 1, set()
        while sums:
            if not sums.pop() >> wanted & 1:
                taken.add(task := tasks[len(sums)])
                wanted -= self._durations[task]
        return taken


def _excess(loads: list[int], target: int) -> int:
    return sum([load - target for load in loads if load > target])
