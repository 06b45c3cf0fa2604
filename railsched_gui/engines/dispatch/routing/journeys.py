"""One lot's best itinerary, by a single scan of the departures.

This is the connection scan (Dibbelt, Pajor, Strasser and Wagner, Intriguingly Simple and Fast
Transit Routing, 2013) with a cost on each label. It takes time in proportion to the legs that
leave between the ready time and the arrival.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Container
from math import inf

from railsched_gui.engines.dispatch.core.ledger import Ledger
from railsched_gui.engines.dispatch.core.problem import Itinerary, Lot, Problem

_ADDED_LEG = 1 << 20
"""A label's cost is its rides, plus this for each leg that needs more room."""
_ADDED_TRAIN = 20 * _ADDED_LEG

_Key = tuple[int, bool]
"""A station or a leg, and whether the train that the lot is pinned to has been ridden."""
_Waiting = tuple[int, int, Itinerary, float]
"""When a car can leave a station, at what cost, how it got there, and the first siding row that
has no room for it."""
_Riding = tuple[int, Itinerary, int, bool]
"""The cost, the earlier rides, where this one began, and whether it has needed more room."""


def earliest_journey(
    problem: Problem,
    lot: Lot,
    ledger: Ledger | None = None,
    cars: int | None = None,
    deadline: float = inf,
) -> Itinerary | None:
    """The itinerary that arrives first, and of those one with the fewest rides.

    It has room for `cars`, or else the fewest that can move: in `ledger`, or on an empty railway.
    """
    return _scan(ledger or Ledger(problem), lot, cars or lot.least_room, deadline, None)


def journey_adding_least_room(
    ledger: Ledger, lot: Lot, deadline: float, fixed: Container[int] = ()
) -> Itinerary | None:
    """An itinerary that arrives by `deadline`, if room is added to any legs but the `fixed`.

    It seeks few trains to lengthen, then few legs, then an early arrival. It keeps off closed legs
    and out of full sidings.
    """
    return _scan(ledger, lot, lot.least_room, deadline, fixed)


def _scan(
    ledger: Ledger, lot: Lot, cars: int, deadline: float, fixed: Container[int] | None
) -> Itinerary | None:
    problem, room = ledger.problem, ledger.room(lot)
    departs, order = problem.leg_depart, problem.departures
    waiting: dict[_Key, list[_Waiting]] = defaultdict(list)
    aboard: dict[_Key, _Riding] = {}
    waiting[lot.origin, lot.via is None].append((lot.ready, 0, (), inf))
    phases = (True,) if lot.via is None else (False, True)
    best: tuple[tuple[float, int, int], Itinerary | None] = (inf, 0, 0), None
    for position in range(bisect_left(order, lot.ready, key=departs.__getitem__), len(order)):
        leg = order[position]
        if departs[leg] >= deadline:
            break
        start, train = problem.leg_start[leg], problem.leg_train[leg]
        if lot.via is None and (leg, True) not in aboard and (start, True) not in waiting:
            continue
        full = room[leg] < cars
        if (full and (fixed is None or leg in fixed or leg in lot.closed)) or train in lot.avoid:
            continue
        if problem.leg_boards[leg]:
            _board(problem, waiting, aboard, leg, train == lot.via, phases)
        for phase in phases:
            if not (riding := aboard.pop((leg, phase), None)):
                continue
            cost, rides, first, lengthened = riding
            if full:
                cost += _ADDED_LEG if lengthened else _ADDED_LEG + _ADDED_TRAIN
                riding = cost, rides, first, True
            if leg + 1 in problem.trains[train]:
                aboard[leg + 1, phase] = riding
            station, arrive = problem.leg_end[leg], problem.leg_arrive[leg]
            if not problem.leg_alights[leg] or arrive > deadline:
                continue
            if station == lot.destination:
                if phase and (merit := (cost // _ADDED_LEG, arrive, cost)) < best[0]:
                    best = merit, (*rides, (first, leg))
                    deadline = arrive if cost < _ADDED_LEG else deadline
            elif problem.may_transfer[station]:
                _wait(ledger, waiting[station, phase], (*rides, (first, leg)), cars, cost + 1)
    return best[1]


def _board(
    problem: Problem,
    waiting: dict[_Key, list[_Waiting]],
    aboard: dict[_Key, _Riding],
    leg: int,
    meets_pin: bool,
    phases: tuple[bool, ...],
) -> None:
    depart, sidings = problem.leg_depart[leg], problem.sidings
    row = sidings.before[leg] if sidings.room else 0
    for phase in phases:
        key = leg, phase or meets_pin
        for free_at, cost, rides, full_row in waiting.get((problem.leg_start[leg], phase), ()):
            if (
                free_at <= depart
                and row <= full_row
                and (key not in aboard or cost < aboard[key][0])
            ):
                aboard[key] = cost, rides, leg, False


def _wait(ledger: Ledger, labels: list[_Waiting], rides: Itinerary, cars: int, cost: int) -> None:
    problem, leg = ledger.problem, rides[-1][1]
    station, full_row = problem.leg_end[leg], inf
    free_at = problem.leg_arrive[leg] + problem.transfer_min[station]
    if rows := problem.sidings.of.get(station):
        full_row = ledger.first_full_row(range(problem.sidings.after[leg], rows.stop), cars)
    for time, other, _, row in labels:
        if time <= free_at and other <= cost and row >= full_row:
            return
    labels.append((free_at, cost, rides, full_row))
