"""The track that a feed's shapes show: which stations follow each other, and how far apart.

Each trip's stations are placed along its shape, in order. A leg is then cut at every other
station on it whose own trains run the same way there; one on a line that merely crosses is not.

Guarantee: the placing has the least total distance from the shape; the rest is by tolerances.
Complexity: calls × shape points for each order of calls that has a leg not yet seen.
Source: map matching by dynamic programming.
"""

from array import array
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from statistics import median_low
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from railsched_gui.files.gtfs.feed import SHAPES, Feed
from railsched_gui.files.gtfs.places import EARTH_KM, Vector, km_between
from railsched_gui.model.base import limits
from railsched_gui.model.base.wording import count, listing
from railsched_gui.model.faults import Fault

Array = NDArray[np.float64]
Pair = tuple[str, str]

_MOST_POINTS = 5 * limits.MAX_ROWS
_MOST_COMPARED = 20_000_000
# A shape that misses a station by more than this does not describe the legs to and from it.
_FURTHEST_OFF_KM = 1.0
# Two shapes are on one line while they keep this close, and must do so for a stretch.
_SAME_LINE_KM = 0.12
_STRETCH_KM = 0.6
# Long legs are drawn more roughly.
_ROUGHNESS = 0.01


class Line:
    """A path through points, which are in km from the centre of the Earth."""

    def __init__(self, points: Array) -> None:
        self.points, self._steps = points, np.diff(points, axis=0)
        self._squares = np.maximum((self._steps**2).sum(axis=1), 1e-18)
        self._lengths = (
            2 * EARTH_KM * np.arcsin(np.minimum(np.sqrt(self._squares) / 2 / EARTH_KM, 1))
        )
        self._along = np.concatenate(([0.0], np.cumsum(self._lengths)))
        self.km = float(self._along[-1])

    def project(self, point: Array) -> tuple[Array, Array]:
        """For each segment, how far off it the point is, and how far along the line that is."""
        offsets = point - self.points[:-1]
        shares = np.clip((offsets * self._steps).sum(axis=1) / self._squares, 0, 1)
        off = np.linalg.norm(offsets - shares[:, None] * self._steps, axis=1)
        return off, self._along[:-1] + shares * self._lengths

    def nearest(self, point: Array) -> tuple[float, float]:
        off, along = self.project(point)
        return float(off.min()), float(along[off.argmin()])

    def at(self, km: float) -> Array:
        return np.array([np.interp(km, self._along, axis) for axis in self.points.T])

    def between(self, start: float, end: float) -> "Line":
        inner = self.points[(self._along > start) & (self._along < end)]
        return Line(np.vstack((self.at(start), inner, self.at(end))))


class ShapedTrack(NamedTuple):
    """`km` is by pair of neighbouring stations. `legs` are the pairs of calls that it explains."""

    km: dict[Pair, float]
    legs: set[Pair]


def pair_of(one: str, other: str) -> Pair:
    return (one, other) if one < other else (other, one)


def read_shapes(feed: Feed, wanted: Collection[str]) -> dict[str, Line]:
    """A shape with a row that cannot be read is left out, with a note."""
    columns = "shape_id", "shape_pt_sequence", "shape_pt_lat", "shape_pt_lon"
    numbers: dict[str, array[float]] = defaultdict(lambda: array("d"))
    total = 0
    for shape, *cells in feed.optional_rows(SHAPES, columns) if wanted else ():
        if shape in wanted:
            try:
                numbers[shape].extend(list(map(float, cells)))
            except ValueError:
                numbers[shape].extend([np.nan] * 3)
            if (total := total + 1) > _MOST_POINTS:
                text = f"The shapes have over {_MOST_POINTS:,} points, and were not used."
                feed.notes.append(Fault(text, "Choose fewer routes.", SHAPES))
                return {}
    lines, unusable = {}, []
    for shape, values in numbers.items():
        rows = np.array(values).reshape(-1, 3)
        if len(rows) < 2 or not (np.abs(rows) <= (np.inf, 90, 180)).all():
            unusable.append(shape)
            continue
        north, east = np.radians(rows[rows[:, 0].argsort(kind="stable"), 1:]).T
        axes = np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)
        lines[shape] = Line(EARTH_KM * np.column_stack(axes))
    if unusable:
        text = f"{count(len(unusable), 'shape')} left out for unusable points: {listing(unusable)}."
        feed.notes.append(Fault(text, "", SHAPES))
    return lines


