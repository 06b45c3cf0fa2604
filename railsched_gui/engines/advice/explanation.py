"""What keeps a job from being on time: its way on an empty railway, and who is in that way."""

from collections import Counter
from collections.abc import Iterator

from railsched_gui.engines.advice.planned_day import PlannedDay
from railsched_gui.engines.dispatch.core.problem import build_problem
from railsched_gui.engines.dispatch.routing.journeys import earliest_journey
from railsched_gui.model.advice.findings import Block, Case, Diagnosis, Explanation
from railsched_gui.model.document import Request
from railsched_gui.model.plan import Part, Plan, Ride, Status


def explain(request: Request, plan: Plan, job: str) -> Explanation:
    """The request's scenario is sound, and the plan was made for it."""
    day = PlannedDay(request, plan)
    parts = (p for p in plan.parts if p.job == job and p.status is not Status.ON_TIME)
    return Explanation(job, tuple(_case(day, part) for part in parts))


def _case(day: PlannedDay, part: Part) -> Case:
    best, hindsight = _best_from_now(day, part), False
    if not _is_sooner(best, part) and day.now:
        might_have = _best_from_the_start(day, part)
        if _is_sooner(might_have, part):
            best, hindsight = might_have, True
    if not _is_sooner(best, part):
        if part.delivered:
            return Case(part, Diagnosis.NO_SOONER, part.rides)
        return Case(part, Diagnosis.NO_WAY)
    blocks = tuple(_blocks(day, day.short_of_room(part, best)))
    return Case(part, Diagnosis.BLOCKED if blocks else Diagnosis.UNUSED, best, blocks, hindsight)


def _is_sooner(rides: tuple[Ride, ...], part: Part) -> bool:
    return bool(rides) and (not part.delivered or rides[-1].arrive < part.rides[-1].arrive)


def _best_from_now(day: PlannedDay, part: Part) -> tuple[Ride, ...]:
    lot = day.lot_of(part)
    found = lot and earliest_journey(day.problem, lot)
    return day.whole(lot, found) if lot and found else ()


def _best_from_the_start(day: PlannedDay, part: Part) -> tuple[Ride, ...]:
    """A way that has begun to pass; one still wholly ahead is closed by an override instead."""
    problem = build_problem(day.scenario, day.request.settings)
    lot = next(lot for lot in problem.lots if lot.name == part.job)
    found = earliest_journey(problem, lot) or ()
    rides = tuple(problem.timetable.ride(first, last) for first, last in found)
    return rides if rides and rides[0].depart < day.now else ()


def _blocks(day: PlannedDay, full: list[int]) -> Iterator[Block]:
    legs = day.timetable.legs
    trains = {legs[leg].train for leg in full}
    aboard: dict[int, Counter[str]] = {leg: Counter() for leg in full}
    for part in day.plan.parts:
        for leg in day.legs_of(ride for ride in part.rides if ride.train in trains):
            if leg in aboard:
                aboard[leg][part.job] += part.cars

    def state(leg: int) -> tuple[object, ...] | None:
        return (legs[leg].train, legs[leg].capacity, aboard[leg]) if leg in aboard else None

    for first in full:
        if state(first - 1) != state(first):
            last = first
            while state(last + 1) == state(first):
                last += 1
            cars = tuple(sorted(aboard[first].items()))
            yield Block(day.timetable.ride(first, last), legs[first].capacity, cars)
