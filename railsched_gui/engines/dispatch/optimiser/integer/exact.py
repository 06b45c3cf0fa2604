"""A search over all itineraries that could be part of a plan worth a given target.

At the prices behind a bound, a plan is worth the bound less its losses: the profit that each car
forgoes, and the price of the room left empty. A plan worth the target can lose only the difference.
So an integer flow over the arcs that lie on itineraries of no greater loss misses no such plan.
Demands with one target and like cars share a flow, which is split into itineraries afterwards.
The search is exponential at worst; the arcs are chosen by reduced-cost fixing.
"""

import heapq
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from railsched_gui.engines.common.highs.entries import Entries, together
from railsched_gui.engines.common.highs.programs import Program
from railsched_gui.engines.dispatch.optimiser.formulation.arrays import (
    Floats,
    Ints,
    classes,
    weighted,
)
from railsched_gui.engines.dispatch.optimiser.formulation.columns import Loading
from railsched_gui.engines.dispatch.optimiser.formulation.freight import KEPT
from railsched_gui.engines.dispatch.optimiser.formulation.goal import Goal
from railsched_gui.engines.dispatch.optimiser.formulation.graph import NO_LEG, NOWHERE
from railsched_gui.engines.dispatch.optimiser.formulation.pricing import Pricer
from railsched_gui.engines.dispatch.optimiser.formulation.sweep import Sweep
from railsched_gui.engines.dispatch.optimiser.integer.programs import TargetRows
from railsched_gui.engines.dispatch.optimiser.linear.relaxation import Bound

_END = -1


class _Stretch(NamedTuple):
    """A stretch without choices, from a demand or a junction to a junction or the end.

    One that starts at a junction has any of its flow's demands.
    """

    demand: int
    tail: int
    head: int
    slots: list[int]


