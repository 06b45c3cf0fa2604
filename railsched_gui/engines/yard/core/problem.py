"""A yard as the methods see it: whole-number costs, and pieces that take one crew each.

A task that takes q crews is split into q near-equal pieces (Martin-Vega 1975, section 3.4).
Nothing is lost: dealing any schedule's crew-periods to the pieces in turn gives each its share,
and none twice in one period.
"""

from bisect import bisect_right
from collections.abc import Sequence
from copy import copy
from fractions import Fraction
from math import gcd
from operator import itemgetter
from typing import NamedTuple

from railsched_gui.model.work.curves import Shift, value_at
from railsched_gui.model.work.limits import COST_SCALE
from railsched_gui.model.work.scheduling.precedence import Precedence
from railsched_gui.model.work.scheduling.proofs import Argument, Evidence, Ground
from railsched_gui.model.work.scheduling.shifts import closing, opening
from railsched_gui.model.work.yard import Task, Yard, YardMethod, YardObjective

Span = tuple[int, int]
# For each piece, the spans in which it is worked on, in time order.
Runs = list[list[Span]]
# For each task, its latest end.
Deadlines = Sequence[int | None]

_WEIGHTED = (YardObjective.MAX_COST, YardObjective.TOTAL_COST, YardObjective.TOTAL_FLOW)


class Found(NamedTuple):
    """What a method made, a value that no schedule beats, and why.

    `crews` has each piece's crew, from 1, if the method chose them; `order` is a rule's list.
    """

    method: YardMethod
    runs: Runs
    bound: int
    evidence: tuple[Evidence, ...]
    crews: Sequence[int] = ()
    order: Sequence[int] = ()


class TaskCost(NamedTuple):
    """By a task's end: a rising table, else `rate` for each period past `due`."""

    due: int = 0
    rate: int = 0
    table: tuple[tuple[int, int], ...] = ()
    signed: bool = False

    def at(self, end: int) -> int:
        if self.table:
            return value_at(self.table, end)
        return self.rate * (end - self.due if self.signed else max(0, end - self.due))

    def deadline(self, ceiling: int) -> int | None:
        """The last end that costs no more than the ceiling; None if every end does."""
        if ceiling < 0 and not self.signed:
            return -1
        if self.table:
            over = bisect_right(self.table, ceiling, key=itemgetter(1))
            return self.table[over][0] - 1 if over < len(self.table) else None
        return self.due + ceiling // self.rate if self.rate else None


