"""Paths over the track."""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple

from railsched_gui.model.scenario.loads import ANY_TRAIN, TrackLimits
from railsched_gui.model.scenario.records import Track


class Route(NamedTuple):
    """`max_cars`, if there is any, and `limits` are the smallest on the way."""

    stations: tuple[str, ...]
    km: float
    max_cars: int | None
    limits: TrackLimits


class Reach(NamedTuple):
    """The last step of a shortest path."""

    km: float
    max_cars: float
    previous: str
    limits: TrackLimits


class Routes:
    """Shortest paths by km; of equally long ones, that which takes the most cars.

    If those tie too, the stricter in length and weight counts. That decides a leg's limits and is
    no sum of weights, so networkx cannot make it.
    """

    def __init__(self, tracks: Iterable[Track]) -> None:
        self._leaving: dict[str, dict[str, Track]] = defaultdict(dict)
        for track in tracks:
            self._leaving[track.start].setdefault(track.end, track)
            if not track.oneway:
                self._leaving[track.end].setdefault(track.start, track)
        self._trees: dict[str, dict[str, Reach]] = {}
        self._runs: dict[tuple[str, str], Route | None] = {}

    def leaving(self, station: str) -> Mapping[str, Track]:
        """The tracks a train may take from a station, by the station they lead to."""
        return self._leaving.get(station, {})

    def run(self, start: str, end: str) -> Route | None:
        """A train's way between two calls: the track that joins them, else the shortest path."""
        if (start, end) not in self._runs:
            track = self.leaving(start).get(end)
            self._runs[start, end] = (
                Route((start, end), track.km, track.max_cars, ANY_TRAIN.with_track(track))
                if track
                else self.shortest(start, end)
            )
        return self._runs[start, end]

    def shortest(self, start: str, end: str) -> Route | None:
        tree = self.reached_from(start)
        if end not in tree:
            return None
        stations = [end]
        while stations[-1] != start:
            stations.append(tree[stations[-1]].previous)
        reach = tree[end]
        cars = None if reach.max_cars == math.inf else int(reach.max_cars)
        return Route(tuple(reversed(stations)), reach.km, cars, reach.limits)

    def reached_from(self, start: str) -> Mapping[str, Reach]:
        """Every station that track leads to, nearest first."""
        if start not in self._trees:
            tree: dict[str, Reach] = {}
            queue = [(0.0, -math.inf, start, ANY_TRAIN, start)]
            while queue:
                km, negated_limit, station, limits, previous = heapq.heappop(queue)
                if station in tree:
                    continue
                tree[station] = Reach(km, -negated_limit, previous, limits)
                for onward, track in self.leaving(station).items():
                    if onward not in tree:
                        limit = math.inf if track.max_cars is None else track.max_cars
                        step = km + track.km, max(negated_limit, -limit), onward
                        heapq.heappush(queue, (*step, limits.with_track(track), station))
            self._trees[start] = tree
        return self._trees[start]


@lru_cache(maxsize=4)
def routes_over(tracks: tuple[Track, ...]) -> Routes:
    """Routes shared by all who ask about the same track."""
    return Routes(tracks)