def flow_model(
    goal: Goal, pricer: Pricer, bound: Bound, target: int, most_arcs: int
) -> "FlowModel | None":
    """The model that holds every plan worth the target, unless it needs more than `most_arcs`."""
    model = FlowModel(goal, bound, target)
    options, freight = goal.options, goal.freight
    timing = goal.tariff(bound.prices, np.ones(len(goal.criteria)))
    alike = classes(
        freight.size, *freight.rows.takes, *timing.time_keys(freight, np.arange(freight.count))
    )
    tariff = goal.tariff(bound.prices, bound.weights)
    gains = weighted(bound.weights, options.adds)
    for sweep in pricer.sweeps(options.demand, options.deadline, tariff, freight.rows.limit):
        demand = options.demand[sweep.asked]
        losses = bound.profits[demand] - gains[sweep.asked] + sweep.cost(sweep.entry, sweep.target)
        flows = defaultdict(list)
        for place in np.flatnonzero(losses * freight.size[demand] <= model.gap).tolist():
            source = int(sweep.asked[place]), int(sweep.entry[place]), float(losses[place])
            flows[int(sweep.target[place]), int(alike[demand[place]])].append(source)
        for (column, _), sources in flows.items():
            pricer.check_time()
            model.add_flow(sweep, column, sources)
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

    def add_flow(self, sweep: Sweep, column: int, sources: list[tuple[int, int, float]]) -> None:
        """`sources` holds each option with its entry node and the least it can lose per car."""
        options, freight = self._goal.options, self._goal.freight
        demands = [int(options.demand[option]) for option, _, _ in sources]
        size, graph = int(freight.size[demands[0]]), sweep.graph
        ways = _ways_on(sweep, column, freight.destination[demands[0]], sources, self.gap / size)
        forks = [node for node, onward in ways.items() if len(onward) == 2]
        junction = {node: self._junctions + number for number, node in enumerate(forks)}
        self._junctions += len(junction)
        leg_of = dict(zip(ways, sweep.graph.leg[list(ways)].tolist(), strict=True))
        units = int(freight.cars[demands].sum()) // size

        def follow(demand: int, tail: int, node: int, came_from: int = NOWHERE) -> None:
            slots: list[int] = []
            while True:
                if node == graph.second.item(came_from):
                    slots += range(
                        graph.wait_first.item(came_from), graph.wait_stop.item(came_from)
                    )
                if leg_of[node] != NO_LEG:
                    slots.append(leg_of[node])
                if len(ways[node]) != 1:
                    break
                came_from, node = node, ways[node][0]
            self.arcs.append(_Stretch(demand, tail, junction.get(node, _END), slots))
            self._units.append(units)

        for demand, (option, entry, _) in zip(demands, sources, strict=True):
            self._adds[len(self.arcs)] = options.adds[:, option]
            follow(demand, _END, entry)
        for node in forks:
            for onward in ways[node]:
                follow(demands[0], junction[node], onward, node)

    def add_present(self) -> None:
        goal, freight = self._goal, self._goal.freight
        present = freight.present
        adds = goal.adds(present)
        adds += goal.on_arrival(present.demand, freight.arrivals(present))
        owner, slots = present.slots()
        ways = np.split(slots, owner.searchsorted(np.arange(1, len(present))))
        for demand in np.flatnonzero(goal.admits(present)).tolist():
            self._adds[len(self.arcs)] = adds[:, demand]
            self.arcs.append(_Stretch(demand, _END, _END, ways[demand].tolist()))
            self._units.append(int(freight.cars[demand]))

    def program(self) -> Program:
        goal, freight = self._goal, self._goal.freight
        arcs = [(arc.demand, arc.tail, arc.head, len(arc.slots)) for arc in self.arcs]
        demand, tail, head, lengths = np.array(arcs, np.int64).reshape(-1, 4).T
        slots = np.array([slot for arc in self.arcs for slot in arc.slots], np.int64)
        adds = np.zeros((len(goal.criteria), len(self.arcs)))
        for number, added in self._adds.items():
            adds[:, number] = added
        last = np.flatnonzero(head == _END)
        arrivals = freight.legs.arrive[slots[lengths.cumsum()[last] - 1]]
        adds[:, last] -= goal.on_arrival(demand[last], arrivals)
        rows, cars = TargetRows(goal, self._bound, self._target), freight.size[demand]
        uses = np.arange(len(demand)).repeat(lengths), slots
        by_car = rows.entries(uses, demand, np.flatnonzero(tail == _END), adds)
        leaving, entering = np.flatnonzero(tail != _END), np.flatnonzero(head != _END)
        entries = together(
            by_car._replace(value=by_car.value * cars[by_car.column]),
            Entries(leaving, len(rows.most) + tail[leaving], -np.ones(len(leaving))),
            Entries(entering, len(rows.most) + head[entering], np.ones(len(entering))),
        )
        balance = np.zeros(self._junctions)
        least, most = np.append(rows.least, balance), np.append(rows.most, balance)
        return Program(adds[-1] * cars, np.array(self._units, np.float64), entries, least, most)

    def loading(self, values: Ints) -> Loading:
        freight = self._goal.freight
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
                slots = (slot for number in path for slot in self.arcs[number].slots)
                way = [slot for slot in slots if slot < freight.rows.legs]
                for number in path:
                    flow[number] -= units
                demands.append(self.arcs[source].demand)
                cars.append(units * freight.size[demands[-1]])
                lengths.append(len(way))
                legs += way
        columns = freight.columns_on(
            *(np.array(each, np.int64) for each in (demands, lengths, legs))
        )
        return Loading(columns, np.array(cars, np.int64))


def _ways_on(
    sweep: Sweep, column: int, destination: int, sources: list[tuple[int, int, float]], gap: float
) -> dict[int, list[int]]:
    """The nodes on itineraries that lose at most `gap`, each with its successors on them."""
    graph, costs = sweep.graph, sweep.table[:, column]
    tolls = sweep.tolls[:, sweep.kind[column]]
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
        onward[1] += tolls.item(node - sweep.shift)
        for choice, cost in zip(choices, onward, strict=True):
            extra = cost - min(onward)
            if not extra or lost[node] + extra <= gap:
                ways[node].append(choice)
                if choice not in lost:
                    heapq.heappush(queue, -choice)
                lost[choice] = min(lost[node] + extra, lost.get(choice, np.inf))
    return ways
