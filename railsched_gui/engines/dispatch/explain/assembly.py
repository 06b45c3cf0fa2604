"""From flows to the parts of a plan, each with its status and a true reason."""

from collections.abc import Iterable
from functools import cache
from math import inf
from typing import NamedTuple

from railsched_gui.engines.dispatch.core.ledger import Ledger, Shortfall
from railsched_gui.engines.dispatch.core.problem import Flow, Itinerary, Lot, Problem
from railsched_gui.engines.dispatch.explain.blame import Blame
from railsched_gui.engines.dispatch.explain.bottlenecks import Behind
from railsched_gui.engines.dispatch.explain.reasons import Obstacles
from railsched_gui.engines.dispatch.routing.fastest import EmptyRailway, Shortcut
from railsched_gui.engines.dispatch.routing.working_plan import WorkingPlan
from railsched_gui.model.explain.causes import Cause
from railsched_gui.model.plan import Figures, Part, Reason, Ride, Status
from railsched_gui.model.scenario.loads import Limit

_Group = tuple[int, Itinerary]


class Settled(NamedTuple):
    """`blocked` has each late or undelivered group, with the shortfall that is to blame, if any."""

    flows: list[Flow]
    figures: Figures
    plan: WorkingPlan
    blocked: dict[_Group, Shortfall | None]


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

    def settle(self, plan: WorkingPlan) -> Settled:
        lots, arrive = self._problem.lots, self._problem.leg_arrive
        blocked: dict[_Group, Shortfall | None] = {}
        behind = plan.late_or_undelivered()
        fastest = self.empty_railway.journeys([lot for lot, _ in behind])
        while behind:
            moved = []
            for group in behind:
                lot, rides = group
                better, blocked[group] = fastest[lot], None
                if better and (not rides or arrive[better[-1][1]] <= (lots[lot].due or 0)):
                    blocked[group] = _first_shortfall(plan, group, better)
                    if blocked[group] is None:
                        plan.move(lot, rides, better)
                        moved.append(lot)
            behind = self._reopened(plan, blocked, moved)
        flows = plan.flows()
        return Settled(flows, self._problem.figures(flows), plan, blocked)

    def _reopened(
        self, plan: WorkingPlan, blocked: dict[_Group, Shortfall | None], moved: list[int]
    ) -> list[_Group]:
        """The groups to look at again: of the lots that moved, or whose leg now has room."""
        if not moved:
            return []
        changed, lots = set(moved), self._problem.lots
        for group, short in list(blocked.items()):
            if group[0] in changed or (short and _is_gone(plan.ledger, lots[group[0]], short)):
                changed.add(group[0])
                del blocked[group]
        return plan.late_or_undelivered(sorted(changed))

    def _explain(self, settled: Settled) -> dict[_Group, Reason]:
        blocked = settled.blocked
        unblocked = [group for group, short in blocked.items() if short is None]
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
        for lot, rides in unblocked:
            cause = (self._never_on_time if rides else self._never_delivered)[lot]
            reasons[lot, rides] = cause.reason(problem.scenario, jobs[problem.lots[lot].name])
        # The undelivered first, in case there are too many to find a bottleneck for each.
        short = {group: x for group, x in sorted(blocked.items(), key=lambda x: bool(x[0][1])) if x}
        behind = [
            Behind(problem.lots[number], rides, (problem.lots[number].due or 0) if rides else inf)
            for number, rides in short
        ]
        causes = Blame(settled.plan.ledger, settled.flows).of_groups(behind, list(short.values()))
        worded: dict[tuple[Cause, int], Reason] = {}
        for group, cause in zip(short, causes, strict=True):
            record = problem.lots[group[0]]
            if (key := (cause, record.least_room)) not in worded:
                worded[key] = cause.reason(problem.scenario, jobs[record.name])
            reasons[group] = worded[key]
        return reasons

    def parts(self, settled: Settled) -> tuple[Part, ...]:
        plan = settled.plan
        reasons = self._explain(settled)
        legs = self._problem.timetable.legs
        # Skips the named tuples' constructors, which are the larger cost in a large plan.
        new = tuple.__new__
        parts = []

        @cache
        def ride(span: tuple[int, int]) -> Ride:
            """Parts share it, so that it is pickled only once."""
            return new(Ride, legs[span[0]][:3] + legs[span[1]][3:5])

        def by_arrival(rides: Itinerary) -> tuple[float, Itinerary]:
            return plan.arrival(rides), rides

        for number, groups in enumerate(plan.groups):
            name = self._problem.lots[number].name
            for rides in sorted(groups, key=by_arrival) if len(groups) > 1 else groups:
                reason = reasons.get((number, rides))
                status = Status.ON_TIME
                if reason:
                    status = Status.LATE if rides else Status.UNDELIVERED
                made = tuple(map(ride, rides))
                parts.append(new(Part, (name, groups[rides], made, status, reason, ())))
        return tuple(parts)


def _first_shortfall(plan: WorkingPlan, group: _Group, better: Itinerary) -> Shortfall | None:
    lot = plan.problem.lots[group[0]]
    return next(plan.ledger.shortfalls(lot, better, lot.least_room, group[1]), None)


def _is_gone(ledger: Ledger, lot: Lot, short: Shortfall) -> bool:
    if short.limit is Limit.SIDING:
        return ledger.siding_left[ledger.problem.sidings.after[short.leg]] >= lot.least_room
    return ledger.room(lot)[short.leg] >= lot.least_room
