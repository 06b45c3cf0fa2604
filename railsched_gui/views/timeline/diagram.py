"""A plan's trains as straight pieces along one corridor."""

from itertools import accumulate, pairwise

import numpy as np
from numpy.typing import NDArray

from railsched_gui.model.corridors import Corridor, distances
from railsched_gui.model.replay import Ints, Replay
from railsched_gui.model.routes import routes_over
from railsched_gui.views.theme import load_band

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
        stretches: dict[tuple[str, str], list[tuple[float, float, float, float]]] = {}
        rows: list[tuple[float, ...]] = []
        previous, arrived = "", 0
        for number, (train, start, depart, end, arrive, _, _, _) in enumerate(
            replay.timetable.legs
        ):
            if train == previous and arrived < depart and start in self.places:
                rows.append((arrived, self.places[start], depart, self.places[start], number, 1))
            previous, arrived, run = train, arrive, arrive - depart
            if (start, end) not in stretches:
                stretches[start, end] = self._stretches(start, end)
            for begun, here, done, there in stretches[start, end]:
                rows.append((depart + begun * run, here, depart + done * run, there, number, 0))
        table = np.array(rows, float).reshape(-1, 6)
        self.pieces: Floats = table[:, :4]
        self.legs: Ints = table[:, 4].astype(np.int64)
        self._standing: Mask = table[:, 5] > 0
        loads = replay.load[self.legs].tolist(), replay.capacity[self.legs].tolist()
        self.bands: Ints = np.array(list(map(load_band, *loads)), np.int64)
        starts = [span.start for span in replay.timetable.spans.values()]
        trains = np.searchsorted(starts, self.legs, "right")
        self.openings: Ints = np.flatnonzero(np.diff(trains, prepend=-1))
        """Each train's first piece."""

    def _stretches(self, start: str, end: str) -> list[tuple[float, float, float, float]]:
        """Where a leg is on the corridor: the share of its run and the place, at both ends."""
        routes = routes_over(self.replay.scenario.tracks)
        route = routes.run(start, end)
        if route is None or not self.places:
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
        replay = self.replay
        return (
            (float(replay.depart.min()), float(replay.arrive.max())) if len(replay.load) else None
        )
