"""One backward sweep of the graph for a batch of targets, and the itineraries that it shows."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from railsched_gui.engines.dispatch.optimiser.formulation.arrays import (
    Flags,
    Floats,
    Ints,
    least_between,
    running,
    runs,
)
from railsched_gui.engines.dispatch.optimiser.formulation.columns import Columns
from railsched_gui.engines.dispatch.optimiser.formulation.freight import Freight
from railsched_gui.engines.dispatch.optimiser.formulation.graph import NO_LEG, Graph


class Tariff(NamedTuple):
    """What a car pays: by row, per transfer, for each minute of its arrival time and each late.

    `prices` may leave out the last measures. The minutes may count `by_importance`.
    """

    prices: Floats
    minute: float = 0.0
    transfer: float = 0.0
    minute_late: float = 0.0
    by_importance: bool = False

    def on_arrival(self, freight: Freight, demand: Ints, arrive: Ints | Floats) -> Floats:
        late = np.maximum(arrive - freight.due[demand], 0)
        cost: Floats = self.minute * arrive + self.minute_late * late
        return cost * freight.importance[demand] if self.by_importance else cost

    def time_keys(self, freight: Freight, demand: Ints) -> Iterator[Ints]:
        """Demands that agree in these pay the same on arrival."""
        if self.by_importance and (self.minute or self.minute_late):
            yield freight.importance[demand]
        if self.minute_late:
            yield freight.due[demand]


class Requests(NamedTuple):
    """Requests on one graph, in runs that share a target; `fresh` marks the first of each run.

    `asked` has their numbers. Each starts at the node `entry`, and may end with any of the legs
    `arrivals[since:until]`.
    """

    graph: Graph
    asked: Ints
    demand: Ints
    entry: Ints
    kind: Ints
    since: Ints
    until: Ints
    fresh: Flags

    def batches(self, targets: int) -> Iterator["Requests"]:
        cuts = [*np.flatnonzero(self.fresh)[::targets].tolist(), len(self.asked)]
        by_request = {name: getattr(self, name) for name in self._fields if name != "graph"}
        for start, stop in pairwise(cuts):
            yield self._replace(**{name: each[start:stop] for name, each in by_request.items()})


@dataclass(frozen=True, eq=False)
class Sweep:
    """The least cost on from each node to each of some targets.

    Node n has row n - `shift` of `table`; row 0 stands for all nodes that lead to no target.
    `asked` are the requests served, each starting at a node in `entry`, for a column in `target`.
    `tolls` has the cost of each node's second way, in the same rows and in column `kind[target]`.
    """

    graph: Graph
    table: Floats
    tolls: Floats
    kind: Ints
    shift: int
    asked: Ints
    entry: Ints
    target: Ints

    def cost(self, node: Ints, target: Ints) -> Floats:
        return self.table[np.maximum(node - self.shift, 0), target]

    def trace(self, freight: Freight, wanted: Ints, demand: Ints) -> Columns:
        """The cheapest itineraries of some requests, given by their places in `asked`."""
        graph, node, target = self.graph, self.entry[wanted], self.target[wanted]
        destination, owner = freight.destination[demand], np.arange(len(wanted))
        owners, nodes = [], []
        while len(node):
            first, second = graph.first[node], graph.second[node]
            otherwise = self.cost(second, target) + self.tolls[node - self.shift, self.kind[target]]
            node = np.where(self.cost(first, target) <= otherwise, first, second)
            owners.append(owner)
            nodes.append(node)
            going = graph.delivers[node] != destination
            if not going.all():
                node, target = node[going], target[going]
                destination, owner = destination[going], owner[going]
        legs = graph.leg[np.concatenate(nodes)]
        riders = np.concatenate(owners)[legs != NO_LEG]
        legs = legs[legs != NO_LEG][riders.argsort(kind="stable")]
        return freight.columns_on(demand, np.bincount(riders, minlength=len(demand)), legs)


def siding_tolls(graph: Graph, tariff: Tariff, room: Ints) -> tuple[Floats, Ints]:
    """By node: what its second way costs, and the cars that the siding on it has room for."""
    tolls = (graph.leg != NO_LEG) * float(tariff.transfer)
    fitting = np.full(len(tolls), np.iinfo(np.int64).max)
    if len(waits := np.flatnonzero(graph.wait_first < graph.wait_stop)):
        first, stop, sums = (
            graph.wait_first[waits],
            graph.wait_stop[waits],
            running(tariff.prices[0]),
        )
        tolls[waits] += sums[stop] - sums[first]
        fitting[waits] = least_between(room[0], first, stop)
    return tolls, fitting


class Sweeper:
    """Its sweeps share one table."""

    def __init__(self, freight: Freight) -> None:
        self._freight = freight
        self._cells = np.empty(0)

    def sweep(self, requests: Requests, tariff: Tariff, room: Ints) -> Sweep:
        freight, graph = self._freight, requests.graph
        leads = np.flatnonzero(requests.fresh)
        demand = requests.demand[leads]
        _, examples, kinds = np.unique(requests.kind[leads], return_index=True, return_inverse=True)
        since = np.minimum.reduceat(requests.since, leads)
        counts = requests.until[leads] - since
        end_leg = freight.legs.arrivals[runs(since, counts)]
        order = graph.exit[end_leg].argsort()
        end_leg, end_target = end_leg[order], np.arange(len(leads)).repeat(counts)[order]
        end_node, top = graph.exit[end_leg], int(requests.entry.max())
        end_leg, end_target, end_node = (
            x[end_node <= top] for x in (end_leg, end_target, end_node)
        )
        bottom = int(end_node.min(initial=top))
        shift, width = bottom - 1, len(leads)
        window = slice(shift, top + 1)
        fares = self._fares(graph.leg[window], demand[examples], tariff, room)
        toll, fitting = (each[window, None] for each in siding_tolls(graph, tariff, room))
        tolls = np.where(fitting >= freight.size[demand[examples]], toll, np.inf)
        tolled = tolls.any()
        end_cost = fares[end_node - shift, kinds[end_target]]
        end_cost += tariff.on_arrival(freight, demand[end_target], freight.legs.arrive[end_leg])

        if len(self._cells) < len(fares) * width:
            self._cells = np.empty(len(fares) * width)
        cells, end_cell = self._cells, (end_node - shift) * width + end_target
        table = cells[: len(fares) * width].reshape(-1, width)
        table[0] = np.inf
        first = np.maximum(graph.first[window] - shift, 0)
        second = np.maximum(graph.second[window] - shift, 0)
        inner = graph.level_starts[(graph.level_starts > bottom) & (graph.level_starts <= top)]
        starts = np.concatenate([[bottom], inner, [top + 1]])
        one_kind = len(examples) == 1
        for (low, high), (begin, end) in zip(
            pairwise((starts - shift).tolist()),
            pairwise(end_node.searchsorted(starts).tolist()),
            strict=True,
        ):
            onward = table.take(second[low:high], 0)
            if tolled:
                onward += tolls[low:high] if one_kind else tolls[low:high].take(kinds, 1)
            np.minimum(table.take(first[low:high], 0), onward, out=onward)
            fare = fares[low:high]
            np.add(onward, fare if one_kind else fare.take(kinds, 1), out=table[low:high])
            if begin < end:
                cells[end_cell[begin:end]] = end_cost[begin:end]
        target = requests.fresh.cumsum() - 1
        return Sweep(graph, table, tolls, kinds, shift, requests.asked, requests.entry, target)

    def _fares(self, leg: Ints, demand: Ints, tariff: Tariff, room: Ints) -> Floats:
        """What each of these legs costs each of these demands; nothing where there is NO_LEG."""
        freight, rows = self._freight, self._freight.rows
        ridden = leg[leg != NO_LEG]
        fare = tariff.prices[0, ridden, None].repeat(len(demand), 1)
        for prices, share in zip(tariff.prices[1:], rows.share[1:], strict=False):
            fare += prices[ridden, None] * share[demand]
        barred = freight.closed[ridden].take(freight.ban[demand], 1)
        for left, needs in zip(room, rows.takes[:, demand] * freight.size[demand], strict=True):
            barred |= left[ridden, None] < needs
        fare[barred] = np.inf
        fares = np.zeros((len(leg), len(demand)))
        fares[leg != NO_LEG] = fare
        return fares
