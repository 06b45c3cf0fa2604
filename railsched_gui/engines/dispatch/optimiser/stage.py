"""The work on one goal: its best plan, its bound, and ever harder tries to make them meet."""

from collections.abc import Callable
from itertools import islice
from math import floor

import numpy as np

from railsched_gui.engines.common.highs.integer import IntegerSolver
from railsched_gui.engines.dispatch.optimiser.formulation.arrays import Flags
from railsched_gui.engines.dispatch.optimiser.formulation.columns import (
    NOTHING,
    Columns,
    Loading,
    joined,
)
from railsched_gui.engines.dispatch.optimiser.formulation.goal import Goal
from railsched_gui.engines.dispatch.optimiser.formulation.pricing import Pricer
from railsched_gui.engines.dispatch.optimiser.integer.exact import flow_model
from railsched_gui.engines.dispatch.optimiser.integer.neighbours import related_demands
from railsched_gui.engines.dispatch.optimiser.integer.programs import combine
from railsched_gui.engines.dispatch.optimiser.integer.rounding import (
    complete,
    dive,
    fill,
    fix_surest,
    rounded,
)
from railsched_gui.engines.dispatch.optimiser.linear.relaxation import Bound, Guess, Relaxation
from railsched_gui.model.plan.gap import Evidence

_NO_PLAN = -(1 << 62)

# In demands.
_ROUGH_ABOVE = 700
_EXACT_UP_TO = 5000
_PART_SIZE = 600

_ROUGH_ROUNDS = 25
_ROUGH_GAP = 4e-4
_POOL_COLUMNS, _MOST_POOL_COLUMNS = 1200, 20_000
_ARCS, _MOST_ARCS = 8000, 500_000
_SIZED_ARCS = 3


