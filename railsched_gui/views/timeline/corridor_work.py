"""Which corridor has the most going on."""

from collections import Counter, defaultdict
from itertools import pairwise, permutations

from railsched_gui.model.plan.replay import Replay
from railsched_gui.model.scenario.corridors import Corridor, corridors, distances, upright
from railsched_gui.model.scenario.routes import routes_over

_STILL_BUSY = 0.1


class CorridorWork:
    """The cars carried over each track, and the trains that run over it."""

    def __init__(self, replay: Replay) -> None:
        self._scenario = replay.scenario
        self._cars: Counter[frozenset[str]] = Counter()
        self._trains: Counter[frozenset[str]] = Counter()
        ends = [(leg.start, leg.end) for leg in replay.timetable.legs]
        carried: Counter[tuple[str, str]] = Counter()
        for pair, cars in zip(ends, replay.load.tolist(), strict=True):
            carried[pair] += cars
        routes = routes_over(replay.scenario.tracks)
        for pair, trains in Counter(ends).items():
            route = routes.run(*pair)
            for track in map(frozenset, pairwise(route.stations if route else ())):
                self._cars[track] += carried[pair]
                self._trains[track] += trains

    def along(self, corridor: Corridor) -> tuple[int, int]:
        tracks = list(map(frozenset, pairwise(corridor)))
        return sum(self._cars[t] for t in tracks), sum(self._trains[t] for t in tracks)

    def busiest(self) -> Corridor:
        """The most cars, then the most trains, then the longest. Empty where there is no track.

        In a mesh, the long corridors may be mostly idle. The path of the heaviest traffic is then
        taken instead, if it is more than twice as busy along its length.
        """
        listed = corridors(self._scenario)
        best = max(listed, key=self.along, default=())
        if len(listed) > 1 and any(self._cars.values()):
            heaviest = upright(self._scenario, self._heaviest_path())
            if self._mean_cars(heaviest) > 2 * self._mean_cars(best):
                return heaviest
        return best

    def _mean_cars(self, corridor: Corridor) -> float:
        """Each track counts by its share of the picture's height."""
        places = distances(self._scenario, corridor) or {}
        return sum(
            self._cars[frozenset((a, b))] * (places[b] - places[a]) for a, b in pairwise(places)
        )

    def _heaviest_path(self) -> Corridor:
        """From the busiest track, both ways along the busiest neighbours while they stay busy."""
        onward = defaultdict(list)
        for track, cars in self._cars.items():
            for here, there in permutations(track):
                onward[here].append((cars, there))
        ((track, most),) = self._cars.most_common(1)
        path = sorted(track)
        for _ in range(2):
            while True:
                ways = (way for way in onward[path[-1]] if way[1] not in path)
                cars, there = max(ways, default=(0, ""))
                if cars < most * _STILL_BUSY:
                    break
                path.append(there)
            path.reverse()
        return tuple(path)
