"""Reasons that are true of the whole day, where the planner saw only the rest of it."""

from collections.abc import Sequence
from functools import cached_property
from math import inf

from railsched_gui.engines.dispatch.core.ledger import Shortfall
from railsched_gui.engines.dispatch.core.problem import Problem, build_problem
from railsched_gui.engines.dispatch.explain.bottlenecks import Behind
from railsched_gui.engines.dispatch.explain.loads import Loads
from railsched_gui.engines.dispatch.explain.reasons import Obstacles
from railsched_gui.engines.dispatch.routing.fastest import EmptyRailway
from railsched_gui.engines.operations.remainder import Remainder
from railsched_gui.model.explain.causes import Cause, stranded
from railsched_gui.model.explain.why import Why
from railsched_gui.model.plan import Part, Reason, ReasonKind, Status
from railsched_gui.model.scenario.loads import Limit
from railsched_gui.model.settings import Settings


class DayReasons:
    """Keep one for a remainder: what it learns about the empty railway serves every plan."""

    def __init__(self, remainder: Remainder, settings: Settings) -> None:
        self._remainder, self._settings = remainder, settings

    def restated(self, parts: Sequence[Part]) -> list[Part]:
        """Each part comes with the planner's reason, or with none if it was not planned."""
        behind = [part for part in parts if part.status is not Status.ON_TIME]
        if not behind:
            return list(parts)
        loads = Loads(self._day, parts)
        hopeless = self._hopeless(behind) if self._remainder.now else {}
        found = {
            part: self._ordered(part)
            or hopeless.get((part.job, part.status))
            or self._planners(part, loads)
            for part in behind
        }
        unexplained = [x for x in behind if not found[x] and x.status is not Status.STRANDED]
        found |= self._crowded_out(unexplained, loads)
        return [
            part._replace(reason=self._reason(part, found[part], loads)) if part in found else part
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

    def _reason(self, part: Part, found: Reason | Cause | None, loads: Loads) -> Reason:
        day, is_stranded = self._remainder.day, part.status is Status.STRANDED
        if not found and part.reason and part.reason.kind is ReasonKind.RESTRICTED:
            found = self._on_real_leg(part, part.reason, loads)
        found = found or (self._no_way_on(part) if is_stranded else self._too_late(part))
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
        if reason.kind in (ReasonKind.TRAIN_FULL, ReasonKind.SIDING_FULL):
            return self._on_real_leg(part, reason, loads)
        lasts = reason.kind in (ReasonKind.TRANSFER_NOT_ALLOWED, ReasonKind.CUT_OFF)
        return reason if lasts else None

    def _on_real_leg(self, part: Part, reason: Reason, loads: Loads) -> Cause | None:
        """A leg to or from a virtual station is half of a real one."""
        day, lot, posed = self._day, loads.lots[part.job], reason.leg
        if posed is None:
            return None
        span = day.timetable.spans.get(self._remainder.real_train.get(posed.train, posed.train))
        if span is None:
            return None
        leg = max(n for n in span if day.leg_depart[n] <= posed.depart)
        if reason.kind is not ReasonKind.SIDING_FULL:
            return loads.blame.first_on(lot, ((leg, leg),), loads.itinerary(part.rides))
        free = loads.ledger.siding_left[day.sidings.after[leg]]
        short = Shortfall(Limit.SIDING, leg, lot.least_room, free)
        return loads.blame.cause(lot, short) if free < lot.least_room else None

    def _crowded_out(self, parts: list[Part], loads: Loads) -> dict[Part, Cause]:
        """The bottleneck, for cars that a way which is short of room would have served better."""
        fastest = self._empty_railway.journeys([self._lot_number[part.job] for part in parts])
        groups, first = {}, []
        for part in parts:
            lot, better = loads.lots[part.job], fastest[self._lot_number[part.job]]
            deadline = (lot.due or 0) if part.delivered else inf
            in_time = better and self._day.leg_arrive[better[-1][1]] <= deadline
            if better and in_time and (short := loads.shortfalls(part, better)):
                groups[part] = Behind(lot, loads.itinerary(part.rides), deadline)
                first.append(short[0])
        return dict(zip(groups, loads.blame.of_groups(list(groups.values()), first), strict=True))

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
