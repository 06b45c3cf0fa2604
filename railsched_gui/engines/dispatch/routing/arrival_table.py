"""The earliest arrival from every leg at many destinations, by one scan back through time.

Exact, like the profile form of the connection scan, in O(legs * destinations).
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from railsched_gui.engines.dispatch.core.problem import Itinerary, Problem

_MINUTE = 1 << 20
"""An entry is the arrival times this, plus the changes of train."""
_NEVER = 1 << 62
_MOST_ENTRIES = 20_000_000


def shared_journeys(
    problem: Problem, deadlines: Mapping[int, float], usable: Sequence[bool]
) -> Iterator[tuple[int, Itinerary]]:
    """Each lot that the usable legs bring by its deadline, with its fastest itinerary."""
    by_destination: dict[int, list[int]] = defaultdict(list)
    for number in deadlines:
        by_destination[problem.lots[number].destination].append(number)
    destinations = sorted(by_destination)
    width = max(1, _MOST_ENTRIES // len(usable))
    for start in range(0, len(destinations), width):
        chosen = destinations[start : start + width]
        table = _Arrivals(problem, chosen, usable)
        by_origin: dict[int, list[int]] = defaultdict(list)
        for destination in chosen:
            for number in by_destination[destination]:
                by_origin[problem.lots[number].origin].append(number)
        for origin, numbers in by_origin.items():
            yield from table.journeys(origin, numbers, deadlines)


class _Arrivals:
    def __init__(self, problem: Problem, destinations: list[int], usable: Sequence[bool]) -> None:
        self._problem = problem
        self._column = {station: column for column, station in enumerate(destinations)}
        self._best = np.full((len(usable), len(destinations)), _NEVER, dtype=np.int64)
        legs = [leg for leg in problem.departures if usable[leg]]
        boardings: list[list[int]] = [[] for _ in problem.stations]
        for leg in legs:
            if problem.leg_boards[leg]:
                boardings[problem.leg_start[leg]].append(leg)
        self._boardings = [np.array(legs, dtype=np.intp) for legs in boardings]
        self._times = [[problem.leg_depart[leg] for leg in legs] for legs in boardings]
        self._last_leg = list(range(len(usable)))
        self._itineraries: dict[tuple[int, int], Itinerary] = {}
        self._scan(legs, usable)

    def _scan(self, legs: list[int], usable: Sequence[bool]) -> None:
        problem, best, last_leg = self._problem, self._best, self._last_leg
        ends, trains, minimum = problem.leg_end, [*problem.leg_train, None], np.minimum
        changes = sorted(
            (problem.leg_arrive[leg] + problem.transfer_min[ends[leg]], leg)
            for leg in legs
            if problem.leg_alights[leg] and problem.may_transfer[ends[leg]]
        )
        waiting = list(np.full((len(problem.stations), best.shape[1]), _NEVER, dtype=np.int64))
        rows, one = list(best), np.ones(best.shape[1], dtype=np.int64)
        for leg in reversed(legs):
            while changes and changes[-1][0] > problem.leg_depart[leg]:
                _, before = changes.pop()
                np.add(waiting[ends[before]], one, rows[before])
            row = rows[leg]
            if trains[leg + 1] == trains[leg] and usable[leg + 1]:
                minimum(row, rows[leg + 1], out=row)
                last_leg[leg] = last_leg[leg + 1]
            if problem.leg_alights[leg] and ends[leg] in self._column:
                row[self._column[ends[leg]]] = problem.leg_arrive[leg] * _MINUTE
            if problem.leg_boards[leg]:
                here = waiting[problem.leg_start[leg]]
                minimum(here, row, out=here)

    def journeys(
        self, origin: int, numbers: list[int], deadlines: Mapping[int, float]
    ) -> Iterator[tuple[int, Itinerary]]:
        boardings, times, lots = self._boardings[origin], self._times[origin], self._problem.lots
        numbers = [number for number in numbers if times and lots[number].ready <= times[-1]]
        if not numbers:
            return
        offers = self._best[boardings]
        best = np.minimum.accumulate(offers[::-1])[::-1]
        places = np.where(offers == best, np.arange(len(times))[:, None], len(times))
        first_best = np.minimum.accumulate(places[::-1])[::-1]
        asked = (
            [bisect_left(times, lots[number].ready) for number in numbers],
            [self._column[lots[number].destination] for number in numbers],
        )
        answers = best[asked].tolist(), boardings[first_best[asked]].tolist()
        for number, entry, leg in zip(numbers, *answers, strict=True):
            if entry < _NEVER and entry // _MINUTE <= deadlines[number]:
                yield number, self._itinerary(leg, lots[number].destination)

    def _itinerary(self, first: int, destination: int) -> Itinerary:
        problem, column = self._problem, self._best[:, self._column[destination]]
        rides: list[tuple[int, int]] = []
        while (onward := self._itineraries.get((first, destination))) is None:
            # Entries never fall along a train, so the car stays on until they rise.
            last = bisect_right(column, column[first], first, self._last_leg[first] + 1) - 1
            rides.append((first, last))
            station = problem.leg_end[last]
            if station == destination:
                onward = ()
                break
            free_at = problem.leg_arrive[last] + problem.transfer_min[station]
            later = self._boardings[station][bisect_left(self._times[station], free_at) :]
            first = int(later[column[later].argmin()])
        for ride in reversed(rides):
            onward = self._itineraries[ride[0], destination] = (ride, *onward)
        return onward
