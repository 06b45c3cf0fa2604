"""The fewest trains that each cover a whole line (Martin-Vega 1975, Theorem 4.2)."""

from collections.abc import Mapping
from itertools import pairwise

import networkx as nx

from railsched_gui.engines.fleet.demand import Arc, Demand, leg_size
from railsched_gui.engines.fleet.packing import Traffic
from railsched_gui.model.fleet.records import ThroughTrains
from railsched_gui.model.scenario.timetable import Timetable


def through_trains(
    demand: Demand, traffic: Mapping[Arc, Traffic]
) -> tuple[ThroughTrains, ...] | None:
    """One answer for each direction that has cars; None unless they all run along one line."""
    if not traffic:
        return ()
    line = _line_under(demand, traffic)
    if line is None:
        return None
    timetable, ways = Timetable(demand.scenario), []
    for stations in (line, line[::-1]):
        arcs = list(pairwise(stations))
        if busy := [place for place, arc in enumerate(arcs) if arc in traffic]:
            span = arcs[busy[0] : busy[-1] + 1]
            if not all(arc in demand.tracks for arc in span):
                return None
            loads = [traffic[arc] for arc in span if arc in traffic]
            ways.append(
                ThroughTrains(
                    span[0][0],
                    span[-1][1],
                    max(load.enough() for load in loads),
                    max(load.needed() for load in loads),
                    _first_with_room(timetable, span, traffic),
                )
            )
    return tuple(ways)


def _line_under(demand: Demand, traffic: Mapping[Arc, Traffic]) -> list[str] | None:
    """The path that holds every track with cars on it, found by sweeping to each far end."""
    graph: nx.Graph[str] = nx.Graph()
    for arc, track in demand.tracks.items():
        idle = arc not in traffic and arc[::-1] not in traffic
        graph.add_edge(*arc, weight=track.km + idle * 1e9)
    stations = sorted({station for arc in traffic for station in arc})
    path = stations[:1]
    for _ in range(2):
        paths = nx.single_source_dijkstra_path(graph, path[-1])
        path = max((paths.get(station, []) for station in stations), key=len)
    covered = {*pairwise(path), *pairwise(path[::-1])}
    return min(path, path[::-1]) if covered.issuperset(traffic) else None


def _first_with_room(
    timetable: Timetable, span: list[Arc], traffic: Mapping[Arc, Traffic]
) -> tuple[str, ...] | None:
    waiting = {arc: traffic[arc].total for arc in span if arc in traffic}
    chosen = []
    for train, numbers in timetable.spans.items():
        legs = timetable.legs[numbers.start : numbers.stop]
        arcs = [(leg.start, leg.end) for leg in legs]
        for first, arc in enumerate(arcs):
            if arc == span[0] and arcs[first : first + len(span)] == span:
                chosen.append(train)
                for crossed, leg in zip(span, legs[first:], strict=False):
                    if crossed in waiting:
                        waiting[crossed] = waiting[crossed].less(leg_size(leg))
                break
        if max(map(max, waiting.values())) <= 0:
            return tuple(chosen)
    return None
