"""The best plan so far."""

from collections.abc import Callable

from railsched_gui.engines.optimiser.columns import Loading
from railsched_gui.engines.optimiser.freight import KEPT, TRANSFERS, Freight

LATENESS = -1
"""Stands among the figures for the worst lateness, negated. It is the one that is no sum."""


class Incumbent:
    """Plans are compared by `criteria`, then by cars kept at home, then by transfers."""

    def __init__(
        self, freight: Freight, criteria: list[int], start: Loading, on_better: Callable[[], None]
    ) -> None:
        self._freight, self.criteria, self._on_better = freight, criteria, on_better
        self.loading, self.score = start, self._score(start)

    def offer(self, loading: Loading) -> None:
        score = self._score(loading)
        if score > self.score and self._fits(loading):
            self.loading, self.score = loading, score
            self._on_better()

    def _score(self, loading: Loading) -> tuple[int, ...]:
        freight = self._freight
        return tuple(
            -freight.worst_lateness(loading)
            if figure == LATENESS
            else freight.total(figure, loading)
            for figure in (*self.criteria, KEPT, TRANSFERS)
        )

    def _fits(self, loading: Loading) -> bool:
        """Guards against the tolerances of the solver."""
        freight = self._freight
        return bool(min(freight.room_after(loading).min(), freight.left_after(loading).min()) >= 0)
