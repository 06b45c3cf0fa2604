"""Why cars are late or not delivered.

Guarantee: a constraint is named only if lifting it, with those before it, lets the cars through.
Complexity: one search for the fastest itineraries for each kind of constraint that the day has.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from math import inf

from railsched_gui.engines.dispatch.core.problem import Itinerary, Lot, Problem
from railsched_gui.engines.dispatch.routing.fastest import fastest_journeys
from railsched_gui.model.base.limits import MAX_CARS
from railsched_gui.model.explain.causes import Cause, Why
from railsched_gui.model.settings import Transfers


def train_full(problem: Problem, leg: int, free: int) -> Cause:
    """`free` is the room that the plan leaves, which is too little."""
    why = Why.TOO_FULL if free else Why.FULL if problem.leg_capacity[leg] else Why.NO_CARS
    return Cause(why, problem.timetable.ride(leg, leg), room=free)


class Obstacles:
    """What stops a lot that would fare no better on an empty railway.

    Constraints are lifted one after another; the one whose removal lets the lot through is named.
    """

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._linked: dict[int, int] = {}

    def to_being_on_time(self, fastest: Mapping[int, Itinerary]) -> dict[int, Cause]:
        """For lots whose fastest itinerary is late."""
        causes, _ = self._lift({lot: self._problem.lots[lot].due or 0 for lot in fastest})
        for lot, rides in fastest.items():
            soonest = self._problem.leg_arrive[rides[-1][1]]
            causes.setdefault(lot, Cause(Why.DUE_TOO_EARLY, time=soonest))
        return causes

    def to_delivery(self, lots: Iterable[int]) -> dict[int, Cause]:
        """For lots that have no itinerary."""
        problem, causes, linked = self._problem, {}, {}
        for number in lots:
            if cause := self._unserved(problem.lots[number]):
                causes[number] = cause
            else:
                linked[number] = inf
        lifted, open_railway = self._lift(linked)
        rest = {number: inf for number in linked if number not in lifted}
        if not rest:
            return causes | lifted
        early = replace(open_railway, lots=[lot._replace(ready=0) for lot in open_railway.lots])
        sooner = fastest_journeys(early, rest)
        for number in rest:
            causes[number] = Cause(Why.READY_TOO_LATE if number in sooner else Why.LAST_CONNECTION)
        return causes | lifted

    def _lift(self, deadlines: Mapping[int, float]) -> tuple[dict[int, Cause], Problem]:
        eased, causes = self._problem, {}
        steps: list[tuple[Callable[[Problem], Problem | None], Callable[[Lot, Itinerary], Cause]]]
        steps = [
            (_without_overrides, self._overridden),
            (_without_length_limits, self._too_long),
            (_with_any_transfer, self._needs_transfer),
            (_without_transfer_times, self._tight_connection),
        ]
        for ease, blame in steps:
            left = {lot: deadline for lot, deadline in deadlines.items() if lot not in causes}
            if left and (easier := ease(eased)):
                eased = easier
                for lot, rides in fastest_journeys(eased, left).items():
                    causes[lot] = blame(self._problem.lots[lot], rides)
        return causes, eased

    def _overridden(self, lot: Lot, rides: Itinerary) -> Cause:
        names = list(self._problem.timetable.spans)
        barred = sorted({self._problem.leg_train[first] for first, _ in rides} & lot.avoid)
        if barred:
            return Cause(Why.KEPT_OFF, trains=tuple(names[train] for train in barred))
        if lot.via is not None and lot.via >= 0:
            return Cause(Why.PINNED, trains=(names[lot.via],))
        return Cause(Why.PINNED_TO_NOTHING)

    def _too_long(self, lot: Lot, rides: Itinerary) -> Cause:
        capacity = self._problem.leg_capacity
        legs = (leg for first, last in rides for leg in range(first, last + 1))
        leg = min(legs, key=capacity.__getitem__)
        why = Why.TOO_SHORT if capacity[leg] else Why.NO_CARS
        return Cause(why, self._problem.timetable.ride(leg, leg), room=capacity[leg])

    def _needs_transfer(self, lot: Lot, rides: Itinerary) -> Cause:
        problem = self._problem
        changes = (problem.leg_start[first] for first, _ in rides[1:])
        station = next(station for station in changes if not problem.may_transfer[station])
        why = Why.NOT_A_YARD if problem.settings.transfers is Transfers.YARDS else Why.NO_TRANSFERS
        return Cause(why, station=problem.stations[station])

    def _tight_connection(self, lot: Lot, rides: Itinerary) -> Cause:
        problem = self._problem
        last, first = next(
            (last, first)
            for (_, last), (first, _) in pairwise(rides)
            if problem.leg_depart[first] - problem.leg_arrive[last]
            < problem.transfer_min[problem.leg_end[last]]
        )
        return Cause(
            Why.TIGHT_CONNECTION,
            problem.timetable.ride(last, last),
            trains=(problem.timetable.legs[first].train,),
            time=problem.leg_depart[first],
            minutes=problem.transfer_min[problem.leg_end[last]],
        )

    def _unserved(self, lot: Lot) -> Cause | None:
        problem = self._problem
        if self._linked_to(lot.origin) >> lot.destination & 1:
            return None
        origin, destination = problem.stations[lot.origin], problem.stations[lot.destination]
        if destination not in problem.routes.reached_from(origin):
            return Cause(Why.NO_TRACK)
        if not self._one_ride[lot.origin]:
            return Cause(Why.NO_PICK_UP)
        served = any(stations >> lot.destination & 1 for stations in self._one_ride)
        return Cause(Why.NO_SERVICE if served else Why.NO_SET_DOWN)

    @cached_property
    def _one_ride(self) -> list[int]:
        """For each station, as bits, those that some train takes cars to."""
        problem = self._problem
        reached = [0] * len(problem.stations)
        for legs in problem.trains:
            onward = 0
            for leg in reversed(legs):
                onward |= problem.leg_alights[leg] << problem.leg_end[leg]
                if problem.leg_boards[leg]:
                    reached[problem.leg_start[leg]] |= onward
        return reached

    def _linked_to(self, origin: int) -> int:
        """The stations that trains would take cars to if times did not matter."""
        if origin not in self._linked:
            reached, done = 1 << origin, 0
            while fresh := reached & ~done:
                station = fresh.bit_length() - 1
                done |= 1 << station
                reached |= self._one_ride[station]
            self._linked[origin] = reached
        return self._linked[origin]


def _without_overrides(problem: Problem) -> Problem | None:
    if all(lot.via is None and not lot.avoid for lot in problem.lots):
        return None
    return replace(problem, lots=[x._replace(via=None, avoid=frozenset()) for x in problem.lots])


def _without_length_limits(problem: Problem) -> Problem | None:
    if min(problem.leg_capacity) >= max(lot.least_room for lot in problem.lots):
        return None
    return replace(problem, leg_capacity=[MAX_CARS] * len(problem.leg_capacity))


def _with_any_transfer(problem: Problem) -> Problem | None:
    return None if all(problem.may_transfer) else problem.with_any_transfer()


def _without_transfer_times(problem: Problem) -> Problem | None:
    if not any(problem.transfer_min):
        return None
    return replace(problem, transfer_min=[0] * len(problem.stations))
