"""The optimiser's outer loop: each criterion in turn, with more effort on every pass.

The clock only ever ends the search. Every choice on the way depends on counts, so a search that
finishes always gives the same plan.
"""

from collections.abc import Callable
from contextlib import suppress
from itertools import count

import numpy as np

from railsched_gui.engines.budget import Budget
from railsched_gui.engines.optimiser.columns import NO_COLUMNS, NOTHING, Loading, joined
from railsched_gui.engines.optimiser.freight import (
    DELIVERED,
    KEPT,
    ON_TIME,
    TRANSFERS,
    TRANSIT,
    URGENT,
    Freight,
)
from railsched_gui.engines.optimiser.goal import Goal
from railsched_gui.engines.optimiser.graph import NEVER
from railsched_gui.engines.optimiser.incumbent import LATENESS, Incumbent
from railsched_gui.engines.optimiser.pricing import OutOfTime, Pricer
from railsched_gui.engines.optimiser.rounding import fill, load_in_turn
from railsched_gui.engines.optimiser.solution import Solution
from railsched_gui.engines.optimiser.stage import Stage
from railsched_gui.engines.problem import Flow, Problem
from railsched_gui.model.plan import Bounds
from railsched_gui.model.settings import Objective

_CRITERIA = {
    Objective.ON_TIME: (ON_TIME, DELIVERED),
    Objective.DELIVERED: (DELIVERED,),
    Objective.TRANSIT: (DELIVERED, TRANSIT),
    Objective.LATENESS: (DELIVERED, LATENESS),
}
_UNKNOWN = 1 << 62


def optimise(
    problem: Problem, start: list[Flow], budget: Budget, report: Callable[[Solution], None]
) -> Solution:
    """The best plan that the budget allows, never worse than `start`."""
    if not problem.lots or not problem.leg_train:
        first_two = {ON_TIME: 0, DELIVERED: 0, TRANSIT: 0}
        limits = {f: first_two[f] for f in _CRITERIA[problem.settings.objective] if f != LATENESS}
        return Solution([], _bounds(limits), True, "No car can move.")
    search = _Search(problem, start, budget, report)
    with suppress(OutOfTime):
        search.run()
    return search.solution()


def _bounds(limits: dict[int, int]) -> Bounds:
    transit, lateness = limits.get(TRANSIT), limits.get(LATENESS)
    return Bounds(
        limits.get(ON_TIME),
        limits.get(DELIVERED),
        None if transit is None else -transit,
        None if lateness is None or lateness >= NEVER else -lateness,
    )


