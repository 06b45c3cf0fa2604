"""One step of a lexicographic search: raise a score without giving up those before it."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from railsched_gui.engines.dispatch.optimiser.formulation.arrays import Flags, Floats, Ints
from railsched_gui.engines.dispatch.optimiser.formulation.columns import Columns, Loading
from railsched_gui.engines.dispatch.optimiser.formulation.freight import TRANSFERS, Freight
from railsched_gui.engines.dispatch.optimiser.formulation.graph import NEVER
from railsched_gui.engines.dispatch.optimiser.formulation.sweep import Tariff
from railsched_gui.model.plan.criteria import Criterion


class Options(NamedTuple):
    """The ways to serve the demands: by the due time, and whenever.

    `adds` has a row for each of the goal's criteria: what a car adds to it, apart from what
    depends on the itinerary.
    """

    demand: Ints
    deadline: Ints
    adds: Floats


class Residual(NamedTuple):
    """What remains once some cars are placed: room by row, cars by demand, and each floor."""

    room: Ints
    left: Ints
    floors: Floats


@dataclass(frozen=True, eq=False)
class Goal:
    """Maximise the last of `criteria`, with each of the others at its floor or above.

    No car may arrive more than `ceiling` minutes after its due time. `earliest` is each demand's
    arrival on an empty railway. Arrays called `weights` run parallel to `criteria`.
    """

    freight: Freight
    earliest: Floats
    criteria: tuple[Criterion, ...]
    floors: tuple[int, ...]
    ceiling: int = NEVER

    @cached_property
    def _counts_late(self) -> Flags:
        """The demands whose cars count for something even when they are late."""
        counted = np.zeros(self.freight.count, bool)
        for criterion in self.criteria:
            counted |= criterion.each * self.freight.worth(criterion) > 0
        return counted

    @cached_property
    def _counts_punctuality(self) -> bool:
        return any(criterion.if_on_time for criterion in self.criteria)

    @cached_property
    def _rates(self) -> Floats:
        """What each criterion loses for a minute on the way, and for a minute late."""
        rates = [
            (-c.direction * c.per_minute, -c.direction * c.per_minute_late) for c in self.criteria
        ]
        return np.array(rates, np.float64).T

    @cached_property
    def timed(self) -> Flags:
        """Which criteria are in minutes."""
        return np.array([bool(c.per_minute or c.per_minute_late) for c in self.criteria])

    @cached_property
    def options(self) -> Options:
        freight = self.freight
        last = freight.due + self.ceiling
        punctual = (self.earliest <= freight.due) & self._counts_punctuality
        whenever = (
            self._counts_late & (self.earliest <= last) & ~(punctual & (freight.due >= NEVER))
        )
        demand = np.concatenate([np.flatnonzero(punctual), np.flatnonzero(whenever)])
        by_due = np.arange(len(demand)) < punctual.sum()
        # As if it arrived at minute 0, on time or not; the tariff charges for the minutes.
        since, due = freight.since[demand], by_due - 1
        added = [
            c._replace(per_minute_late=0).of_car(0, since, due) * freight.worth(c)[demand]
            for c in self.criteria
        ]
        adds = np.array(added, np.float64)
        return Options(demand, np.where(by_due, freight.due[demand], last[demand]), adds)

    @cached_property
    def span(self) -> float:
        """The most that one car can change a score by."""
        if not self.timed.any():
            return 1.0
        return max(1.0, float(self.freight.legs.arrive.max() - self.freight.since.min()))

    @property
    def grain(self) -> float:
        """A change in the last score that matters about as much as one car."""
        return max(1.0, self.span / 10) if self.timed[-1] else 1.0

    def adds(self, columns: Columns) -> Floats:
        """What a car on each column adds, with a row for each criterion."""
        return np.array([self.freight.gains(each, columns) for each in self.criteria], np.float64)

    def tariff(self, prices: Floats, weights: Floats) -> Tariff:
        transfer = weights[self.criteria.index(TRANSFERS)] if TRANSFERS in self.criteria else 0
        minute, late = (self._rates * weights).sum(axis=1).tolist()
        return Tariff(prices, minute, float(transfer), late, by_importance=True)

    def on_arrival(self, demand: Ints, arrive: Ints) -> Floats:
        """What the minutes cost a car, with a row for each criterion."""
        each = (self.tariff(np.zeros(0), weights) for weights in np.eye(len(self.criteria)))
        return np.array([tariff.on_arrival(self.freight, demand, arrive) for tariff in each])

    def admits(self, columns: Columns) -> Flags:
        """Which columns keep to the ceiling and count for something."""
        freight = self.freight
        late = freight.arrivals(columns) - freight.due[columns.demand]
        counted = self._counts_late[columns.demand] | ((late <= 0) & self._counts_punctuality)
        return counted & (late <= self.ceiling)

    def scores(self, loading: Loading) -> tuple[int, ...]:
        return tuple(self.freight.score(each, loading) for each in self.criteria)

    def residual(self, placed: Loading) -> Residual:
        floors = np.array(self.floors, np.float64) - self.scores(placed)[:-1]
        return Residual(
            self.freight.rows.room_after(placed), self.freight.left_after(placed), floors
        )
