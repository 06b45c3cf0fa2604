"""The best plan and the best bounds so far."""

from collections.abc import Callable

import numpy as np

from railsched_gui.engines.dispatch.core.problem import Flow
from railsched_gui.engines.dispatch.optimiser.formulation.arrays import Floats
from railsched_gui.engines.dispatch.optimiser.formulation.columns import Loading
from railsched_gui.engines.dispatch.optimiser.formulation.freight import KEPT, TRANSFERS, Freight
from railsched_gui.engines.dispatch.optimiser.formulation.graph import NEVER
from railsched_gui.engines.dispatch.optimiser.solution import Solution
from railsched_gui.model.plan import Bounds
from railsched_gui.model.plan.criteria import criteria_of
from railsched_gui.model.plan.gap import Evidence

UNKNOWN = 1 << 62


class Incumbent:
    """Plans are ranked by `criteria`, then by cars on present itineraries, then by transfers.

    `score` holds all of those for the best plan. `limits` runs parallel to `criteria`: no plan
    that is best in the earlier ones beats a limit. `evidence` is the strongest argument used.
    """

    def __init__(
        self, freight: Freight, start: list[Flow], report: Callable[[Solution], None]
    ) -> None:
        self._freight, self._report = freight, report
        self.criteria = (*freight.urgent, *criteria_of(freight.problem.settings.objective))
        self.loading = freight.loading(start)
        self.score = self._score(self.loading)
        self.limits = [UNKNOWN] * len(self.criteria)
        self.evidence = Evidence.EMPTY_RAILWAY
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

    def rest_on(self, evidence: Evidence) -> None:
        """A search that was cut short is named even beside one that finished."""
        order = [Evidence.EMPTY_RAILWAY, Evidence.PRICES, Evidence.SEARCH, Evidence.PART_SEARCH]
        self.evidence = max(self.evidence, evidence, key=order.index)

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
        before = list(self.limits)
        for rank, criterion in enumerate(self.criteria):
            gains = criterion.of_car(arrival, freight.since[served], freight.due[served])
            worth = freight.worth(criterion)[served]
            if criterion.counts_cars:
                limit = (cars * worth * gains).sum()
            elif self.proven >= rank - 1:
                # As many cars as the best plan delivers, and the quickest or earliest of them.
                order = gains.argsort()
                gains, offered = -gains[order], (cars * freight.importance[served])[order]
                taken = (self.score[rank - 1] - offered.cumsum() + offered).clip(0, offered)
                if criterion.worst:
                    limit = gains[taken > 0].min(initial=NEVER)
                else:
                    limit = (gains * np.where(gains > 0, offered, taken)).sum()
            else:
                continue
            self.limits[rank] = min(self.limits[rank], int(limit))
        if self.limits != before:
            self._report(self.solution())

    def solution(self) -> Solution:
        if self._flows is None:
            self._flows = self._freight.flows(self.loading)
        known = {
            criterion.figure: criterion.direction * limit
            for criterion, limit in zip(self.criteria, self.limits, strict=True)
            if criterion.figure in Bounds._fields
            and limit < (NEVER if criterion.worst else UNKNOWN)
        }
        evidence = self.evidence if min(self.limits) < UNKNOWN else Evidence.NO_BOUND
        prices = tuple(self.prices.round(3).tolist())
        return Solution(self._flows, Bounds(**known), self.optimal, evidence, prices)

    def _score(self, loading: Loading) -> tuple[int, ...]:
        return tuple(self._freight.score(c, loading) for c in (*self.criteria, KEPT, TRANSFERS))
