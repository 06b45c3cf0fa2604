"""Making room on part of a train's run, in a siding, or before a cut-off."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from railsched_gui.model.advice.findings import Easing, Widening
from railsched_gui.model.explain.limits import metric, own_limit, track_limit, tracks_between
from railsched_gui.model.scenario import Scenario, Station, Track, Train
from railsched_gui.model.scenario.loads import MEASURES, NO_LIMIT, Limit
from railsched_gui.model.scenario.timetable import Timetable

_FIELDS = {Limit.CARS: "max_cars", Limit.LENGTH: "max_length_m", Limit.WEIGHT: "max_weight_t"}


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
