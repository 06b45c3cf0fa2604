"""The trains that could have served some cars, and what kept the cars off each.

A train could have served if, with no limits and no cut-off, an itinerary that begins or ends on it
is in time and passes no station twice. Trains are listed at whichever end of the journey has
fewer, each by the way that needs the least room added. Two connection scans for each train.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from math import inf

from railsched_gui.engines.advice.planned_day import PlannedDay
from railsched_gui.engines.dispatch.core.problem import Itinerary, Lot, Problem
from railsched_gui.engines.dispatch.core.sidings import NO_SIDINGS
from railsched_gui.engines.dispatch.explain.reasons import unlimited
from railsched_gui.engines.dispatch.routing.journeys import (
    earliest_journey,
    journey_adding_least_room,
)
from railsched_gui.model.advice.findings import MOST_CHANCES, Chance
from railsched_gui.model.explain.causes import Cause
from railsched_gui.model.explain.why import Why
from railsched_gui.model.plan import Part, Status

_MOST_TRIED = 150


def chances_of(day: PlannedDay, part: Part) -> tuple[tuple[Chance, ...], bool]:
    """In order of time, and whether there may be more."""
    problem, lot = day.loads.problem, day.loads.lots[part.job]
    own, orders = day.loads.itinerary(part.rides), day.orders_for(part.job)
    if orders.held or orders.withdrawn:
        return (), False
    if part.status is Status.STRANDED:
        last = own[-1][1]
        station, own = problem.leg_end[last], ()
        if not problem.may_transfer[station]:
            return (), False
        ready = problem.leg_arrive[last] + problem.transfer_min[station]
        lot = lot._replace(origin=station, ready=ready, cutoff=0)
    search = _Search(day, lot, own, (lot.due or 0) if part.delivered else inf)
    found = list(islice(search.chances(), MOST_CHANCES + 1))
    more = len(found) > MOST_CHANCES or len(search.trains) > _MOST_TRIED
    return tuple(found[:MOST_CHANCES]), more


class _Search:
    def __init__(self, day: PlannedDay, lot: Lot, own: Itinerary, deadline: float) -> None:
        self._day, self._lot, self._own, self._deadline = day, lot, own, deadline
        self._problem = problem = day.loads.problem
        self._open = replace(unlimited(problem), sidings=NO_SIDINGS)
        self._early = lot._replace(ready=lot.ready - lot.cutoff, closed=frozenset())
        self._ledger = day.loads.ledger.after()
        self._ledger.add(lot, own, -lot.least_room)
        legs = [
            leg
            for leg in problem.departures
            if problem.leg_depart[leg] >= self._early.ready and problem.leg_arrive[leg] <= deadline
        ]
        leaving = [x for x in legs if problem.leg_start[x] == lot.origin and problem.leg_boards[x]]
        coming = [
            x for x in legs if problem.leg_end[x] == lot.destination and problem.leg_alights[x]
        ]
        self._end = 0 if len(leaving) <= len(coming) else -1
        self.trains = list(
            dict.fromkeys(problem.leg_train[x] for x in (coming if self._end else leaving))
        )

    def chances(self) -> Iterator[Chance]:
        day, lot = self._day, self._lot
        for train in self.trains[:_MOST_TRIED]:
            way = earliest_journey(
                self._open, self._early._replace(via=train), None, None, self._deadline
            )
            if not way or not self._is_sensible(way, train):
                continue
            easiest = journey_adding_least_room(
                self._ledger, lot._replace(via=train), self._deadline
            )
            way = easiest if easiest and self._is_sensible(easiest, train) else way
            rides = tuple(self._problem.timetable.ride(first, last) for first, last in way)
            cause = self._obstacle(way)
            yield Chance(rides, cause.reason(day.scenario, day.scenario.job_named[lot.name]))

    def _is_sensible(self, way: Itinerary, train: int) -> bool:
        stations = [self._lot.origin, *_ends(self._problem, way)]
        on_train = self._problem.leg_train[way[self._end][0]] == train
        return on_train and len(set(stations)) == len(stations)

    def _obstacle(self, way: Itinerary) -> Cause:
        lot, legs = self._lot, self._problem.timetable.legs
        orders, trains = self._day.orders_for(lot.name), [legs[first].train for first, _ in way]
        depart = legs[way[0][0]].depart
        if depart < lot.ready:
            return Cause(Why.CUT_OFF, trains=(trains[0],), minutes=lot.ready - depart)
        if cause := self._day.loads.blame.first_on(lot, way, self._own):
            return cause
        if barred := tuple(train for train in trains if train in orders.avoid):
            return Cause(Why.KEPT_OFF, trains=barred)
        if orders.via and orders.via not in trains:
            return Cause(Why.PINNED, trains=(orders.via,))
        return Cause(Why.ROOM_GONE if self._has_parted(way) else Why.ROOM_UNUSED)

    def _has_parted(self, way: Itinerary) -> bool:
        """Whether what has left by now differs between this way and the cars' own."""
        departs, now = self._problem.leg_depart, self._day.now
        ridden, other = (
            [leg for first, last in rides for leg in range(first, last + 1) if departs[leg] < now]
            for rides in (self._own, way)
        )
        return ridden != other


def _ends(problem: Problem, way: Itinerary) -> Iterator[int]:
    return (problem.leg_end[leg] for first, last in way for leg in range(first, last + 1))
