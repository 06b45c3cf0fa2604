"""A search over all itineraries that could be part of a plan worth a given target.

At the prices behind a bound, a plan is worth the bound less its losses: the profit that each car
forgoes, and the price of each empty place. A plan worth the target can lose only the difference.
So an integer flow over the arcs that lie on itineraries of no greater loss misses no such plan.
Demands with one target and size share a flow, which is split into itineraries afterwards.
The search is exponential at worst; the arcs are chosen by reduced-cost fixing.
"""

import heapq
from collections import defaultdict
from itertools import compress
from typing import NamedTuple

import numpy as np

from railsched_gui.engines.common.highs.programs import Entries, Program, together
from railsched_gui.engines.dispatch.optimiser.formulation.arrays import Floats, Ints, weighted
from railsched_gui.engines.dispatch.optimiser.formulation.columns import Columns, Loading
from railsched_gui.engines.dispatch.optimiser.formulation.freight import KEPT
from railsched_gui.engines.dispatch.optimiser.formulation.goal import Goal
from railsched_gui.engines.dispatch.optimiser.formulation.graph import NO_LEG
from railsched_gui.engines.dispatch.optimiser.formulation.pricing import Pricer, Sweep
from railsched_gui.engines.dispatch.optimiser.integer.programs import limits_for
from railsched_gui.engines.dispatch.optimiser.linear.relaxation import Bound

_END = -1
_NO_DEMAND = -1


class _Stretch(NamedTuple):
    """A stretch without choices, from a demand or a junction to a junction or the end."""

    demand: int
    tail: int
    head: int
    legs: list[int]
    size: int


def flow_model(
    goal: Goal, pricer: Pricer, bound: Bound, target: int, most_arcs: int
) -> "FlowModel | None":
    """The model that holds every plan worth the target, unless it needs more than `most_arcs`."""
    model = FlowModel(goal, bound, target)
    options = goal.options
    tariff = goal.tariff(bound.prices, bound.weights)
    gains = weighted(bound.weights, options.adds)
    for sweep in pricer.sweeps(
        options.demand, options.deadline, tariff, goal.freight.legs.capacity
    ):
        demand = options.demand[sweep.asked]
        losses = bound.profits[demand] - gains[sweep.asked] + sweep.cost(sweep.entry, sweep.target)
        sizes = goal.freight.size[demand]
        flows = defaultdict(list)
        for place in np.flatnonzero(losses * sizes <= model.gap).tolist():
            source = int(sweep.asked[place]), int(sweep.entry[place]), float(losses[place])
            flows[int(sweep.target[place]), int(sizes[place])].append(source)
        for (column, size), sources in flows.items():
            pricer.check_time()
            model.add_flow(sweep, column, size, sources)
            if len(model.arcs) > most_arcs:
                return None
    if KEPT in goal.criteria:
        model.add_present()
    return model


