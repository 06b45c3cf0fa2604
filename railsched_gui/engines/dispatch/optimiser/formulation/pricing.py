"""The cheapest itineraries at given prices, for many demands at once.

One backward sweep of the graph serves every demand with the same *target*: a destination, a last
useful arrival there, a set of slots that it may use and what it pays for them. Targets are the
columns of a table and nodes its rows, so NumPy handles a whole level of the graph for hundreds of
targets in one step. The costs are exact, and take O(legs * targets): shortest paths in an acyclic
graph.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

from railsched_gui.engines.common.budget import Budget
from railsched_gui.engines.dispatch.optimiser.formulation.arrays import Floats, Ints, classes
from railsched_gui.engines.dispatch.optimiser.formulation.columns import Columns, joined
from railsched_gui.engines.dispatch.optimiser.formulation.compiled_sweep import CompiledSweep
from railsched_gui.engines.dispatch.optimiser.formulation.freight import Freight
from railsched_gui.engines.dispatch.optimiser.formulation.graph import (
    NEVER,
    NO_LEG,
    TimedGraph,
    pinned_graph,
    timetable_graph,
)
from railsched_gui.engines.dispatch.optimiser.formulation.sweep import (
    Requests,
    Sweep,
    Sweeper,
    Tariff,
)
from railsched_gui.engines.dispatch.optimiser.kernels.pricing import LANES, cheapest_ways
from railsched_gui.engines.dispatch.optimiser.kernels.workshop import Workshop

_BATCH_CELLS = 60_000_000
"""Targets times nodes in one call of the kernel, between which Stop is answered."""
_TABLE_CELLS = 6_000_000
_MOST_TARGETS = 384


class OutOfTime(Exception):
    """The budget is spent. Whatever was found before has been recorded."""


class Pricer:
    """A request is a demand and a deadline. It may use the slots that have `room` for its size."""

    def __init__(self, freight: Freight, budget: Budget) -> None:
        self.freight, self.budget, self.workshop = freight, budget, Workshop(budget)
        legs, lots = freight.legs, freight.problem.lots
        self._plain = timetable_graph(freight.problem, legs, freight.rows)
        self.depth = len(self._plain.level_starts)
        self._first_leg = legs.next_departure(freight.origin, freight.ready)
        pins: dict[tuple[int, int] | None, int] = {None: 0}
        pin_of = [None if lot.via is None else (lot.via, lot.destination) for lot in lots]
        self._pin = np.array([pins.setdefault(pin, len(pins)) for pin in pin_of])[freight.lot]
        self._pins, self.pinned = list(pins), self._pin > 0
        self._sweeper = Sweeper(freight)

    @property
    def timed_graph(self) -> TimedGraph:
        return self._plain.in_order_of_time(self.freight.legs)

    @property
    def timed_entries(self) -> Ints:
        """The node of `timed_graph` where each demand starts, if it can start at all."""
        return self.timed_graph.number[self._plain.entry[self._first_leg]]

    def check_time(self) -> None:
        if self.budget.spent():
            raise OutOfTime

    def earliest_arrivals(self) -> Floats:
        """When each demand could arrive on an empty railway; infinity if never."""
        count, rows = self.freight.count, self.freight.rows
        tariff = Tariff(np.zeros((1, rows.slots)), minute=1.0)
        asked = np.arange(count), np.full(count, NEVER)
        return self.cheapest(*asked, tariff, rows.limit, np.zeros(count))[0]

    def cheapest(
        self, demand: Ints, deadline: Ints, tariff: Tariff, room: Ints, below: Floats
    ) -> tuple[Floats, Columns]:
        """Each request's least cost, and the itineraries of those that cost less than `below`."""
        costs = np.full(len(demand), np.inf)
        found = []
        if kernel := self.workshop.compiled(cheapest_ways):
            for requests in self._requests(demand, deadline, tariff, room):
                compiled = CompiledSweep(kernel, self.freight, requests.graph, tariff, room)
                lanes = max(1, _BATCH_CELLS // len(requests.graph.leg) // LANES) * LANES
                batches = list(requests.batches(lanes))
                answers = self.workshop.map(partial(compiled.cheapest, below), batches)
                for batch, (least, columns) in zip(batches, answers, strict=True):
                    costs[batch.asked] = least
                    found.append(columns)
                    self.check_time()
            return costs, joined(found)
        for sweep in self.sweeps(demand, deadline, tariff, room):
            costs[sweep.asked] = sweep.cost(sweep.entry, sweep.target)
            wanted = np.flatnonzero(costs[sweep.asked] < below[sweep.asked])
            if len(wanted):
                found.append(sweep.trace(self.freight, wanted, demand[sweep.asked[wanted]]))
        return costs, joined(found)

    def sweeps(self, demand: Ints, deadline: Ints, tariff: Tariff, room: Ints) -> Iterator[Sweep]:
        """Sweeps that serve every request with a hope. Each overwrites the one before."""
        for requests in self._requests(demand, deadline, tariff, room):
            width = max(1, min(_MOST_TARGETS, _TABLE_CELLS // len(requests.graph.leg)))
            for part in requests.batches(width):
                self.check_time()
                yield self._sweeper.sweep(part, tariff, room)

    def _requests(
        self, demand: Ints, deadline: Ints, tariff: Tariff, room: Ints
    ) -> Iterator[Requests]:
        """The requests with a hope, by graph, and in order of their last useful arrival."""
        freight, legs = self.freight, self.freight.legs
        destination = freight.destination[demand]
        until = legs.arrivals_until(destination, deadline)
        since = legs.arrivals_until(destination, freight.ready[demand])
        hopeful = (until > since) & (self._first_leg[demand] != NO_LEG)
        pin = self._pin[demand]
        for number in np.unique(pin[hopeful]).tolist():
            pinned = self._pins[number]
            graph = self._plain if pinned is None else pinned_graph(self._plain, legs, *pinned)
            asked = np.flatnonzero(hopeful & (pin == number))
            kind = self._kinds(demand[asked], tariff, room)
            alike = classes(kind, *tariff.time_keys(freight, demand[asked]))
            last = until[asked]
            order = np.lexsort((alike, last, legs.arrive[legs.arrivals[last - 1]]))
            asked, kind, alike, last = asked[order], kind[order], alike[order], last[order]
            fresh = np.append(True, (alike[1:] != alike[:-1]) | (last[1:] != last[:-1]))
            entry = graph.entry[self._first_leg[demand[asked]]]
            yield Requests(graph, asked, demand[asked], entry, kind, since[asked], last, fresh)

    def _kinds(self, demand: Ints, tariff: Tariff, room: Ints) -> Ints:
        """Demands of a kind are barred from the same slots, and pay the same for the others."""
        freight = self.freight
        needs = freight.rows.takes[:, demand] * freight.size[demand]
        too_small = (np.sort(left).searchsorted(n) for left, n in zip(room, needs, strict=True))
        priced = freight.rows.takes[1 : len(tariff.prices), demand]
        return classes(freight.ban[demand], *too_small, *priced)
