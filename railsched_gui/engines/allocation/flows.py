"""A maximum flow and its minimum cut from one run of networkx.

Guarantee: exact, in whole numbers, and the same flow in every process.
Complexity: O(nodes² × √arcs).
Source: highest-label preflow-push (Goldberg and Tarjan), as networkx has it.
"""

from collections.abc import Hashable
from typing import Any, NamedTuple

import networkx as nx
from networkx.algorithms.flow import preflow_push

# Numbers, unlike text, hash alike in every process, so equal flows are always chosen alike.
SOURCE, SINK = -10, -20


class MaximumFlow(NamedTuple):
    value: int
    residual: Any

    def along(self, start: Hashable, end: Hashable) -> int:
        arc = self.residual[start].get(end)
        return max(0, arc["flow"]) if arc else 0

    def sink_side(self) -> set[Hashable]:
        """The nodes that could still send more to the sink."""

        def has_room(start: Hashable, end: Hashable) -> bool:
            arc = self.residual[start][end]
            return bool(arc["flow"] < arc["capacity"])

        return nx.ancestors(nx.subgraph_view(self.residual, filter_edge=has_room), SINK)


def maximum_flow(graph: "nx.DiGraph[Hashable]") -> MaximumFlow:
    graph.add_nodes_from((SOURCE, SINK))
    residual = preflow_push(graph, SOURCE, SINK)
    return MaximumFlow(residual.graph["flow_value"], residual)
