"""The optimiser's outer loop: each criterion in turn, with more effort on every pass.

The clock only ever ends the search. Every choice on the way depends on counts, so a search that
finishes always gives the same plan.
"""

from collections.abc import Callable
from contextlib import closing, suppress
from functools import partial

import numpy as np

from railsched_gui.engines.common.budget import Budget
from railsched_gui.engines.common.highs.integer import IntegerSolver
from railsched_gui.engines.dispatch.core.problem import Flow, Problem
from railsched_gui.engines.dispatch.optimiser.formulation.columns import (
    NO_COLUMNS,
    NOTHING,
    Loading,
    joined,
)
from railsched_gui.engines.dispatch.optimiser.formulation.freight import KEPT, TRANSFERS, Freight
from railsched_gui.engines.dispatch.optimiser.formulation.goal import Goal
from railsched_gui.engines.dispatch.optimiser.formulation.graph import NEVER
from railsched_gui.engines.dispatch.optimiser.formulation.pricing import OutOfTime, Pricer
from railsched_gui.engines.dispatch.optimiser.incumbent import UNKNOWN, Incumbent
from railsched_gui.engines.dispatch.optimiser.integer.rounding import fill, load_in_turn
from railsched_gui.engines.dispatch.optimiser.kernels.negotiation import negotiate
from railsched_gui.engines.dispatch.optimiser.negotiation.crossover import best_of_both
from railsched_gui.engines.dispatch.optimiser.negotiation.negotiator import Negotiator
from railsched_gui.engines.dispatch.optimiser.negotiation.run import Negotiated
from railsched_gui.engines.dispatch.optimiser.solution import Solution
from railsched_gui.engines.dispatch.optimiser.stability import restore_present
from railsched_gui.engines.dispatch.optimiser.stage import Stage
from railsched_gui.model.plan import Bounds
from railsched_gui.model.plan.criteria import WORST_LATENESS, Criterion
from railsched_gui.model.plan.gap import Evidence

_LONG, _TOO_LONG = 1_500_000, 3_000_000_000
"""Demands times legs from which negotiation repays loading the kernels, and at which a run of it
would take minutes."""
_NEGOTIATING_FROM = 2
"""The pass from which a shorter search negotiates too."""
_MOST_EFFORT = 14
_KEEPING_PASSES = 3
_SPARING_UP_TO = 1500


def optimise(
    problem: Problem, start: list[Flow], budget: Budget, report: Callable[[Solution], None]
) -> Solution:
    """The best plan that the budget allows, never worse than `start`, and not yet tidied.

    `report` hears of each better plan or bound.
    """
    if budget.spent():
        return Solution(start, Bounds(), False, Evidence.NOT_STARTED)
    freight = Freight(problem)
    record = Incumbent(freight, start, report)
    if not (freight.count and freight.legs.count):
        record.limit_by_empty_railway(np.full(freight.count, np.inf))
        return record.solution()
    with suppress(OutOfTime), closing(IntegerSolver(budget)) as solver:
        _Search(record, Pricer(freight, budget), solver).run()
    return record.solution()


