"""Which corridor has the most going on."""

from collections import Counter
from itertools import pairwise

from railsched_gui.model.plan.replay import Replay
from railsched_gui.model.scenario.corridors import Corridor, corridors
from railsched_gui.model.scenario.routes import routes_over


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
        """The most cars, then the most trains, then the longest. Empty where there is no track."""
        return max(corridors(self._scenario), key=self.along, default=())
