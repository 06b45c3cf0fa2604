"""The room in the stations' sidings, as rows that waiting cars use like the legs of a ride."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple


class Sidings(NamedTuple):
    """A siding only fills when a train arrives, so it has a row for each time of arrival.

    By row: `room` in cars, and `arrival`, a leg that comes in then. A station's rows are `of` it,
    in order of time. By leg: a change from leg a to leg d stands in the rows from `after[a]` up to
    `before[d]`. Where no station limits its siding, all are empty.
    """

    room: list[int]
    arrival: list[int]
    of: Mapping[int, range]
    after: list[int]
    before: list[int]

    def waits(self, rides: Sequence[tuple[int, int]]) -> Iterator[range]:
        """The rows that an itinerary stands in, change by change."""
        for (_, last), (first, _) in pairwise(rides if self.room else ()):
            if rows := range(self.after[last], self.before[first]):
                yield rows


NO_SIDINGS = Sidings([], [], {}, [], [])


def sidings_of(
    max_waiting: Mapping[int, int],
    departures: Sequence[tuple[int, int]],
    arrivals: Sequence[tuple[int, int]],
) -> Sidings:
    """`departures` and `arrivals` hold each leg's station and time."""
    coming: dict[int, dict[int, int]] = defaultdict(dict)
    for leg, (station, time) in enumerate(arrivals):
        if station in max_waiting:
            coming[station].setdefault(time, leg)
    rows = sorted((station, time) for station, times in coming.items() for time in times)
    if not rows:
        return NO_SIDINGS
    return Sidings(
        room=[max_waiting[station] for station, _ in rows],
        arrival=[coming[station][time] for station, time in rows],
        of={s: range(bisect_left(rows, (s,)), bisect_left(rows, (s + 1,))) for s in coming},
        after=[bisect_left(rows, event) if event[0] in coming else 0 for event in arrivals],
        before=[bisect_left(rows, event) if event[0] in coming else 0 for event in departures],
    )
