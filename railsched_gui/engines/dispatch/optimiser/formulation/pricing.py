"""The cheapest itineraries at given prices, for many demands at once.

One backward sweep of the graph serves every demand with the same *target*: a destination, a last
useful arrival there, and a set of legs it may use. Targets are the columns of a table and nodes
its rows, so NumPy handles a whole level of the graph for hundreds of targets in one step.
The costs are exact, and take O(legs * targets): shortest paths in an acyclic graph.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from railsched_gui.engines.common.budget import Budget
from railsched_gui.engines.dispatch.optimiser.formulation.arrays import Floats, Ints, runs
from railsched_gui.engines.dispatch.optimiser.formulation.columns import Columns, joined
from railsched_gui.engines.dispatch.optimiser.formulation.freight import Freight
from railsched_gui.engines.dispatch.optimiser.formulation.graph import (
    NEVER,
    NO_LEG,
    Graph,
    pinned_graph,
    timetable_graph,
)

_TABLE_CELLS = 6_000_000
_MOST_TARGETS = 384


class OutOfTime(Exception):
    """The budget is spent. Whatever was found before has been recorded."""


class Tariff(NamedTuple):
    """What a car pays: by leg ridden, for each minute of its arrival time, and per transfer."""

    legs: Floats
    minute: float = 0.0
    transfer: float = 0.0


@dataclass(frozen=True, eq=False)
class Sweep:
    """The least cost on from each node to each of some targets.

    Node n has row n - `shift` of `table`; row 0 stands for all nodes that lead to no target.
    `asked` are the requests served, each starting at a node in `entry`, for a column in `target`.
    """

    graph: Graph
    table: Floats
    shift: int
    asked: Ints
    entry: Ints
    target: Ints

    def cost(self, node: Ints, target: Ints) -> Floats:
        return self.table[np.maximum(node - self.shift, 0), target]


class Pricer:
    def __init__(self, freight: Freight, budget: Budget) -> None:
        self.freight, self.budget = freight, budget
        legs, lots = freight.legs, freight.problem.lots
        self._plain = timetable_graph(freight.problem, legs)
        self.depth = len(self._plain.level_starts)
        self._first_leg = legs.next_departure(freight.origin, freight.ready)
        pins: dict[tuple[int, int] | None, int] = {None: 0}
        bans: dict[frozenset[int], int] = {frozenset(): 0}
        pin_of = [None if lot.via is None else (lot.via, lot.destination) for lot in lots]
        self._pin = np.array([pins.setdefault(pin, len(pins)) for pin in pin_of])[freight.lot]
        self._ban = np.array([bans.setdefault(lot.avoid, len(bans)) for lot in lots])[freight.lot]
        self._pins, self._bans = list(pins), list(bans)
        self._cells = np.empty(0)

    def check_time(self) -> None:
        if self.budget.spent():
            raise OutOfTime

    def earliest_arrivals(self) -> Floats:
        """When each demand could arrive on an empty railway; infinity if never."""
        count, legs = self.freight.count, self.freight.legs
        earliest = np.full(count, np.inf)
        tariff = Tariff(np.zeros(legs.count), minute=1.0)
        for sweep in self.sweeps(np.arange(count), np.full(count, NEVER), tariff, legs.capacity):
            earliest[sweep.asked] = sweep.cost(sweep.entry, sweep.target)
        return earliest

    def cheapest(
        self, demand: Ints, deadline: Ints, tariff: Tariff, room: Ints, below: Floats
    ) -> tuple[Floats, Columns]:
        """Each request's least cost, and the itineraries of those that cost less than `below`."""
        costs = np.full(len(demand), np.inf)
        found = []
        for sweep in self.sweeps(demand, deadline, tariff, room):
            costs[sweep.asked] = sweep.cost(sweep.entry, sweep.target)
            wanted = np.flatnonzero(costs[sweep.asked] < below[sweep.asked])
            if len(wanted):
                found.append(self._trace(sweep, wanted, demand[sweep.asked[wanted]], tariff))
        return costs, joined(found)

    def sweeps(self, demand: Ints, deadline: Ints, tariff: Tariff, room: Ints) -> Iterator[Sweep]:
        """Sweeps that serve every request with a hope. Each overwrites the one before."""
        freight, legs = self.freight, self.freight.legs
        destination = freight.destination[demand]
        until = legs.arrivals_until(destination, deadline)
        hopeful = until > legs.arrivals_until(destination, freight.ready[demand])
        hopeful &= self._first_leg[demand] != NO_LEG
        pin = self._pin[demand]
        for number in np.unique(pin[hopeful]).tolist():
            pinned = self._pins[number]
            graph = self._plain if pinned is None else pinned_graph(self._plain, legs, *pinned)
            asked = np.flatnonzero(hopeful & (pin == number))
            # Sizes that the same legs are too small for make one kind.
            rooms = np.unique(room)
            kind = self._ban[demand[asked]] * (len(rooms) + 1)
            kind += rooms.searchsorted(freight.size[demand[asked]])
            last = until[asked]
            order = np.lexsort((kind, last, legs.arrive[legs.arrivals[last - 1]]))
            asked, kind, last = asked[order], kind[order], last[order]
            fresh = np.append(True, (kind[1:] != kind[:-1]) | (last[1:] != last[:-1]))
            width = max(1, min(_MOST_TARGETS, _TABLE_CELLS // len(graph.leg)))
            cuts = [*np.flatnonzero(fresh)[::width].tolist(), len(asked)]
            for start, stop in pairwise(cuts):
                self.check_time()
                part = slice(start, stop)
                served, leads = demand[asked[part]], np.flatnonzero(fresh[part])
                entry = graph.entry[self._first_leg[served]]
                _, examples, kinds = np.unique(
                    kind[part][leads], return_index=True, return_inverse=True
                )
                fares = self._fares(served[leads[examples]], tariff, room)
                ready = np.minimum.reduceat(freight.ready[served], leads)
                since = legs.arrivals_until(freight.destination[served[leads]], ready)
                counts = last[part][leads] - since
                ends = legs.arrivals[runs(since, counts)], np.arange(len(leads)).repeat(counts)
                table, shift = self._sweep(graph, int(entry.max()), ends, fares, kinds, tariff)
                yield Sweep(graph, table, shift, asked[part], entry, fresh[part].cumsum() - 1)

    def _fares(self, examples: Ints, tariff: Tariff, room: Ints) -> Floats:
        """The price of each leg to each of these demands, and a last row of zeros for NO_LEG."""
        legs = self.freight.legs
        fares = np.zeros((legs.count + 1, len(examples)))
        fits = room[:, None] >= self.freight.size[examples]
        fares[:-1] = np.where(fits, tariff.legs[:, None], np.inf)
        for kind, ban in enumerate(self._ban[examples].tolist()):
            for train in self._bans[ban]:
                span = self.freight.problem.trains[train]
                fares[span.start : span.stop, kind] = np.inf
        return fares

    def _sweep(
        self,
        graph: Graph,
        top: int,
        ends: tuple[Ints, Ints],
        fares: Floats,
        kinds: Ints,
        tariff: Tariff,
    ) -> tuple[Floats, int]:
        """Fill the table up to node `top`. `ends` pairs each last leg with its target."""
        order = graph.exit[ends[0]].argsort()
        end_leg, end_target = ends[0][order], ends[1][order]
        end_node = graph.exit[end_leg]
        bottom = min(int(end_node[0]), top)
        shift, width = bottom - 1, len(kinds)
        rows = top - shift + 1
        if len(self._cells) < rows * width:
            self._cells = np.empty(rows * width)
        cells = self._cells
        table = cells[: rows * width].reshape(rows, width)
        table[0] = np.inf
        window = slice(shift, top + 1)
        first = np.maximum(graph.first[window] - shift, 0)
        second = np.maximum(graph.second[window] - shift, 0)
        node_fares = fares[graph.leg[window]]
        tolls = (graph.leg[window] != NO_LEG)[:, None] * tariff.transfer
        end_cell = (end_node - shift) * width + end_target
        end_cost = fares[end_leg, kinds[end_target]]
        end_cost += tariff.minute * self.freight.legs.arrive[end_leg]
        inner = graph.level_starts[(graph.level_starts > bottom) & (graph.level_starts <= top)]
        starts = np.concatenate([[bottom], inner, [top + 1]])
        one_kind = fares.shape[1] == 1
        for (low, high), (since, until) in zip(
            pairwise((starts - shift).tolist()),
            pairwise(end_node.searchsorted(starts).tolist()),
            strict=True,
        ):
            onward = table.take(second[low:high], 0)
            if tariff.transfer:
                onward += tolls[low:high]
            np.minimum(table.take(first[low:high], 0), onward, out=onward)
            fare = node_fares[low:high]
            np.add(onward, fare if one_kind else fare.take(kinds, 1), out=table[low:high])
            if since < until:
                cells[end_cell[since:until]] = end_cost[since:until]
        return table, shift

    def _trace(self, sweep: Sweep, wanted: Ints, demand: Ints, tariff: Tariff) -> Columns:
        graph = sweep.graph
        node, target = sweep.entry[wanted], sweep.target[wanted]
        destination, owner = self.freight.destination[demand], np.arange(len(wanted))
        owners, nodes = [], []
        while len(node):
            first, second = graph.first[node], graph.second[node]
            otherwise = sweep.cost(second, target)
            if tariff.transfer:
                otherwise += tariff.transfer * (graph.leg[node] != NO_LEG)
            node = np.where(sweep.cost(first, target) <= otherwise, first, second)
            owners.append(owner)
            nodes.append(node)
            going = graph.delivers[node] != destination
            if not going.all():
                node, target = node[going], target[going]
                destination, owner = destination[going], owner[going]
        legs = graph.leg[np.concatenate(nodes)]
        riders = np.concatenate(owners)[legs != NO_LEG]
        legs = legs[legs != NO_LEG][riders.argsort(kind="stable")]
        return Columns(demand, np.bincount(riders, minlength=len(demand)), legs)
