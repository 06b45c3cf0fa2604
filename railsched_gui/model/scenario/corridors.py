"""Paths through the network, one of which the timeline shows at a time."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise

from railsched_gui.model.scenario.records import Scenario, Track
from railsched_gui.model.scenario.routes import Routes, routes_over

Corridor = tuple[str, ...]


@lru_cache(maxsize=2)
def _both_ways(tracks: tuple[Track, ...]) -> Routes:
    return Routes(track._replace(oneway=False) for track in tracks)


@lru_cache(maxsize=2)
def _covering(tracks: tuple[Track, ...]) -> list[Corridor]:
    routes = _both_ways(tracks)
    found: list[Corridor] = []
    covered: set[frozenset[str]] = set()
    reached: set[str] = set()
    for start, end in sorted((track.start, track.end) for track in tracks):
        seeds = [(start, end)]
        if start not in reached:
            # The first corridor of each part of the network starts from its farthest end.
            reached.update(tree := routes.reached_from(start))
            farthest = next(reversed(list(tree)))
            seeds.insert(0, (farthest, tree[farthest].previous))
        for seed in seeds:
            if frozenset(seed) not in covered:
                found.append(_prolonged(routes, _prolonged(routes, seed)[::-1]))
                covered.update(map(frozenset, pairwise(found[-1])))
    return sorted(found, key=len, reverse=True)


def _prolonged(routes: Routes, path: Corridor) -> Corridor:
    """The path, run on to the farthest station that the shortest way from its start leads to."""
    tree, tip = routes.reached_from(path[0]), path[-1]
    beyond, taken = {tip}, set(path)
    for station, reach in tree.items():
        if reach.previous in beyond and station not in taken:
            beyond.add(tip := station)
    tail = []
    while tip != path[-1]:
        tail.append(tip)
        tip = tree[tip].previous
    return (*path, *reversed(tail))


def upright(scenario: Scenario, path: Corridor) -> Corridor:
    """North first, or else west first, as on the map."""
    first, last = scenario.station_named[path[0]], scenario.station_named[path[-1]]
    east, north = (last.x or 0) - (first.x or 0), (last.y or 0) - (first.y or 0)
    if not east and not north:
        backwards = scenario.stations.index(last) < scenario.stations.index(first)
    else:
        backwards = north > 0 if abs(north) > abs(east) else east < 0
    return path[::-1] if backwards else path


def corridors(scenario: Scenario) -> list[Corridor]:
    """Long paths that between them cover every track of a sound scenario, the longest first."""
    return [upright(scenario, path) for path in _covering(scenario.tracks)]


def path_of(scenario: Scenario, calls: Iterable[str]) -> Corridor:
    """Every station passed between these calls."""
    routes = routes_over(scenario.tracks)
    passed: list[str] = []
    for start, end in pairwise(calls):
        if route := routes.run(start, end):
            passed += route.stations[1:] if passed else route.stations
    return tuple(passed)


def shows(corridor: Corridor, path: Sequence[str]) -> bool:
    place = {station: number for number, station in enumerate(corridor)}
    return all(s in place for s in path) and all(
        abs(place[a] - place[b]) == 1 for a, b in pairwise(path)
    )


def corridor_for(scenario: Scenario, path: Corridor) -> Corridor | None:
    """A listed corridor that shows a path, or else the path up to where it first doubles back."""
    for corridor in corridors(scenario):
        if shows(corridor, path):
            return corridor
    simple = list(dict.fromkeys(path))
    length = next((n for n, s in enumerate(simple) if s != path[n]), len(simple))
    return upright(scenario, path[:length]) if length > 1 else None


def distances(scenario: Scenario, corridor: Corridor) -> dict[str, float] | None:
    """Each station's share of the way along; None if the track is no longer there."""
    routes, km = _both_ways(scenario.tracks), [0.0]
    for here, there in pairwise(corridor):
        if there not in routes.leaving(here):
            return None
        km.append(km[-1] + routes.leaving(here)[there].km)
    return {s: at / km[-1] for s, at in zip(corridor, km, strict=True)} if corridor else None
