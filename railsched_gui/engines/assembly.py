"""From flows to the parts of a plan, each with its status and a true reason."""

from collections.abc import Iterable

from railsched_gui.engines.fastest import EmptyRailway, Shortcut
from railsched_gui.engines.problem import Flow, Itinerary, Problem
from railsched_gui.engines.reasons import Obstacles, train_full
from railsched_gui.engines.seating import Seating
from railsched_gui.model.plan import Figures, Part, Reason, Ride, Status


class Assembler:
    """Keep one for a problem: what it learns about the empty railway serves every plan.

    A train may be called full only if it is. So late or undelivered cars whose fastest itinerary
    has room are first moved onto it, which makes no figure of any objective worse.
    """

    def __init__(self, problem: Problem, shortcut: Shortcut | None = None) -> None:
        self._problem = problem
        self.empty_railway = EmptyRailway(problem, shortcut)
        self._obstacles = Obstacles(problem)
        self._never_on_time: dict[int, Reason] = {}
        self._never_delivered: dict[int, Reason] = {}

    def assemble(self, flows: Iterable[Flow]) -> tuple[tuple[Part, ...], Figures]:
        seating = Seating(self._problem, flows)
        reasons = self._explain(seating, self.settle(seating))
        return self._parts(seating, reasons), self._problem.figures(seating.flows())

    def settled(self, flows: Iterable[Flow]) -> list[Flow]:
        """The flows as `assemble` would show them."""
        seating = Seating(self._problem, flows)
        self.settle(seating)
        return seating.flows()

    def settle(self, seating: Seating) -> dict[tuple[int, Itinerary], int | None]:
        """Make the moves, and find the leg that blocks each group still wanting, if one does."""
        lots = self._problem.lots
        while True:
            wanting, moved = seating.wanting(), False
            fastest = self.empty_railway.journeys([lot for lot, _ in wanting])
            blocked: dict[tuple[int, Itinerary], int | None] = {}
            for lot, rides in wanting:
                better, leg = fastest[lot], None
                if better and (not rides or seating.arrival(better) <= (lots[lot].due or 0)):
                    leg = seating.blocking_leg(lot, rides, better)
                    if leg is None:
                        seating.move(lot, rides, better)
                        moved = True
                blocked[lot, rides] = leg
            if not moved:
                return blocked

    def _explain(
        self, seating: Seating, blocked: dict[tuple[int, Itinerary], int | None]
    ) -> dict[tuple[int, Itinerary], Reason]:
        unblocked = [group for group, leg in blocked.items() if leg is None]
        fastest = self.empty_railway.journeys([lot for lot, _ in unblocked])
        self._never_on_time |= self._obstacles.to_being_on_time(
            {
                lot: fastest[lot] or rides
                for lot, rides in unblocked
                if rides and lot not in self._never_on_time
            }
        )
        self._never_delivered |= self._obstacles.to_delivery(
            lot for lot, rides in unblocked if not rides and lot not in self._never_delivered
        )
        reasons, full = {}, {}
        for (lot, rides), leg in blocked.items():
            if leg is None:
                reason = (self._never_on_time if rides else self._never_delivered)[lot]
            else:
                least = self._problem.lots[lot].least_room
                if (leg, least) not in full:
                    full[leg, least] = train_full(self._problem, leg, least, seating.free[leg])
                reason = full[leg, least]
            reasons[lot, rides] = reason
        return reasons

    def _parts(
        self, seating: Seating, reasons: dict[tuple[int, Itinerary], Reason]
    ) -> tuple[Part, ...]:
        legs = self._problem.timetable.legs
        # Skips the named tuple's constructor, which is the larger cost in a large plan.
        new = tuple.__new__
        parts = []

        def by_arrival(rides: Itinerary) -> tuple[float, Itinerary]:
            return seating.arrival(rides), rides

        for number, groups in enumerate(seating.groups):
            name = self._problem.lots[number].name
            for rides in sorted(groups, key=by_arrival) if len(groups) > 1 else groups:
                reason = reasons.get((number, rides))
                status = Status.ON_TIME
                if reason:
                    status = Status.LATE if rides else Status.UNDELIVERED
                made = tuple(
                    [new(Ride, legs[first][:3] + legs[last][3:5]) for first, last in rides]
                )
                parts.append(Part(name, groups[rides], made, status, reason))
        return tuple(parts)
