"""Theorem 4.5 on one ordered line of through trains, where it needs none of the sweep's routing.

O(log n) for each loading event, plus trains times stations.
"""

from collections.abc import Iterable
from heapq import heappop, heappush, heapreplace

from railsched_gui.engines.dispatch.core.problem import Flow, Itinerary
from railsched_gui.engines.dispatch.rules.lines import Line

_Waiting = tuple[int, int, int, Itinerary]
"""Origin, lot, cars, and the rides that take them on from where they wait."""


def load_line_backward(line: Line, arrivals: Iterable[tuple[int, int, int]]) -> list[Flow]:
    """Bring each batch of (lot, cars, train) by that train, which succeeds if any plan does."""
    due_on: list[list[tuple[int, int]]] = [[] for _ in line.trains]
    for lot, cars, train in arrivals:
        due_on[train].append((lot, cars))
    waiting: list[list[_Waiting]] = [[] for _ in line.stations]
    flows: list[Flow] = []
    for legs, batches in zip(reversed(line.trains), reversed(due_on), strict=True):
        for lot, cars in batches:
            start, end = line.spans[lot]
            heappush(waiting[end], (start, lot, cars, ()))
        _run_backward(legs, line.problem.leg_capacity[legs[0]], waiting, flows)
    return flows


def _run_backward(legs: range, room: int, waiting: list[list[_Waiting]], flows: list[Flow]) -> None:
    # Nearest origin on top: those cars are both the next to get off and the first to give way.
    aboard: list[tuple[int, int, int, int, Itinerary]] = []
    for place in reversed(range(len(waiting))):
        leg, queue = legs.start + place, waiting[place]
        while aboard and aboard[0][0] == -place:
            _, lot, cars, last, onward = heappop(aboard)
            flows.append(Flow(lot, cars, ((leg, last), *onward)))
            room += cars
        while queue and (room or (aboard and -aboard[0][0] > queue[0][0])):
            start, lot, cars, rides = heappop(queue)
            if not room:
                nearer, other, riding, last, onward = aboard[0]
                room = min(cars, riding)
                if room < riding:
                    heapreplace(aboard, (nearer, other, riding - room, last, onward))
                else:
                    heappop(aboard)
                heappush(queue, (-nearer, other, room, ((leg, last), *onward)))
            if room < cars:
                heappush(queue, (start, lot, cars - room, rides))
                cars = room
            heappush(aboard, (-start, lot, cars, leg - 1, rides))
            room -= cars
