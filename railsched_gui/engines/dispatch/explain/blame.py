"""From what the ledger says is short to the cause that a reason names."""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import accumulate, pairwise

from railsched_gui.engines.dispatch.core.ledger import Ledger, Shortfall
from railsched_gui.engines.dispatch.core.problem import Flow, Itinerary, Lot
from railsched_gui.engines.dispatch.core.sidings import NO_SIDINGS
from railsched_gui.engines.dispatch.explain.bottlenecks import Behind, Bottleneck, find_bottlenecks
from railsched_gui.engines.dispatch.routing.fastest import fastest_journeys
from railsched_gui.model.explain.causes import Cause
from railsched_gui.model.explain.why import Why
from railsched_gui.model.scenario.loads import Limit, car_of


class Blame:
    """Causes that are true of the plan whose `flows` the ledger holds."""

    def __init__(self, ledger: Ledger, flows: Sequence[Flow] = ()) -> None:
        self._ledger, self._problem, self._flows = ledger, ledger.problem, flows
        self._known: dict[tuple[Bottleneck, int, int, int], Cause] = {}

    def of_groups(self, groups: Sequence[Behind], first: Sequence[Shortfall]) -> list[Cause]:
        """Each group's bottleneck or, failing that, the `first` shortfall on its fastest way."""
        found, unhindered = find_bottlenecks(self._ledger, groups)
        full_sidings = self._full_sidings(groups, sorted(unhindered))
        causes = []
        for place, (group, short) in enumerate(zip(groups, first, strict=True)):
            lot, bottleneck = group.lot, found.get(place) if group.lot.via is None else None
            if place in full_sidings or (short.limit is Limit.SIDING and not bottleneck):
                causes.append(self.cause(lot, full_sidings.get(place, short)))
            else:
                causes.append(self._at(bottleneck or Bottleneck(short.leg, False), lot))
        return causes

    def first_on(self, lot: Lot, rides: Itinerary, instead_of: Itinerary = ()) -> Cause | None:
        """What first keeps even the least of a lot off an itinerary; a restriction comes first."""
        shortfalls = list(self._ledger.shortfalls(lot, rides, lot.least_room, instead_of))
        closed = [short for short in shortfalls if short.limit in (Limit.REFUSED, Limit.CAR_WEIGHT)]
        return self.cause(lot, (closed or shortfalls)[0]) if shortfalls else None

    def cause(self, lot: Lot, short: Shortfall) -> Cause:
        problem, limit = self._problem, short.limit
        ride = problem.timetable.ride(short.leg, short.leg)
        if limit is Limit.SIDING:
            return self._siding(short)._replace(leg=ride, limit=limit)
        if limit is Limit.REFUSED:
            why = Why.REFUSED_BY_ALL if self._all_refuse(lot) else Why.REFUSED
            return Cause(why, ride, limit=limit)
        if limit is Limit.CAR_WEIGHT:
            return Cause(Why.CAR_TOO_HEAVY, ride, room=short.free, needed=short.needed, limit=limit)
        most = (problem.leg_capacity if limit is Limit.CARS else problem.leg_limits[limit])[
            short.leg
        ]
        if limit is Limit.CARS:
            if most < short.needed:
                return Cause(Why.TOO_SHORT if most else Why.NO_CARS, ride, room=most)
            return Cause(Why.TOO_FULL if short.free else Why.FULL, ride, room=short.free)
        if most >= short.needed:
            return Cause(Why.OVER_LIMIT, ride, room=short.free, needed=short.needed, limit=limit)
        largest = max(problem.leg_limits[limit])
        why, room = (
            (Why.OVERSIZE, most) if largest >= short.needed else (Why.OVERSIZE_FOR_ALL, largest)
        )
        return Cause(why, ride, room=room, needed=short.needed, limit=limit)

    def _all_refuse(self, lot: Lot) -> bool:
        car = car_of(self._problem.scenario.job_named[lot.name])
        legs, trains = self._problem.timetable.legs, self._problem.trains
        return len(trains) > 1 and all(legs[x[0]].bars(car) is Limit.REFUSED for x in trains)

    def _at(self, bottleneck: Bottleneck, lot: Lot) -> Cause:
        key = bottleneck, lot.least_room, lot.length, lot.weight
        if key not in self._known:
            cause = self.first_on(lot, ((bottleneck.leg, bottleneck.leg),))
            assert cause is not None, "the leg has no room for the lot"
            self._known[key] = cause._replace(lasting=bottleneck.lasting)
        return self._known[key]

    def _full_sidings(self, groups: Sequence[Behind], places: list[int]) -> dict[int, Shortfall]:
        """For groups that the trains have room for, the siding that does not."""
        if not places or not self._problem.sidings.room:
            return {}
        lots = [group.lot for group in groups]
        roomy = replace(self._ledger.rest(), sidings=NO_SIDINGS, lots=lots)
        found = {}
        for place, way in fastest_journeys(roomy, {n: groups[n].deadline for n in places}).items():
            lot, own = lots[place], groups[place].rides
            if short := next(self._ledger.shortfalls(lot, way, lot.least_room, own), None):
                found[place] = short
        return found

    def _siding(self, short: Shortfall) -> Cause:
        problem = self._problem
        station, full_at = problem.leg_end[short.leg], problem.leg_arrive[short.leg]
        most = problem.sidings.room[problem.sidings.after[short.leg]]
        if most < short.needed:
            return Cause(Why.SMALL_SIDING if most else Why.NO_SIDING, room=most)
        times, standing = self._standing.get(station, ([], []))
        later = range(bisect_right(times, full_at), len(times))
        until = next((times[n] for n in later if standing[n] + short.needed <= most), None)
        if until is None:
            return Cause(Why.SIDING_TAKEN, room=short.free)
        return Cause(Why.SIDING_FULL, time=until, room=short.free)

    @cached_property
    def _standing(self) -> dict[int, tuple[list[int], list[int]]]:
        """By station, the times at which cars come or go, and how many then stand there."""
        problem = self._problem
        changes: dict[int, Counter[int]] = defaultdict(Counter)
        for flow in self._flows:
            for (_, last), (first, _) in pairwise(flow.rides):
                changes[problem.leg_end[last]][problem.leg_arrive[last]] += flow.cars
                changes[problem.leg_end[last]][problem.leg_depart[first]] -= flow.cars
            last = flow.rides[-1][1]
            if problem.leg_end[last] != problem.lots[flow.lot].destination:
                changes[problem.leg_end[last]][problem.leg_arrive[last]] += flow.cars
        return {
            station: (sorted(change), list(accumulate(change[time] for time in sorted(change))))
            for station, change in changes.items()
        }
