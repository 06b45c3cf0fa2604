"""The best plan and the best bounds so far."""

from collections.abc import Callable

import numpy as np

from railsched_gui.engines.dispatch.core.problem import Flow
from railsched_gui.engines.dispatch.optimiser.formulation.arrays import Floats
from railsched_gui.engines.dispatch.optimiser.formulation.columns import Loading
from railsched_gui.engines.dispatch.optimiser.formulation.freight import (
    DELIVERED,
    KEPT,
    ON_TIME,
    TRANSFERS,
    TRANSIT,
    URGENT,
    Freight,
)
from railsched_gui.engines.dispatch.optimiser.formulation.graph import NEVER
from railsched_gui.engines.dispatch.optimiser.solution import Solution
from railsched_gui.model.plan import Bounds
from railsched_gui.model.settings import Objective

LATENESS = -1
"""Stands among the figures for the worst lateness, negated. It is the one that is no sum."""

UNKNOWN = 1 << 62

_CRITERIA = {
    Objective.ON_TIME: (ON_TIME, DELIVERED),
    Objective.DELIVERED: (DELIVERED,),
    Objective.TRANSIT: (DELIVERED, TRANSIT),
    Objective.LATENESS: (DELIVERED, LATENESS),
}

BY_EMPTY_RAILWAY, BY_PRICES, BY_SEARCH = range(3)
_EVIDENCE = {
    BY_EMPTY_RAILWAY: "The bounds are what each car could do with the railway to itself.",
    BY_PRICES: "The bounds come from a price on each place on each train: no plan is worth more "
    "than all the places, plus what each car would gain after paying for its own.",
    BY_SEARCH: "The bounds come from a price on each place on each train, and from a finished "
    "search of every itinerary that those prices leave a chance.",
}


class Incumbent:
    """Plans are ranked by `criteria`, then by cars kept at home, then by transfers.

    `score` holds all of those for the best plan. `limits` runs parallel to `criteria`: no plan
    that is best in the earlier ones beats a limit. `basis` is the strongest argument used.
    """

    def __init__(
        self, freight: Freight, start: list[Flow], report: Callable[[Solution], None]
    ) -> None:
        self._freight, self._report = freight, report
        urgent = range(URGENT, freight.figure_count)
        self.criteria = (*urgent, *_CRITERIA[freight.problem.settings.objective])
        self.objective_rank = len(urgent)
        self.loading = freight.loading(start)
        self.score = self._score(self.loading)
        self.limits = [UNKNOWN] * len(self.criteria)
        self.basis = BY_EMPTY_RAILWAY
        self.prices = np.zeros(0)
        self._flows: list[Flow] | None = start

    @property
    def proven(self) -> int:
        """How many of the criteria, from the first on, have met their limits."""
        unmet = (rank for rank, limit in enumerate(self.limits) if self.score[rank] < limit)
        return next(unmet, len(self.limits))

    @property
    def optimal(self) -> bool:
        return self.proven == len(self.criteria)

    def offer(self, loading: Loading) -> None:
        score = self._score(loading)
        if score > self.score and self._freight.fits(loading):
            self.loading, self.score, self._flows = loading, score, None
            self._report(self.solution())

    def lower_limit(self, rank: int, limit: int) -> None:
        """Take a limit on the plans that match the best one in every criterion before `rank`.

        The truly best plans are among them only if all but the last of those criteria are proven:
        a gain in one can cost something in the next.
        """
        if limit < self.limits[rank] and self.proven >= rank - 1:
            self.limits[rank] = limit
            self._report(self.solution())

    def limit_by_empty_railway(self, earliest: Floats) -> None:
        freight = self._freight
        served = np.flatnonzero(np.isfinite(earliest))
        cars, arrival = freight.cars[served], earliest[served].astype(np.int64)
        late = arrival - freight.due[served]
        before = list(self.limits)
        for rank, figure in enumerate(self.criteria):
            if figure == ON_TIME:
                limit = cars[late <= 0].sum()
            elif figure == DELIVERED or figure >= URGENT:
                limit = cars[(freight.urgency[served] == figure) | (figure == DELIVERED)].sum()
            elif self.proven >= rank - 1:
                # As many cars as the best plan delivers, and the quickest or earliest of them.
                costs = arrival - freight.since[served] if figure == TRANSIT else late
                order = costs.argsort()
                costs, offered = costs[order], cars[order]
                taken = (self.score[rank - 1] - offered.cumsum() + offered).clip(0, offered)
                if figure == TRANSIT:
                    limit = -(costs * np.where(costs < 0, offered, taken)).sum()
                else:
                    limit = -costs[taken > 0].max(initial=-NEVER)
            else:
                continue
            self.limits[rank] = min(self.limits[rank], int(limit))
        if self.limits != before:
            self._report(self.solution())

    def solution(self) -> Solution:
        if self._flows is None:
            self._flows = self._freight.flows(self.loading)
        known = {f: n for f, n in zip(self.criteria, self.limits, strict=True) if n != UNKNOWN}
        bounds = Bounds(
            known.get(ON_TIME),
            known.get(DELIVERED),
            -known[TRANSIT] if TRANSIT in known else None,
            -known[LATENESS] if known.get(LATENESS, NEVER) < NEVER else None,
        )
        evidence = _EVIDENCE[self.basis] if known else "The search ended before it had a bound."
        prices = tuple(self.prices.round(3).tolist())
        return Solution(self._flows, bounds, self.optimal, evidence, prices)

    def _score(self, loading: Loading) -> tuple[int, ...]:
        freight = self._freight
        return tuple(
            -freight.worst_lateness(loading)
            if figure == LATENESS
            else freight.total(figure, loading)
            for figure in (*self.criteria, KEPT, TRANSFERS)
        )
