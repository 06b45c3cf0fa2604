"""Candidates that change a train's way: a call where it passes, or a way round a closed track."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from railsched_gui.engines.advice.timetable.candidates import Candidate, Scout, free_legs
from railsched_gui.engines.advice.timetable.leeway import Leeway
from railsched_gui.model.advice.train_changes import (
    TrainChange,
    TrainChangeKind,
    retimed,
    sent_round,
    with_added_call,
)
from railsched_gui.model.operations import Disruption, DisruptionKind
from railsched_gui.model.operations.disruptions import running_scenario
from railsched_gui.model.scenario import Train
from railsched_gui.model.scenario.calls import passings
from railsched_gui.model.scenario.routes import routes_over
from railsched_gui.model.scenario.timetable import Timetable

_MOST_CALLS = 1500


def added_calls(scout: Scout) -> Iterator[Candidate]:
    """First at the stations where cars that could do better start or end."""
    leeway, problem = scout.drafter.leeway, scout.draft.problem
    routes = routes_over(leeway.planned.tracks)
    lots = map(problem.lots.__getitem__, scout.prospects.lots)
    ends = {problem.stations[end] for lot in lots for end in (lot.origin, lot.destination)}
    passed = [
        (train, passing)
        for train in map(leeway.planned.train_named.__getitem__, leeway.free_from)
        for passing in passings(
            routes, train.calls[: len(leeway.day.train_named[train.name].calls)]
        )
        if passing.after >= leeway.free_from[train.name]
    ]
    passed.sort(key=lambda each: each[1].station not in ends)
    for train, passing in passed[:_MOST_CALLS]:
        if scout.budget.spent():
            return
        new = with_added_call(train, passing, routes)
        if change := leeway.change(TrainChangeKind.ADD_CALL, train, new, passing.after + 1):
            yield from _if_it_pays(scout, change)


def ways_round(scout: Scout, most_minutes: int) -> Iterator[Candidate]:
    """For each train that a closure holds: another way, or leaving in time to get through."""
    leeway = scout.drafter.leeway
    operations = leeway.request.operations
    closures = [d for d in operations.disruptions if d.kind is DisruptionKind.CLOSE_TRACK]
    for closure in closures:
        others = tuple(d for d in operations.disruptions if d is not closure)
        unhindered = running_scenario(leeway.planned, operations._replace(disruptions=others))
        for name in leeway.free_from:
            if unhindered.train_named[name] != leeway.day.train_named[name]:
                train, free = leeway.planned.train_named[name], unhindered.train_named[name]
                for change in (
                    _detour(leeway, train, free, closure, closures),
                    _ahead_of(leeway, train, most_minutes),
                ):
                    yield from _if_it_pays(scout, change) if change else ()


def _detour(
    leeway: Leeway, train: Train, unhindered: Train, closure: Disruption, closures: list[Disruption]
) -> TrainChange | None:
    """From the call at which it is held. If it has stood there past its time, it leaves now."""
    held = zip(unhindered.calls, leeway.day.train_named[train.name].calls, strict=False)
    leg = next((n for n, (free, late) in enumerate(held) if free.depart != late.depart), -1)
    if not leeway.free_from[train.name] <= leg < len(train.calls) - 1:
        return None
    tracks, (here, there) = leeway.planned.tracks, unhindered.calls[leg : leg + 2]
    stood = max(0, leeway.rest.now - (here.depart or 0))
    late = retimed(train, [stood * (n >= leg) for n in range(len(train.calls) - 1)])
    meanwhile = (
        x for x in closures if x.end > (here.depart or 0) and x.start < (there.arrive or 0)
    )
    closed = {frozenset((each.station, each.onward)) for each in (closure, *meanwhile)}
    still_open = tuple(x for x in tracks if frozenset((x.start, x.end)) not in closed)
    new = sent_round(late, leg, routes_over(tracks), routes_over(still_open))
    return new and leeway.change(TrainChangeKind.DETOUR, train, new, leg + 1)


def _ahead_of(leeway: Leeway, train: Train, most_minutes: int) -> TrainChange | None:
    """The least earlier that it must run not to be held at all."""
    for minutes in range(-1, max(-most_minutes, leeway.earliest(train.name)) - 1, -1):
        change = leeway.retiming(train.name, [minutes] * (len(train.calls) - 1))
        if change and change.runs.calls[-1].arrive == change.new.calls[-1].arrive:
            return change
    return None


def _if_it_pays(scout: Scout, change: TrainChange) -> Iterator[Candidate]:
    leeway, name = scout.drafter.leeway, change.new.name
    every = Timetable(replace(leeway.planned, trains=(change.runs,), jobs=())).legs
    legs = every[leeway.free_from[name] :]
    priced_as = list(free_legs(scout.drafter, scout.draft, name))
    split = (
        change.first_changed - leeway.free_from[name] - (change.kind is TrainChangeKind.ADD_CALL)
    )
    # The legs that take the place of one share its price: it is charged on the first.
    priced_as[split + 1 : split + 1] = [-1] * (len(legs) - len(priced_as))
    outlook = scout.prospects.outlook(legs, priced_as, np.zeros((1, len(legs)), np.int64))
    if outlook.gains[0] > 0 and not scout.drafter.adds_conflict(scout.draft, name, change):
        yield Candidate(outlook.gains[0], change, outlook.hopeful(0))
