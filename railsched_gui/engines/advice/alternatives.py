"""For cars that could do better, the itinerary that needs the least room to be added.

A heuristic: each group of cars is looked at alone. One connection scan for each of at most 400.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

from railsched_gui.engines.advice.planned_day import PlannedDay
from railsched_gui.engines.common.budget import Stop
from railsched_gui.engines.dispatch.core.ledger import Ledger
from railsched_gui.engines.dispatch.core.problem import Lot
from railsched_gui.engines.dispatch.routing.journeys import journey_adding_least_room
from railsched_gui.model.plan import Ride, Status
from railsched_gui.model.plan.criteria import ON_TIME, criteria_of

_MOST_PARTS = 400


class Alternative(NamedTuple):
    """The plan's part with this number would gain by these rides; the `full` legs prevent it."""

    part: int
    rides: tuple[Ride, ...]
    legs: list[int]
    full: list[int]


def alternatives_in(day: PlannedDay, stop: Stop) -> Iterator[Alternative]:
    """Cars that could do better with no room added have none: that is no remedy's doing."""
    ledger, cut = Ledger(day.problem, day.problem.present), _cut_legs(day)
    for number, lot, deadlines in _improvable(day):
        if stop():
            return
        part = day.plan.parts[number]
        own = day.ahead(part, lot)
        ledger.add(lot, own, -part.cars)
        ways = (journey_adding_least_room(ledger, lot, deadline, cut) for deadline in deadlines)
        found = next(filter(None, ways), None)
        ledger.add(lot, own, part.cars)
        if found and (full := day.short_of_room(part, rides := day.whole(lot, found))):
            yield Alternative(number, rides, day.legs_of(rides), full)


def _improvable(day: PlannedDay) -> list[tuple[int, Lot, list[float]]]:
    """Parts with the arrival times that would be a gain, those that matter most first."""
    criteria, worst = criteria_of(day.request.settings.objective), day.plan.figures.max_lateness_min
    improvable = []
    for number, part in enumerate(day.plan.parts):
        job = day.scenario.job_named[part.job]
        deadlines: list[float] = []
        if ON_TIME in criteria and part.status is not Status.ON_TIME and job.due is not None:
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
            improvable.append(((-urgency, -part.cars, number), lot, deadlines))
    return [(key[-1], lot, deadlines) for key, lot, deadlines in sorted(improvable)[:_MOST_PARTS]]


def _cut_legs(day: PlannedDay) -> set[int]:
    """Legs of the rest of the day that a disruption has cut, and no edit would restore."""
    whole, planned = day.timetable, day.request.scenario.train_named
    cut = [
        whole.legs[leg]
        for train in day.scenario.trains
        for leg, call, was in zip(
            whole.spans[train.name], train.calls, planned[train.name].calls, strict=False
        )
        if call.max_cars != was.max_cars and call.max_cars == whole.legs[leg].capacity
    ]
    # The rest of the day may split a leg in two; both halves lie within the day's leg.
    rest = day.problem.timetable
    return {
        number
        for leg in cut
        for number in rest.spans.get(leg.train, ())
        if leg.depart < rest.legs[number].arrive <= leg.arrive
    }
