"""A service day's runs: each trip once for each time it sets out, and never twice over."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from railsched_gui.files.gtfs.places import FeedStation
from railsched_gui.files.gtfs.services import Trip
from railsched_gui.files.gtfs.stop_times import TimedStop
from railsched_gui.model.base.times import file_time
from railsched_gui.model.base.typed_text import name_key
from railsched_gui.model.scenario import Call

_MOST_NUMBERS_NAMED = 3


class RunCall(NamedTuple):
    """A call, in the feed's own seconds."""

    station: str
    arrive: int
    depart: int
    pick_up: bool
    set_down: bool


class Run(NamedTuple):
    """What becomes a train. `trips` are all that describe it; `numbers`, those it runs under."""

    trips: tuple[Trip, ...]
    numbers: tuple[str, ...]
    calls: tuple[RunCall, ...]
    from_frequencies: bool

    @property
    def start(self) -> int:
        return self.calls[0].depart

    @property
    def end(self) -> int:
        return self.calls[-1].arrive


def trip_runs(
    trip: Trip,
    stops: Sequence[TimedStop],
    starts: Sequence[int] | None,
    places: Mapping[str, FeedStation],
    tally: Counter[str],
) -> Iterator[Run]:
    """`starts` are the trip's departures by frequencies.txt, if it is listed there."""
    calls: list[RunCall] = []
    for stop in stops:
        station = places[stop.stop.id].name
        call = RunCall(station, stop.arrive, stop.depart, stop.pick_up, stop.set_down)
        if calls and calls[-1].station == station:
            first = calls.pop()
            call = _either(first, call)._replace(depart=call.depart)
            tally["merged"] += 1
        calls.append(call)
    if len(calls) < 2:
        tally["short"] += 1
        return
    tally["frequent"] += len(starts or ())
    for start in [stops[0].depart] if starts is None else starts:
        shift = start - stops[0].depart
        moved = (
            RunCall(c.station, c.arrive + shift, c.depart + shift, c.pick_up, c.set_down)
            for c in calls
        )
        yield Run((trip,), (trip.short_name or trip.id,), tuple(moved), starts is not None)


def without_repeats(runs: Iterable[Run], tally: Counter[str]) -> list[Run]:
    """Runs with one number, or else one route, and the same calls and times are one train.

    Two numbers are two trains, even if they run coupled.
    """
    kept: dict[object, Run] = {}
    for run in runs:
        trip, between = run.trips[0], run.calls[1:-1]
        key = (
            name_key(trip.short_name) or (trip.route,),
            (run.calls[0].station, run.start, run.calls[-1].station, run.end),
            tuple((call.station, call.arrive, call.depart) for call in between),
        )
        if (first := kept.setdefault(key, run)) is not run:
            calls = tuple(map(_either, first.calls, run.calls))
            kept[key] = first._replace(trips=first.trips + run.trips, calls=calls)
            tally["repeat"] += 1
    return list(kept.values())


def _either(call: RunCall, other: RunCall) -> RunCall:
    """The call, allowing whatever the other allows too."""
    pick_up, set_down = call.pick_up or other.pick_up, call.set_down or other.set_down
    return call._replace(pick_up=pick_up, set_down=set_down)


def train_calls(run: Run, clock: Callable[[int], int], tally: Counter[str]) -> tuple[Call, ...]:
    """In whole minutes by the local clock, with at least a minute for each leg."""
    if clock(run.start) < 0:
        clock = int
        tally["before midnight"] += 1
    calls, left, last = [], -1, len(run.calls) - 1
    for place, call in enumerate(run.calls):
        given = call.arrive if place else call.depart, call.depart if place < last else call.arrive
        reached, leaves = map(clock, given)
        nearest = (reached + 30) // 60
        arrive = max(nearest, left + 1)
        left = max((leaves + 30) // 60, arrive)
        # Nothing is set down where a train starts, nor picked up where it ends.
        pick_up, set_down = call.pick_up or place == last, call.set_down or not place
        tally["clock change"] += (reached, leaves) != given
        tally["rounded"] += bool(reached % 60 or leaves % 60)
        tally["delayed"] += arrive > nearest
        tally["restricted"] += not (pick_up and set_down)
        times = arrive if place else None, left if place < last else None
        calls.append(Call(call.station, *times, pick_up, set_down))
    return tuple(calls)


def train_names(runs: Sequence[Run], departures: Sequence[int]) -> Iterator[str]:
    """A run's numbers; where they repeat, with its departure time, and then a count."""
    plain = [_numbers_text(run) for run in runs]
    uses, taken, copies = Counter(plain), set(), Counter[str]()
    for base, run, departure in zip(plain, runs, departures, strict=True):
        if uses[base] > 1 or run.from_frequencies or not base:
            base = f"{base} {file_time(departure)}".strip()
        name = base
        while name in taken:
            copies[base] += 1
            name = f"{base} ({copies[base] + 1})"
        taken.add(name)
        yield name


def _numbers_text(run: Run) -> str:
    numbers = list(dict.fromkeys(run.numbers))
    return "/".join(
        numbers if len(numbers) <= _MOST_NUMBERS_NAMED else (numbers[0], "…", numbers[-1])
    )
