"""The least worst risk on the arcs of a directed network that carries crews from source to sink.

A ceiling gives each arc a lower bound, and a maximum flow decides whether the bounds can be met.

Guarantee: exact for any falling risks. As in the published problem, crews are conserved at every
node and no arc takes more than are sent, so on a directed cycle a flow may simply circulate.
Complexity: a maximum flow on the network for each ceiling tried.
Source: Martin-Vega 1975, section 5.3 and figure 5.
"""

from collections import Counter
from collections.abc import Hashable

import networkx as nx

from railsched_gui.engines.allocation.flows import SINK, SOURCE, maximum_flow
from railsched_gui.engines.allocation.tightening import sharing_of, tighten
from railsched_gui.engines.common.budget import Stop
from railsched_gui.model.work.allocation import Crews, Need, Obstacle, Round, Sharing
from railsched_gui.model.work.curves import value_at


def has_cycle(crews: Crews) -> bool:
    return not nx.is_directed_acyclic_graph(nx.DiGraph((a.start, a.end) for a in crews.arcs))


def node_layers(crews: Crews) -> tuple[tuple[str, ...], ...]:
    """The nodes in columns for drawing, so that arcs run forwards wherever they can."""
    graph = nx.DiGraph((arc.start, arc.end) for arc in crews.arcs)
    parts = nx.condensation(graph)
    order = {node: place for place, node in enumerate(graph)}
    members = nx.get_node_attributes(parts, "members")
    return tuple(
        tuple(sorted((node for part in layer for node in members[part]), key=order.__getitem__))
        for layer in nx.topological_generations(parts)
    )


def least_worst_arc(crews: Crews, stop: Stop) -> list[Round]:
    values = {0.0, *(point.value for arc in crews.arcs for point in arc.risk)}
    return tighten(crews, values, lambda below: _attempt(crews, below), stop)


def _attempt(crews: Crews, below: float) -> Sharing | Obstacle:
    most = [crews.sent if a.max_crews is None else min(a.max_crews, crews.sent) for a in crews.arcs]
    least = []
    for row, arc in enumerate(crews.arcs):
        enough = next((at for at, risk in arc.risk or [(0, 0.0)] if risk < below), None)
        if enough is None or enough > most[row]:
            return Obstacle(floor=(row, 0), lowest=value_at(arc.risk, most[row]))
        least.append(enough)

    names = sorted({node for arc in crews.arcs for node in (arc.start, arc.end)})
    node = {name: len(crews.arcs) + number for number, name in enumerate(names)}
    surplus = Counter({node[crews.source]: crews.sent, node[crews.sink]: -crews.sent})
    graph: nx.DiGraph[Hashable] = nx.DiGraph()
    for row, arc in enumerate(crews.arcs):
        # A node halfway along each arc keeps parallel and opposite arcs apart.
        graph.add_edge(node[arc.start], row, capacity=most[row] - least[row])
        graph.add_edge(row, node[arc.end], capacity=most[row] - least[row])
        surplus[node[arc.start]] -= least[row]
        surplus[node[arc.end]] += least[row]
    for at, amount in surplus.items():
        graph.add_edge(*((SOURCE, at) if amount > 0 else (at, SINK)), capacity=abs(amount))

    flow = maximum_flow(graph)
    if flow.value < sum(amount for amount in surplus.values() if amount > 0):
        starved = flow.sink_side()
        return _obstacle(crews, least, most, {name for name in names if node[name] in starved})
    sent = [least[row] + flow.along(row, node[arc.end]) for row, arc in enumerate(crews.arcs)]
    risks = [[value_at(arc.risk, on)] for arc, on in zip(crews.arcs, sent, strict=True)]
    return sharing_of([[on] for on in sent], risks)


def _obstacle(crews: Crews, least: list[int], most: list[int], nodes: set[str]) -> Obstacle:
    """More crews must leave these nodes than can reach them."""
    rows = list(enumerate(crews.arcs))
    leaving = [row for row, arc in rows if arc.start in nodes and arc.end not in nodes]
    needs = tuple(Need(row, 0, least[row]) for row in leaving if least[row])
    arriving = crews.sent * (crews.source in nodes)
    arriving += sum(most[row] for row, arc in rows if arc.end in nodes and arc.start not in nodes)
    return Obstacle(needs, arriving, tuple(sorted(nodes)))
