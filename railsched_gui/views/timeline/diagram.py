"""A plan's trains as straight pieces along one corridor."""

from itertools import accumulate, pairwise

import numpy as np
from numpy.typing import NDArray

from railsched_gui.model.plan.gauges import gauges_of
from railsched_gui.model.plan.replay import Ints, Replay
from railsched_gui.model.scenario import Train
from railsched_gui.model.scenario.corridors import Corridor, distances
from railsched_gui.model.scenario.routes import routes_over

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]


class Diagram:
    """`pieces` has a row (time, place, time, place) per run or stand; places run from 0 to 1.

    `legs` gives each piece's leg, which for a stand is the leg that follows it.
    """

    def __init__(self, replay: Replay, corridor: Corridor) -> None:
        self.replay, self.corridor = replay, corridor
        self.places = distances(replay.scenario, corridor) or {}
        self._order = {station: number for number, station in enumerate(corridor)}
        self._routes = routes_over(replay.scenario.tracks)
        firsts = np.array([span.start for span in replay.timetable.spans.values()], np.int64)
        (run_legs, runs), (stand_legs, stands) = self._runs(), self._stands(firsts)
        legs = np.concatenate([stand_legs, run_legs])
        order = np.argsort(legs, kind="stable")
        self.legs: Ints = legs[order]
        self.pieces: Floats = np.concatenate([stands, runs])[order]
        self._standing: Mask = order < len(stand_legs)
        self.gauges = gauges_of(replay)
        self.bands: Ints = self.gauges.bands[self.legs]
        trains = np.searchsorted(firsts, self.legs, "right")
        self.openings: Ints = np.flatnonzero(np.diff(trains, prepend=-1))
        """Each train's first piece."""
        self.sidings = {
            station.name: replay.siding_use(station.name)
            for station in replay.scenario.stations
            if station.max_waiting is not None and station.name in self.places
        }
        self.cancelled = {train.name: self.line_of(train) for train in replay.cancelled}

    def _runs(self) -> tuple[Ints, Floats]:
        replay, stations = self.replay, self.replay.scenario.stations
        pairs = replay.start * len(stations) + replay.end
        found: list[Ints] = [np.zeros(0, np.int64)]
        pieces: list[Floats] = [np.zeros((0, 4))]
        for pair in sorted(set(pairs.tolist())):
            start, end = divmod(pair, len(stations))
            for stretch in self._stretches(stations[start].name, stations[end].name):
                found.append(legs := np.flatnonzero(pairs == pair))
                pieces.append(rows := np.tile(stretch, (len(legs), 1)))
                rows[:, ::2] *= (replay.arrive[legs] - replay.depart[legs])[:, None]
                rows[:, ::2] += replay.depart[legs, None]
        return np.concatenate(found), np.concatenate(pieces)

    def _stands(self, firsts: Ints) -> tuple[Ints, Floats]:
        replay = self.replay
        places = np.array([self.places.get(s.name, np.nan) for s in replay.scenario.stations])
        place, arrived = places[replay.start], np.roll(replay.arrive, 1)
        stands = (arrived < replay.depart) & ~np.isnan(place)
        stands[firsts] = False
        pieces: Floats = np.column_stack([arrived, place, replay.depart, place])[stands]
        return np.flatnonzero(stands), pieces

    def line_of(self, train: Train) -> Floats:
        """The pieces of a train that is not in the plan."""
        pieces = [
            (depart + begun * (arrive - depart), one, depart + ended * (arrive - depart), other)
            for here, there in pairwise(train.calls)
            if (depart := here.depart) is not None and (arrive := there.arrive) is not None
            for begun, one, ended, other in self._stretches(here.station, there.station)
        ]
        pieces += [
            (call.arrive, place, call.depart, place)
            for call in train.calls[1:-1]
            if (place := self.places.get(call.station)) is not None
            if call.arrive is not None and call.depart is not None and call.arrive < call.depart
        ]
        return np.array(sorted(pieces)).reshape(-1, 4)

    def _stretches(self, start: str, end: str) -> list[tuple[float, float, float, float]]:
        """Where a leg is on the corridor: the share of its run and the place, at both ends."""
        routes = self._routes
        route = routes.run(start, end)
        if route is None or self.places.keys().isdisjoint(route.stations):
            return []
        tracks = list(pairwise(route.stations))
        done = accumulate((routes.leaving(a)[b].km / route.km for a, b in tracks), initial=0.0)
        return [
            (begun, self.places[a], ended, self.places[b])
            for (a, b), (begun, ended) in zip(tracks, pairwise(done), strict=True)
            if a in self._order and b in self._order and abs(self._order[a] - self._order[b]) == 1
        ]

    def of_legs(self, legs: range | None) -> Mask:
        """The pieces from the first of these legs leaving to the last arriving."""
        if not legs:
            return np.zeros(len(self.legs), bool)
        inside = (legs.start <= self.legs) & (self.legs < legs.stop)
        mask: Mask = inside & ~(self._standing & (self.legs == legs.start))
        return mask

    def time_span(self) -> tuple[float, float] | None:
        unrun = [pieces[:, ::2].ravel() for pieces in self.cancelled.values()]
        times = np.concatenate([self.replay.depart, self.replay.arrive, *unrun])
        return (float(times.min()), float(times.max())) if len(times) else None
