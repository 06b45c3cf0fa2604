"""What each loading rule ranks cars by. The rules and the decision panel both read it here."""

from itertools import pairwise
from typing import NamedTuple

from railsched_gui.model.base.times import duration
from railsched_gui.model.base.wording import count
from railsched_gui.model.scenario import Job, Scenario
from railsched_gui.model.scenario.routes import routes_over
from railsched_gui.model.scenario.timetable import Leg, Timetable
from railsched_gui.model.settings import Method

LAST = 10**15
"""The key of cars that a ranking has nothing to say about."""

_HEADINGS = {
    Method.CLOSEST_FIRST: "Nearest destination first",
    Method.FARTHEST_FIRST: "Farthest destination first",
    Method.LATEST_FIRST: "Most urgent first",
    Method.BACKWARD: "Loaded last train first; cars from farthest back first",
    Method.COLOURING: "The trains take cars in turn",
}
_NO_RANKING = "Optimised over the whole day"
_METRES_A_MINUTE = 1000


class Way(NamedTuple):
    """A shortest route. Whole numbers, so that the parts of a route add up exactly."""

    metres: int
    stops: int
    minutes: int


class Rank(NamedTuple):
    """A smaller key ranks first. A tie goes to the car aboard, then to the first job name."""

    key: int
    phrase: str


class Ranking:
    """A track takes the minutes that the first train over it takes, standing time included."""

    def __init__(self, scenario: Scenario, timetable: Timetable) -> None:
        self.routes = routes_over(
            tuple(track._replace(km=max(1, round(track.km * 1000))) for track in scenario.tracks)
        )
        self._clock = scenario.clock
        self._ways: dict[str, dict[str, Way]] = {}
        self._minutes: dict[tuple[str, str], int] = {}
        timed: set[tuple[str, str]] = set()
        for span in timetable.spans.values():
            left = timetable.legs[span.start].depart
            for leg in timetable.legs[span.start : span.stop]:
                if (leg.start, leg.end) not in timed:
                    timed.add((leg.start, leg.end))
                    self._time_tracks(leg.start, leg.end, leg.arrive - left)
                left = leg.arrive

    def _time_tracks(self, start: str, end: str, minutes: int) -> None:
        if route := self.routes.run(start, end):
            for here, there in pairwise(route.stations):
                share = self.routes.leaving(here)[there].km / route.km
                self._minutes.setdefault((here, there), round(minutes * share))

    def ways_from(self, start: str) -> dict[str, Way]:
        """The shortest route to every station that track leads to."""
        if start not in self._ways:
            ways = self._ways[start] = {start: Way(0, 0, 0)}
            for station, reach in self.routes.reached_from(start).items():
                if station != start:
                    before, metres = ways[reach.previous], int(reach.km)
                    minutes = self._minutes.get((reach.previous, station))
                    if minutes is None:
                        minutes = (metres - before.metres) // _METRES_A_MINUTE
                    ways[station] = Way(metres, before.stops + 1, before.minutes + minutes)
        return self._ways[start]

    def rank(self, method: Method, job: Job, leg: Leg) -> Rank:
        """Where a job's cars stand among those that want this leg."""
        if method is Method.BACKWARD:
            way = self.ways_from(job.origin).get(leg.end)
            if way is None:
                return Rank(LAST, "off its route")
            return Rank(-way.metres, f"from {job.origin}")
        if method is Method.CLOSEST_FIRST or method is Method.FARTHEST_FIRST:
            way = self.ways_from(leg.start).get(job.destination)
            if way is None:
                return Rank(LAST, "no track")
            key = way.metres if method is Method.CLOSEST_FIRST else -way.metres
            return Rank(key, f"{count(way.stops, 'station')} to go")
        way = self.ways_from(leg.end).get(job.destination)
        if way is None:
            return Rank(LAST, "off its route")
        if job.due is None:
            return Rank(LAST - way.minutes, "no due time")
        spare = job.due - leg.arrive - way.minutes
        ahead = duration(leg.arrive - leg.depart + way.minutes)
        return Rank(spare, f"due {self._clock.show(job.due)}, {ahead} to run")


def heading(method: Method) -> str:
    return _HEADINGS.get(method, _NO_RANKING)
