"""Whether a line's trains have room for its cars, with the overloaded track as witness.

Theorems 4.4 and 4.5 for ordered through trains, and plain demand against capacity on any other
line. Each takes O(n log n + trains * stations). A failed test limits every plan, whatever its
transfers.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from heapq import heappop, heappush
from itertools import accumulate

from railsched_gui.engines.dispatch.rules.lines import Line
from railsched_gui.model.explain.grounds import Overload


def ready_time_overload(line: Line, lots: list[int]) -> Overload | None:
    """Theorem 4.4: cars that cannot leave before a train must fit in it and later ones.

    Cars that are ready after the last train are left out.
    """
    groups: list[list[int]] = [[] for _ in line.trains]
    for lot, first in _first_trains(line, lots):
        groups[first].append(lot)
    return _worst_overload(line, line.trains[::-1], groups[::-1])


def due_time_overload(line: Line, lots: list[int]) -> Overload | None:
    """Theorem 4.5: cars that would be late after a train must fit in it and earlier ones.

    Cars that no train can bring on time are left out.
    """
    arrivals = line.by_station(line.problem.leg_arrive)
    groups: list[list[int]] = [[] for _ in line.trains]
    for number, first in _first_trains(line, lots):
        lot = line.problem.lots[number]
        times = arrivals[line.position[lot.destination] - 1]
        in_time = len(times) if lot.due is None else bisect_right(times, lot.due)
        if first < in_time:
            groups[in_time - 1].append(number)
    return _worst_overload(line, line.trains, groups)


def demand_overload(line: Line, lots: list[int]) -> Overload | None:
    """These lots against all the trains of any line."""
    problem, room = line.problem, [0] * len(line.stations)
    for legs in line.trains:
        for leg in legs:
            room[line.position[problem.leg_start[leg]]] += problem.leg_capacity[leg]
    change = [0] * len(line.stations)
    _add_demand(line, lots, change)
    demand = list(accumulate(change))
    place = max(range(len(room)), key=lambda place: demand[place] - room[place])
    if demand[place] <= room[place]:
        return None
    track = line.name(place), line.name(place + 1)
    return Overload(*track, "", demand[place], room[place], _fewest_lost(line, lots, room))


def _first_trains(line: Line, lots: list[int]) -> Iterable[tuple[int, int]]:
    departures = line.by_station(line.problem.leg_depart)
    for number in lots:
        lot = line.problem.lots[number]
        first = bisect_left(departures[line.position[lot.origin]], lot.ready)
        if first < len(line.trains):
            yield number, first


def _worst_overload(line: Line, trains: list[range], groups: list[list[int]]) -> Overload | None:
    """The lots of each group can use only its own train and those listed before it."""
    change, room, worst = [0] * len(line.stations), 0, (0, 0, 0, 0)
    for rank, (legs, lots) in enumerate(zip(trains, groups, strict=True)):
        room += line.problem.leg_capacity[legs[0]]
        _add_demand(line, lots, change)
        demand = list(accumulate(change))
        if (most := max(demand)) - room > worst[0]:
            worst = most - room, rank, demand.index(most), room
    excess, rank, place, room = worst
    if not excess:
        return None
    lots = [lot for group in groups[: rank + 1] for lot in group]
    lost = _fewest_lost(line, lots, [room] * len(line.stations))
    track = line.name(place), line.name(place + 1)
    return Overload(*track, line.train_of(trains[rank][0]), room + excess, room, lost)


def _add_demand(line: Line, lots: list[int], change: list[int]) -> None:
    for number in lots:
        lot = line.problem.lots[number]
        change[line.position[lot.origin]] += lot.cars
        change[line.position[lot.destination]] -= lot.cars


def _fewest_lost(line: Line, lots: list[int], room: Sequence[int]) -> int:
    """Theorem 4.1 for one train as long as all together: give up the cars that go farthest."""
    boarding: list[list[tuple[int, int]]] = [[] for _ in line.stations]
    for lot in lots:
        start, end = line.spans[lot]
        boarding[start].append((end, line.problem.lots[lot].cars))
    bound_for, farthest = [0] * len(line.stations), list[int]()
    aboard = lost = 0
    for place, waiting in enumerate(boarding):
        aboard -= bound_for[place]
        for end, cars in waiting:
            if not bound_for[end]:
                heappush(farthest, -end)
            bound_for[end] += cars
            aboard += cars
        while aboard > room[place]:
            end = -farthest[0]
            dropped = min(bound_for[end], aboard - room[place])
            bound_for[end] -= dropped
            aboard -= dropped
            lost += dropped
            if not bound_for[end]:
                heappop(farthest)
    return lost
