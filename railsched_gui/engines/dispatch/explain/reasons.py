"""Why cars are late or not delivered.

Guarantee: a constraint is named only if lifting it, with those before it, lets the cars through.
Complexity: one search for the fastest itineraries for each kind of constraint that the day has.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from itertools import compress, pairwise
from math import inf

from railsched_gui.engines.dispatch.core.ledger import Ledger
from railsched_gui.engines.dispatch.core.problem import Itinerary, Lot, Problem
from railsched_gui.engines.dispatch.core.sidings import NO_SIDINGS
from railsched_gui.engines.dispatch.explain.any_day import AnyDay
from railsched_gui.engines.dispatch.explain.blame import Blame
from railsched_gui.engines.dispatch.explain.bottlenecks import Behind, find_bottlenecks
from railsched_gui.engines.dispatch.routing.fastest import fastest_journeys
from railsched_gui.model.base.limits import MAX_TOTAL_CARS
from railsched_gui.model.explain.causes import Cause
from railsched_gui.model.explain.why import Why
from railsched_gui.model.settings import Transfers

_Lift = Callable[[Problem], Problem | None]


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
            why = Why.READY_TOO_LATE if number in sooner else Why.LAST_CONNECTION
            causes[number] = Cause(why, wants_train=self._any_day.delivers(problem.lots[number]))
        return causes | lifted

    def _lift(self, deadlines: Mapping[int, float]) -> tuple[dict[int, Cause], Problem]:
        """The causes of the lots that some step lets through, and the problem after them all."""
        steps: list[tuple[_Lift, Callable[[Lot, Itinerary], Cause | None]]] = [
            (_without_overrides, self._overridden),
            (_without_cutoffs, self._cut_off),
            (_without_sidings, self._blame.first_on),
            (_without_limits, self._blame.first_on),
            (_with_any_transfer, self._needs_transfer),
            (_without_transfer_times, self._tight_connection),
        ]
        if not deadlines:
            return {}, self._problem
        stages, eased = [], self._problem
        for lift, name in steps:
            if easier := lift(eased):
                stages.append((lift, name, eased, easier))
                eased = easier
        left = dict(deadlines)
        if len(stages) > 1:
            # Most such lots gain by none of them, which one search shows.
            left = {lot: left[lot] for lot in fastest_journeys(eased, left)}
        causes = {}
        for lift, name, before, after in stages:
            ways = fastest_journeys(after, left) if left else {}
            if lift is _without_limits:
                ways = ways | _tightest_legs(before, {lot: left[lot] for lot in ways})
            for lot, rides in ways.items():
                if cause := name(self._problem.lots[lot], rides):
                    causes[lot] = cause
                    del left[lot]
        return causes, eased

    @cached_property
    def _any_day(self) -> AnyDay:
        return AnyDay(self._problem)

    @cached_property
    def _blame(self) -> Blame:
        return Blame(Ledger(self._problem))

    def _cut_off(self, lot: Lot, rides: Itinerary) -> Cause:
        first = self._problem.timetable.legs[rides[0][0]]
        return Cause(Why.CUT_OFF, trains=(first.train,), minutes=lot.ready - first.depart)

    def _overridden(self, lot: Lot, rides: Itinerary) -> Cause:
        names = list(self._problem.timetable.spans)
        barred = sorted({self._problem.leg_train[first] for first, _ in rides} & lot.avoid)
        if barred:
            return Cause(Why.KEPT_OFF, trains=tuple(names[train] for train in barred))
        if lot.via is not None and lot.via >= 0:
            return Cause(Why.PINNED, trains=(names[lot.via],))
        return Cause(Why.PINNED_TO_NOTHING)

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
        picking_up, setting_down = self._served
        if not self._one_ride[lot.origin]:
            picks_up = lot.origin in picking_up
            return Cause(Why.LEADS_NOWHERE if picks_up else Why.NO_PICK_UP)
        if any(stations >> lot.destination & 1 for stations in self._one_ride):
            return Cause(Why.NO_SERVICE)
        sets_down = lot.destination in setting_down
        return Cause(Why.COMES_EMPTY if sets_down else Why.NO_SET_DOWN)

    @cached_property
    def _served(self) -> tuple[set[int], set[int]]:
        """The stations where some train picks up, and those where some train sets down."""
        problem = self._problem
        picking_up = set(compress(problem.leg_start, problem.leg_boards))
        return picking_up, set(compress(problem.leg_end, problem.leg_alights))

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


def _without_cutoffs(problem: Problem) -> Problem | None:
    if not any(lot.cutoff for lot in problem.lots):
        return None
    return replace(
        problem, lots=[lot._replace(ready=lot.ready - lot.cutoff) for lot in problem.lots]
    )


def _without_sidings(problem: Problem) -> Problem | None:
    return replace(problem, sidings=NO_SIDINGS) if problem.sidings.room else None


def _without_limits(problem: Problem) -> Problem | None:
    shortest = min(problem.leg_capacity, default=inf)
    if not problem.leg_limits and all(
        x.least_room <= shortest and not x.closed for x in problem.lots
    ):
        return None
    return unlimited(problem)


def unlimited(problem: Problem) -> Problem:
    """With no limit or restriction on any train or track."""
    return replace(
        problem,
        leg_capacity=[MAX_TOTAL_CARS] * len(problem.leg_capacity),
        leg_limits={},
        lots=[lot._replace(closed=frozenset()) if lot.closed else lot for lot in problem.lots],
    )


def _tightest_legs(problem: Problem, deadlines: Mapping[int, float]) -> dict[int, Itinerary]:
    """For each lot, a leg whose limit it cannot get round."""
    numbers = list(deadlines)
    groups = [Behind(problem.lots[number], (), deadlines[number]) for number in numbers]
    found = find_bottlenecks(Ledger(problem), groups, unlimited=True).found
    return {numbers[place]: ((each.leg, each.leg),) for place, each in found.items()}


def _with_any_transfer(problem: Problem) -> Problem | None:
    return None if all(problem.may_transfer) else problem.with_any_transfer()


def _without_transfer_times(problem: Problem) -> Problem | None:
    if not any(problem.transfer_min):
        return None
    return replace(problem, transfer_min=[0] * len(problem.stations))
