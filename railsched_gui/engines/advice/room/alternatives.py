"""For cars that could do better, the itinerary that needs the least room to be added.

A heuristic: each group of cars is looked at alone. At most 400 groups, with a few connection
scans for each. Restrictions are never lifted.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from railsched_gui.engines.advice.planned_day import PlannedDay
from railsched_gui.engines.common.budget import Stop
from railsched_gui.engines.dispatch.core.ledger import Ledger
from railsched_gui.engines.dispatch.core.problem import Lot
from railsched_gui.engines.dispatch.core.sidings import NO_SIDINGS
from railsched_gui.engines.dispatch.routing.journeys import journey_adding_least_room
from railsched_gui.model.plan import Ride, Status
from railsched_gui.model.plan.criteria import ON_TIME, TARDINESS, criteria_of
from railsched_gui.model.scenario.loads import MEASURES, Limit
from railsched_gui.model.scenario.timetable import Timetable
from railsched_gui.model.scenario.week import written_out

_MOST_PARTS = 400


class Alternative(NamedTuple):
    """The plan's part with this number would gain by these rides.

    The `full` legs prevent it, and the `sidings` and `cutoffs` of these stations.
    """

    part: int
    rides: tuple[Ride, ...]
    full: list[int]
    sidings: frozenset[int]
    cutoffs: frozenset[int]


def alternatives_in(day: PlannedDay, stop: Stop, job: str | None) -> Iterator[Alternative]:
    """Cars that could do better with no room added have none: that is no remedy's doing."""
    problem, cut = day.problem, _cut_legs(day)
    ledgers = [Ledger(problem, problem.present)]
    if problem.sidings.room:
        ledgers.append(Ledger(replace(problem, sidings=NO_SIDINGS), problem.present))
    for number, lot, deadlines in _improvable(day, job):
        if stop():
            return
        part = day.plan.parts[number]
        own, found = day.ahead(part, lot), []
        searches = [(ledger, lot) for ledger in ledgers]
        if lot.cutoff:
            searches.append((ledgers[0], lot._replace(ready=lot.ready - lot.cutoff)))
        for ledger, eased in searches:
            ledger.add(lot, own, -part.cars)
            ways = (journey_adding_least_room(ledger, eased, by, cut) for by in deadlines)
            found.append(next(filter(None, ways), None))
            ledger.add(lot, own, part.cars)
        for way in filter(None, dict.fromkeys(found)):
            missed = problem.leg_depart[way[0][0]] < lot.ready
            if alternative := _hindered(day, number, day.whole(lot, way), missed):
                yield alternative


def _hindered(
    day: PlannedDay, number: int, rides: tuple[Ride, ...], missed: bool
) -> Alternative | None:
    part = day.plan.parts[number]
    shortfalls, ends = day.shortfalls(part, rides), day.loads.problem.leg_end
    if not (shortfalls or missed):
        return None
    return Alternative(
        number,
        rides,
        full=sorted({short.leg for short in shortfalls if short.limit is not Limit.SIDING}),
        sidings=frozenset(ends[short.leg] for short in shortfalls if short.limit is Limit.SIDING),
        cutoffs=frozenset([day.loads.lots[part.job].origin] * missed),
    )


def _improvable(day: PlannedDay, only: str | None) -> list[tuple[int, Lot, list[float]]]:
    """Parts with the arrival times that would be a gain, those that matter most first."""
    criteria, worst = criteria_of(day.request.settings.objective), day.plan.figures.max_lateness_min
    improvable = []
    for number, part in enumerate(day.plan.parts):
        if only not in (None, part.job):
            continue
        job = day.scenario.job_named[part.job]
        deadlines: list[float] = []
        by_due_time = ON_TIME in criteria or TARDINESS in criteria
        if by_due_time and part.status is not Status.ON_TIME and job.due is not None:
            deadlines.append(job.due)
        waited = math.inf
        if not part.delivered:
            deadlines.append(math.inf)
        else:
            arrive = part.rides[-1].arrive
            waited = arrive - job.ready
            late = criteria[-1].per_minute_late and part.status is Status.LATE
            sooner_helps = criteria[-1].per_minute or late
            is_worst = job.due is not None and arrive - job.due == worst
            if sooner_helps or (criteria[-1].worst and is_worst):
                deadlines.append(arrive - 1)
        if deadlines and (lot := day.lot_of(part)):
            urgency = waited if ON_TIME not in criteria else 0
            improvable.append(((-urgency, -part.cars * job.importance, number), lot, deadlines))
    return [(key[-1], lot, deadlines) for key, lot, deadlines in sorted(improvable)[:_MOST_PARTS]]


def _cut_legs(day: PlannedDay) -> set[int]:
    """Legs of the rest of the day that a disruption has cut, and no edit would restore."""
    whole, planned = day.timetable, Timetable(written_out(day.request.scenario))
    cut = [
        whole.legs[leg]
        for train, legs in whole.spans.items()
        for leg, was in zip(legs, planned.spans[train], strict=False)
        if any(whole.legs[leg].limit(each) < planned.legs[was].limit(each) for each in MEASURES)
    ]
    # The rest of the day may split a leg in two; both halves lie within the day's leg.
    rest = day.problem.timetable
    return {
        number
        for leg in cut
        for number in rest.spans.get(leg.train, ())
        if leg.depart < rest.legs[number].arrive <= leg.arrive
    }
