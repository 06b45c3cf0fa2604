"""The train by which a rule needs each car to arrive, worked out without moving any.

For an ordered line of through trains with every car ready. The first K trains then act as one
train as long as all of them, so every K can be settled at once with arrays.
"""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from railsched_gui.engines.dispatch.rules.lines import Line
from railsched_gui.model.plan.ranking import LAST

Arrival = tuple[int, int, int]
"""A lot, some of its cars, and their train, counting the line's trains from 0."""


def closest_first_arrivals(line: Line) -> Iterator[Arrival]:
    """Destination by destination, accept what still fits on the first K trains (Theorem 4.3).

    Of cars with one destination, those from farther back are aboard first and keep their places.
    O(trains * stations ** 2).
    """
    unplaced = [lot.cars for lot in line.problem.lots]
    bound_for: dict[int, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    for lot, (start, end) in reversed(line.spans.items()):
        bound_for[end][start].append(lot)
    room = np.tile(_cumulative_room(line), (len(line.stations) - 1, 1))
    for end, origins in sorted(bound_for.items()):
        offered = np.zeros((end, 1), dtype=np.int64)
        for start, waiting in origins.items():
            offered[start] = sum(unplaced[lot] for lot in waiting)
        offered = offered.cumsum(axis=0)
        tightest = np.minimum.accumulate(room[:end][::-1])[::-1]
        aboard = offered + np.minimum(0, np.minimum.accumulate(tightest - offered))
        room[:end] -= aboard
        arriving = np.diff(np.diff(aboard, axis=0, prepend=0), axis=1, prepend=0)
        found = arriving.nonzero()
        for start, train, places in zip(
            *(x.tolist() for x in (*found, arriving[found])), strict=True
        ):
            waiting = origins[start]
            while places:
                lot = waiting[-1]
                cars = min(places, unplaced[lot])
                yield lot, cars, train
                places -= cars
                unplaced[lot] -= cars
                if not unplaced[lot]:
                    waiting.pop()


def latest_first_arrivals(line: Line) -> list[Arrival] | None:
    """Each car's place by urgency, where most cars are ahead of it; None if they do not all fit.

    A car given train K shares a track with more cars at least as urgent than earlier trains
    hold, so no plan is less late; and on every track these positions pass the test of Theorem 4.5.
    O(lots * stations).
    """
    problem, first_train = line.problem, line.trains[0]
    lots = [problem.lots[lot] for lot in line.lots]
    starts, ends = np.array(list(line.spans.values()), dtype=np.int32).T
    dues = np.array([LAST if lot.due is None else lot.due for lot in lots])
    soonest = np.array(problem.leg_arrive[first_train.start : first_train.stop])[ends - 1]
    order = np.argsort(dues - soonest, kind="stable")
    starts, ends = starts[order], ends[order]
    cars = np.array([lot.cars for lot in lots], dtype=np.int32)[order]
    position = np.zeros(len(lots), dtype=np.int32)
    for track in range(len(first_train)):
        crosses = (starts <= track) & (track < ends)
        np.maximum(position, (cars * crosses).cumsum(dtype=np.int32) * crosses, out=position)
    room = _cumulative_room(line)
    if position.max() > room[-1]:
        return None
    arrivals, limits = [], room.tolist()
    columns = order, position - cars, position, np.searchsorted(room, position - cars + 1)
    for index, ahead, last, train in zip(*(column.tolist() for column in columns), strict=True):
        while ahead < last:
            if (reached := min(last, limits[train])) > ahead:
                arrivals.append((line.lots[index], reached - ahead, train))
            ahead, train = reached, train + 1
    return arrivals


def _cumulative_room(line: Line) -> NDArray[np.int64]:
    return np.cumsum([line.problem.leg_capacity[legs[0]] for legs in line.trains], dtype=np.int64)
