"""The fewest locomotives that cover a timetable: the tanker problem (Martin-Vega 1975, 2.6).

Each train that can hand its locomotive to a later one saves a locomotive, so the answer is the
trains less a maximum flow of hand-overs. A locomotive that can take one departure from a station
can take all later ones, so the departures are chained and a train has one edge per station.
"""

from bisect import bisect_left
from collections import defaultdict, deque
from itertools import pairwise
from typing import Any

import networkx as nx

from railsched_gui.engines.fleet.fewest.timing import running_minutes
from railsched_gui.model.fleet.records import Duty, FleetQuestion
from railsched_gui.model.scenario import Train
from railsched_gui.model.scenario.routes import routes_over
from railsched_gui.model.scenario.timetable import in_departure_order

_MOST_EDGES_TO_SHORTEN = 10_000
"""Past this size, the fewest locomotives are found without also making light running least."""


def fewest_locomotives(question: FleetQuestion) -> tuple[Duty, ...]:
    trains = in_departure_order(question.day.trains)
    leaving: dict[str, list[int]] = defaultdict(list)
    for number, train in enumerate(trains):
        leaving[train.calls[0].station].append(number)
    graph = _hand_overs(question, trains, leaving)
    if graph.number_of_edges() <= _MOST_EDGES_TO_SHORTEN:
        flow = nx.max_flow_min_cost(graph, "source", "sink")
    else:
        flow = nx.maximum_flow(graph, "source", "sink")[1]
    following = {}
    for departures in leaving.values():
        idle: deque[int] = deque()
        for number in departures:
            node = "starts", number
            idle += (n for end, n in graph.pred[node] if end == "ends" and flow[end, n][node])
            if flow[node]["sink"]:
                following[idle.popleft()] = number
    routes, duties = routes_over(question.scenario.tracks), []
    for number in sorted(set(range(len(trains))) - set(following.values())):
        hauled = [trains[number]]
        while number in following:
            number = following[number]
            hauled.append(trains[number])
        light = sum(
            routes.reached_from(before.calls[-1].station)[after.calls[0].station].km
            for before, after in pairwise(hauled)
        )
        duties.append(Duty(tuple(train.name for train in hauled), light))
    return tuple(duties)


def _hand_overs(
    question: FleetQuestion, trains: list[Train], leaving: dict[str, list[int]]
) -> "nx.DiGraph[Any]":
    routes = routes_over(question.scenario.tracks)
    departs = [train.calls[0].depart or 0 for train in trains]
    graph: nx.DiGraph[Any] = nx.DiGraph()
    graph.add_nodes_from(["source", "sink"])
    for departures in leaving.values():
        nx.add_path(graph, [("starts", number) for number in departures])
    for number, train in enumerate(trains):
        graph.add_edge("source", ("ends", number), capacity=1)
        graph.add_edge(("starts", number), "sink", capacity=1)
        last = train.calls[-1]
        for station, reach in routes.reached_from(last.station).items():
            light = running_minutes(reach.km, question.speed) if reach.km else 0
            free_at = (last.arrive or 0) + light + question.turnaround_min
            departures = leaving.get(station, [])
            place = bisect_left(departures, free_at, key=departs.__getitem__)
            if place < len(departures):
                metres = round(reach.km * 1000)
                graph.add_edge(("ends", number), ("starts", departures[place]), weight=metres)
    return graph
