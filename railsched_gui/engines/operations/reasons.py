"""Reasons that are true of the whole day, where the planner saw only the rest of it."""

from collections.abc import Sequence
from functools import cached_property
from math import inf

from railsched_gui.engines.dispatch.core.problem import Itinerary, Problem, build_problem
from railsched_gui.engines.dispatch.explain.loads import Loads
from railsched_gui.engines.dispatch.explain.reasons import Obstacles, train_full
from railsched_gui.engines.dispatch.routing.fastest import EmptyRailway
from railsched_gui.engines.operations.remainder import Remainder
from railsched_gui.model.explain.causes import Cause, Why, stranded
from railsched_gui.model.plan import Part, Reason, ReasonKind, Ride, Status
from railsched_gui.model.settings import Settings


class DayReasons:
    """Keep one for a remainder: what it learns about the empty railway serves every plan."""

    def __init__(self, remainder: Remainder, settings: Settings) -> None:
        self._remainder, self._settings = remainder, settings

    def restated(self, parts: Sequence[Part]) -> list[Part]:
        """Each part comes with the planner's reason, or with none if it was not planned."""
        wanting = [part for part in parts if part.status is not Status.ON_TIME]
        if not wanting:
            return list(parts)
        hopeless = self._hopeless(wanting) if self._remainder.now else {}
        loads = Loads(self._day, parts)
        return [
            part
            if part.status is Status.ON_TIME
            else part._replace(
                reason=self._reason(part, hopeless.get((part.job, part.status)), loads)
            )
            for part in parts
        ]

    @cached_property
    def _day(self) -> Problem:
        return build_problem(self._remainder.day, self._settings)

    @cached_property
    def _lot_number(self) -> dict[str, int]:
        return {lot.name: number for number, lot in enumerate(self._day.lots)}

    @cached_property
    def _empty_railway(self) -> EmptyRailway:
        return EmptyRailway(self._day)

    def _fastest(self, job: str) -> Itinerary | None:
        number = self._lot_number[job]
        return self._empty_railway.journeys([number])[number]

    def _hopeless(self, parts: Sequence[Part]) -> dict[tuple[str, Status], Cause]:
        """Causes for cars that no plan of the whole day could have served better."""
        day, numbers = self._day, self._lot_number
        fastest = self._empty_railway.journeys([numbers[part.job] for part in parts])
        unreachable, too_slow = set(), {}
        for part in parts:
            number = numbers[part.job]
            rides = fastest[number]
            if rides is None:
                if part.status is Status.UNDELIVERED:
                    unreachable.add(number)
            elif part.status is Status.LATE:
                soonest = day.leg_arrive[rides[-1][1]]
                if (day.lots[number].due or 0) < soonest <= part.rides[-1].arrive:
                    too_slow[number] = rides
        obstacles = Obstacles(day)
        return {
            (day.lots[number].name, status): reason
            for status, reasons in (
                (Status.UNDELIVERED, obstacles.to_delivery(sorted(unreachable))),
                (Status.LATE, obstacles.to_being_on_time(too_slow)),
            )
            for number, reason in reasons.items()
        }

    def _reason(self, part: Part, hopeless: Cause | None, loads: Loads) -> Reason:
        day, is_stranded = self._remainder.day, part.status is Status.STRANDED
        found = self._ordered(part) or hopeless or self._planners(part, loads)
        if not found and is_stranded:
            found = self._no_way_on(part)
        found = found or self._crowded_out(part, loads) or self._too_late(part)
        reason = found if isinstance(found, Reason) else found.reason(day, day.job_named[part.job])
        return stranded(reason, part.rides[-1].end) if is_stranded else reason

    def _ordered(self, part: Part) -> Cause | None:
        orders = self._remainder.orders_for(part.job)
        if part.delivered or not (orders.withdrawn or orders.held):
            return None
        return Cause(Why.WITHDRAWN if orders.withdrawn else Why.HELD)

    def _planners(self, part: Part, loads: Loads) -> Reason | Cause | None:
        """The planner's reason, if it does not rest on the day's having begun at now."""
        reason, via = part.reason, self._remainder.orders_for(part.job).via
        if reason is None or not self._remainder.now:
            return reason
        if reason.kind is ReasonKind.OVERRIDE:
            return (
                Cause(Why.PINNED_IN_VAIN, trains=(via,)) if via and not part.delivered else reason
            )
        if reason.kind is ReasonKind.TRAIN_FULL and reason.leg:
            leg = self._real_leg(reason.leg)
            return self._full(part, ((leg, leg),), loads)
        return reason if reason.kind is ReasonKind.TRANSFER_NOT_ALLOWED else None

    def _real_leg(self, posed: Ride) -> int:
        """A leg to or from a made-up station is half of a real one."""
        day = self._day
        span = day.timetable.spans[self._remainder.real_train.get(posed.train, posed.train)]
        return max(leg for leg in span if day.leg_depart[leg] <= posed.depart)

    def _full(self, part: Part, way: Itinerary, loads: Loads) -> Cause | None:
        short = loads.shortfalls(part, way)
        return train_full(self._day, short[0].leg, short[0].free) if short else None

    def _crowded_out(self, part: Part, loads: Loads) -> Cause | None:
        """A full leg on a way that would have served the cars better."""
        day, better = self._day, self._fastest(part.job)
        due = loads.lots[part.job].due if part.delivered else inf
        if better is None or day.leg_arrive[better[-1][1]] > (due or 0):
            return None
        return self._full(part, better, loads)

    def _too_late(self, part: Part) -> Cause:
        now = self._remainder.now
        if not part.rides:
            return Cause(Why.TRAINS_GONE)
        if part.rides[-1].arrive < now:
            return Cause(Why.ARRIVED_LATE, time=part.rides[-1].arrive)
        if begun := [ride for ride in part.rides if ride.depart < now]:
            return Cause(Why.LEFT_TOO_LATE, trains=(begun[-1].train,))
        return Cause(Why.TOO_LATE_NOW)

    def _no_way_on(self, part: Part) -> Cause:
        station = self._remainder.day.station_named[part.rides[-1].end]
        may_change = self._remainder.transfers.allowed_at(station)
        return Cause(Why.NO_WAY_ON if may_change else Why.CANNOT_CHANGE)
