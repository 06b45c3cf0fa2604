"""The timetable as it really runs: the scenario with its disruptions applied, in their order."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from math import inf

from railsched_gui.model.operations.records import (
    TRAIN_DISRUPTIONS,
    Disruption,
    DisruptionKind,
    Operations,
)
from railsched_gui.model.scenario import Call, Job, Scenario, Train
from railsched_gui.model.scenario.routes import Routes, routes_over
from railsched_gui.model.scenario.week import written_out

_Calls = tuple[Call, ...]


def running_scenario(scenario: Scenario, operations: Operations) -> Scenario:
    """Withdrawn jobs stay in, so that a plan accounts for their cars.

    The scenario may be half-finished. A disruption whose train or call is gone has no effect, which
    `lapsed` reports. What repeats is written out, and times before day 1 are negative.
    """
    scenario = _with_earlier_times(written_out(scenario))
    disruptions = [d for d in operations.disruptions if d.kind is not DisruptionKind.WITHDRAW]
    if not disruptions:
        return scenario
    routes = routes_over(tuple(track for track in scenario.tracks if track.km > 0))
    running = (_disrupted(train, disruptions, routes) for train in scenario.trains)
    return replace(scenario, trains=tuple(train for train in running if train is not None))


def _with_earlier_times(scenario: Scenario) -> Scenario:
    def earlier(job: Job) -> Job:
        due = -job.overdue_min if job.due == 0 else job.due
        return job._replace(
            ready=job.ready or -job.waited_min, due=due, waited_min=0, overdue_min=0
        )

    if not any(job.waited_min or job.overdue_min for job in scenario.jobs):
        return scenario
    jobs = (earlier(job) if job.waited_min or job.overdue_min else job for job in scenario.jobs)
    return replace(scenario, jobs=tuple(jobs))


def lapsed(scenario: Scenario, disruptions: Sequence[Disruption]) -> dict[int, str]:
    """Why each disruption that has lost its train or its call has no effect, by its position."""
    scenario, reasons = written_out(scenario), {}
    for position, disruption in enumerate(disruptions):
        if disruption.kind not in TRAIN_DISRUPTIONS:
            continue
        if (train := scenario.train_named.get(disruption.subject)) is None:
            reasons[position] = "the train is gone"
        elif disruption.station and call_hit(train.calls, disruption) is None:
            reasons[position] = "the train no longer makes that call"
    return reasons


def call_hit(calls: _Calls, disruption: Disruption) -> int | None:
    """The number of the call from which a train's disruption applies."""
    if not disruption.station:
        return 0 if calls else None
    visits = [number for number, call in enumerate(calls) if call.station == disruption.station]
    return visits[disruption.visit - 1] if 0 < disruption.visit <= len(visits) else None


def at_call(disruption: Disruption, calls: _Calls, number: int) -> Disruption:
    """The disruption, made to apply from the call with this number."""
    station = calls[number].station
    visit = sum(call.station == station for call in calls[: number + 1])
    return disruption._replace(station=station, visit=visit)


def tonnage_at(calls: _Calls, number: int) -> float | None:
    """The most that a train's cars may weigh as it leaves a call, the track aside."""
    given = (call.max_weight_t for call in calls[number::-1])
    return next((tonnes for tonnes in given if tonnes is not None), None)


def _disrupted(train: Train, disruptions: Sequence[Disruption], routes: Routes) -> Train | None:
    calls = train.calls
    closures: list[Disruption] = []
    for disruption in disruptions:
        if disruption.kind not in TRAIN_DISRUPTIONS:
            closures.append(disruption)
            if train.name not in disruption.allowed_for:
                calls = _meeting_closure(calls, closures, routes)
        elif disruption.subject != train.name or (hit := call_hit(calls, disruption)) is None:
            continue
        elif disruption.kind is DisruptionKind.DELAY:
            calls = _delayed(calls, hit, max(0, disruption.amount), disruption.arriving)
            calls = held_for_closures(calls, hit, closures, routes)
        elif disruption.kind is DisruptionKind.CUT_CAPACITY:
            calls = _cut(calls, hit, max(0, disruption.amount))
        elif disruption.kind is DisruptionKind.CUT_TONNAGE:
            calls = _weakened(calls, hit, max(0.0, disruption.weight_t))
        elif hit:
            calls = (*calls[:hit], calls[hit]._replace(depart=None, set_down=True))
        else:
            return None
    return train if calls is train.calls else train._replace(calls=calls)


