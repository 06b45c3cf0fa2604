"""Applying advice: more room on a train or in a siding, a shorter cut-off, or changed trains."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from railsched_gui.model.advice.findings import Easing, Measures, Widening
from railsched_gui.model.advice.improvement import Amendment, Improvement
from railsched_gui.model.advice.train_changes import TrainChange, TrainChangeKind, retimed
from railsched_gui.model.document import Document
from railsched_gui.model.edits.scenario.waits import with_waits
from railsched_gui.model.edits.week import carried_back
from railsched_gui.model.explain.limits import metric, own_limit, track_limit, tracks_between
from railsched_gui.model.scenario import Scenario, Station, Track, Train
from railsched_gui.model.scenario.loads import MEASURES, NO_LIMIT, Limit
from railsched_gui.model.scenario.timetable import Timetable
from railsched_gui.model.scenario.week import written_out

_FIELDS = {Limit.CARS: "max_cars", Limit.LENGTH: "max_length_m", Limit.WEIGHT: "max_weight_t"}


def remedied(document: Document, sound: Scenario, measures: Measures) -> Document:
    """`sound` is the part of the scenario that can be planned. Only the runs named change."""
    if measures.widenings or measures.easings:
        wider = widened(document.planned, written_out(sound), measures.widenings, measures.easings)
        document = replace(document, scenario=carried_back(document.scenario, wider))
    if measures.waits:
        document = with_waits(document, measures.waits)
    return _with_changes(document, measures.changes)


def improved(document: Document, improvement: Improvement) -> Document:
    """With the plan that was made for it."""
    changed = amended(document, improvement.amendments)
    return replace(changed, settings=improvement.settings, plan=improvement.plan)


def amended(document: Document, amendments: Sequence[Amendment]) -> Document:
    if waits := [wait for each in amendments for wait in each.waits]:
        document = with_waits(document, waits)
    return _with_changes(document, [each.change for each in amendments if each.change])


def _with_changes(document: Document, changes: Sequence[TrainChange]) -> Document:
    """A retiming counts from the train's times as they are, with or without its waits."""
    if not changes:
        return document
    planned = document.planned
    named = {change.new.name: change for change in changes}

    def changed(train: Train) -> Train:
        if (change := named.get(train.name)) is None:
            return train
        return (
            retimed(train, change.delays) if change.kind is TrainChangeKind.RETIME else change.new
        )

    extras = (change.new for change in changes if change.kind is TrainChangeKind.EXTRA)
    after = replace(planned, trains=(*map(changed, planned.trains), *extras))
    return replace(document, scenario=carried_back(document.scenario, after))


def widened(
    scenario: Scenario,
    sound: Scenario,
    widenings: Iterable[Widening],
    easings: Iterable[Easing] = (),
) -> Scenario:
    """Each leg named takes that much more than before; the trains' other legs do not.

    A track whose limit stands in the way is given a higher one. `sound` is the part of the
    scenario that can be planned: its flawed records are left as they are.
    """
    trains: dict[Train, Train] = {}
    raised: dict[Track, dict[Limit, int]] = defaultdict(dict)
    for more in widenings:
        train = sound.train_named[more.train]
        legs = Timetable(replace(sound, trains=(train,))).legs
        for measure, added in more.amounts.items():
            wanted = {
                number: legs[number].limit(measure) + added
                for number in range(more.first, more.last)
                if legs[number].limit(measure) < NO_LIMIT
            }
            trains[train] = _with_room(trains.get(train, train), measure, wanted)
            for number, room in wanted.items():
                for track in tracks_between(sound, legs[number].start, legs[number].end):
                    if track_limit(track, measure) < room:
                        raised[track][measure] = max(room, raised[track].get(measure, 0))
    stations: dict[Station, Station] = {}
    for easing in easings:
        station = sound.station_named[easing.station]
        stations[station] = _eased(stations.get(station, station), easing)
    return replace(
        scenario,
        stations=tuple(stations.get(station, station) for station in scenario.stations),
        tracks=tuple(
            t._replace(**_values(raised[t])) if t in raised else t for t in scenario.tracks
        ),
        trains=tuple(trains.get(train, train) for train in scenario.trains),
    )


def raised_tracks(before: Scenario, after: Scenario) -> tuple[tuple[str, Limit, int], ...]:
    """Each limit of a track that differs, with its new amount."""
    return tuple(
        (track.name, measure, track_limit(track, measure))
        for was, track in zip(before.tracks, after.tracks, strict=True)
        for measure in (MEASURES if track != was else ())
        if track_limit(track, measure) != track_limit(was, measure)
    )


def _values(limits: dict[Limit, int]) -> dict[str, Any]:
    return {_FIELDS[measure]: metric(measure, exact) for measure, exact in limits.items()}


def _eased(station: Station, easing: Easing) -> Station:
    room = None if station.max_waiting is None else station.max_waiting + easing.cars
    return station._replace(max_waiting=room, cutoff_min=station.cutoff_min - easing.minutes)


def _with_room(train: Train, measure: Limit, wanted: dict[int, int]) -> Train:
    if measure is Limit.CARS:
        return _with_places(train, wanted)
    calls, in_force = list(train.calls), NO_LIMIT
    for number, call in enumerate(train.calls[:-1]):
        room = max(own_limit(train, call.depart or 0, measure), wanted.get(number, 0))
        if room != in_force or getattr(call, _FIELDS[measure]) is not None:
            calls[number], in_force = call._replace(**_values({measure: room})), room
    return train._replace(calls=tuple(calls))


def _with_places(train: Train, wanted: dict[int, int]) -> Train:
    capacity = max([train.most_cars, *wanted.values()])
    calls = list(train.calls)
    for number, call in enumerate(calls[:-1]):
        most = capacity if call.max_cars is None else call.max_cars
        room = max(min(train.most_cars, most), wanted.get(number, 0))
        if room != min(capacity, most):
            calls[number] = call._replace(max_cars=room if room < capacity else None)
    return train._replace(capacity=None if train.capacity is None else capacity, calls=tuple(calls))
