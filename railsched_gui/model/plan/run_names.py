"""A plan's trains as files name them: without the day, since a ride's times tell its run."""

from collections.abc import Iterable
from functools import cache

from railsched_gui.model.base.limits import MAX_DAYS
from railsched_gui.model.base.refs import Kind
from railsched_gui.model.base.times import DAY
from railsched_gui.model.plan.records import Part, Ride
from railsched_gui.model.scenario import Scenario
from railsched_gui.model.scenario.week import Run, run_name, run_named


def with_plain_trains(scenario: Scenario, parts: Iterable[Part]) -> Iterable[Part]:
    """`scenario` is as it was entered."""

    @cache
    def plain(ride: Ride) -> Ride:
        run = run_named(scenario, Kind.TRAIN, ride.train)
        return ride._replace(train=run.of) if run else ride

    if not scenario.repeats:
        return parts
    return (part._replace(rides=tuple(map(plain, part.rides))) for part in parts)


def with_runs(
    scenario: Scenario, timetables: Iterable[Scenario], parts: Iterable[Part]
) -> tuple[Part, ...]:
    """The way back. A ride that is in none of the `timetables` is on the run nearest in time."""
    if not scenario.repeats:
        return tuple(parts)
    leaving = {
        (run.of, call.station, call.depart): train.name
        for timetable in timetables
        for train in timetable.trains
        if (run := run_named(scenario, Kind.TRAIN, train.name))
        for call in train.calls
    }

    @cache
    def named(ride: Ride) -> Ride:
        train = scenario.train_named.get(ride.train)
        if train is None or not train.days or not train.calls:
            return ride
        if exact := leaving.get((ride.train, ride.start, ride.depart)):
            return ride._replace(train=exact)
        calls = [call for call in train.calls[:-1] if call.station == ride.start] or train.calls[:1]
        gaps = (ride.depart - (call.depart or 0) + DAY // 2 for call in calls)
        day = min(gaps, key=lambda gap: abs(gap % DAY - DAY // 2)) // DAY + 1
        if not 1 <= day <= MAX_DAYS:
            return ride
        return ride._replace(train=run_name(Kind.TRAIN, Run(train.name, day), scenario.almanac))

    return tuple(part._replace(rides=tuple(map(named, part.rides))) for part in parts)


def occurrence_moved(scenario: Scenario, name: str, days: int) -> str:
    """An occurrence's name in a file whose day 1 is so many days after the scenario's."""
    run = run_named(scenario, Kind.JOB, name)
    return run_name(Kind.JOB, Run(run.of, run.day + days), scenario.almanac) if run else name