class FlowModel:
    def __init__(self, goal: Goal, bound: Bound, target: int) -> None:
        self._goal, self._bound, self._target = goal, bound, target
        self.gap = bound.margin(target)
        self.arcs: list[_Stretch] = []
        self._adds: dict[int, Floats] = {}
        self._units: list[int] = []
        self._junctions = 0

    def add_flow(
        self, sweep: Sweep, column: int, size: int, sources: list[tuple[int, int, float]]
    ) -> None:
        """`sources` holds each option with its entry node and the least it can lose per car."""
        options, freight = self._goal.options, self._goal.freight
        demands = [int(options.demand[option]) for option, _, _ in sources]
        ways = _ways_on(sweep, column, freight.destination[demands[0]], sources, self.gap / size)
        forks = [node for node, onward in ways.items() if len(onward) == 2]
        junction = {node: self._junctions + number for number, node in enumerate(forks)}
        self._junctions += len(junction)
        leg_of = dict(zip(ways, sweep.graph.leg[list(ways)].tolist(), strict=True))
        units = int(freight.cars[demands].sum()) // size

        def follow(demand: int, tail: int, node: int) -> None:
            legs = []
            while True:
                if leg_of[node] != NO_LEG:
                    legs.append(leg_of[node])
                if len(ways[node]) != 1:
                    break
                node = ways[node][0]
            self.arcs.append(_Stretch(demand, tail, junction.get(node, _END), legs, size))
            self._units.append(units)

        for demand, (option, entry, _) in zip(demands, sources, strict=True):
            self._adds[len(self.arcs)] = options.adds[:, option]
            follow(demand, _END, entry)
        for node in forks:
            for onward in ways[node]:
                follow(_NO_DEMAND, junction[node], onward)

    def add_present(self) -> None:
        goal, freight = self._goal, self._goal.freight
        present = freight.present
        adds = goal.adds(present)
        adds += goal.by_minute[:, None] * freight.arrivals(present)
        for demand, legs in compress(enumerate(present.as_lists()), goal.admits(present)):
            self._adds[len(self.arcs)] = adds[:, demand]
            self.arcs.append(_Stretch(demand, _END, _END, legs, int(freight.size[demand])))
            self._units.append(int(freight.cars[demand]))

    def program(self) -> Program:
        goal, freight = self._goal, self._goal.freight
        rows = [(arc.demand, arc.tail, arc.head, arc.size, len(arc.legs)) for arc in self.arcs]
        demand, tail, head, size, lengths = np.array(rows, np.int64).reshape(-1, 5).T
        legs = np.array([leg for arc in self.arcs for leg in arc.legs], np.int64)
        adds = np.zeros((len(goal.criteria), len(self.arcs)))
        for number, added in self._adds.items():
            adds[:, number] = added
        last = np.flatnonzero(head == _END)
        adds[:, last] -= (
            goal.by_minute[:, None] * freight.legs.arrive[legs[lengths.cumsum()[last] - 1]]
        )
        cars = size.astype(np.float64)
        adds *= cars
        least, most = limits_for(goal, self._bound, self._target)
        figure, counted = np.nonzero(adds)
        sources, leaving, entering = (np.flatnonzero(ends >= 0) for ends in (demand, tail, head))
        entries = together(
            Entries(np.arange(len(size)).repeat(lengths), legs, cars.repeat(lengths)),
            Entries(sources, freight.legs.count + demand[sources], cars[sources]),
            Entries(counted, len(most) - len(adds) + figure, adds[figure, counted]),
            Entries(leaving, len(most) + tail[leaving], -np.ones(len(leaving))),
            Entries(entering, len(most) + head[entering], np.ones(len(entering))),
        )
        balance = np.zeros(self._junctions)
        units = np.array(self._units, np.float64)
        return Program(
            adds[-1], units, entries, np.append(least, balance), np.append(most, balance)
        )

    def loading(self, values: Ints) -> Loading:
        flow = {number: int(values[number]) for number in np.flatnonzero(values).tolist()}
        leaving = defaultdict(list)
        for number in flow:
            leaving[self.arcs[number].tail].append(number)
        demands, cars, lengths, legs = [], [], [], []
        for source in leaving[_END]:
            while flow[source]:
                path = [source]
                while (head := self.arcs[path[-1]].head) != _END:
                    path.append(next(number for number in leaving[head] if flow[number]))
                units = min(flow[number] for number in path)
                way = [leg for number in path for leg in self.arcs[number].legs]
                for number in path:
                    flow[number] -= units
                demands.append(self.arcs[source].demand)
                cars.append(units * self.arcs[source].size)
                lengths.append(len(way))
                legs += way
        columns = Columns(*(np.array(numbers, np.int64) for numbers in (demands, lengths, legs)))
        return Loading(columns, np.array(cars, np.int64))


def _ways_on(
    sweep: Sweep, column: int, destination: int, sources: list[tuple[int, int, float]], gap: float
) -> dict[int, list[int]]:
    """The nodes on itineraries that lose at most `gap`, each with its successors on them."""
    graph, costs = sweep.graph, sweep.table[:, column]
    lost: dict[int, float] = {}
    for _, entry, loss in sources:
        lost[entry] = min(loss, lost.get(entry, loss))
    queue = sorted(-node for node in lost)
    ways: dict[int, list[int]] = {}
    while queue:
        node = -heapq.heappop(queue)
        ways[node] = []
        if graph.delivers.item(node) == destination:
            continue
        choices = graph.first.item(node), graph.second.item(node)
        onward = [costs.item(max(choice - sweep.shift, 0)) for choice in choices]
        for choice, cost in zip(choices, onward, strict=True):
            extra = cost - min(onward)
            if not extra or lost[node] + extra <= gap:
                ways[node].append(choice)
                if choice not in lost:
                    heapq.heappush(queue, -choice)
                lost[choice] = min(lost[node] + extra, lost.get(choice, np.inf))
    return ways
