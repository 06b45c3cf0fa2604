"""Conflicts by brute force, for railways where trains can pass at every junction."""

from fractions import Fraction
from itertools import combinations, pairwise

import networkx as nx

from railsched_gui.model.scenario import Call, Scenario, Station, Track, Train


def random_railway(rng, trains=5, jobs=()):
    """A line with a branch, partly single, with expresses and trains that start part-way."""
    names = [f"S{n}" for n in range(rng.randint(3, 6))]
    junction = rng.choice(names)
    pairs = [rng.sample(pair, 2) for pair in (*pairwise(names), (junction, "Spur"))]
    tracks = [
        Track(*p, rng.choice((0.1, 0.2, 0.3, 7.0)), lines=rng.choice((1, 1, 1, 2, None)))
        for p in pairs
    ]
    stations = [Station(n, passing=n == junction or rng.random() < 0.5) for n in (*names, "Spur")]
    graph, made = nx.Graph(pairs), []
    for number in range(trains):
        path = nx.shortest_path(graph, *rng.sample(sorted(graph), 2))
        stops = [path[0], *(s for s in path[1:-1] if rng.random() < 0.5), path[-1]]
        time = rng.randrange(12)
        calls = [Call(stops[0], None, time)]
        for stop in stops[1:]:
            arrive = time + rng.choice((1, 3, 3, 6, 9))
            time = arrive + rng.choice((0, 0, 3))
            calls.append(Call(stop, arrive, None if stop == stops[-1] else time))
        made.append(Train(f"T{number}", 2, tuple(calls)))
    return Scenario(tuple(stations), tuple(tracks), tuple(made), jobs)


def brute_conflicts(scenario):
    """A sorted list of (the two trains, the section's two ends), each pair sorted."""
    graph, joined = nx.Graph(), nx.Graph()
    for track in scenario.tracks:
        graph.add_edge(track.start, track.end, km=Fraction(str(track.km)))
    single = [frozenset((t.start, t.end)) for t in scenario.tracks if t.lines == 1]
    halts = {station.name for station in scenario.stations if not station.passing}
    joined.add_nodes_from(single)
    joined.add_edges_from((a, b) for a, b in combinations(single, 2) if a & b & halts)
    moves = {train.name: list(_moves(graph, train)) for train in scenario.trains}
    found = []
    for section in nx.connected_components(joined):
        line = nx.Graph(list(map(tuple, section)))
        ends = tuple(sorted(station for station in line if line.degree[station] == 1))
        far = nx.shortest_path_length(line, ends[0])
        stays = {}
        for name, all_moves in moves.items():
            if inside := [move for move in all_moves if frozenset(move[:2]) in section]:
                stays[name] = far[inside[0][0]] < far[inside[0][1]], inside[0][2], inside[-1][3]
        for one, other in combinations(sorted(stays), 2):
            (way1, in1, out1), (way2, in2, out2) = stays[one], stays[other]
            meet = way1 != way2 and min(out1, out2) > max(in1, in2)
            if meet or (in1 - in2) * (out1 - out2) < 0:
                found.append(((one, other), ends))
    return sorted(found)


def _moves(graph, train):
    for here, there in pairwise(train.calls):
        path = nx.shortest_path(graph, here.station, there.station)
        pace = (there.arrive - here.depart) / nx.path_weight(graph, path, "km")
        time = here.depart
        for start, end in pairwise(path):
            yield start, end, time, (time := time + pace * graph[start][end]["km"])


def railway(tracks, halts, *trains, oneway=False):
    """Tracks such as "AB BC", 10 km each, and trains such as "A 0 B 10 12 C 20"."""
    made = []
    for number, text in enumerate(trains, 1):
        calls = []
        for word in text.split():
            calls.append([word]) if word.isalpha() else calls[-1].append(int(word))
        calls[0].insert(1, None)
        made.append(Train(f"T{number}", 1, tuple(Call(*call) for call in calls)))
    return Scenario(
        tuple(Station(s, passing=s not in halts) for s in sorted(set(tracks) - {" "})),
        tuple(Track(*pair, 10.0, oneway, lines=1) for pair in tracks.split()),
        tuple(made),
    )
