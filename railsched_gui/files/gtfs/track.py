"""The track: from the feed's shapes, and elsewhere from where trains call.

Each pair of consecutive calls without a shape is a candidate. So that an express adds no shortcut,
it is dropped if a stopping train shows the way between the two, or if shorter track already joins
them with little detour. Modes are kept apart: a metro beside a railway is not the railway's track.

Guarantee: every two consecutive calls stay joined by track; which track exists is a guess.
Complexity: a few bounded shortest-path searches for each pair of consecutive calls.
Source: a greedy geometric spanner, with the stopping patterns as evidence.
"""

from collections.abc import Iterable, Mapping
from itertools import pairwise
from typing import Any

import networkx as nx

from railsched_gui.files.gtfs.places import Vector, km_between
from railsched_gui.files.gtfs.shapes import Pair, ShapedTrack, pair_of
from railsched_gui.model.scenario import Track, Train

# How much longer than the straight line the way through other stations may be, if ...
_WITH_STOPPING_TRAIN = 2.0  # a train is seen to take it;
_ALREADY_JOINED = 1.35  # track is known along all of it;
_CLOSING_A_LOOP = 1.06  # track is known along part, and the pair is joined some other way;
_IN_LINE = 1.004  # track is known along part.
# However winding the way, a train that takes this share of the stopping train's time took it too.
_LEAST_TIME_SHARE = 0.5
_SHORTEST_KM = 0.01


def infer_track(
    modes: Iterable[tuple[Iterable[Train], ShapedTrack]], points: Mapping[str, Vector]
) -> tuple[tuple[Track, ...], int]:
    """The tracks, and how many of them a shape measured. None is shorter than a straight line."""
    order = {name: number for number, name in enumerate(points)}.__getitem__
    pairs, measured = set(), dict[Pair, float]()
    for trains, shaped in modes:
        found = _TrackFinder(trains, shaped, points).track()
        pairs |= {tuple(sorted(edge, key=order)) for edge in found.edges}
        measured = shaped.km | measured
    tracks = []
    for a, b in sorted(pairs, key=lambda pair: list(map(order, pair))):
        km = max(measured.get(pair_of(a, b), 0), km_between(points[a], points[b]), _SHORTEST_KM)
        tracks.append(Track(a, b, round(km, 2)))
    return tuple(tracks), len(measured)


class _TrackFinder:
    def __init__(
        self, trains: Iterable[Train], shaped: ShapedTrack, points: Mapping[str, Vector]
    ) -> None:
        self._points, self._shaped = points, shaped
        self._quickest: dict[Pair, int] = {}
        # By station, each order of calls that has it, with the first such train's minutes.
        self._calling: dict[str, dict[tuple[str, ...], list[int]]] = {}
        for train in trains:
            stations = tuple(call.station for call in train.calls)
            if stations in self._calling.get(stations[0], ()):
                continue
            minutes = [call.arrive or call.depart or 0 for call in train.calls]
            for station in stations:
                self._calling.setdefault(station, {})[stations] = minutes
            for (a, left), (b, reached) in pairwise(zip(stations, minutes, strict=True)):
                run = reached - left
                self._quickest[pair_of(a, b)] = min(run, self._quickest.get(pair_of(a, b), run))

    def track(self) -> Any:
        known = self._shaped.km
        unshaped = [p for p in self._quickest if p not in self._shaped.legs and p not in known]
        graph: Any = nx.Graph([*unshaped, *known])
        for pair in reversed(self._shortest_first(unshaped)):
            if self._run_stopping(pair):
                graph.remove_edge(*pair)
                if not nx.has_path(graph, *pair):
                    graph.add_edge(*pair)
        # Joining the gaps between skip-stop patterns can make earlier track needless.
        return self._lay(self._lay(graph.edges).edges)

    def _km(self, one: str, other: str) -> float:
        return km_between(self._points[one], self._points[other])

    def _shortest_first(self, pairs: Iterable[Pair]) -> list[Pair]:
        return sorted((pair_of(*pair) for pair in pairs), key=lambda pair: (self._km(*pair), pair))

    def _run_stopping(self, pair: Pair) -> bool:
        """Whether some train calls at other stations on its way between the two."""
        for stations, minutes in self._calling[pair[0]].items():
            if pair[1] not in stations:
                continue
            visits = [n for n, station in enumerate(stations) if station in pair]
            spans = [(a, b) for a, b in pairwise(visits) if stations[a] != stations[b]]
            first, last = min(spans, key=lambda span: span[1] - span[0])
            km = sum(self._km(*leg) for leg in pairwise(stations[first : last + 1]))
            direct = km <= _WITH_STOPPING_TRAIN * self._km(*pair)
            slow = self._quickest[pair] > _LEAST_TIME_SHARE * (minutes[last] - minutes[first])
            if last - first > 1 and (direct or slow):
                return True
        return False

    def _lay(self, pairs: Iterable[Pair]) -> Any:
        graph: Any = nx.Graph()
        graph.add_nodes_from(self._calling)
        joined: Any = nx.utils.UnionFind()
        for start, end in self._shaped.km:
            graph.add_edge(start, end, weight=self._km(start, end))
            joined.union(start, end)
        for start, end in self._shortest_first(pairs):
            km = self._km(start, end)
            if end in nx.single_source_dijkstra_path_length(graph, start, _ALREADY_JOINED * km):
                continue
            slack = _CLOSING_A_LOOP if joined[start] == joined[end] else _IN_LINE
            start = self._furthest_towards(graph, start, end, slack)
            end = self._furthest_towards(graph, end, start, slack)
            graph.add_edge(start, end, weight=self._km(start, end))
            joined.union(start, end)
        return graph

    def _furthest_towards(self, graph: Any, start: str, goal: str, slack: float) -> str:
        """The last station on known track that lies on the way from `start` to `goal`."""
        most = slack * self._km(start, goal)
        reached = nx.single_source_dijkstra_path_length(graph, start, most)
        left = {station: self._km(station, goal) for station in reached if station != goal}
        on_the_way = [station for station, km in left.items() if reached[station] + km <= most]
        nearest: str = min(on_the_way, key=left.__getitem__, default=start)
        return nearest
