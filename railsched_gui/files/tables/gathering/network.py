"""The stations and track that trains imply, for a timetable that comes without them."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from math import inf

from railsched_gui.files.tables.cells import Cells, clean
from railsched_gui.model.base import limits
from railsched_gui.model.base.typed_text import name_key
from railsched_gui.model.base.wording import count
from railsched_gui.model.scenario import Scenario, Station, Track, Train
from railsched_gui.model.scenario.routes import routes_over

_KM_PER_HOUR = 50


def stations_named(cells: Cells, known: Iterable[str] = ()) -> list[str]:
    """The `known` stations and the others in a table, each as it is first spelt."""
    names = list(known)
    seen = set(map(name_key, names))
    for column in cells.table.columns:
        for name in map(
            clean, dict.fromkeys(cells.texts.get(column.name, ()) if column.refers_to else ())
        ):
            if name and name_key(name) not in seen:
                seen.add(name_key(name))
                names.append(name)
    return names


def with_network(scenario: Scenario, trains: Sequence[Train], cells: Cells) -> Scenario:
    """With the stations and track that `trains` and its own track need. `cells` gets a note."""
    named = [name for track in scenario.tracks for name in (track.start, track.end)]
    named += [call.station for train in trains for call in train.calls]
    new = [name for name in dict.fromkeys(named) if name and name not in scenario.station_named]
    tracks = _track_under(trains, scenario.tracks)
    if tracks:
        text = (
            f"Made {count(len(new), 'station')} and {count(len(tracks), 'track')} from the trains' "
            f"calls. Lengths are estimates: the quickest running time at {_KM_PER_HOUR} km/h."
        )
        cells.note(text, "To correct them, import a table of tracks with Replace by name.")
    elif new:
        cells.note(f"Made {count(len(new), 'station')} from the names in this table.")
    stations = scenario.stations + tuple(map(Station, new))
    return replace(scenario, stations=stations, tracks=scenario.tracks + tracks)


def _track_under(trains: Sequence[Train], laid: tuple[Track, ...]) -> tuple[Track, ...]:
    """A track joins each two calls in a row, unless some train calls between them."""
    routes = routes_over(laid)
    quickest: dict[frozenset[str], int] = {}
    ways: dict[frozenset[str], tuple[str, str]] = {}
    visits: dict[str, set[int]] = {}
    patterns = list({tuple(call.station for call in train.calls): None for train in trains})
    for number, pattern in enumerate(patterns):
        for station in pattern:
            visits.setdefault(station, set()).add(number)
    for here, there in (leg for train in trains for leg in pairwise(train.calls)):
        ends = here.station, there.station
        if all(ends) and ends[0] != ends[1] and not routes.run(*ends):
            minutes = max(1, (there.arrive or 0) - (here.depart or 0))
            pair = frozenset(ends)
            ways.setdefault(pair, ends)
            quickest[pair] = min(minutes, quickest.get(pair, minutes))

    def is_called_between(start: str, end: str, minutes: int) -> bool:
        for pattern in (patterns[number] for number in visits[start] & visits[end]):
            first, last = sorted((pattern.index(start), pattern.index(end)))
            legs = [
                quickest.get(frozenset(leg), inf) for leg in pairwise(pattern[first : last + 1])
            ]
            # A train that goes far round does not show that its stations are on the direct line.
            if len(legs) > 1 and sum(legs) <= 2 * minutes:
                return True
        return False

    for pair in sorted(quickest, key=lambda pair: -quickest[pair]):
        minutes = quickest.pop(pair)
        if not is_called_between(*ways[pair], minutes):
            quickest[pair] = minutes
    return tuple(
        Track(start, end, min(round(quickest[pair] * _KM_PER_HOUR / 60, 1), limits.MAX_KM))
        for pair, (start, end) in ways.items()
        if pair in quickest
    )
