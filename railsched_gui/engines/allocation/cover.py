"""Give sites the crew-periods they need by given periods, by one maximum flow.

Guarantee: exact. The answer is the crews for each site and period, or needs that are together
more than the pool can bring to them (the minimum cut).
Complexity: a maximum flow on sites × periods arcs.
Source: the networks of Martin-Vega 1975, figures 4 and 6, with lower bounds turned into demands.
"""

from collections.abc import Hashable, Sequence

import networkx as nx

from railsched_gui.engines.allocation.flows import SINK, SOURCE, maximum_flow
from railsched_gui.model.work.allocation import Crews, Need, Obstacle
from railsched_gui.model.work.curves import value_at


class Supply:
    """The crews in the pool, and the room at each site, in every period."""

    def __init__(self, crews: Crews) -> None:
        self.sites, self.periods = crews.sites, range(crews.horizon)
        self.pool = [value_at(crews.pool, period) for period in self.periods]
        self.room = [[site.room(t, crews.pool) for t in self.periods] for site in crews.sites]

    def cover(self, needs: Sequence[Need]) -> list[list[int]] | Obstacle:
        """A site's needs must follow each other, rising in both period and crews."""
        graph: nx.DiGraph[Hashable] = nx.DiGraph()
        for period, crews in enumerate(self.pool):
            graph.add_edge(SOURCE, period, capacity=crews)
        wanted = 0
        for earlier, need in zip([None, *needs], needs, strict=False):
            since, had = 0, 0
            if earlier and earlier.row == need.row:
                graph.add_edge(earlier, need)
                since, had = earlier.by + 1, earlier.crews
            for period in range(since, need.by + 1):
                if room := self.room[need.row][period]:
                    graph.add_edge(period, need, capacity=room)
            graph.add_edge(need, SINK, capacity=need.crews - had)
            wanted += need.crews - had

        flow = maximum_flow(graph)
        if flow.value < wanted:
            starved = flow.sink_side()
            return self._obstacle({need.row: need for need in needs if need in starved})
        given = [[0] * len(self.periods) for _ in self.sites]
        for period in self.periods:
            for served in graph[period]:
                assert isinstance(served, Need)
                given[served.row][period] = flow.along(period, served)
        return given

    def _obstacle(self, last_needs: dict[int, Need]) -> Obstacle:
        needs = tuple(last_needs.values())
        most = sum(
            min(crews, sum(self.room[need.row][period] for need in needs if period <= need.by))
            for period, crews in enumerate(self.pool)
        )
        return Obstacle(needs, most)
