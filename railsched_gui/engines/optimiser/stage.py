"""The work on one goal: its best plan, its bound, and ever harder tries to make them meet."""

from collections.abc import Callable

import numpy as np

from railsched_gui.engines.optimiser import exact
from railsched_gui.engines.optimiser.columns import Columns, Loading
from railsched_gui.engines.optimiser.goal import Goal
from railsched_gui.engines.optimiser.pricing import Pricer
from railsched_gui.engines.optimiser.relaxation import Bound, Relaxation
from railsched_gui.engines.optimiser.rounding import dive, fill, rounded

_NO_PLAN = -(1 << 62)


class Stage:
    """`best` is the value of the best plan that keeps the floors, and no plan beats `limit`.

    Only plans worth `wanted` or more are looked for.
    """

    def __init__(
        self,
        goal: Goal,
        pricer: Pricer,
        seed: Columns,
        limit: int,
        on_plan: Callable[[Loading], None],
        on_limit: Callable[[int], None],
        wanted: int = _NO_PLAN,
    ) -> None:
        self.goal, self._pricer, self._seed = goal, pricer, seed
        self._on_plan, self._on_limit, self._wanted = on_plan, on_limit, wanted
        self.best, self.limit = _NO_PLAN, limit
        self.bound: Bound | None = None
        self.searched = False
        self._relaxation: Relaxation | None = None
        self._chance = np.random.default_rng(0)

    @property
    def columns(self) -> Columns:
        return self._relaxation.columns if self._relaxation else self._seed

    @property
    def _worthwhile(self) -> int:
        return max(self.best + 1, self._wanted)

    @property
    def settled(self) -> bool:
        return self._worthwhile > self.limit

    def note(self, loading: Loading) -> None:
        """Take account of a plan that was found elsewhere."""
        loading = loading.take(self.goal.admits(loading.columns))
        *earlier, value = self.goal.totals(loading)
        if value > self.best and all(np.greater_equal(earlier, self.goal.floors)):
            self.best, self._loading = value, loading

    def relax(self) -> None:
        """Bring the bound down as far as divisible cars allow."""
        if self._relaxation or self.settled:
            return
        self._relaxation = relaxation = Relaxation(self.goal, self._pricer, self._seed)
        for bound in relaxation.rounds():
            if self.bound is None or bound.value < self.bound.value:
                self.bound = bound
                self._lower_limit(bound.whole)
            if self.settled or relaxation.value + 1e-3 >= self.limit:
                break
        if not self.settled:
            self._offer(rounded(relaxation))

    def improve(self, effort: int) -> None:
        self.relax()
        if self.settled or not self._relaxation:
            return
        self._relaxation.solve()
        retries = 10 * 2**effort
        self._offer(dive(self._relaxation, self.limit, self._worthwhile, retries, self._chance))

    def prove(self, effort: int) -> None:
        """Search exactly, for the highest targets first: they leave the fewest itineraries."""
        step = 1
        while not self.settled and self.bound:
            target = max(self._worthwhile, self.limit + 1 - step)
            arcs, nodes = min(5000 * 3**effort, 300_000), 100 * 4 ** min(effort, 10)
            verdict = exact.search(self.goal, self._pricer, self.bound, target, arcs, nodes)
            if verdict.loading:
                self._offer(verdict.loading)
            if not verdict.finished or (verdict.loading and self.best < target):
                return
            self.searched = True
            self._lower_limit(max(target - 1, self.best))
            step *= 4

    def _offer(self, loading: Loading) -> None:
        loading = fill(self.goal, self._pricer, loading)
        self.note(loading)
        self._on_plan(loading)

    def _lower_limit(self, limit: int) -> None:
        if limit < self.limit:
            self.limit = limit
            self._on_limit(limit)