class _Search:
    def __init__(self, record: Incumbent, pricer: Pricer, solver: IntegerSolver) -> None:
        self._record, self._pricer, self._solver = record, pricer, solver
        self._freight = freight = pricer.freight
        self._present = load_in_turn(
            pricer, NOTHING, freight.present, freight.cars[freight.present.demand]
        )
        record.offer(self._present)
        self._earliest = pricer.earliest_arrivals()
        sums = tuple(criterion for criterion in record.criteria if not criterion.worst)
        self._everything = Goal(freight, self._earliest, sums, ())
        self._stages: dict[int, Stage] = {}
        self._columns, self._size = NO_COLUMNS, freight.count * freight.legs.count
        self._negotiator: Negotiator | None = None
        self._negotiated: Negotiated | None = None

    def run(self) -> None:
        try:
            self._run()
        except OutOfTime:
            if self._negotiator:
                self._finish_plan(self._negotiator.close())
            raise
        finally:
            if self._negotiator:
                self._negotiator.close()
            # The stages call back here, and a cycle would keep all their tables alive.
            self._stages.clear()

    def _run(self) -> None:
        record = self._record
        record.limit_by_empty_railway(self._earliest)
        if len(self._present.cars):
            self._finish_plan(self._present)
        if self._size >= _LONG and not record.optimal:
            self._negotiate()
        if not self._negotiated:
            self._finish_plan(record.loading)
        record.limit_by_empty_railway(self._earliest)
        if self._negotiated:
            self._estimate(self._negotiated)
        effort = 0
        while not record.optimal:
            for rank, criterion in enumerate(record.criteria):
                self._pricer.check_time()
                negotiates = self._negotiator or effort >= _NEGOTIATING_FROM
                if negotiates and criterion is record.criteria[-1] and not record.optimal:
                    self._negotiate()
                if record.score[rank] < record.limits[rank]:
                    (self._lower_lateness if criterion.worst else self._raise)(rank, effort)
                    record.limit_by_empty_railway(self._earliest)
            if not record.optimal and (keeping := self._keeping_stage()):
                keeping.improve(effort)
            effort = min(effort + 1, _MOST_EFFORT)
        for effort in range(_KEEPING_PASSES):
            if keeping := self._keeping_stage():
                self._attempt(keeping, effort)
        self._spare_transfers()

    def _negotiate(self) -> None:
        """Take the next batch. The first waits for the kernel, unless that has to be compiled."""
        if self._negotiator is None:
            if self._size > _TOO_LONG:
                return
            kernel = self._pricer.workshop.awaited(negotiate)
            if kernel is None or not len(self._everything.options.demand):
                return
            start = self._record.loading
            self._negotiator = Negotiator(self._everything, self._pricer, kernel, start)
        outcome = self._negotiator.next_batch()
        self._columns = joined([self._columns, outcome.columns]).distinct()
        self._finish_plan(outcome.loading)
        self._negotiated = outcome
        self._record.limit_by_empty_railway(self._earliest)

    def _estimate(self, negotiated: Negotiated) -> None:
        """Bound every sum before any is worked on in earnest."""
        record = self._record
        for rank, criterion in enumerate(record.criteria):
            if criterion.worst:
                break
            # A limit that a nearly best plan meets will hardly come down.
            reached = max(record.score[rank], self._freight.score(criterion, negotiated.loading))
            if reached < record.limits[rank]:
                self._raising_stage(rank).estimate(negotiated.guess(rank), negotiated.columns)
                record.limit_by_empty_railway(self._earliest)

    def _raise(self, rank: int, effort: int) -> None:
        stage = self._raising_stage(rank)
        self._attempt(stage, effort)
        self._take_limit(rank, stage.limit)

    def _raising_stage(self, rank: int) -> Stage:
        criterion, limit = self._record.criteria[rank], self._record.limits[rank]
        return self._stage(rank, criterion, limit, partial(self._take_limit, rank))

    def _take_limit(self, rank: int, limit: int) -> None:
        record, stage = self._record, self._stages[rank]
        record.rest_on(stage.evidence)
        if stage.bound and rank == len(self._freight.urgent):
            record.prices = stage.bound.prices[:, : self._freight.legs.count].sum(axis=0)
        record.lower_limit(rank, limit)

    def _lower_lateness(self, rank: int, effort: int) -> None:
        """Bisect for the lowest ceiling on lateness under which as many cars are delivered."""
        record, freight = self._record, self._freight
        if record.limits[rank] == UNKNOWN:
            return
        dated = np.isfinite(self._earliest) & (freight.due < NEVER)
        least = int((self._earliest - freight.due)[dated].min(initial=NEVER))
        low = ceiling = -record.limits[rank]
        while low < -record.score[rank]:
            self._pricer.check_time()
            delivered = record.score[rank - 1]
            stage = self._new_stage(
                self._goal(rank - 1, record.criteria[rank - 1], ceiling), delivered
            )
            stage.wanted = delivered
            if self._negotiator:
                negotiated = self._negotiator.aside(stage.goal, record.loading, effort)
                stage.offer(negotiated.loading)
                stage.estimate(negotiated.guess(rank - 1), negotiated.columns)
            self._attempt(stage, effort)
            if stage.best < delivered:
                low = max(ceiling + 1, least)
            if stage.limit < delivered:
                record.rest_on(stage.evidence)
                record.lower_limit(rank, -low)
            ceiling = (low - record.score[rank] - 1) // 2

    def _keeping_stage(self) -> Stage | None:
        """The search for an equal plan that changes fewer itineraries, if the best changes any."""
        freight, rank = self._freight, len(self._record.criteria)
        most = int(freight.cars[freight.present.demand].sum())
        return self._stage(rank, KEPT, most) if self._record.score[rank] < most else None

    def _spare_transfers(self) -> None:
        """One light try for fewer transfers, which finds exchanges that tidying cannot."""
        record, rank = self._record, len(self._record.criteria)
        kept, transfers = record.score[rank:]
        if transfers and kept < record.loading.cars.sum() and self._freight.count <= _SPARING_UP_TO:
            self._new_stage(self._goal(rank + 1, TRANSFERS), 0).improve(0)

    def _goal(self, rank: int, criterion: Criterion, ceiling: int = NEVER) -> Goal:
        """Raise a score among the plans as good as the best in the criteria before `rank`."""
        floors = dict(zip((*self._record.criteria, KEPT)[:rank], self._record.score, strict=False))
        ceiling = -floors.pop(WORST_LATENESS, -ceiling)
        criteria = (*floors, criterion)
        return Goal(self._freight, self._earliest, criteria, tuple(floors.values()), ceiling)

    def _stage(
        self,
        rank: int,
        criterion: Criterion,
        limit: int,
        on_limit: Callable[[int], None] = lambda _: None,
    ) -> Stage:
        """The stage from the last pass, unless a better plan has since raised its floors."""
        goal, stage = self._goal(rank, criterion), self._stages.get(rank)
        if not stage or (stage.goal.floors, stage.goal.ceiling) != (goal.floors, goal.ceiling):
            self._stages[rank] = self._new_stage(goal, limit, on_limit)
        else:
            stage.note(self._record.loading)
        return self._stages[rank]

    def _new_stage(
        self, goal: Goal, limit: int, on_limit: Callable[[int], None] = lambda _: None
    ) -> Stage:
        seed = joined([self._record.loading.columns, self._columns])
        stage = Stage(goal, self._pricer, self._solver, seed, limit, self._offer, on_limit)
        stage.note(self._record.loading)
        return stage

    def _attempt(self, stage: Stage, effort: int) -> None:
        stage.improve(effort)
        stage.close_gap(effort)
        self._columns = stage.columns

    def _offer(self, loading: Loading) -> None:
        if self._freight.score(self._record.criteria[0], loading) >= self._record.score[0]:
            self._finish_plan(loading)

    def _finish_plan(self, loading: Loading) -> None:
        """Record a plan, with the cars and present itineraries that its stage ignored."""
        loading = fill(self._everything, self._pricer, loading)
        record, criteria = self._record, self._everything.criteria
        if self._negotiated and len(criteria) == len(record.criteria):
            loading = best_of_both(self._freight, criteria, loading, record.loading)
        record.offer(restore_present(self._freight, loading, criteria))
