"""Interruptible tasks under every condition, as an integer program over single periods.

A task has a column for its crews in each period, and a yes-or-no column, "unfinished after this",
for each moment at which it might end.

Guarantee: exact if the search finishes. It is not tried past `MAX_CELLS` tasks × periods.
Complexity: NP-hard.
Source: the time-indexed program, tightened by the rule that a task cannot end sooner than half its
span after the middle of its work; it is not in the dissertation.
"""

from collections import defaultdict
from typing import NamedTuple

from railsched_gui.engines.common.budget import Budget
from railsched_gui.engines.common.highs.builder import Builder
from railsched_gui.engines.yard.core.cost_arrays import EXACT_UP_TO
from railsched_gui.engines.yard.core.duty import horizon
from railsched_gui.engines.yard.core.problem import Runs, TaskCost, YardProblem, extend
from railsched_gui.model.work.curves import value_at

MAX_CELLS = 20_000


class Programmed(NamedTuple):
    """A schedule within the ceiling, if one was found. If the search `finished`, there is none
    otherwise, and for a sum none is better. `bound` holds for sums within the ceiling."""

    runs: Runs | None
    finished: bool
    bound: int = 0


def search_periods(problem: YardProblem, ceiling: int | None, budget: Budget) -> Programmed:
    latest = _latest(problem, ceiling)
    if any(problem.earliest_end(task) > end for task, end in enumerate(latest)):
        return Programmed(None, True)
    cells = sum(latest) - sum(problem.heads)
    if cells > MAX_CELLS or (ceiling or 0) > EXACT_UP_TO or budget.spent():
        return Programmed(None, False)
    model = _Model(problem, latest)
    if ceiling is not None and model.charges:
        model.program.row(model.charges, ceiling - problem.floor())
    values, bound, finished = model.program.minimise(budget)
    return Programmed(model.runs(values) if values else None, finished, problem.floor() + bound)


def _latest(problem: YardProblem, ceiling: int | None) -> list[int]:
    summed, last = problem.objective.is_sum, horizon(problem)
    latest = [
        last if end is None else end for end in problem.latest_ends(None if summed else ceiling)
    ]
    if summed and ceiling is not None:
        spare = ceiling - problem.floor()
        for task, cost in enumerate(problem.costs):
            end = cost.deadline(cost.at(problem.earliest_end(task)) + spare) if cost else None
            latest[task] = min(latest[task], last if end is None else end)
    return [end or 0 for end in problem.passed_back([min(end, last) for end in latest])]


class _Model:
    def __init__(self, problem: YardProblem, latest: list[int]) -> None:
        self._problem, self.program = problem, Builder()
        self.charges: list[tuple[int, float]] = []
        self._work: list[dict[int, int]] = []
        self._unfinished: list[dict[int, int]] = []
        for task, end in enumerate(latest):
            self._add_task(task, end)
        for later, before in enumerate(problem.links.before):
            for earlier in before:
                self._add_link(earlier, later)
        demands: defaultdict[tuple[int, int], list[tuple[int, float]]] = defaultdict(list)
        for each, work in zip(problem.tasks, self._work, strict=True):
            for period, column in work.items():
                for crew in {0, each.fixed_crew or 0}:
                    demands[period, crew].append((column, 1))
        for (period, crew), terms in demands.items():
            on_duty = value_at(problem.pool, period)
            self.program.row(terms, int(crew <= on_duty) if crew else on_duty)

    def runs(self, values: list[int]) -> Runs:
        """A task's crew-periods are dealt to its pieces in turn."""
        runs: Runs = []
        for gang, work in zip(self._problem.gangs, self._work, strict=True):
            pieces: Runs = [[] for _ in range(gang)]
            periods = (period for period, column in work.items() for _ in range(values[column]))
            for number, period in enumerate(periods):
                extend(pieces[number % gang], period, period + 1)
            runs += pieces
        return runs

    def _add_task(self, task: int, latest: int) -> None:
        problem, program = self._problem, self.program
        gang, duration = problem.gangs[task], problem.tasks[task].duration
        cost = (problem.costs[task] if problem.objective.is_sum else None) or TaskCost()
        head, earliest = problem.heads[task], problem.earliest_end(task)
        work = {at: program.column(gang, whole=True) for at in range(head, latest) if gang}
        unfinished: dict[int, int] = {}
        self._work.append(work)
        self._unfinished.append(unfinished)
        for at in range(earliest, latest):
            charge = cost.at(at + 1) - cost.at(at)
            unfinished[at] = program.column(1, charge, whole=True)
            self.charges += [(unfinished[at], charge)] * bool(charge)
            if at > earliest:
                program.row([(unfinished[at], 1), (unfinished[at - 1], -1)], 0)
            if gang:
                program.row([(work[at], 1), (unfinished[at], -gang)], 0)
        if gang:
            program.row(((column, 1) for column in work.values()), duration, duration)
            packed = sum(number // gang + 1 for number in range(duration))
            terms = [(column, at - head) for at, column in work.items()]
            terms += [(column, -duration) for column in unfinished.values()]
            program.row(terms, duration * (earliest - head) - packed)

    def _add_link(self, earlier: int, later: int) -> None:
        gang, span = self._problem.gangs[later], self._problem.span(later)
        for at, column in self._unfinished[earlier].items():
            if at in self._work[later]:
                self.program.row([(self._work[later][at], 1), (column, gang)], gang)
            if at + span in self._unfinished[later]:
                self.program.row([(column, 1), (self._unfinished[later][at + span], -1)], 0)