def shaped_track(
    trips: Iterable[tuple[Line, Sequence[str]]], points: Mapping[str, Vector]
) -> ShapedTrack:
    """`trips` has the shape and the stations of each trip of one mode."""
    legs: dict[Pair, Line] = {}
    tried = set()
    for shape, stations in trips:
        unseen = [pair for pair in pairwise(stations) if not (pair in legs or pair[::-1] in legs)]
        if unseen and (shape, *stations) not in tried:
            tried.add((shape, *stations))
            legs |= {p: line for p, line in _legs(shape, stations, points) if p in unseen}
    stations_on = _StationFinder(legs)
    lengths = defaultdict(list)
    for (start, end), line in legs.items():
        passed = [(0.0, start), *stations_on.passed(line, start, end), (line.km, end)]
        for (left, one), (reached, other) in pairwise(passed):
            lengths[pair_of(one, other)].append(reached - left)
    km = {pair: median_low(found) for pair, found in lengths.items()}
    return ShapedTrack(km, {pair_of(*leg) for leg in legs})


def _legs(
    shape: Line, stations: Sequence[str], points: Mapping[str, Vector]
) -> Iterator[tuple[Pair, Line]]:
    """The stretch of the shape between each two calls, where it says more than a ruler would."""
    if len(stations) * len(shape.points) > _MOST_COMPARED:
        return
    spots = [EARTH_KM * np.array(points[station]) for station in stations]
    placed = _place(shape, spots)
    if max(off for off, _ in placed) > _SAME_LINE_KM:
        # Some feeds give both directions one shape.
        reverse = Line(shape.points[::-1])
        other = _place(reverse, spots)
        if sum(off for off, _ in other) < sum(o for o, _ in placed):
            shape, placed = reverse, other
    ruled = len(shape.points) <= 2 * len(stations) and all(
        min(np.linalg.norm(point - spot) for spot in spots) <= _SAME_LINE_KM
        for point in shape.points
    )
    for (a, b), ((off_a, left), (off_b, reached)) in zip(
        pairwise(stations), pairwise(placed), strict=True
    ):
        near = max(off_a, off_b) <= _FURTHEST_OFF_KM
        if near and not ruled and reached - left > km_between(points[a], points[b]) / 2:
            yield (a, b), shape.between(left, reached)


def _place(shape: Line, spots: Sequence[Array]) -> list[tuple[float, float]]:
    """How far off and how far along the shape each spot is, keeping their order."""
    projected = [shape.project(spot) for spot in spots]
    costs = [projected[0][0]]
    for off, _ in projected[1:]:
        costs.append(off + np.minimum.accumulate(costs[-1]))
    placed, segment = [], len(shape.points)
    for cost, (off, along) in zip(costs[::-1], projected[::-1], strict=True):
        segment = int(cost[: segment + 1].argmin())
        placed.append((float(off[segment]), float(along[segment])))
    return placed[::-1]


class _StationFinder:
    """Knows where each station's trains stand, and a point a stretch along each of their ways."""

    def __init__(self, legs: Mapping[Pair, Line]) -> None:
        self._neighbours = {pair_of(*leg) for leg in legs}
        self._names, stands, self._onward = [], [], []
        for (start, end), line in legs.items():
            stretch = min(_STRETCH_KM, line.km)
            self._names += [start, end]
            stands += [line.points[0], line.points[-1]]
            self._onward += [line.at(stretch), line.at(line.km - stretch)]
        self._stands = np.array(stands).reshape(-1, 3)

    def passed(self, line: Line, start: str, end: str) -> list[tuple[float, str]]:
        """The stations that a leg runs through, each with its km from the start."""
        near = min(max(_SAME_LINE_KM, _ROUGHNESS * line.km), _FURTHEST_OFF_KM)
        low, high = line.points.min(axis=0) - near, line.points.max(axis=0) + near
        found: dict[str, float] = {}
        missed = {start, end}
        for way in np.flatnonzero(((low <= self._stands) & (self._stands <= high)).all(axis=1)):
            if (name := self._names[way]) in found or name in missed:
                continue
            off, along = line.nearest(self._stands[way])
            if off > near + _FURTHEST_OFF_KM:
                missed.add(name)
            elif (
                off <= near
                and self._clear_of(name, start, along)
                and self._clear_of(name, end, line.km - along)
            ):
                further_off, _ = line.nearest(self._onward[way])
                if further_off <= near and abs(further_off - off) <= _SAME_LINE_KM:
                    found[name] = along
        return sorted((along, name) for name, along in found.items())

    def _clear_of(self, station: str, end: str, km: float) -> bool:
        """A station close to a leg's end is its twin on another line, unless trains link them."""
        return km > (1e-6 if pair_of(station, end) in self._neighbours else _STRETCH_KM)
