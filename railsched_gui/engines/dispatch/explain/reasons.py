"""Why cars are late or not delivered."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from math import inf

from railsched_gui.engines.dispatch.core.problem import Itinerary, Lot, Problem
from railsched_gui.engines.dispatch.routing.fastest import fastest_journeys
from railsched_gui.model.base.limits import MAX_CARS
from railsched_gui.model.base.wording import count, listing
from railsched_gui.model.plan import Reason, ReasonKind
from railsched_gui.model.settings import Transfers


def train_full(problem: Problem, leg: int, least: int, free: int) -> Reason:
    """`least` is the room the cars need, `free` what the plan leaves."""
    ride = problem.timetable.ride(leg, leg)
    where = f"from {ride.start} to {ride.end}"
    if not problem.leg_capacity[leg]:
        text = f"Train {ride.train} can take no cars {where}."
    elif free:
        text = (
            f"Train {ride.train} has room for only {count(free, 'car')} {where}, "
            f"and these {least:,} stay together."
        )
    else:
        text = f"Train {ride.train} is full {where}."
    return Reason(ReasonKind.TRAIN_FULL, text, ride)


class Obstacles:
    """What stops a lot that would fare no better on an empty railway.

    Constraints are lifted one after another; the one whose removal lets the lot through is named.
    """

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._show = problem.scenario.clock.show
        self._linked: dict[int, int] = {}

    def to_being_on_time(self, fastest: Mapping[int, Itinerary]) -> dict[int, Reason]:
        """For lots whose fastest itinerary is late."""
        dues = {lot: self._problem.lots[lot].due or 0 for lot in fastest}
        reasons, _ = self._lift(dict(dues))
        for lot, rides in fastest.items():
            if lot not in reasons:
                soonest = self._show(self._problem.leg_arrive[rides[-1][1]])
                text = (
                    f"Due at {self._show(dues[lot])}, but no train can bring it before {soonest}."
                )
                reasons[lot] = Reason(ReasonKind.DUE_TOO_EARLY, text)
        return reasons

    def to_delivery(self, lots: Iterable[int]) -> dict[int, Reason]:
        """For lots that have no itinerary."""
        problem, reasons, linked = self._problem, {}, {}
        for number in lots:
            if reason := self._unserved(problem.lots[number]):
                reasons[number] = reason
            else:
                linked[number] = inf
        lifted, open_railway = self._lift(linked)
        rest = {number: inf for number in linked if number not in lifted}
        if not rest:
            return reasons | lifted
        early = replace(open_railway, lots=[lot._replace(ready=0) for lot in open_railway.lots])
        sooner = fastest_journeys(early, rest)
        for number in rest:
            lot = problem.lots[number]
            origin, destination = problem.stations[lot.origin], problem.stations[lot.destination]
            if number in sooner:
                text = (
                    f"Ready at {self._show(lot.ready)}, after the last train from {origin} "
                    f"that can get it to {destination}."
                )
                reasons[number] = Reason(ReasonKind.READY_TOO_LATE, text)
            else:
                text = f"Every train from {origin} misses the last connection for {destination}."
                reasons[number] = Reason(ReasonKind.CONNECTION_MISSED, text)
        return reasons | lifted

    def _lift(self, deadlines: Mapping[int, float]) -> tuple[dict[int, Reason], Problem]:
        eased, reasons = self._problem, {}
        steps: list[tuple[Callable[[Problem], Problem | None], Callable[[Lot, Itinerary], Reason]]]
        steps = [
            (_without_overrides, self._overridden),
            (_without_length_limits, self._too_long),
            (_with_any_transfer, self._needs_transfer),
            (_without_transfer_times, self._tight_connection),
        ]
        for ease, blame in steps:
            left = {lot: deadline for lot, deadline in deadlines.items() if lot not in reasons}
            if left and (easier := ease(eased)):
                eased = easier
                for lot, rides in fastest_journeys(eased, left).items():
                    reasons[lot] = blame(self._problem.lots[lot], rides)
        return reasons, eased

    def _overridden(self, lot: Lot, rides: Itinerary) -> Reason:
        names = list(self._problem.timetable.spans)
        barred = sorted({self._problem.leg_train[first] for first, _ in rides} & lot.avoid)
        if barred:
            text = f"Kept off train {listing([names[train] for train in barred])}."
        elif lot.via is not None and lot.via >= 0:
            text = f"Pinned to train {names[lot.via]}."
        else:
            text = "Pinned to a train that does not run."
        return Reason(ReasonKind.OVERRIDE, text)

    def _too_long(self, lot: Lot, rides: Itinerary) -> Reason:
        capacity = self._problem.leg_capacity
        legs = (leg for first, last in rides for leg in range(first, last + 1))
        leg = min(legs, key=capacity.__getitem__)
        if not capacity[leg]:
            return train_full(self._problem, leg, lot.least_room, 0)
        ride = self._problem.timetable.ride(leg, leg)
        text = (
            f"Train {ride.train} takes only {count(capacity[leg], 'car')} from {ride.start} "
            f"to {ride.end}, and these {lot.cars:,} stay together."
        )
        return Reason(ReasonKind.TRAIN_FULL, text, ride)

    def _needs_transfer(self, lot: Lot, rides: Itinerary) -> Reason:
        problem = self._problem
        changes = (problem.leg_start[first] for first, _ in rides[1:])
        station = next(station for station in changes if not problem.may_transfer[station])
        only_yards = problem.settings.transfers is Transfers.YARDS
        rule = "which is not a yard" if only_yards else "and transfers are not allowed"
        text = f"Needs a change of train at {problem.stations[station]}, {rule}."
        return Reason(ReasonKind.TRANSFER_NOT_ALLOWED, text)

    def _tight_connection(self, lot: Lot, rides: Itinerary) -> Reason:
        problem = self._problem
        last, first = next(
            (last, first)
            for (_, last), (first, _) in pairwise(rides)
            if problem.leg_depart[first] - problem.leg_arrive[last]
            < problem.transfer_min[problem.leg_end[last]]
        )
        inbound, outbound = problem.timetable.legs[last], problem.timetable.legs[first]
        text = (
            f"Train {inbound.train} reaches {inbound.end} at {self._show(inbound.arrive)} and "
            f"train {outbound.train} leaves at {self._show(outbound.depart)}, but a transfer "
            f"there takes {problem.transfer_min[problem.leg_end[last]]:,} min."
        )
        return Reason(ReasonKind.CONNECTION_MISSED, text)

    def _unserved(self, lot: Lot) -> Reason | None:
        problem = self._problem
        if self._linked_to(lot.origin) >> lot.destination & 1:
            return None
        origin, destination = problem.stations[lot.origin], problem.stations[lot.destination]
        if destination not in problem.routes.reached_from(origin):
            return Reason(ReasonKind.NO_TRACK, f"No track leads from {origin} to {destination}.")
        if not self._one_ride[lot.origin]:
            text = f"No train picks up at {origin}."
        elif not any(stations >> lot.destination & 1 for stations in self._one_ride):
            text = f"No train sets down at {destination}."
        else:
            text = f"No train or connection runs from {origin} to {destination}."
        return Reason(ReasonKind.NO_TRAIN, text)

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
