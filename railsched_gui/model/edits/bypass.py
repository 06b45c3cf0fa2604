"""Taking stations out of a railway so that the trains through them still run."""

from collections.abc import Collection, Iterable

from railsched_gui.model.base import limits
from railsched_gui.model.scenario import Call, Scenario, Track, Train
from railsched_gui.model.scenario.calls import limits_given_once, limits_spelt_out
from railsched_gui.model.scenario.corridors import path_of
from railsched_gui.model.scenario.schema import lower_limits

_Path = tuple[str, ...]


def tracks_without(scenario: Scenario, gone: Collection[str]) -> tuple[Track, ...]:
    """A station's two tracks become one. At a junction, so does each pair that a train uses."""
    tracks, left = list(scenario.tracks), set(gone)
    paths = {path_of(scenario, (call.station for call in train.calls)) for train in scenario.trains}
    while left:
        # Dead ends go first, so that a junction deleted with its spur leaves the main line whole.
        beside = _neighbours(tracks, left)
        station = min(left, key=lambda name: (len(beside[name]), name))
        left.remove(station)
        through = {path for path in paths if station in path}
        used = {
            frozenset((path[n - 1], path[n + 1]))
            for path in through
            for n in range(1, len(path) - 1)
            if path[n] == station
        }
        if len(beside[station]) == 2:
            used.add(frozenset(beside[station]))
        tracks = _bridged(tracks, station, used)
        paths = (paths - through) | {_skipping(path, station) for path in through}
    return tuple(tracks)


def train_without(train: Train, gone: Collection[str]) -> Train:
    """Its other times stay. A run out to a deleted station and back becomes one long call."""
    if not any(call.station in gone for call in train.calls):
        return train
    calls: list[Call] = []
    for call in limits_spelt_out(train.calls):
        if call.station in gone:
            if calls:
                calls[-1] = calls[-1]._replace(**lower_limits(calls[-1], call))
        elif calls and calls[-1].station == call.station:
            calls[-1] = call._replace(arrive=calls[-1].arrive, set_down=calls[-1].set_down)
        else:
            calls.append(call)
    if calls and train.calls[0].station in gone:
        calls[0] = calls[0]._replace(arrive=None)
    if calls and train.calls[-1].station in gone:
        calls[-1] = calls[-1]._replace(depart=None, max_cars=None)
    return train._replace(calls=limits_given_once(calls))


def _neighbours(tracks: Iterable[Track], stations: Iterable[str]) -> dict[str, set[str]]:
    beside: dict[str, set[str]] = {station: set() for station in stations}
    for track in tracks:
        for here, there in ((track.start, track.end), (track.end, track.start)):
            if here in beside and here != there:
                beside[here].add(there)
    return beside


def _skipping(path: _Path, station: str) -> _Path:
    kept = [name for name in path if name != station]
    return tuple(name for n, name in enumerate(kept) if not n or name != kept[n - 1])


def _ways(tracks: Iterable[Track]) -> dict[tuple[str, str], Track]:
    ways: dict[tuple[str, str], Track] = {}
    for track in tracks:
        ways.setdefault((track.start, track.end), track)
        if not track.oneway:
            ways.setdefault((track.end, track.start), track)
    return ways


def _bridged(tracks: list[Track], station: str, pairs: set[frozenset[str]]) -> list[Track]:
    """The new tracks take the place of the first that is removed."""
    kept = [track for track in tracks if station not in (track.start, track.end)]
    ways = _ways(tracks)
    bridges: dict[tuple[str, str], Track] = {}
    for (start, middle), first in ways.items():
        for end in sorted(name for pair in pairs if start in pair for name in pair - {start}):
            second = ways.get((station, end))
            if middle != station or second is None or (start, end) in ways:
                continue
            km = min(round(first.km + second.km, 9), limits.MAX_KM)
            joined = first._replace(**lower_limits(first, second))
            bridge = joined._replace(start=start, end=end, km=km, oneway=True)
            back = bridges.get((end, start))
            if back == bridge._replace(start=end, end=start):
                bridges[end, start] = back._replace(oneway=False)
            else:
                bridges[start, end] = bridge
    place = next((n for n, t in enumerate(tracks) if station in (t.start, t.end)), 0)
    return [*kept[:place], *bridges.values(), *kept[place:]]
