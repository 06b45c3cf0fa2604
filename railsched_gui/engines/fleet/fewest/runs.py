"""The routes of the fewest trains, by minimum flow (Martin-Vega 1975, Theorem 4.8).

The theorem needs a network without directed cycles, and two-way track is full of them. So the
flow runs over a graph whose nodes are track directions and whose edges are the links from one
into the next, turning back excepted. Where the railway has no loop, that graph has no cycle.

Where it has, the track directions are put in an order, and a car that takes a link against the
order goes on in the next lap. The graph of (track direction, lap) has no cycle, so its flow is
made of real trains and its order is one in which they can be timed.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import count, pairwise
from typing import Any, NamedTuple, TypeVar

import networkx as nx

from railsched_gui.engines.fleet.demand import Arc, Demand, Shipment
from railsched_gui.engines.fleet.packing import Traffic
from railsched_gui.model.scenario import StationKind

Stage = tuple[int, Arc]
"""A lap and a track direction."""

_Node = TypeVar("_Node", bound=Hashable)
_Link = tuple[Arc, Arc]
_START, _END = "start", "end"


class Runs(NamedTuple):
    """Each train's stages and each shipment's; `order` has no stage before one that feeds it."""

    trains: list[list[Stage]]
    shipments: list[list[Stage]]
    order: list[Stage]


class Termini:
    """Where trains may go. They start and end at yards, and anywhere that no yard serves."""

    def __init__(self, demand: Demand) -> None:
        self.km = {arc: track.km for arc, track in demand.tracks.items()}
        self.yards = {s.name for s in demand.scenario.stations if s.kind is StationKind.YARD}
        leaving: dict[str, list[Arc]] = defaultdict(list)
        for arc in self.km:
            leaving[arc[0]].append(arc)
        self.graph: nx.DiGraph[Arc] = nx.DiGraph()
        self.graph.add_nodes_from(self.km)
        self.graph.add_edges_from(
            (arc, onward) for arc in self.km for onward in leaving[arc[1]] if onward[1] != arc[0]
        )
        self.first = self._terminal(self.graph, 0)
        self.last = self._terminal(self.graph.reverse(copy=False), 1)

    def _terminal(self, graph: "nx.DiGraph[Arc]", end: int) -> set[Arc]:
        at_yard = {arc for arc in self.km if arc[end] in self.yards}
        return at_yard | (self.km.keys() - _reached(graph, at_yard))

    def between_yards(self, arcs: Sequence[Arc]) -> list[Arc]:
        """With the shortest ways from a yard before them, and to one after."""
        return [*self._from_yard[arcs[0]][:-1], *arcs, *reversed(self._to_yard[arcs[-1]][:-1])]

    @cached_property
    def _from_yard(self) -> dict[Arc, list[Arc]]:
        return nx.multi_source_dijkstra_path(self.graph, sorted(self.first))

    @cached_property
    def _to_yard(self) -> dict[Arc, list[Arc]]:
        """Each way is listed backwards."""
        backwards = self.graph.reverse(copy=False)
        return nx.multi_source_dijkstra_path(backwards, sorted(self.last))

    def least_flow(self, needs: Mapping[Arc, int]) -> tuple[int, set[_Link]]:
        """A bound on the trains, since a flow may circle where no train does, and its links."""
        flow = _minimum_flow(self.graph, self.first, self.last, needs, self.km)
        taken = {(a, b) for a, b in self.graph.edges if flow[a][b]}
        return sum(flow[_START].values()), taken


def fewest_runs(demand: Demand, termini: Termini, needs: Mapping[Arc, int]) -> Runs:
    rank = _ranks(demand, termini, termini.least_flow(needs)[1])
    journeys = [_stages(shipment.arcs, rank) for shipment in demand.shipments]
    crossing: dict[Stage, list[Shipment]] = defaultdict(list)
    for shipment, stages in zip(demand.shipments, journeys, strict=True):
        for stage in stages:
            crossing[stage].append(shipment)
    staged = {
        stage: Traffic(demand.room(stage[1]), shipments).enough()
        for stage, shipments in crossing.items()
    }
    trains = _cover(termini, rank, staged, lapping=False)
    if any(rank[onward] < rank[arc] for arc, onward in termini.graph.edges):
        lapped = _cover(termini, rank, staged, lapping=True)
        cut = [piece for run in lapped for piece in _without_repeats(termini, run)]
        trains = min(trains, cut, key=len)
    order = sorted({stage for run in trains for stage in run}, key=lambda s: (s[0], rank[s[1]]))
    return Runs(trains, journeys, order)


def _cover(
    termini: Termini, rank: Mapping[Arc, int], needs: Mapping[Stage, int], lapping: bool
) -> list[list[Stage]]:
    """With `lapping`, a train may go on into the next lap even where it could end."""
    graph, first, last = _laps(termini, rank, needs, lapping)
    km = {stage: termini.km[stage[1]] for stage in graph}
    return _paths(_minimum_flow(graph, first, last, needs, km))


def _without_repeats(termini: Termini, run: list[Stage]) -> list[list[Stage]]:
    """A run cut, at the yards before, wherever it would pass a track for the second time."""
    pieces, start, yard = [], 0, 0
    passed: dict[Arc, int] = {}
    for place, (_, arc) in enumerate(run):
        if place and run[place - 1][1] in termini.last and arc in termini.first:
            yard = place
        if start <= passed.get(arc, -1) < yard:
            pieces.append(run[start:yard])
            start = yard
        passed[arc] = place
    return [*pieces, run[start:]]


def _reached(graph: "nx.DiGraph[_Node]", starts: Iterable[_Node]) -> set[_Node]:
    return {node for layer in nx.bfs_layers(graph, list(starts)) for node in layer}


def _ranks(demand: Demand, termini: Termini, taken: Collection[_Link]) -> dict[Arc, int]:
    """An order of the track directions that few cars run against, and those at yards."""
    order = termini.graph
    if not nx.is_directed_acyclic_graph(order):
        cars: Counter[_Link] = Counter()
        for shipment in demand.shipments:
            for link in pairwise(shipment.arcs):
                cars[link] += shipment.cars

        def expendable(link: _Link) -> tuple[bool, bool, int]:
            return not (cars[link] or link in taken), link[0][1] in termini.yards, -cars[link]

        order = nx.create_empty_copy(termini.graph)
        for arc, onward in sorted(termini.graph.edges, key=expendable):
            if not nx.has_path(order, onward, arc):
                order.add_edge(arc, onward)
    return {arc: rank for rank, arc in enumerate(nx.topological_sort(order))}


def _stages(arcs: Iterable[Arc], rank: Mapping[Arc, int]) -> list[Stage]:
    stages, lap, before = [], 0, -1
    for arc in arcs:
        lap += rank[arc] < before
        before = rank[arc]
        stages.append((lap, arc))
    return stages


def _laps(
    termini: Termini, rank: Mapping[Arc, int], needs: Collection[Stage], lapping: bool
) -> tuple["nx.DiGraph[Stage]", set[Stage], set[Stage]]:
    """The graph of stages, with as many laps added as it takes to come from and go to a yard."""
    for spare in count():
        laps = range(-spare, max(lap for lap, _ in needs) + spare + 1)
        graph: nx.DiGraph[Stage] = nx.DiGraph()
        graph.add_nodes_from((lap, arc) for lap in laps for arc in termini.km)
        for arc, onward in termini.graph.edges:
            if rank[arc] < rank[onward]:
                graph.add_edges_from(((lap, arc), (lap, onward)) for lap in laps)
            elif lapping or not (arc in termini.last and onward in termini.first):
                graph.add_edges_from(((lap, arc), (lap + 1, onward)) for lap in laps[:-1])
        first = {stage for stage in graph if stage[1] in termini.first}
        last = {stage for stage in graph if stage[1] in termini.last}
        served = _reached(graph, first) & _reached(graph.reverse(copy=False), last)
        if served.issuperset(needs):
            break
    return graph, first, last


def _minimum_flow(
    graph: "nx.DiGraph[_Node]",
    first: Collection[_Node],
    last: Collection[_Node],
    needs: Mapping[_Node, int],
    km: Mapping[_Node, float],
) -> dict[Any, dict[Any, int]]:
    """Trains from each node to the next: the fewest in all, and then the fewest train-km."""
    metres = {node: max(1, round(km[node] * 1000)) for node in graph}
    network: nx.DiGraph[Any] = nx.DiGraph()
    network.add_edge(_END, _START, weight=sum(metres.values()) * (sum(needs.values()) + 1))
    for node in graph:
        need = needs.get(node, 0)
        network.add_node(("in", node), demand=need)
        network.add_node(("out", node), demand=-need)
        network.add_edge(("in", node), ("out", node), weight=metres[node])
        if node in first:
            network.add_edge(_START, ("in", node))
        if node in last:
            network.add_edge(("out", node), _END)
    network.add_edges_from((("out", node), ("in", onward)) for node, onward in graph.edges)
    flow = nx.min_cost_flow(network)

    def onward_from(tail: Any) -> dict[Any, int]:
        return {head if head == _END else head[1]: trains for head, trains in flow[tail].items()}

    return {_START: onward_from(_START), **{node: onward_from(("out", node)) for node in graph}}


def _paths(flow: dict[Any, dict[Any, int]]) -> list[list[Stage]]:
    paths: list[list[Stage]] = []
    while any(flow[_START].values()):
        path: list[Any] = [_START]
        while path[-1] != _END:
            onward = flow[path[-1]]
            path.append(max(onward, key=onward.__getitem__))
        trains = min(flow[here][there] for here, there in pairwise(path))
        for here, there in pairwise(path):
            flow[here][there] -= trains
        paths += [path[1:-1]] * trains
    return paths
