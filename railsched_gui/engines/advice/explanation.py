"""What keeps a job from being on time: its way on an empty railway, and who is in that way."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from railsched_gui.engines.advice.chances import chances_of
from railsched_gui.engines.advice.planned_day import PlannedDay
from railsched_gui.engines.dispatch.core.ledger import Shortfall
from railsched_gui.engines.dispatch.core.problem import build_problem
from railsched_gui.engines.dispatch.routing.journeys import earliest_journey
from railsched_gui.model.advice.findings import Block, Case, Diagnosis, Explanation
from railsched_gui.model.document import Request
from railsched_gui.model.plan import Part, Plan, Ride, Status
from railsched_gui.model.scenario.loads import MEASURES, Limit


def explain(request: Request, plan: Plan, job: str) -> Explanation:
    """The request's scenario is sound, and the plan was made for it."""
    day = PlannedDay(request, plan)
    parts = (p for p in plan.parts if p.job == job and p.status is not Status.ON_TIME)
    cases = []
    for part in parts:
        chances, more = chances_of(day, part)
        cases.append(_case(day, part)._replace(chances=chances, more=more))
    return Explanation(job, tuple(cases))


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
    shortfalls = day.shortfalls(part, best)
    blocks = (*_blocks(day, shortfalls), *_full_sidings(day, best, shortfalls))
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


def _blocks(day: PlannedDay, shortfalls: list[Shortfall]) -> Iterator[Block]:
    """A leg that is short in several measures is shown in the first."""
    legs = day.timetable.legs
    full: dict[int, Shortfall] = {}
    for short in shortfalls:
        if short.limit in MEASURES:
            full.setdefault(short.leg, short)
    trains = {legs[leg].train for leg in full}
    aboard: dict[int, Counter[str]] = {leg: Counter() for leg in full}
    for part in day.plan.parts:
        for leg in day.legs_of(ride for ride in part.rides if ride.train in trains):
            if leg in aboard:
                aboard[leg][part.job] += part.cars

    def state(leg: int) -> tuple[object, ...] | None:
        short = full.get(leg)
        return short and (legs[leg].train, short.limit, short.free, aboard[leg])

    for first, short in full.items():
        if state(first - 1) != state(first):
            last = first
            while state(last + 1) == state(first):
                last += 1
            most, cars = legs[first].limit(short.limit), tuple(sorted(aboard[first].items()))
            yield Block(day.timetable.ride(first, last), most, cars, most - short.free, short.limit)


def _full_sidings(
    day: PlannedDay, way: tuple[Ride, ...], shortfalls: list[Shortfall]
) -> Iterator[Block]:
    full = [(day.timetable.legs[x.leg], x.free) for x in shortfalls if x.limit is Limit.SIDING]
    for ride, onward in pairwise(way):
        during = (
            x for x in full if x[0].end == ride.end and ride.arrive <= x[0].arrive < onward.depart
        )
        for leg, free in list(during)[:1]:
            standing: Counter[str] = Counter()
            for part in day.plan.parts:
                for came, left in pairwise(part.rides):
                    if came.end == ride.end and came.arrive <= leg.arrive < left.depart:
                        standing[part.job] += part.cars
            most = day.scenario.station_named[ride.end].max_waiting or 0
            yield Block(ride, most, tuple(sorted(standing.items())), most - free, Limit.SIDING)
