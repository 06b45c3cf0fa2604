"""Where stations are drawn when nobody has placed them.

Each connected network starts from classical scaling of its distances over the track (Brandes and
Pich's pivot form), which draws a line straight, and is then relaxed by stress majorisation, which
spreads its branches. The same input always gives the same picture.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from statistics import median

import numpy as np
from numpy.typing import NDArray

from railsched_gui.model.base import limits
from railsched_gui.model.scenario.records import Station, Track
from railsched_gui.model.scenario.routes import Routes

Point = tuple[float, float]
Positions = dict[str, Point]
Floats = NDArray[np.float64]

_USUAL_KM = 30.0
_MOST_PIVOTS = 400
_MOST_TERMS = 200_000
_ROUNDS = 150


def given_positions(stations: Iterable[Station]) -> Positions:
    most = limits.MAX_COORDINATE
    return {
        s.name: (s.x, s.y)
        for s in stations
        if s.x is not None and s.y is not None and abs(s.x) <= most and abs(s.y) <= most
    }


def km_per_unit(tracks: Iterable[Track], positions: Mapping[str, Point]) -> float:
    """The picture's scale, as most of its tracks have it; 1 while it has none."""
    scales = [
        track.km / span
        for track in tracks
        if track.km > 0 and track.start in positions and track.end in positions
        if (span := math.dist(positions[track.start], positions[track.end]))
    ]
    return median(scales) if scales else 1.0


def lay_out(
    stations: Sequence[Station], tracks: Sequence[Track], fixed: Mapping[str, Point]
) -> Positions:
    """A position for every station. Those in `fixed` keep theirs."""
    names = list(dict.fromkeys(station.name for station in stations))
    positions = {name: fixed[name] for name in names if name in fixed}
    if len(positions) == len(names):
        return positions
    usual = median([track.km for track in tracks if track.km > 0] or [_USUAL_KM])
    spacing = usual / km_per_unit([*tracks, *_spanning(tracks, positions)], positions)
    routes = _as_drawn(tracks, set(names), usual, spacing)
    order = {name: number for number, name in enumerate(names)}
    loose = []
    for name in names:
        if name in positions:
            continue
        network = sorted(routes.reached_from(name), key=order.__getitem__)
        if len(network) == 1:
            loose.append(name)
        elif any(each in positions for each in network):
            _grow(network, routes, positions, spacing)
        else:
            _put_beside(network, _afresh(network, routes, spacing), positions, spacing)
    _scatter(loose, positions, spacing)
    return positions


def fitted_into(positions: Mapping[str, Point], centre: Point, size: Point) -> Positions:
    """The same picture, scaled and moved to fill a box."""
    points = np.array(list(positions.values())).reshape(-1, 2)
    if not len(points):
        return {}
    low, high = points.min(axis=0), points.max(axis=0)
    shrink = float(((high - low) / size).max()) or 1.0
    points = (points - (low + high) / 2) / shrink + centre
    return {name: (x, y) for name, (x, y) in zip(positions, points.tolist(), strict=True)}


def _spanning(tracks: Sequence[Track], positions: Positions) -> list[Track]:
    """A way between two placed stations, as one track: it gives a scale where no track does."""
    routes = Routes(track._replace(oneway=False) for track in tracks if track.km > 0)
    for start in list(positions)[:10]:
        for end, reach in routes.reached_from(start).items():
            if end != start and end in positions:
                return [Track(start, end, reach.km)]
    return []


def _as_drawn(tracks: Iterable[Track], known: set[str], usual: float, spacing: float) -> Routes:
    """Two-way track with its lengths evened out, so that close stations stay apart."""

    def drawn(km: float) -> float:
        return spacing * min(max(math.sqrt(km / usual), 0.7), 2.0) if km > 0 else spacing

    return Routes(
        Track(track.start, track.end, drawn(track.km))
        for track in tracks
        if track.start != track.end and track.start in known and track.end in known
    )


def _distances(routes: Routes, source: str, network: Sequence[str]) -> Floats:
    tree = routes.reached_from(source)
    return np.array([tree[name].km for name in network])


