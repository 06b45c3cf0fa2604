"""Reasons that are true of the whole day, where the planner saw only the rest of it."""

from collections.abc import Sequence
from functools import cached_property
from math import inf

from railsched_gui.engines.dispatch.core.problem import Itinerary, Problem, build_problem
from railsched_gui.engines.dispatch.explain.reasons import Obstacles, train_full
from railsched_gui.engines.dispatch.routing.fastest import EmptyRailway
from railsched_gui.engines.operations.remainder import Remainder
from railsched_gui.model.plan import Part, Reason, ReasonKind, Ride, Status
from railsched_gui.model.settings import Settings


class DayReasons:
    """Keep one for a remainder: what it learns about the empty railway serves every plan."""

    def __init__(self, remainder: Remainder, settings: Settings) -> None:
        self._remainder, self._settings = remainder, settings
        self._show = remainder.day.clock.show

    def restated(self, parts: Sequence[Part]) -> list[Part]:
        """Each part comes with the planner's reason, or with none if it was not planned."""
        wanting = [part for part in parts if part.status is not Status.ON_TIME]
        if not wanting:
            return list(parts)
        hopeless = self._hopeless(wanting) if self._remainder.now else {}
        free = self._free(parts) if self._remainder.now else []
        return [
            part
            if part.status is Status.ON_TIME
            else part._replace(
                reason=self._reason(part, hopeless.get((part.job, part.status)), free)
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

    def _hopeless(self, parts: Sequence[Part]) -> dict[tuple[str, Status], Reason]:
        """Reasons for cars that no plan of the whole day could have served better."""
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

    def _free(self, parts: Sequence[Part]) -> list[int]:
        free = list(self._day.leg_capacity)
        for part in parts:
            for ride in part.rides:
                for leg in self._day.timetable.legs_of(ride) or ():
                    free[leg] -= part.cars
        return free

    def _reason(self, part: Part, hopeless: Reason | None, free: list[int]) -> Reason:
        reason = self._ordered(part) or hopeless or self._planners(part, free)
        if part.status is Status.STRANDED:
            reason = reason or self._no_way_on(part)
            return reason._replace(text=f"Stranded at {part.rides[-1].end}. {reason.text}")
        return reason or self._crowded_out(part, free) or self._too_late(part)

    def _ordered(self, part: Part) -> Reason | None:
        orders = self._remainder.orders_for(part.job)
        if orders.withdrawn and not part.delivered:
            return Reason(ReasonKind.WITHDRAWN, "The job was withdrawn.")
        if orders.held and not part.delivered:
            return Reason(ReasonKind.OVERRIDE, "The job is held.")
        return None

    def _planners(self, part: Part, free: list[int]) -> Reason | None:
        """The planner's reason, if it does not rest on the day's having begun at now."""
        reason = part.reason
        if reason is None or not self._remainder.now:
            return reason
        if reason.kind is ReasonKind.OVERRIDE:
            orders = self._remainder.orders_for(part.job)
            if orders.via and not part.delivered:
                return reason._replace(
                    text=f"Pinned to train {orders.via}, which cannot get it there."
                )
            return reason
        if reason.kind is ReasonKind.TRAIN_FULL and reason.leg:
            return self._full(part, self._real_leg(reason.leg), free)
        return reason if reason.kind is ReasonKind.TRANSFER_NOT_ALLOWED else None

    def _real_leg(self, posed: Ride) -> int:
        """A leg to or from a made-up station is half of a real one."""
        day = self._day
        span = day.timetable.spans[posed.train]
        return max(leg for leg in span if day.leg_depart[leg] <= posed.depart)

    def _full(self, part: Part, leg: int, free: list[int]) -> Reason | None:
        least = self._day.lots[self._lot_number[part.job]].least_room
        return train_full(self._day, leg, least, free[leg]) if free[leg] < least else None

    def _crowded_out(self, part: Part, free: list[int]) -> Reason | None:
        """A full leg on a way that would have served the cars better."""
        day, better = self._day, self._fastest(part.job)
        due = day.lots[self._lot_number[part.job]].due if part.delivered else inf
        if better is None or day.leg_arrive[better[-1][1]] > (due or 0):
            return None
        ridden = {leg for ride in part.rides for leg in day.timetable.legs_of(ride) or ()}
        legs = (leg for first, last in better for leg in range(first, last + 1))
        return next(
            filter(None, (self._full(part, n, free) for n in legs if n not in ridden)), None
        )

    def _too_late(self, part: Part) -> Reason:
        job, now = self._remainder.day.job_named[part.job], self._remainder.now
        if not part.rides:
            text = f"No train can still take it from {job.origin} to {job.destination}."
            return Reason(ReasonKind.ALREADY_LATE, text)
        due, arrive = self._show(job.due or 0), part.rides[-1].arrive
        if arrive < now:
            text = f"Due at {due}, and arrived at {self._show(arrive)}, before now."
        elif begun := [ride for ride in part.rides if ride.depart < now]:
            text = f"Due at {due}, but having left on train {begun[-1].train} it cannot be on time."
        else:
            text = f"Due at {due}, but no train that has yet to leave can bring it on time."
        return Reason(ReasonKind.ALREADY_LATE, text)

    def _no_way_on(self, part: Part) -> Reason:
        day, remainder = self._remainder.day, self._remainder
        if not remainder.transfers.allowed_at(day.station_named[part.rides[-1].end]):
            text = "The cars may not change trains there, and no other way is left."
            return Reason(ReasonKind.TRANSFER_NOT_ALLOWED, text)
        text = f"No train can still take it on to {day.job_named[part.job].destination}."
        return Reason(ReasonKind.CONNECTION_MISSED, text)