class Stage:
    """`best` is the value of the best plan that keeps the floors, and no plan beats `limit`.

    Only plans worth `wanted` or more are looked for. `evidence` is what the limit rests on.
    """

    def __init__(
        self,
        goal: Goal,
        pricer: Pricer,
        solver: IntegerSolver,
        seed: Columns,
        limit: int,
        on_plan: Callable[[Loading], None],
        on_limit: Callable[[int], None],
    ) -> None:
        self.goal, self._pricer, self._solver, self._seed = goal, pricer, solver, seed
        self._on_plan, self._on_limit = on_plan, on_limit
        self.best, self.wanted, self.limit = _NO_PLAN, _NO_PLAN, limit
        self.bound: Bound | None = None
        self.evidence = Evidence.PRICES
        self._loading = NOTHING
        self._relaxation: Relaxation | None = None
        self._chance = np.random.default_rng(0)

    @property
    def columns(self) -> Columns:
        return self._relaxation.columns if self._relaxation else self._seed

    @property
    def settled(self) -> bool:
        return self._worthwhile > self.limit

    @property
    def _worthwhile(self) -> int:
        return max(self.best + 1, self.wanted)

    @property
    def _tight(self) -> Flags | None:
        return self._relaxation.estimate.prices > 1e-4 if self._relaxation else None

    def note(self, loading: Loading) -> None:
        """Take account of a plan. One that is only as good still gives the search fresh ground."""
        loading = loading.take(self.goal.admits(loading.columns))
        *earlier, value = self.goal.scores(loading)
        floors_kept = all(np.greater_equal(earlier, self.goal.floors))
        if value >= self.best and floors_kept and self.goal.freight.fits(loading):
            self.best, self._loading = value, loading

    def estimate(self, guess: Guess, columns: Columns) -> None:
        """A first bound, soon, from a rough relaxation."""
        if not self.settled and self._relaxation is None:
            seed = joined([self._seed, columns])
            self._relaxation = Relaxation(
                self.goal, self._pricer, seed, rough=self._loading, guess=guess
            )
            self._relax_roughly(self._relaxation, 0)
            if not self.settled:
                self.offer(rounded(self._relaxation))

    def improve(self, effort: int) -> None:
        """The steps that need no integer program. `effort` counts the passes so far."""
        steps = [self._relax, self._round, self._replan_parts]
        if self._relaxation and not effort and self.goal.freight.count > _EXACT_UP_TO:
            # It has been estimated, so its plan is close, and small changes gain soonest.
            steps.insert(0, self._replan_parts)
        for step in steps:
            if not self.settled:
                self._pricer.check_time()
                step(effort)

    def close_gap(self, effort: int) -> None:
        for step in (self._combine, self._prove):
            if not self.settled and self._relaxation and not self._relaxation.is_rough:
                self._pricer.check_time()
                step(effort)

    def _relax(self, effort: int) -> None:
        """Bring the bound down as far as divisible cars allow: roughly first, if that is slow."""
        goal, size = self.goal, self.goal.freight.count
        if self._relaxation is None:
            rough = self._loading if size > _ROUGH_ABOVE else None
            self._relaxation = Relaxation(goal, self._pricer, self._seed, rough=rough)
        else:
            self._relaxation.solve()
        if self._relaxation.is_rough:
            self._relax_roughly(self._relaxation, effort)
            if self.settled or size > _EXACT_UP_TO * 2 ** (effort // 2):
                return
            self._round(effort)
            if self.limit - self.best > 10 * self._rough_gap(effort):
                self._replan_parts(effort)
            if self.settled:
                return
            seed = joined([self._relaxation.best_columns(), self._loading.columns])
            self._relaxation = Relaxation(goal, self._pricer, seed, tight=self._tight)
        for bound in self._relaxation.rounds():
            self._note_bound(bound)
            if self.settled or self._relaxation.reaches(self.limit):
                break

    def _relax_roughly(self, relaxation: Relaxation, effort: int) -> None:
        rounds = _ROUGH_ROUNDS * (1 if self.goal.freight.count > _EXACT_UP_TO else 4)
        for number, bound in enumerate(islice(relaxation.rounds(), rounds), 1):
            self._note_bound(bound)
            if number in (4, 8, 16, 32, 64) and not effort:
                self.offer(rounded(relaxation))
            tolerance = self._rough_gap(effort) * (1 if number < _ROUGH_ROUNDS else 20)
            if self.settled or (number > 1 and abs(self.limit - relaxation.value) < tolerance):
                break

    def _rough_gap(self, effort: int) -> float:
        """A gap that rough methods cannot be expected to close."""
        return max(1.0, _ROUGH_GAP * abs(self.limit) / 4.0**effort)

    def _round(self, effort: int) -> None:
        relaxation = self._relaxation
        assert relaxation is not None
        self.offer(rounded(relaxation))
        if self.settled:
            return
        if relaxation.is_rough:
            self._complete(
                fix_surest(relaxation, min(_PART_SIZE * 4, self.goal.freight.count // 3)),
                relaxation.best_columns(),
            )
        else:
            retries = 10 * 2 ** min(effort, 4)
            self.offer(dive(relaxation, self._worthwhile, retries, self._chance))

    def _replan_parts(self, effort: int) -> None:
        """Lift the cars of some related demands off the best plan, and plan them again."""
        freight = self.goal.freight
        size = min(_PART_SIZE, freight.count // 3)
        if self.best == _NO_PLAN or self.bound is None or size < 30:
            return
        failures = 0
        while failures < 4 * 2 ** min(effort, 4) and not self.settled:
            before, columns = self.best, joined([self._loading.columns, self.columns])
            # Small parts are quick and seldom break a floor; a failure calls for a larger one.
            count = size * (1 + failures % 4) // 4
            lifted = related_demands(freight, columns, self.bound.prices, count, self._chance)
            self._complete(self._loading.take(~lifted[self._loading.columns.demand]), columns)
            failures += self.best - before <= (self.limit - before) // 200

    def _combine(self, effort: int) -> None:
        if self.bound and len(self.columns) <= min(_POOL_COLUMNS * 2**effort, _MOST_POOL_COLUMNS):
            columns = joined([self.columns, self._loading.columns]).distinct()
            nodes = 50 * 2**effort
            if plan := combine(
                self.goal, columns, self.bound, self._worthwhile, nodes, self._solver
            ):
                self.offer(plan)

    def _prove(self, effort: int) -> None:
        """Search exactly for any better plan or, if that is too much, for a much better one."""
        assert self.bound is not None
        gap, arcs = self.limit - self._worthwhile, min(_ARCS * 3**effort, _MOST_ARCS)
        if len(self.goal.freight.rows.limit) > 1:
            # Length and weight leave gaps that only the solver's cuts close.
            arcs = min(arcs * _SIZED_ARCS, _MOST_ARCS)
        for target in sorted({self.limit - gap // share for share in (1, 4, 16)}):
            if model := flow_model(self.goal, self._pricer, self.bound, target, arcs):
                values, finished, most = self._solver.solve(model.program(), 100 * 3**effort)
                if values is not None:
                    self.offer(model.loading(values))
                if finished and (values is None or self.best >= target):
                    self.evidence = Evidence.SEARCH
                    self._lower_limit(max(target - 1, self.best))
                elif np.isfinite(most):
                    # A plan is either in the program, or worth less than the target.
                    most = max(target - 1, self.best, floor(most + 1e-6 * (1 + abs(most))))
                    self.evidence = Evidence.PART_SEARCH if most < self.limit else self.evidence
                    self._lower_limit(most)
                return

    def _complete(self, placed: Loading, seed: Columns) -> None:
        if plan := complete(
            self.goal, self._pricer, placed, seed, self._tight, self._worthwhile, self._chance
        ):
            self.offer(plan)

    def offer(self, loading: Loading) -> None:
        loading = fill(self.goal, self._pricer, loading)
        self.note(loading)
        self._on_plan(loading)

    def _note_bound(self, bound: Bound) -> None:
        if self.bound is None or bound.value < self.bound.value:
            self.bound = bound
            self._lower_limit(bound.whole)

    def _lower_limit(self, limit: int) -> None:
        if limit < self.limit:
            self.limit = limit
            self._on_limit(limit)
