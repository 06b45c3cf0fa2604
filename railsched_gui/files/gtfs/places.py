"""Turns a feed's stops and platforms into named stations on a flat map."""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

from railsched_gui.files.gtfs.feed import Feed
from railsched_gui.model.base.typed_text import name_key
from railsched_gui.model.base.wording import count, listing
from railsched_gui.model.faults import Fault
from railsched_gui.model.scenario import Station

Vector = tuple[float, float, float]

EARTH_KM = 6371.0
_SAME_STATION_KM = 0.6


class FeedStop(NamedTuple):
    """`point` is on the unit sphere, where neither the poles nor the date line are special."""

    id: str
    name: str
    code: str
    parent: str
    point: Vector | None


class FeedStation(NamedTuple):
    name: str
    point: Vector


def km_between(one: Vector, other: Vector) -> float:
    return 2 * EARTH_KM * math.asin(min(1.0, math.dist(one, other) / 2))


def read_stops(feed: Feed) -> dict[str, FeedStop]:
    """By stop id, the station that the stop belongs to, or the stop itself if it has none."""
    optional = ("stop_name", "stop_code", "parent_station", "stop_lat", "stop_lon")
    stops = {
        key: FeedStop(
            key, " ".join(name.split()) or key, code, parent, point_at(latitude, longitude)
        )
        for _, (key, name, code, parent, latitude, longitude) in feed.rows(
            "stops.txt", ("stop_id",), optional
        )
    }
    stations = {}
    for key, stop in stops.items():
        # A boarding area's parent is a platform, whose parent is the station.
        for _ in range(2):
            if stop.parent and (parent := stops.get(stop.parent)):
                stop = parent._replace(
                    point=parent.point or stop.point, parent=parent.parent or parent.id
                )
        stations[key] = stop
    return stations


def point_at(latitude: str, longitude: str) -> Vector | None:
    """None unless both are numbers of degrees on the globe."""
    try:
        north, east = float(latitude), float(longitude)
    except ValueError:
        return None
    if not (abs(north) <= 90 and abs(east) <= 180):
        return None
    north, east = math.radians(north), math.radians(east)
    return math.cos(north) * math.cos(east), math.cos(north) * math.sin(east), math.sin(north)


def name_places(stops: Iterable[FeedStop], notes: list[Fault]) -> dict[str, FeedStation]:
    """A place for each station id. Namesakes are one place if close, else named apart.

    Stations that the feed itself declares as parents are never joined to each other.
    """
    groups: dict[str, list[list[FeedStop]]] = {}
    for stop in sorted({stop.id: stop for stop in stops}.values()):
        namesakes = groups.setdefault(name_key(stop.name), [])
        group = next((group for group in namesakes if _belongs(stop, group)), None)
        if group is None:
            namesakes.append([stop])
        else:
            group.append(stop)
    places, joined, renamed = {}, [], []
    taken = set(groups)
    for namesakes in groups.values():
        codes = Counter(group[0].code for group in namesakes)
        for group in namesakes:
            key, name, code = group[0].id, group[0].name, group[0].code
            if len(namesakes) > 1:
                name = f"{name} ({code if code and codes[code] == 1 else key})"
                while name_key(name) in taken:
                    name += "+"
                taken.add(name_key(name))
                renamed.append(name)
            if len(group) > 1:
                joined.append(name)
            place = FeedStation(name, _middle([stop.point for stop in group if stop.point]))
            places.update({stop.id: place for stop in group})
    if joined:
        text = f"Nearby stops of one name were joined at {count(len(joined), 'station')}"
        notes.append(Fault(f"{text}: {listing(sorted(joined))}.", ""))
    if renamed:
        text = f"Stations that share a name were named apart: {listing(sorted(renamed))}."
        notes.append(Fault(text, ""))
    return places


def _belongs(stop: FeedStop, group: list[FeedStop]) -> bool:
    if stop.parent == stop.id and any(other.parent == other.id for other in group):
        return False
    here, there = stop.point, group[0].point
    return bool(here and there and km_between(here, there) <= _SAME_STATION_KM)


def _middle(points: Collection[Vector]) -> Vector:
    x, y, z = map(math.fsum, zip(*points, strict=True))
    length = math.hypot(x, y, z)
    return (x / length, y / length, z / length) if length > 1e-9 else next(iter(points))


def draw_stations(points: Mapping[str, Vector]) -> tuple[Station, ...]:
    """In km from the middle of the network, north up, true in distance and bearing from there."""
    middle = _middle(points.values())
    longitude, latitude = math.atan2(middle[1], middle[0]), math.asin(max(-1, min(1, middle[2])))
    east = -math.sin(longitude), math.cos(longitude), 0.0
    north = -math.sin(latitude) * east[1], math.sin(latitude) * east[0], math.cos(latitude)
    stations = []
    for name, point in points.items():
        x, y = (sum(a * b for a, b in zip(point, axis, strict=True)) for axis in (east, north))
        scale = km_between(middle, point) / (math.hypot(x, y) or 1.0)
        stations.append(Station(name, x=round(x * scale, 3), y=round(y * scale, 3)))
    return tuple(stations)