class YardProblem:
    """Tasks are in order of name, so the order of the input never matters.

    If the last crew leaves at `closing`, `pool` goes on after that, so that every method ends.
    A schedule that uses such overtime is not `valid`. A milestone has no pieces.
    """

    def __init__(self, yard: Yard) -> None:
        self.objective = yard.objective
        self.pool = self._shifts = yard.pool
        self.tasks = sorted(yard.tasks, key=lambda task: task.name)
        self.most_crews = max(shift.crews for shift in yard.pool)
        self.closing = closing(yard.pool)
        if self.closing is not None:
            shifts = (shift for shift in yard.pool if shift.at < self.closing)
            self.pool = (*shifts, Shift(self.closing, self.most_crews))
        self.opening = max(opening(yard.pool), min(task.release for task in self.tasks))
        self.costs, self.unit = _costs(self.tasks, yard.objective)
        self.links = Precedence(self.tasks)
        sharing = self.most_crews if yard.interruptions else 1
        self.gangs = [
            min(task.max_crews, task.duration, 1 if task.is_fixed else sharing)
            for task in self.tasks
        ]
        self.owner: list[int] = []
        self.work: list[int] = []
        for index, (task, gang) in enumerate(zip(self.tasks, self.gangs, strict=True)):
            share, longer = divmod(task.duration, gang or 1)
            self.owner += [index] * gang
            self.work += [share + 1] * longer + [share] * (gang - longer)
        self.total_work = sum(self.work)
        # The earliest start of each task, were there always a crew for it.
        self.heads = [max(task.release, task.fixed_start or 0) for task in self.tasks]
        self._start_from(self.heads)

    def _start_from(self, heads: list[int]) -> None:
        self.heads = heads
        for task in self.links.order if self.links.linked else ():
            heads[task] = max([heads[task], *map(self.earliest_end, self.links.before[task])])
        self.release = [heads[task] for task in self.owner]

    def starting_from(self, heads: Sequence[int]) -> "YardProblem":
        """The same problem with later earliest starts, and what follows from them."""
        later = copy(self)
        later._start_from(list(heads))
        return later

    def span(self, task: int) -> int:
        """The fewest periods a task can take."""
        return -(-self.tasks[task].duration // (self.gangs[task] or 1))

    def earliest_end(self, task: int) -> int:
        return self.heads[task] + self.span(task)

    def ends(self, runs: Runs) -> list[int]:
        """A milestone ends as soon as it is released and all that it waits for has ended."""
        ends = list(self.heads)
        for task, spans in zip(self.owner, runs, strict=True):
            ends[task] = max(ends[task], spans[-1][1])
        for task in self.links.order if self.links.linked else ():
            if not self.gangs[task]:
                ends[task] = max([ends[task], *(ends[j] for j in self.links.before[task])])
        return ends

    def starts(self, runs: Runs) -> list[int]:
        starts = self.ends(runs)
        for task, spans in zip(self.owner, runs, strict=True):
            starts[task] = min(starts[task], spans[0][0])
        return starts

    def latest_ends(self, ceiling: int | None = None) -> list[int | None]:
        """What fixed starts, the last shift and a ceiling on each cost allow, tasks that wait
        included."""
        latest = [None] * len(self.tasks) if ceiling is None else self.deadlines(ceiling)
        crews = {task.fixed_crew or 1 for task in self.tasks}
        leaving = {crew: closing(self._shifts, crew) for crew in crews}
        return self.passed_back(
            [
                earliest_of(
                    own,
                    leaving[task.fixed_crew or 1] if task.duration else None,
                    None if task.fixed_start is None else task.fixed_start + task.duration,
                )
                for own, task in zip(latest, self.tasks, strict=True)
            ]
        )

    def passed_back(self, deadlines: Deadlines) -> list[int | None]:
        """Deadlines that also leave time for the tasks that wait."""
        latest = list(deadlines)
        for task in reversed(self.links.order) if self.links.linked else ():
            if (end := latest[task]) is not None:
                for earlier in self.links.before[task]:
                    latest[earlier] = earliest_of(latest[earlier], end - self.span(task))
        return latest

    def valid(self, runs: Runs) -> bool:
        """Whether runs that keep to the earliest starts and the pool also keep to the rest.

        Fixed crews are not looked at.
        """
        ends, starts = self.ends(runs), self.starts(runs)
        return all(
            (latest is None or ends[task] <= latest)
            and all(ends[earlier] <= starts[task] for earlier in self.links.before[task])
            for task, latest in enumerate(self.latest_ends())
        )

    def value(self, runs: Runs) -> int:
        return self.value_of(self.ends(runs))

    def value_of(self, ends: Sequence[int]) -> int:
        costs = [cost.at(end) for cost, end in zip(self.costs, ends, strict=True) if cost]
        return sum(costs) if self.objective.is_sum else max(costs, default=0)

    def floor(self) -> int:
        """The value if no task ever waited for a crew."""
        return self.value_of([self.earliest_end(task) for task in range(len(self.tasks))])

    def deadlines(self, ceiling: int) -> list[int | None]:
        return [cost.deadline(ceiling) if cost else None for cost in self.costs]

    def for_pieces(self, deadlines: Deadlines) -> list[int]:
        """Tasks without a deadline get one so far off that they always fit after the rest."""
        known = (deadline for deadline in deadlines if deadline is not None)
        far = max(self.pool[-1].at, *self.release, *known) + self.total_work + 1
        filled = [far if deadline is None else deadline for deadline in deadlines]
        return [filled[task] for task in self.owner]

    def shown(self, value: int) -> float:
        """A value in the user's units."""
        exact = value * self.unit
        return int(exact) if exact.denominator == 1 else float(exact)

    @property
    def fixes_crews(self) -> bool:
        return any(task.fixed_crew and task.duration for task in self.tasks)

    def argument(self, ground: Ground, *values: int) -> Argument:
        return Argument(ground, tuple(map(self.shown, values)))


def extend(spans: list[Span], start: int, end: int) -> None:
    if spans and spans[-1][1] == start:
        spans[-1] = (spans[-1][0], end)
    else:
        spans.append((start, end))


def earliest_of(*ends: int | None) -> int | None:
    return min((end for end in ends if end is not None), default=None)


def _costs(tasks: list[Task], objective: YardObjective) -> tuple[list[TaskCost | None], Fraction]:
    """Each task's cost (None if it never counts), and what 1 of it is worth."""
    if objective not in _WEIGHTED:
        return [_time_cost(task, objective) for task in tasks], Fraction(1)
    amounts = {task.weight for task in tasks} | {p.value for task in tasks for p in task.cost}
    unit = gcd(*(round(amount * COST_SCALE) for amount in amounts)) or COST_SCALE
    whole = {amount: round(amount * COST_SCALE) // unit for amount in amounts}
    costs: list[TaskCost | None] = []
    for task in tasks:
        if objective is YardObjective.TOTAL_FLOW:
            costs.append(TaskCost(task.release, whole[task.weight]))
        elif task.cost:
            costs.append(TaskCost(table=tuple((at, whole[value]) for at, value in task.cost)))
        else:
            costs.append(None if task.due is None else TaskCost(task.due, whole[task.weight]))
    return costs, Fraction(unit, COST_SCALE)


def _time_cost(task: Task, objective: YardObjective) -> TaskCost | None:
    if objective is YardObjective.MAKESPAN:
        return TaskCost(0, 1, signed=True)
    if objective is YardObjective.FLOW:
        return TaskCost(task.release, 1, signed=True)
    if task.due is None:
        return None
    if objective is YardObjective.TARDY:
        return TaskCost(table=((task.due + 1, 1),))
    return TaskCost(task.due, 1, signed=True)