class _Search:
    def __init__(
        self,
        problem: Problem,
        start: list[Flow],
        budget: Budget,
        report: Callable[[Solution], None],
    ) -> None:
        self._freight = freight = Freight(problem)
        self._pricer, self._report = Pricer(freight, budget), report
        urgent = range(URGENT, freight.figure_count)
        self._criteria = [*urgent, *_CRITERIA[problem.settings.objective]]
        self._best = Incumbent(freight, self._criteria, freight.loading(start), self._plan_changed)
        self._flows: list[Flow] | None = start
        self._limits = [_UNKNOWN] * len(self._criteria)
        self._stages: dict[tuple[int, int], Stage] = {}
        self._earliest = np.zeros(0)
        self._columns = NO_COLUMNS
        self._prices: tuple[float, ...] = ()
        self._searched = False

    def run(self) -> None:
        freight = self._freight
        if len(freight.homes):
            present = load_in_turn(
                freight, NOTHING, freight.homes, freight.cars[freight.homes.demand]
            )
            self._best.offer(present)
        self._earliest = self._pricer.earliest_arrivals()
        self._bound_by_empty_railway()
        if len(freight.homes):
            self._offer(present)
        self._offer(self._best.loading)
        for effort in count():
            for rank in range(len(self._criteria)):
                self._pricer.check_time()
                self._bound_by_empty_railway()
                if self._best.score[rank] < self._limits[rank]:
                    self._work(rank, effort)
            if self._proven() == len(self._criteria):
                break
        self._keep_present()

    def solution(self) -> Solution:
        if self._flows is None:
            self._flows = self._freight.flows(self._best.loading)
        limits = {
            figure: limit
            for figure, limit in zip(self._criteria, self._limits, strict=True)
            if limit != _UNKNOWN
        }
        optimal = self._proven() == len(self._criteria)
        return Solution(self._flows, _bounds(limits), optimal, self._evidence(), self._prices)

    def _evidence(self) -> str:
        if self._limits[0] == _UNKNOWN:
            return "The search ended before it had a bound."
        if self._searched:
            return (
                "The bounds come from a price on each place on each train, and from a finished "
                "search of every itinerary that those prices leave a chance."
            )
        if self._stages:
            return (
                "The bounds come from a price on each place on each train: no plan is worth more "
                "than all the places, plus what each car would gain after paying for its own."
            )
        return "The bounds are what each car could do with the railway to itself."

    def _proven(self) -> int:
        """How many of the criteria, from the first on, have met their bounds."""
        open_ranks = (r for r, limit in enumerate(self._limits) if self._best.score[r] < limit)
        return next(open_ranks, len(self._limits))

    def _plan_changed(self) -> None:
        self._flows = None
        self._report(self.solution())

    def _lower_limit(self, rank: int, limit: int) -> None:
        # A better plan in an earlier criterion may give up the floors that follow it.
        if limit < self._limits[rank] and self._proven() >= rank - 1:
            self._limits[rank] = limit
            self._report(self.solution())

    def _bound_by_empty_railway(self) -> None:
        freight, earliest = self._freight, self._earliest
        served = np.flatnonzero(np.isfinite(earliest))
        cars, arrival = freight.cars[served], earliest[served].astype(np.int64)
        late = arrival - freight.due[served]
        for rank, figure in enumerate(self._criteria):
            if figure in (TRANSIT, LATENESS):
                costs = arrival - freight.since[served] if figure == TRANSIT else late
                order = costs.argsort()
                ahead = cars[order].cumsum() - cars[order]
                taken = (self._best.score[rank - 1] - ahead).clip(0, cars[order])
                if figure == TRANSIT:
                    limit = -(costs[order] * np.where(costs[order] < 0, cars[order], taken)).sum()
                else:
                    limit = -costs[order][taken > 0].max(initial=-NEVER)
            elif figure == ON_TIME:
                limit = cars[late <= 0].sum()
            else:
                limit = cars[(freight.urgency[served] == figure) | (figure == DELIVERED)].sum()
            if figure in (TRANSIT, LATENESS):
                self._lower_limit(rank, int(limit))
            elif limit < self._limits[rank]:
                self._limits[rank] = int(limit)

    def _goal(self, rank: int, figure: int, ceiling: int = NEVER) -> Goal:
        """Raise a figure among the plans as good as the best in the criteria before `rank`."""
        floors = dict(zip((*self._criteria, KEPT)[:rank], self._best.score, strict=False))
        if LATENESS in floors:
            ceiling = -floors.pop(LATENESS)
        figures = (*floors, figure)
        return Goal(self._freight, self._earliest, figures, tuple(floors.values()), ceiling)

    def _offer(self, loading: Loading) -> None:
        sums = tuple(figure for figure in self._criteria if figure != LATENESS)
        if self._freight.total(sums[0], loading) >= self._best.score[0] or not self._stages:
            self._best.offer(loading)
            everything = Goal(self._freight, self._earliest, sums, ())
            self._best.offer(fill(everything, self._pricer, loading))

    def _stage(
        self, rank: int, goal: Goal, limit: int, on_limit: Callable[[int], None], *wanted: int
    ) -> Stage:
        """The stage for a goal, carried on from an earlier pass if its floors still stand."""
        stage = self._stages.get((rank, goal.ceiling))
        if stage is None or stage.goal.floors != goal.floors or (wanted and stage.limit > limit):
            seed = joined([self._best.loading.columns, self._columns])
            stage = Stage(goal, self._pricer, seed, limit, self._offer, on_limit, *wanted)
            self._stages[rank, goal.ceiling] = stage
        stage.note(self._best.loading)
        return stage

    def _attempt(self, stage: Stage, effort: int) -> None:
        stage.improve(effort)
        stage.note(self._best.loading)
        stage.prove(effort)
        self._columns = stage.columns
        self._searched |= stage.searched

    def _work(self, rank: int, effort: int) -> None:
        figure = self._criteria[rank]
        if figure == LATENESS:
            self._lower_lateness(rank, effort)
            return
        goal = self._goal(rank, figure)
        stage = self._stage(rank, goal, self._limits[rank], lambda to: self._lower_limit(rank, to))
        self._attempt(stage, effort)
        self._lower_limit(rank, stage.limit)
        if stage.bound and rank == self._freight.figure_count - URGENT:
            self._prices = tuple(stage.bound.prices.round(3).tolist())

    def _lower_lateness(self, rank: int, effort: int) -> None:
        """Bisect for the lowest ceiling on lateness under which as many cars are delivered."""
        low = -self._limits[rank]
        if low == -_UNKNOWN:
            return
        freight = self._freight
        dated = np.isfinite(self._earliest) & (freight.due < NEVER)
        least = int((self._earliest - freight.due)[dated].min(initial=NEVER))
        ceiling = low
        while low < -self._best.score[rank]:
            delivered = self._best.score[rank - 1]
            goal = self._goal(rank - 1, DELIVERED, ceiling)
            self._stages.pop((rank, ceiling), None)
            stage = self._stage(rank, goal, delivered, lambda _: None, delivered)
            self._attempt(stage, effort)
            if stage.best < delivered:
                low = max(ceiling + 1, least)
                if stage.limit < delivered:
                    self._lower_limit(rank, -low)
            ceiling = (low - self._best.score[rank] - 1) // 2

    def _keep_present(self) -> None:
        rank, freight = len(self._criteria), self._freight
        most = int(freight.cars[freight.homes.demand].sum())
        for effort in range(2):
            if self._best.score[rank] < most:
                stage = self._stage(rank, self._goal(rank, KEPT), most, lambda _: None)
                self._attempt(stage, effort)
                most = stage.limit
