"""Edits to stations and track."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import pairwise

from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.units import Unit
from railsched_gui.model.document import Document
from railsched_gui.model.edits import references
from railsched_gui.model.edits.records import checked_name, rename
from railsched_gui.model.faults import EditRefused
from railsched_gui.model.operations import Disruption, DisruptionKind
from railsched_gui.model.scenario import Scenario, Station, Track, Train
from railsched_gui.model.scenario.calls import Passing, drawn_routes, passings, stopping_at
from railsched_gui.model.scenario.layout import Point, km_per_unit
from railsched_gui.model.scenario.routes import Routes
from railsched_gui.model.scenario.validation import validate


def add_station(document: Document, station: Station) -> Document:
    scenario = document.scenario
    station = station._replace(
        name=checked_name(Kind.STATION, station.name, scenario.station_named)
    )
    _check_station(station)
    return replace(document, scenario=replace(scenario, stations=(*scenario.stations, station)))


def change_station(document: Document, name: str, station: Station) -> Document:
    """Put `station` in the place of the one with this name; a new name carries through."""
    scenario = document.scenario
    old = scenario.station_named.get(name)
    if old is None:
        raise EditRefused(f"There is no station {name}.")
    new = station._replace(name=name)
    _check_station(new)
    stations = tuple(new if each is old else each for each in scenario.stations)
    document = replace(document, scenario=replace(scenario, stations=stations))
    return rename(document, Ref(Kind.STATION, name), station.name)


def move_stations(document: Document, positions: Mapping[str, Point]) -> Document:
    """Only the picture changes: every track keeps its km."""

    def moved(station: Station) -> Station:
        x, y = positions.get(station.name, (station.x, station.y))
        if x is None or y is None or (x, y) == (station.x, station.y):
            return station
        station = station._replace(x=round(x, 6) + 0.0, y=round(y, 6) + 0.0)
        _check_station(Station(station.name, x=station.x, y=station.y))
        return station

    stations = tuple(map(moved, document.scenario.stations))
    if stations == document.scenario.stations:
        return document
    return replace(document, scenario=replace(document.scenario, stations=stations))


def km_as_drawn(scenario: Scenario, positions: Mapping[str, Point], a: Point, b: Point) -> float:
    """The length that the picture suggests for a track between two points."""
    unit = scenario.units.distance
    far = Unit.KM.convert(math.dist(a, b) * km_per_unit(scenario.tracks, positions), unit)
    return unit.convert(float(round(far)) if far >= 10 else max(0.1, round(far, 1)), Unit.KM)


def add_track(document: Document, track: Track) -> Document:
    scenario = document.scenario
    _check_track(scenario, track, None)
    return replace(document, scenario=replace(scenario, tracks=(*scenario.tracks, track)))


def change_track(document: Document, name: str, track: Track) -> Document:
    scenario = document.scenario
    old = track_named(scenario, name)
    _check_track(scenario, track, old)
    if {old.start, old.end} != {track.start, track.end}:
        document = references.removed(document, [Ref(Kind.TRACK, name)])
    tracks = tuple(track if each is old else each for each in scenario.tracks)
    return replace(document, scenario=replace(scenario, tracks=tracks))


def track_named(scenario: Scenario, name: str) -> Track:
    for track in scenario.tracks:
        if track.name == name:
            return track
    raise EditRefused(f"There is no track {name}.")


def split_track(document: Document, name: str, station: Station, share: float) -> Document:
    """Insert a new station `share` of the way along a track, and along its one-way twin.

    The km still add up, and every train keeps its route and times, running through the station.
    """
    split = track_named(document.scenario, name)
    before = drawn_routes(document.scenario)
    document = add_station(document, station)
    scenario, ends = document.scenario, {split.start, split.end}
    middle = scenario.stations[-1].name
    tracks: list[Track] = []
    for track in scenario.tracks:
        if {track.start, track.end} == ends:
            part = share if track.start == split.start else 1 - share
            tracks += _halves(track, middle, part, scenario.units.distance)
        else:
            tracks.append(track)
    scenario = replace(scenario, tracks=tuple(tracks))
    after = drawn_routes(scenario)
    trains = tuple(_on_its_route(train, before, after, ends, middle) for train in scenario.trains)
    if trains != scenario.trains:
        scenario = replace(scenario, trains=trains)
    operations = document.operations
    disruptions = tuple(
        half for each in operations.disruptions for half in _split_closure(each, ends, middle)
    )
    operations = operations._replace(disruptions=disruptions)
    return replace(document, scenario=scenario, operations=operations)


def _halves(track: Track, middle: str, share: float, unit: Unit) -> tuple[Track, Track]:
    first = track.km * min(max(share, 0.01), 0.99)
    rounded = unit.convert(round(Unit.KM.convert(first, unit), 1), Unit.KM)
    if 0 < rounded < track.km:
        first = rounded
    rest = round(track.km - first, 9)
    return track._replace(end=middle, km=first), track._replace(start=middle, km=rest)


def _on_its_route(
    train: Train, before: Routes, after: Routes, ends: set[str], middle: str
) -> Train:
    """A train that ran the whole track between two calls now takes the shortest path between
    them. Where that is another way round, a call that handles no cars holds it to its route.
    """
    calls = train.calls
    for number, (here, there) in reversed(list(enumerate(pairwise(calls)))):
        if {here.station, there.station} != ends or there.station not in before.leaving(
            here.station
        ):
            continue
        if any(each.station == middle for each in passings(after, (here, there))):
            continue
        time = None
        if here.depart is not None and there.arrive is not None:
            first = after.leaving(here.station)[middle].km
            share = first / (first + after.leaving(middle)[there.station].km)
            time = here.depart + round((there.arrive - here.depart) * share)
        calls = stopping_at(calls, Passing(number, middle, time))
        closed = calls[number + 1]._replace(pick_up=False, set_down=False)
        calls = (*calls[: number + 1], closed, *calls[number + 2 :])
    return train if calls is train.calls else train._replace(calls=calls)


def _split_closure(disruption: Disruption, ends: set[str], middle: str) -> Iterator[Disruption]:
    closes = disruption.kind is DisruptionKind.CLOSE_TRACK
    if closes and {disruption.station, disruption.onward} == ends:
        yield disruption._replace(onward=middle)
        yield disruption._replace(station=middle)
    else:
        yield disruption


def _check_station(station: Station) -> None:
    for flaw in validate(Scenario((station._replace(name="-"),))).flaws:
        raise EditRefused(f"{flaw.text} {flaw.remedy}")


def _check_track(scenario: Scenario, track: Track, replaced: Track | None) -> None:
    ends = {track.start, track.end}
    rivals = [t for t in scenario.tracks if {t.start, t.end} == ends and t is not replaced]
    stations = tuple(Station(name) for name in ends if name in scenario.station_named)
    for flaw in validate(Scenario(stations, (*rivals, track), units=scenario.units)).flaws:
        if flaw.ref.kind is Kind.TRACK and flaw.position == len(rivals):
            raise EditRefused(f"{flaw.text} {flaw.remedy}")
