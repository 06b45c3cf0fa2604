"""The train by which a rule needs each car to arrive, worked out without moving any.

For an ordered line of through trains with every car ready. The first K trains then act as one
train as long as all of them, so every K can be settled at once with arrays.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from railsched_gui.engines.line.lines import Line
from railsched_gui.model.ranking import LAST


class Arrival(NamedTuple):
    """`train` counts the line's trains from 0."""

    lot: int
    cars: int
    train: int


def closest_first_arrivals(line: Line) -> Iterator[Arrival]:
    """Destination by destination, accept what still fits on the first K trains (Theorem 4.3).

    Of cars with one destination, those from farther back are aboard first and keep their places.
    O(trains * stations ** 2).
    """
    lots = line.problem.lots
    bound_for: dict[int, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    for lot in line.lots:
        start, end = line.span(lot)
        bound_for[end][start].append(lot)
    room = np.tile(_cumulative_room(line), (len(line.stations) - 1, 1))
    for end, origins in sorted(bound_for.items()):
        offered = np.zeros((end, 1), dtype=np.int64)
        for start, waiting in origins.items():
            offered[start] = sum(lots[lot].cars for lot in waiting)
        offered = offered.cumsum(axis=0)
        tightest = np.minimum.accumulate(room[:end][::-1])[::-1]
        aboard = offered + np.minimum(0, np.minimum.accumulate(tightest - offered))
        room[:end] -= aboard
        arriving = np.diff(np.diff(aboard, axis=0, prepend=0), axis=1, prepend=0)
        for start, waiting in origins.items():
            trains = arriving[start].nonzero()[0]
            yield from _share_out(line, waiting, trains.tolist(), arriving[start, trains].tolist())


def latest_first_arrivals(line: Line) -> list[Arrival] | None:
    """Each car's turn by urgency, where most cars are ahead of it; None if they do not all fit.

    A car given train K shares a track with more cars at least as urgent than earlier trains
    hold, so no plan is less late; and on every track these turns pass the test of Theorem 4.5.
    O(lots * stations).
    """
    problem, first_train = line.problem, line.trains[0]
    lots = [problem.lots[lot] for lot in line.lots]
    starts, ends = np.array([line.span(lot) for lot in line.lots], dtype=np.int32).T
    dues = np.array([LAST if lot.due is None else lot.due for lot in lots])
    soonest = np.array(problem.leg_arrive[first_train.start : first_train.stop])[ends - 1]
    order = np.argsort(dues - soonest, kind="stable")
    starts, ends = starts[order], ends[order]
    cars = np.array([lot.cars for lot in lots], dtype=np.int32)[order]
    turn = np.zeros(len(lots), dtype=np.int32)
    for track in range(len(first_train)):
        crosses = (starts <= track) & (track < ends)
        np.maximum(turn, (cars * crosses).cumsum(dtype=np.int32) * crosses, out=turn)
    room = _cumulative_room(line)
    if turn.max() > room[-1]:
        return None
    arrivals, limits = [], room.tolist()
    columns = order, turn - cars, turn, np.searchsorted(room, turn - cars + 1)
    for index, ahead, last, train in zip(*(column.tolist() for column in columns), strict=True):
        while ahead < last:
            if (reached := min(last, limits[train])) > ahead:
                arrivals.append(Arrival(line.lots[index], reached - ahead, train))
            ahead, train = reached, train + 1
    return arrivals


def _cumulative_room(line: Line) -> NDArray[np.int64]:
    return np.cumsum([line.problem.leg_capacity[legs[0]] for legs in line.trains], dtype=np.int64)


def _share_out(
    line: Line, lots: list[int], trains: list[int], places: list[int]
) -> Iterator[Arrival]:
    turn = 0
    for lot in lots:
        left = line.problem.lots[lot].cars
        while left and turn < len(trains):
            cars = min(left, places[turn])
            yield Arrival(lot, cars, trains[turn])
            left -= cars
            places[turn] -= cars
            turn += not places[turn]
