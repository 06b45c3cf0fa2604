"""One step of a lexicographic search: raise a figure without giving up those before it."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from railsched_gui.engines.dispatch.optimiser.formulation.arrays import Flags, Floats, Ints
from railsched_gui.engines.dispatch.optimiser.formulation.columns import Columns, Loading
from railsched_gui.engines.dispatch.optimiser.formulation.freight import (
    DELIVERED,
    ON_TIME,
    TRANSFERS,
    TRANSIT,
    URGENT,
    Freight,
)
from railsched_gui.engines.dispatch.optimiser.formulation.graph import NEVER
from railsched_gui.engines.dispatch.optimiser.formulation.pricing import Tariff


class Options(NamedTuple):
    """The ways to serve the demands: by the due time, and whenever.

    `adds` has a row for each of the goal's figures: what a car adds to it, apart from what
    depends on the itinerary.
    """

    demand: Ints
    deadline: Ints
    adds: Floats


class Residual(NamedTuple):
    """What remains once some cars are placed: room by leg, cars by demand, and each floor."""

    room: Ints
    left: Ints
    floors: Floats


@dataclass(frozen=True, eq=False)
class Goal:
    """Maximise the last of `figures`, with each of the others at its floor or above.

    No car may arrive more than `ceiling` minutes after its due time. `earliest` is each demand's
    arrival on an empty railway. Arrays called `weights` run parallel to `figures`.
    """

    freight: Freight
    earliest: Floats
    figures: tuple[int, ...]
    floors: tuple[int, ...]
    ceiling: int = NEVER

    @cached_property
    def _counts_late(self) -> Flags:
        """The demands whose cars count for something even when they are late."""
        return np.isin(self.freight.urgency, self.figures) | (DELIVERED in self.figures)

    @cached_property
    def options(self) -> Options:
        freight = self.freight
        last = freight.due + self.ceiling
        punctual = np.zeros(freight.count, bool)
        if ON_TIME in self.figures:
            punctual = self.earliest <= freight.due
        whenever = (
            self._counts_late & (self.earliest <= last) & ~(punctual & (freight.due >= NEVER))
        )
        demand = np.concatenate([np.flatnonzero(punctual), np.flatnonzero(whenever)])
        by_due = np.arange(len(demand)) < punctual.sum()
        adds = np.zeros((len(self.figures), len(demand)))
        for row, figure in enumerate(self.figures):
            if figure == ON_TIME:
                adds[row] = by_due
            elif figure == DELIVERED:
                adds[row] = 1
            elif figure == TRANSIT:
                adds[row] = freight.since[demand]
            elif figure >= URGENT:
                adds[row] = freight.urgency[demand] == figure
        return Options(demand, np.where(by_due, freight.due[demand], last[demand]), adds)

    @cached_property
    def span(self) -> float:
        """The most that one car can change a figure by."""
        if TRANSIT not in self.figures:
            return 1.0
        return max(1.0, float(self.freight.legs.arrive.max() - self.freight.since.min()))

    @property
    def grain(self) -> float:
        """A change in the last figure that matters about as much as one car."""
        return max(1.0, self.span / 10) if self.figures[-1] == TRANSIT else 1.0

    def adds(self, columns: Columns) -> Floats:
        """What a car on each column adds, with a row for each figure."""
        return np.array([self.freight.figure(figure, columns) for figure in self.figures])

    def weight(self, figure: int, weights: Floats) -> float:
        return float(weights[self.figures.index(figure)]) if figure in self.figures else 0.0

    def tariff(self, prices: Floats, weights: Floats) -> Tariff:
        return Tariff(prices, self.weight(TRANSIT, weights), self.weight(TRANSFERS, weights))

    def admits(self, columns: Columns) -> Flags:
        """Which columns keep to the ceiling and count for something."""
        freight = self.freight
        late = freight.arrivals(columns) - freight.due[columns.demand]
        counted = self._counts_late[columns.demand]
        if ON_TIME in self.figures:
            counted |= late <= 0
        return counted & (late <= self.ceiling)

    def totals(self, loading: Loading) -> tuple[int, ...]:
        return tuple(self.freight.total(figure, loading) for figure in self.figures)

    def residual(self, placed: Loading) -> Residual:
        floors = np.array(self.floors, np.float64) - self.totals(placed)[:-1]
        return Residual(self.freight.room_after(placed), self.freight.left_after(placed), floors)