def _pivots(network: Sequence[str], routes: Routes) -> tuple[list[int], Floats]:
    """Stations spread over the network, and the distances from each (rows) to all."""
    wanted = min(len(network), _MOST_PIVOTS, max(12, _MOST_TERMS // len(network)))
    pivots, rows, nearest = [], [], np.full(len(network), np.inf)
    for _ in range(wanted):
        pivots.append(int(nearest.argmax()))
        rows.append(_distances(routes, network[pivots[-1]], network))
        nearest = np.minimum(nearest, rows[-1])
    return pivots, np.array(rows)


def _afresh(network: Sequence[str], routes: Routes, spacing: float) -> Floats:
    """Upright, the first station uppermost: names then fit beside it, as on the timeline."""
    pivots, distances = _pivots(network, routes)
    squares = distances**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    strengths, directions = np.linalg.eigh(centred @ centred.T)
    strengths = np.maximum(strengths[:-3:-1], strengths[-1] * 1e-12)
    points: Floats = centred.T @ directions[:, :-3:-1] / strengths**0.25
    apart = np.linalg.norm(points - points[pivots[0]], axis=1)
    points *= distances[0].sum() / apart.sum()
    degrees = [len(routes.leaving(name)) for name in network]
    if max(degrees) <= 2 and min(degrees) == 1:
        points[:, 0] = _distances(routes, network[degrees.index(1)], network)
        points[:, 1] = 0
    else:
        points += np.random.default_rng(0).normal(0, spacing / 20, points.shape)
        _relax(points, network, routes, pivots, distances, np.ones(len(network), bool))
        points = _turned(points, network, routes)
    points -= points.mean(axis=0)
    upright: Floats = points[:, ::-1] * (1, 1 if points[0, 0] >= 0 else -1)
    return upright


def _turned(points: Floats, network: Sequence[str], routes: Routes) -> Floats:
    """Turned to be compact and to have little track across the first axis, which will be up.

    Level track is the worst for names, which then have no room beside their stations.
    """
    number = {name: n for n, name in enumerate(network)}
    ends = np.array([(number[a], number[b]) for a in network for b in routes.leaving(a)])

    def awkwardness(places: NDArray[np.complex128]) -> float:
        runs = places[ends[:, 0]] - places[ends[:, 1]]
        level = float(np.mean(np.abs(runs.real) < 0.4 * np.abs(runs)))
        return float(max(np.ptp(places.real), 1.3 * np.ptp(places.imag))) * (1 + 1.5 * level)

    turns = np.exp(1j * np.linspace(0, np.pi, 24, endpoint=False))
    best = min(((points[:, 0] + 1j * points[:, 1]) * turn for turn in turns), key=awkwardness)
    return np.column_stack([best.real, best.imag])


def _relax(
    points: Floats,
    network: Sequence[str],
    routes: Routes,
    pivots: Sequence[int],
    distances: Floats,
    free: NDArray[np.bool_],
) -> None:
    """Move each free station towards its distance from the pivots and the stations near it."""
    size = len(network)
    pivot, moved = np.nonzero((distances > 0) & free)
    other, wanted = np.array(pivots)[pivot], distances[pivot, moved]
    if len(pivots) < size:
        number = {name: n for n, name in enumerate(network)}
        near = [
            (n, number[name], km)
            for n in np.flatnonzero(free).tolist()
            for name, km in _within_two_tracks(routes, network[n]).items()
        ]
        moved, other, wanted = (
            np.concatenate([terms, added])
            for terms, added in zip((moved, other, wanted), zip(*near, strict=True), strict=True)
        )
    weights = wanted**-2.0
    weights /= np.bincount(moved, weights, size)[moved]
    places = points[:, 0] + 1j * points[:, 1]
    for _ in range(_ROUNDS):
        gaps = places[moved] - places[other]
        pulls = gaps * (weights * (wanted / np.maximum(np.abs(gaps), 1e-12) - 1))
        step = np.bincount(moved, pulls.real, size) + 1j * np.bincount(moved, pulls.imag, size)
        places += 0.9 * step
    points[:, 0], points[:, 1] = places.real, places.imag


def _within_two_tracks(routes: Routes, station: str) -> dict[str, float]:
    first = {name: track.km for name, track in routes.leaving(station).items()}
    second = {
        name: km + track.km
        for neighbour, km in first.items()
        for name, track in routes.leaving(neighbour).items()
        if name != station
    }
    return second | first


def _grow(network: Sequence[str], routes: Routes, positions: Positions, spacing: float) -> None:
    """Place the rest of a network outwards from the stations that have a place."""
    free = np.array([name not in positions for name in network])
    rng = np.random.default_rng(0)
    reached = [name for name in network if name in positions]
    for name in reached:
        for neighbour in routes.leaving(name):
            if neighbour not in positions:
                x, y = rng.normal(positions[name], spacing / 10).tolist()
                positions[neighbour] = x, y
                reached.append(neighbour)
    points = np.array([positions[name] for name in network])
    _relax(points, network, routes, *_pivots_near(network, routes, free), free)
    positions.update((name, (x, y)) for name, (x, y) in zip(network, points.tolist(), strict=True))


def _pivots_near(
    network: Sequence[str], routes: Routes, free: NDArray[np.bool_]
) -> tuple[list[int], Floats]:
    """As `_pivots`; a few free stations need only their own distances, to every other."""
    if free.sum() > 12:
        return _pivots(network, routes)
    distances = np.zeros((len(network), int(free.sum())))
    for column, number in enumerate(np.flatnonzero(free).tolist()):
        distances[:, column] = _distances(routes, network[number], network)
    pivots = np.argsort(distances.min(axis=1), kind="stable")[:100]
    rows = np.zeros((len(pivots), len(network)))
    rows[:, free] = distances[pivots]
    return pivots.tolist(), rows


def _put_beside(
    network: Sequence[str], points: Floats, positions: Positions, spacing: float
) -> None:
    if positions:
        others = np.array(list(positions.values()))
        gap = max(2 * spacing, float(np.ptp(points[:, 1])) / 4)
        left, top = others[:, 0].max() + gap, others[:, 1].max()
        points += (left - points[:, 0].min(), top - points[:, 1].max())
    positions.update((name, (x, y)) for name, (x, y) in zip(network, points.tolist(), strict=True))


def _scatter(names: Sequence[str], positions: Positions, spacing: float) -> None:
    """Put stations without track on the free grid points nearest the middle of the picture."""
    points = np.array(list(positions.values()) or [(0.0, 0.0)])
    middle = np.median(points, axis=0)
    cells = np.rint((points - middle) / spacing).tolist() if positions else []
    taken = {(int(column), int(row)) for column, row in cells}
    reach = math.isqrt(len(names) + len(taken)) // 2 + 1
    steps = range(-reach, reach + 1)
    spare = [(column, row) for column in steps for row in steps if (column, row) not in taken]
    spare.sort(key=lambda cell: (math.hypot(1.5 * cell[0], cell[1]), cell[1], -cell[0]))
    for name, cell in zip(names, spare, strict=False):
        x, y = (middle + np.multiply(cell, spacing)).tolist()
        positions[name] = x, y