def _delayed(calls: _Calls, first: int, minutes: int, arriving: bool = False) -> _Calls:
    def later(time: int | None) -> int | None:
        return None if time is None else time + minutes

    moved = [c._replace(arrive=later(c.arrive), depart=later(c.depart)) for c in calls[first:]]
    if not arriving:
        moved[0] = moved[0]._replace(arrive=calls[first].arrive)
    return (*calls[:first], *moved)


def _cut(calls: _Calls, first: int, cars: int) -> _Calls:
    """The cars that no longer fit have to be set out, even where the train sets none down."""
    cut = [
        call._replace(max_cars=cars if call.max_cars is None else min(cars, call.max_cars))
        for call in calls[first:]
    ]
    return (*calls[:first], cut[0]._replace(set_down=True), *cut[1:])


def _weakened(calls: _Calls, first: int, tonnes: float) -> _Calls:
    """As `_cut`, for weight. A call without a limit of its own keeps that of the one before."""
    limit = tonnage_at(calls, first)
    hit = calls[first]._replace(
        max_weight_t=min(tonnes, inf if limit is None else limit), set_down=True
    )
    later = (
        call._replace(max_weight_t=tonnes) if (call.max_weight_t or 0) > tonnes else call
        for call in calls[first + 1 :]
    )
    return (*calls[:first], hit, *later)


def _meeting_closure(calls: _Calls, closures: Sequence[Disruption], routes: Routes) -> _Calls:
    """Apply the newest closure; a train that it delays may then run into the earlier ones."""
    closure = closures[-1]
    for number, (here, there) in enumerate(pairwise(calls)):
        entry = _blocked_entry(here, there, closure, routes)
        if entry is None or here.depart is None:
            continue
        if here.depart >= closure.reported:
            return held_for_closures(calls, number, closures, routes)
        if entry >= max(closure.start, closure.reported):
            calls = _delayed(calls, number + 1, closure.end - entry, arriving=True)
            return held_for_closures(calls, number + 1, closures, routes)
    return calls


def held_for_closures(
    calls: _Calls, first: int, closures: Sequence[Disruption], routes: Routes
) -> _Calls:
    """From call `first` on, wait at each call until the track ahead will be open."""
    by_end = sorted(closures, key=lambda closure: closure.end)
    number = first
    while number < len(calls) - 1:
        for closure in by_end:
            entry = _blocked_entry(calls[number], calls[number + 1], closure, routes)
            if entry is not None:
                calls = _delayed(calls, number, closure.end - entry)
                break
        else:
            number += 1
    return calls


def _blocked_entry(here: Call, there: Call, closure: Disruption, routes: Routes) -> int | None:
    """When a leg, run at even speed, enters the track, if it is on it while it is closed."""
    depart, arrive = here.depart, there.arrive
    if depart is None or arrive is None or depart >= closure.end or arrive <= closure.start:
        return None
    route = routes.run(here.station, there.station)
    if route is None:
        return None
    covered = 0.0
    for start, end in pairwise(route.stations):
        km = routes.leaving(start)[end].km
        if {start, end} == {closure.station, closure.onward}:
            entry = depart + int((arrive - depart) * covered / route.km)
            leaves = depart + (arrive - depart) * (covered + km) / route.km
            return entry if entry < closure.end and leaves > closure.start else None
        covered += km
    return None
