"""The best schedule in which one crew does each task from start to end.

Priority rules give a first schedule and a relaxation gives a bound. Local search and the beam then
alternate, each with more effort every round, until the bound is met or the beam is complete.

Guarantee: the bound is valid whenever the search stops.
Complexity: NP-hard for every objective.
Source: see each stage's module.
"""

from collections.abc import Callable

import numpy as np

from railsched_gui.engines.common.budget import Budget
from railsched_gui.engines.yard.core.cost_arrays import EXACT_UP_TO
from railsched_gui.engines.yard.core.incumbent import Incumbent
from railsched_gui.engines.yard.core.problem import Found, YardProblem
from railsched_gui.engines.yard.core.reordering import Reordering, first_priorities, in_sequence
from railsched_gui.engines.yard.deadlines.windows import windows_bound
from railsched_gui.engines.yard.sequencing.balancing import (
    LONGEST_TASK,
    Balancing,
    even_share_bound,
)
from railsched_gui.engines.yard.sequencing.beam import Beam
from railsched_gui.engines.yard.sequencing.exchanges import Exchanges, suits_exchanges
from railsched_gui.engines.yard.sequencing.lists import Lister, Placed
from railsched_gui.engines.yard.sequencing.start_prices import StartPrices
from railsched_gui.engines.yard.sums.prices import price_periods
from railsched_gui.engines.yard.sums.priorities import sum_bound
from railsched_gui.engines.yard.sums.relaxation import Relaxation
from railsched_gui.model.work.scheduling.proofs import Ground
from railsched_gui.model.work.yard import YardObjective

_FIRST_WIDTH = 150
_WIDENING = 4
# Up to here the beam soon completes, so local search is not worth much.
_FEW_TASKS = 12
_MOST_TASKS_IN_BEAM = 300
_MOST_CELLS_IN_LAYER = 1_500_000
_MOST_EFFORT = 64
_POLISHED_TASKS = 100_000


def sequence(problem: YardProblem, budget: Budget, report: Callable[[Found], None]) -> Found:
    search = _Search(problem, budget, Incumbent(problem, budget, report))
    search.start()
    effort, width = 1, _FIRST_WIDTH
    while search.best.going_on():
        before = search.best.value, width
        if search.beam(width):
            width *= _WIDENING
        if search.best.going_on():
            search.improve(effort)
        if effort == _MOST_EFFORT and before == (search.best.value, width) and search.exhausted:
            break
        effort = min(effort * 2, _MOST_EFFORT)
    search.polish()
    return search.best.result()


class _Search:
    """`exhausted` tells that a wider beam would take too much memory, however long the time."""

    def __init__(self, problem: YardProblem, budget: Budget, best: Incumbent) -> None:
        self._problem, self._budget, self.best = problem, budget, best
        self._lister = Lister(problem)
        self._orders = Reordering(problem, lambda order: self._lister.place(order).ends)
        self._placed = Placed([], [])
        self._plain = (
            self._lister.alike
            and not problem.links.linked
            and max(problem.heads) <= problem.opening
            and all(problem.gangs)
        )
        self._last_end = self._plain and (
            problem.objective is YardObjective.MAKESPAN
            or (problem.objective is YardObjective.FLOW and len(set(problem.heads)) == 1)
        )
        self._special: Balancing | Exchanges | None = None
        self._prices: StartPrices | None = None
        self._beam_seconds, self.exhausted = 0.0, False

    def start(self) -> None:
        problem, best, early = self._problem, self.best, self._budget.share(0.2)
        for priority in first_priorities(problem):
            self._offer_order(self._lister.dispatch(priority))
            if not best.going_on() or early.spent():
                break
        if self._last_end:
            counted_from = problem.heads[0] * (problem.objective is YardObjective.FLOW)
            best.bounded(even_share_bound(problem) - counted_from, Ground.EVEN_SHARE)
            if max(problem.work) <= LONGEST_TASK:
                self._special = Balancing(problem)
                self.improve(1)
        elif problem.objective.is_sum:
            self._bound_sum()
            if self._plain and problem.closing is None and suits_exchanges(problem):
                self._special = Exchanges(problem)
        elif best.value is not None:
            best.bounded(
                windows_bound(problem, best.value, self._budget.share(0.3)), Ground.WINDOWS
            )

    def beam(self, width: int) -> bool:
        """Whether it was run."""
        problem, best, size = self._problem, self.best, len(self._problem.tasks)
        self.exhausted = (
            size > _MOST_TASKS_IN_BEAM
            or width * (size + problem.most_crews) > _MOST_CELLS_IN_LAYER
            or problem.value(best.runs) > EXACT_UP_TO
        )
        if self.exhausted or self._beam_seconds * _WIDENING > self._budget.remaining():
            return False
        began = self._budget.elapsed()
        found = Beam(problem, self._prices).search(best.ceiling, width, self._budget)
        self._beam_seconds = self._budget.elapsed() - began
        if found.placed:
            self._offer(found.placed)
        if found.complete:
            best.nothing_better(Ground.SEARCHED)
        elif found.bound is not None and best.value is not None:
            best.bounded(min(found.bound, best.value), Ground.PARTLY_SEARCHED)
        return True

    def improve(self, effort: int) -> None:
        size, bound = len(self._problem.tasks), self.best.bound
        moves = effort * size * (1 if size <= _FEW_TASKS else 10)
        if self._special:
            self._offer(self._special.improve(self._placed, bound, moves, self._budget))
        else:
            self._orders.improve(bound, moves, self._budget.share(0.5))
            self._offer(self._lister.place(self._orders.order))

    def polish(self) -> None:
        """Tasks that do not decide the value should not be late for nothing."""
        size = len(self._problem.tasks)
        self._orders.polish(min(30 * size, _POLISHED_TASKS // size), self._budget)
        self._offer(self._lister.place(self._orders.order))

    def _bound_sum(self) -> None:
        problem, best, budget = self._problem, self.best, self._budget.share(0.3)
        if problem.objective is YardObjective.TARDY:
            best.bounded(sum_bound(problem)[0], Ground.SHARED)
        if best.settled or budget.spent() or problem.value(best.runs) > EXACT_UP_TO:
            return
        if (prices := StartPrices(problem)).small:
            self._prices = prices
            if best.value is not None:
                prices.search(best.value, budget)
                best.bounded(prices.bound, Ground.PRICES)
                self._offer_order(in_sequence(problem, np.argsort(prices.usual_starts).tolist()))
        else:
            relaxed = Relaxation(problem)
            priced = price_periods(relaxed.problem, relaxed.problem.ends(best.runs), budget)
            best.bounded(priced.bound + relaxed.settled, Ground.PRICES)

    def _offer_order(self, order: list[int]) -> None:
        self._orders.offer(order)
        self._offer(self._lister.place(order))

    def _offer(self, placed: Placed) -> None:
        problem = self._problem
        if self.best.offer(placed.runs(problem), placed.crews_of_pieces(problem)):
            self._placed = placed
            starts = [
                end - work for end, work in zip(placed.ends, self._lister.durations, strict=True)
            ]
            self._orders.offer(
                in_sequence(problem, sorted(range(len(starts)), key=starts.__getitem__))
            )
