"""From flows to the parts of a plan, each with its status and a true reason."""

from collections.abc import Iterable
from typing import NamedTuple

from railsched_gui.engines.dispatch.core.problem import Flow, Itinerary, Problem
from railsched_gui.engines.dispatch.explain.reasons import Obstacles, train_full
from railsched_gui.engines.dispatch.routing.fastest import EmptyRailway, Shortcut
from railsched_gui.engines.dispatch.routing.working_plan import WorkingPlan
from railsched_gui.model.explain.causes import Cause
from railsched_gui.model.plan import Figures, Part, Reason, Ride, Status

_Group = tuple[int, Itinerary]


class Settled(NamedTuple):
    """`blocked` has each late or undelivered group, with the full leg that is to blame, if any."""

    flows: list[Flow]
    figures: Figures
    seating: WorkingPlan
    blocked: dict[_Group, int | None]


class Assembler:
    """Keep one for a problem: what it learns about the empty railway serves every plan.

    A train may be called full only if it is. So late or undelivered cars whose fastest itinerary
    has room are first moved onto it, which makes no figure of any objective worse.
    """

    def __init__(self, problem: Problem, shortcut: Shortcut | None = None) -> None:
        self._problem = problem
        self.empty_railway = EmptyRailway(problem, shortcut)
        self._obstacles = Obstacles(problem)
        self._never_on_time: dict[int, Cause] = {}
        self._never_delivered: dict[int, Cause] = {}

    def assemble(self, flows: Iterable[Flow]) -> tuple[tuple[Part, ...], Figures]:
        settled = self.settle(WorkingPlan(self._problem, flows))
        return self.parts(settled), settled.figures

    def settle(self, seating: WorkingPlan) -> Settled:
        lots, arrive = self._problem.lots, self._problem.leg_arrive
        blocked: dict[_Group, int | None] = {}
        wanting = seating.wanting()
        fastest = self.empty_railway.journeys([lot for lot, _ in wanting])
        while wanting:
            moved = []
            for group in wanting:
                lot, rides = group
                better, blocked[group] = fastest[lot], None
                if better and (not rides or arrive[better[-1][1]] <= (lots[lot].due or 0)):
                    blocked[group] = seating.blocking_leg(lot, rides, better)
                    if blocked[group] is None:
                        seating.move(lot, rides, better)
                        moved.append(lot)
            wanting = self._reopened(seating, blocked, moved)
        flows = seating.flows()
        return Settled(flows, self._problem.figures(flows), seating, blocked)

    def _reopened(
        self, seating: WorkingPlan, blocked: dict[_Group, int | None], moved: list[int]
    ) -> list[_Group]:
        """The groups to look at again: of the lots that moved, or whose leg now has room."""
        if not moved:
            return []
        changed, lots = set(moved), self._problem.lots
        for group, leg in list(blocked.items()):
            if group[0] in changed or (
                leg is not None and seating.free[leg] >= lots[group[0]].least_room
            ):
                changed.add(group[0])
                del blocked[group]
        return seating.wanting(sorted(changed))

    def _explain(
        self, seating: WorkingPlan, blocked: dict[_Group, int | None]
    ) -> dict[_Group, Reason]:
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
        problem, jobs = self._problem, self._problem.scenario.job_named
        reasons: dict[_Group, Reason] = {}
        full: dict[tuple[int, int], Reason] = {}
        for (lot, rides), leg in blocked.items():
            job, least = jobs[problem.lots[lot].name], problem.lots[lot].least_room
            if leg is None:
                cause = (self._never_on_time if rides else self._never_delivered)[lot]
                reasons[lot, rides] = cause.reason(problem.scenario, job)
                continue
            if (leg, least) not in full:
                cause = train_full(problem, leg, seating.free[leg])
                full[leg, least] = cause.reason(problem.scenario, job)
            reasons[lot, rides] = full[leg, least]
        return reasons

    def parts(self, settled: Settled) -> tuple[Part, ...]:
        seating = settled.seating
        reasons = self._explain(seating, settled.blocked)
        legs = self._problem.timetable.legs
        # Skips the named tuples' constructors, which are the larger cost in a large plan.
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
                parts.append(new(Part, (name, groups[rides], made, status, reason)))
        return tuple(parts)
