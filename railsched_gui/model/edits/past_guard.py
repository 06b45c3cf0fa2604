"""Whether an edit would rewrite what has already happened."""

from collections import Counter
from collections.abc import Container, Hashable, Sequence
from dataclasses import replace
from functools import cache
from itertools import pairwise
from typing import TypeVar

from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.document import Document
from railsched_gui.model.edits.records import rename
from railsched_gui.model.faults import EditRefused
from railsched_gui.model.operations import Operations
from railsched_gui.model.operations.disruptions import running_scenario
from railsched_gui.model.operations.past import Happened, next_call, what_happened
from railsched_gui.model.scenario import Job, Scenario, Track, Train
from railsched_gui.model.scenario.routes import Routes, routes_over
from railsched_gui.model.scenario.validation import validate

_Record = TypeVar("_Record", Train, Job)


def rewritten_past(before: Document, after: Document) -> str | None:
    """A sentence on what the edit does to the past, or None if it leaves it alone.

    Setting now and starting the next day are deliberate, and never objected to.
    Nor is a change of names.
    """
    now = before.operations.now
    if now is None or now != after.operations.now or _renames_a_station(before, after):
        return None
    before, after = (replace(each, scenario=each.planned) for each in (before, after))
    if before.scenario.days_closed != after.scenario.days_closed:
        return None
    before, after = _affected(before, after, now)
    old, new = _running(before), _running(after)
    if train := _retimed(old, new, now):
        return f"This changes how train {train} ran."
    was = what_happened(old, before.operations.past, now)
    happened = what_happened(new, after.operations.past, now)
    if len(happened.contradictions) > len(was.contradictions):
        known = {each.text for each in was.contradictions}
        texts = [each.text for each in happened.contradictions]
        return next((text for text in texts if text not in known), texts[-1])
    if _moves(was) != _moves(happened):
        changed = set(was.groups) ^ set(happened.groups)
        return f"This changes rides that job {min(changed).job} has made."
    return None


def _renames_a_station(before: Document, after: Document) -> bool:
    """Whether that is all the edit does. It would otherwise seem to touch half the railway."""
    old, new = before.scenario, after.scenario
    if len(old.stations) != len(new.stations):
        return False
    changed = [(a, b) for a, b in zip(old.stations, new.stations, strict=True) if a != b]
    if len(changed) != 1 or changed[0][0].name == changed[0][1].name:
        return False
    was, became = changed[0]
    try:
        return rename(Document(old), Ref(Kind.STATION, was.name), became.name).scenario == new
    except EditRefused:
        return False


def _on_changed_railway(old: Scenario, new: Scenario) -> set[str]:
    """The trains for which a station called at, or the track of a leg, is no longer the same."""
    railways = [validate(Scenario(each.stations, each.tracks)).sound for each in (old, new)]
    waits = [{s._replace(x=None, y=None) for s in railway.stations} for railway in railways]
    stations = {station.name for station in waits[0] ^ waits[1]}
    if not stations and old.tracks == new.tracks:
        return set()
    one, other = (routes_over(railway.tracks) for railway in railways)

    @cache
    def differs(start: str, end: str) -> bool:
        rerouted = _tracks_run(one, start, end) != _tracks_run(other, start, end)
        return rerouted or start in stations or end in stations

    return {
        train.name
        for train in old.trains
        if any(differs(here.station, there.station) for here, there in pairwise(train.calls))
    }


def _tracks_run(routes: Routes, start: str, end: str) -> list[Track]:
    route = routes.run(start, end)
    return [routes.leaving(a)[b] for a, b in pairwise(route.stations if route else ())]


def _affected(before: Document, after: Document, now: int) -> tuple[Document, Document]:
    """Both documents, cut down to what the edit can have touched, so that the check is quick."""
    documents = before, after
    trains = _differing(before.scenario.trains, after.scenario.trains)
    if before.operations.disruptions != after.operations.disruptions:
        old, new = (running_scenario(each.scenario, each.operations) for each in documents)
        trains |= _differing(old.trains, new.trains)
    runs = [_running(_only(each, trains, ())).train_named for each in documents]
    trains = {name for name in trains if not _ran_alike(runs[0].get(name), runs[1].get(name), now)}
    trains |= _on_changed_railway(before.scenario, after.scenario)
    jobs = _differing(before.scenario.jobs, after.scenario.jobs)
    if trains or jobs:
        past = [part for each in documents for part in each.operations.past]
        # Cars that have grown may no longer fit beside the others on their trains.
        trains |= {ride.train for part in past if part.job in jobs for ride in part.rides}
        jobs |= {part.job for part in past for ride in part.rides if ride.train in trains}
        trains |= {ride.train for part in past if part.job in jobs for ride in part.rides}
    return _only(before, trains, jobs), _only(after, trains, jobs)


def _differing(old: Sequence[_Record], new: Sequence[_Record]) -> set[str]:
    return set() if old is new else {record.name for record in set(old) ^ set(new)}


def _only(document: Document, trains: Container[str], jobs: Container[str]) -> Document:
    scenario, operations = document.scenario, document.operations
    return Document(
        replace(
            scenario,
            trains=tuple(train for train in scenario.trains if train.name in trains),
            jobs=tuple(job for job in scenario.jobs if job.name in jobs) if jobs else (),
        ),
        operations=Operations(
            past=tuple(part for part in operations.past if part.job in jobs) if jobs else (),
            disruptions=operations.disruptions,
        ),
    )


def _ran_alike(old: Train | None, new: Train | None, now: int) -> bool:
    """Whether two forms of a train differ only from a call where all its cars could get off."""
    if old is None or new is None or old._replace(calls=()) != new._replace(calls=()):
        return False
    reached = next_call(old, now)
    if reached != next_call(new, now) or old.calls[:reached] != new.calls[:reached]:
        return False
    one, other = old.calls[reached], new.calls[reached]
    same_arrival = min(one.arrive or 0, now) == min(other.arrive or 0, now)
    return not reached or (
        one.station == other.station and one.set_down and other.set_down and same_arrival
    )


def _running(document: Document) -> Scenario:
    return running_scenario(validate(document.scenario).sound, document.operations)


def _retimed(old: Scenario, new: Scenario, now: int) -> str | None:
    def times_run(train: Train) -> tuple[int, ...]:
        times = [time for call in train.calls for time in (call.arrive, call.depart)]
        return tuple(time for time in times[1:-1] if time is not None and time < now)

    runs = [{t.name: run for t in each.trains if (run := times_run(t))} for each in (old, new)]
    if sorted(runs[0].values()) == sorted(runs[1].values()):
        return None
    return min(name for name, _ in runs[0].items() ^ runs[1].items())


def _moves(happened: Happened) -> Counter[Hashable]:
    moves: Counter[Hashable] = Counter()
    for _, cars, rides in happened.groups:
        moves[tuple(ride.depart for ride in rides)] += cars
    return moves
