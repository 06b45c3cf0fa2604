"""Pricing by the compiled kernel: its arguments from the requests, and columns from its answers."""

from collections.abc import Callable
from typing import Any

import numpy as np

from railsched_gui.engines.dispatch.optimiser.formulation.arrays import Floats, Ints, offsets, runs
from railsched_gui.engines.dispatch.optimiser.formulation.columns import Columns
from railsched_gui.engines.dispatch.optimiser.formulation.freight import Freight
from railsched_gui.engines.dispatch.optimiser.formulation.graph import Graph
from railsched_gui.engines.dispatch.optimiser.formulation.sweep import (
    Requests,
    Tariff,
    siding_tolls,
)


class CompiledSweep:
    """Serves batches of requests on one graph, at one tariff. Threads may share it."""

    def __init__(
        self,
        kernel: Callable[..., Ints],
        freight: Freight,
        graph: Graph,
        tariff: Tariff,
        room: Ints,
    ) -> None:
        self._kernel, self._freight, self._tariff = kernel, freight, tariff
        self._timed, legs = graph.in_order_of_time(freight.legs), freight.legs
        timed, closed = self._timed, freight.closed
        self._railway = (
            timed.first,
            timed.second,
            timed.leg,
            timed.delivers,
            *(by_node[timed.order] for by_node in siding_tolls(graph, tariff, room)),
            _three(tariff.prices[:, : legs.count]).ravel(),
            _three(room[:, : legs.count]).ravel(),
            np.column_stack([closed, closed.any(axis=1)]).ravel(),
            legs.arrive,
        )

    def cheapest(self, below: Floats, requests: Requests) -> tuple[Floats, Columns]:
        """As `Pricer.cheapest`, with the costs in the order of the requests."""
        freight, tariff, timed = self._freight, self._tariff, self._timed
        leads, entry = np.flatnonzero(requests.fresh), timed.number[requests.entry]
        demand, highest = requests.demand[leads], np.maximum.reduceat(entry, leads)
        latest = freight.legs.arrive[freight.legs.arrivals[requests.until[leads] - 1]]
        targets = np.column_stack(
            [
                leads,
                np.append(leads[1:], len(entry)),
                np.minimum(timed.earliness.searchsorted(-latest), highest).clip(1),
                highest,
                freight.destination[demand],
                latest,
                freight.due[demand],
                freight.ban[demand],
                _three(freight.rows.takes[:, demand] * freight.size[demand]),
            ]
        )
        rates = np.ones((len(leads), 3))
        rates[:, :2] = _three(freight.rows.share[:, demand])[:, 1:]
        rates[:, 2] = freight.importance[demand] if tariff.by_importance else 1
        # Targets that share a sweep should also start at about the same time.
        order = highest.argsort(kind="stable")
        costs, lengths = np.empty(len(entry)), np.empty(len(entry), np.int64)
        asked = targets[order].ravel(), rates[order].ravel(), tariff.minute, tariff.minute_late
        legs = self._kernel(*self._railway, *asked, entry, below[requests.asked], costs, lengths)
        served = runs(leads[order], (targets[:, 1] - leads)[order])
        starts, found = np.empty_like(served), lengths > 0
        starts[served] = offsets(lengths[served])[:-1]
        legs = legs[runs(starts[found], lengths[found])]
        return costs, freight.columns_on(requests.demand[found], lengths[found], legs)


def _three(by_measure: Any) -> Any:
    """With the measures across, and zeros for those that are not in use."""
    padded = np.zeros((by_measure.shape[1], 3), by_measure.dtype)
    padded[:, : len(by_measure)] = by_measure.T
    return padded
