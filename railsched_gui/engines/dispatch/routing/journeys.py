"""One lot's best way through the timetable, by a single scan of the departures."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence

from railsched_gui.engines.dispatch.core.problem import Itinerary, Lot, Problem

_Label = tuple[int, Itinerary]
"""When a car can leave a station, and how it got there."""


def earliest_journey(
    problem: Problem, lot: Lot, free: Sequence[int] | None = None, cars: int = 1
) -> Itinerary | None:
    """The itinerary that arrives first, and of those one with the fewest rides.

    It uses only legs with room for `cars`: in `free`, or else on an empty railway.
    Takes time in proportion to the legs that leave between the ready time and the arrival.
    """
    room = problem.leg_capacity if free is None else free
    departs, order = problem.leg_depart, problem.departures
    # The flag in both keys says whether the train that the lot is pinned to has been ridden.
    waiting: dict[tuple[int, bool], list[_Label]] = defaultdict(list)
    aboard: dict[tuple[int, bool], tuple[Itinerary, int]] = {}
    waiting[lot.origin, lot.via is None].append((lot.ready, ()))
    phases = (True,) if lot.via is None else (False, True)
    best: _Label | None = None
    for position in range(bisect_left(order, lot.ready, key=departs.__getitem__), len(order)):
        leg = order[position]
        if best and departs[leg] >= best[0]:
            break
        train = problem.leg_train[leg]
        if room[leg] < cars or train in lot.avoid:
            continue
        if problem.leg_boards[leg]:
            for phase in phases:
                key = leg, phase or train == lot.via
                for free_at, rides in waiting.get((problem.leg_start[leg], phase), ()):
                    if free_at <= departs[leg] and (
                        key not in aboard or len(rides) < len(aboard[key][0])
                    ):
                        aboard[key] = rides, leg
        for phase in phases:
            if riding := aboard.pop((leg, phase), None):
                if leg + 1 in problem.trains[train]:
                    aboard[leg + 1, phase] = riding
                if problem.leg_alights[leg]:
                    rides = (*riding[0], (riding[1], leg))
                    best = _alight(problem, lot, rides, phase, waiting, best)
    return best[1] if best else None


def _alight(
    problem: Problem,
    lot: Lot,
    rides: Itinerary,
    pin_met: bool,
    waiting: dict[tuple[int, bool], list[_Label]],
    best: _Label | None,
) -> _Label | None:
    leg = rides[-1][1]
    station, arrive = problem.leg_end[leg], problem.leg_arrive[leg]
    if station == lot.destination:
        if pin_met and (best is None or (arrive, len(rides)) < (best[0], len(best[1]))):
            return arrive, rides
    elif problem.may_transfer[station]:
        free_at, labels = arrive + problem.transfer_min[station], waiting[station, pin_met]
        if not any(time <= free_at and len(way) <= len(rides) for time, way in labels):
            labels.append((free_at, rides))
    return best
