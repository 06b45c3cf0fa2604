"""A scenario's stations and track with their places on the map."""

from collections import Counter
from collections.abc import Mapping
from functools import cached_property
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from railsched_gui.model.scenario import Scenario, StationKind, Track
from railsched_gui.model.scenario.calls import drawn_routes
from railsched_gui.model.scenario.layout import Floats, Point, km_per_unit
from railsched_gui.views.network.camera import Camera

_STATION_REACH = 13
_TRACK_REACH = 7
_BUSIEST = 8
_SAMPLED = 40


class LegPath(NamedTuple):
    """The stations of a leg by number, and the share of its km covered at each."""

    stations: tuple[int, ...]
    shares: tuple[float, ...]


class OnTrack(NamedTuple):
    """Where a running train is on the map."""

    track: Track
    share: float


class Chart:
    """Stations are numbered; what has no position, or names no such station, is left off."""

    def __init__(self, scenario: Scenario, positions: Mapping[str, Point]) -> None:
        self.positions, self.units = positions, scenario.units
        self.stations = [s for s in scenario.station_named.values() if s.name in positions]
        self.number = {station.name: n for n, station in enumerate(self.stations)}
        self.points: Floats = np.array([positions[name] for name in self.number]).reshape(-1, 2)
        self.tracks = [
            track
            for track in scenario.tracks
            if track.start in self.number and track.end in self.number and track.start != track.end
        ]
        ends = [(self.number[track.start], self.number[track.end]) for track in self.tracks]
        self.ends = np.array(ends, np.int64).reshape(-1, 2)
        self._routes, self._trains = drawn_routes(scenario), scenario.trains
        self._ways: dict[tuple[str, str], LegPath | None] = {}

    @cached_property
    def km_per_unit(self) -> float:
        return km_per_unit(self.tracks, self.positions)

    @cached_property
    def usual_span(self) -> float | None:
        """The middling length of a track in the picture; less in a mesh whose stations crowd."""
        spans = np.linalg.norm(np.diff(self.points[self.ends], axis=1), axis=2)
        if not spans.size:
            return None
        some = self.points[:: 1 + len(self.points) // _SAMPLED]
        gaps = np.linalg.norm(some[:, None] - self.points, axis=2)
        nearest = np.partition(gaps, 1, axis=1)[:, 1]
        return float(min(np.median(spans), 1.5 * np.median(nearest)))

    @cached_property
    def degree(self) -> Counter[int]:
        """How many neighbours each station has."""
        return Counter(end for pair in set(map(frozenset, self.ends.tolist())) for end in pair)

    @cached_property
    def calls(self) -> Counter[str]:
        """How many times a train calls at each station."""
        return Counter([call.station for train in self._trains for call in train.calls])

    @cached_property
    def by_importance(self) -> list[int]:
        """Yards, then the busiest few and junctions, then ends of line; busy or lonely first."""
        degree, calls = self.degree, [self.calls[station.name] for station in self.stations]
        room = np.zeros(len(self.stations))
        spans = np.linalg.norm(np.diff(self.points[self.ends], axis=1), axis=2)
        np.add.at(room, self.ends, spans)
        ordinary = sorted(calls, reverse=True)[: _BUSIEST + 1][-1] if calls else 0

        def rank(n: int) -> tuple[bool, bool, bool, int, int, float]:
            return (
                self.stations[n].kind is not StationKind.YARD,
                degree[n] <= 2 and calls[n] <= ordinary,
                degree[n] == 2 and calls[n] <= ordinary,
                -calls[n],
                -degree[n],
                -room[n],
            )

        return sorted(range(len(self.stations)), key=rank)

    def way(self, start: str, end: str) -> LegPath | None:
        """How a train runs between two calls, if it can."""
        if (start, end) not in self._ways:
            route, way = self._routes.run(start, end), None
            if route and route.km and all(name in self.number for name in route.stations):
                kms = (self._routes.leaving(a)[b].km for a, b in pairwise(route.stations))
                shares = tuple(km / route.km for km in accumulate(kms, initial=0.0))
                way = LegPath(tuple(self.number[name] for name in route.stations), shares)
            self._ways[start, end] = way
        return self._ways[start, end]

    def path(self, calls: list[str]) -> list[tuple[int, int]]:
        """The stretches of track, as pairs of stations, that join up these calls."""
        ways = (self.way(start, end) for start, end in pairwise(calls))
        return [stretch for way in ways if way for stretch in pairwise(way.stations)]

    def station_at(self, camera: Camera, pixel: QPointF) -> str | None:
        if not self.stations:
            return None
        gaps = np.linalg.norm(camera.project(self.points) - (pixel.x(), pixel.y()), axis=1)
        nearest = int(gaps.argmin())
        return self.stations[nearest].name if gaps[nearest] <= _STATION_REACH else None

    def track_at(self, camera: Camera, pixel: QPointF) -> OnTrack | None:
        if not self.tracks:
            return None
        pixels = camera.project(self.points) - (pixel.x(), pixel.y())
        starts, runs = pixels[self.ends[:, 0]], pixels[self.ends[:, 1]] - pixels[self.ends[:, 0]]
        shares = -(starts * runs).sum(axis=1) / np.maximum((runs**2).sum(axis=1), 1e-9)
        shares = shares.clip(0, 1)
        gaps = np.linalg.norm(starts + runs * shares[:, None], axis=1)
        nearest = int(gaps.argmin())
        if gaps[nearest] > _TRACK_REACH:
            return None
        return OnTrack(self.tracks[nearest], float(shares[nearest]))

    def stations_in(self, camera: Camera, box: QRectF) -> list[str]:
        pixels = camera.project(self.points)
        inside = (pixels >= (box.left(), box.top())) & (pixels <= (box.right(), box.bottom()))
        return [self.stations[n].name for n in np.flatnonzero(inside.all(axis=1)).tolist()]
