"""From a feed, a date, some routes and a capacity to a scenario without jobs."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import NamedTuple

from railsched_gui.files.base.bulk import in_bulk
from railsched_gui.files.base.sources import refusal
from railsched_gui.files.gtfs.feed import Feed
from railsched_gui.files.gtfs.places import FeedStation, draw_stations, name_places, read_stops
from railsched_gui.files.gtfs.runs import TimedStop, TripCalls, read_frequencies
from railsched_gui.files.gtfs.services import FeedIndex, FeedRoute, Trip, read_index
from railsched_gui.model.base import limits
from railsched_gui.model.base.times import file_time
from railsched_gui.model.base.typed_text import Names, name_key
from railsched_gui.model.base.wording import count, listing
from railsched_gui.model.faults import Fault, InputError
from railsched_gui.model.scenario import Call, Scenario, Train

_MOST_EXPLAINED = 20
_TALLIED = {
    "repeated": ("train", "made from frequencies, evenly spaced."),
    "blank": ("blank time", "estimated by distance."),
    "rounded": ("call", "rounded to the nearest minute."),
    "delayed": ("call", "put later, so that each leg takes at least a minute."),
    "past midnight": ("time", "after midnight, written below 24:00, moved to the next day."),
    "merged": ("call", "joined to the call before, at the same station."),
    "restricted": ("call", "kept without pick-up or without set-down."),
    "on request": ("call", "made on request, taken as regular."),
    "short": ("trip", "left out for calling at fewer than two stations."),
    "unlisted": ("trip", "left out for naming a route or service that the feed lacks."),
}


class Choices(NamedTuple):
    """A feed's routes, and a date worth offering first."""

    routes: tuple[FeedRoute, ...]
    date: date | None


class Imported(NamedTuple):
    scenario: Scenario
    notes: tuple[Fault, ...]


class _Run(NamedTuple):
    trip: Trip
    calls: tuple[Call, ...]
    repeated: bool


def feed_choices(path: Path) -> Choices:
    index = read_index(Feed(path))
    on_rails = {route.id for route in index.routes.values() if route.on_rails}
    day = index.likeliest_date(on_rails or index.routes, date.today())
    return Choices(tuple(index.routes.values()), day)


@in_bulk()
def import_feed(
    path: Path, day: date, capacity: int, routes: Collection[str] | None = None
) -> Imported:
    """The trips of the service day `day`. `routes` are ids or names; by default, all on rails."""
    from railsched_gui.files.gtfs.track import infer_track

    feed = Feed(path)
    index = read_index(feed)
    chosen = _chosen_routes(feed, index, routes)
    trips = {trip.id: trip for trip in index.running(day, chosen)}
    if not trips:
        raise _no_service(feed, index, day, chosen)
    runs = TripCalls(feed, trips, read_stops(feed))
    places = name_places((halt.stop for each in runs.halts.values() for halt in each), feed.notes)
    made = sorted(_runs(feed, trips, runs, places), key=lambda w: (w.calls[0].depart, w.trip.id))
    if not made:
        text = f"No trip on {day} has two usable calls."
        fault = Fault(text, "Correct the feed, or choose other routes.", feed.name)
        raise InputError([*runs.unusable, fault])
    trains = [Train(n, capacity, w.calls) for n, w in zip(_names(made), made, strict=True)]
    by_mode: dict[str, list[Train]] = {}
    for train, run in zip(trains, made, strict=True):
        by_mode.setdefault(index.routes[run.trip.route].mode, []).append(train)
    point_of = {place.name: place.point for place in places.values()}
    longest_first = sorted(trains, key=lambda train: -len(train.calls))
    points = {c.station: point_of[c.station] for train in longest_first for c in train.calls}
    tracks = infer_track(by_mode.values(), points)
    scenario = Scenario(draw_stations(points), tracks, tuple(trains), (), day)
    return Imported(scenario, (*_notes(index, chosen, runs), *feed.notes))


def _chosen_routes(feed: Feed, index: FeedIndex, wanted: Collection[str] | None) -> set[str]:
    routes = index.routes.values()
    if wanted is None:
        if on_rails := {route.id for route in routes if route.on_rails}:
            return on_rails
        remedy = f"Choose among its routes with --routes: {listing(list(index.routes), 12)}."
        raise refusal(feed.name, "The feed has no rail routes.", remedy if routes else "")
    chosen, faults = set(), []
    for text in wanted:
        named = {r.id for r in routes if name_key(text) in map(name_key, (*r.labels, r.name))}
        chosen |= {text} if text in index.routes else named
        if not named:
            guess = Names(word for route in routes for word in route.labels).did_you_mean(text)
            remedy = guess or f"It has {listing(list(index.routes), 12)}."
            faults.append(Fault("The feed has no such route.", remedy, feed.name, value=text))
    if faults:
        raise InputError(faults)
    if not chosen:
        raise refusal(feed.name, "No route is chosen.", "Choose at least one.")
    return chosen


def _no_service(feed: Feed, index: FeedIndex, day: date, routes: Collection[str]) -> InputError:
    dates = [near.isoformat() for near in index.dates_near(day, routes)]
    remedy = f"The nearest dates with service: {listing(dates)}."
    text = f"The chosen routes have no service on {day}."
    return refusal(feed.name, text, remedy if dates else "They have none on any date.")


def _runs(
    feed: Feed, trips: Mapping[str, Trip], runs: TripCalls, places: Mapping[str, FeedStation]
) -> Iterator[_Run]:
    starts = read_frequencies(feed, runs.halts)
    runs.tally["short"] += len(trips) - len(runs.halts) - len(runs.unusable)
    for trip, listed in runs.halts.items():
        halts = _one_per_station(listed, places, runs.tally)
        if len(halts) < 2:
            runs.tally["short"] += 1
            continue
        for start in starts.get(trip, [listed[0].depart]):
            runs.tally["repeated"] += trip in starts
            calls = _calls(halts, start - listed[0].depart, places, runs.tally)
            if (calls[-1].arrive or 0) > limits.MAX_MINUTES:
                text = f"Trip {trip} runs past the limit of {limits.MAX_DAYS:,} days."
                raise refusal(feed.name, text, "Leave its route out.")
            yield _Run(trips[trip], calls, trip in starts)


def _one_per_station(
    halts: Sequence[TimedStop], places: Mapping[str, FeedStation], tally: Counter[str]
) -> list[TimedStop]:
    kept: list[TimedStop] = []
    for halt in halts:
        if kept and places[kept[-1].stop.id] == places[halt.stop.id]:
            first = kept.pop()
            pick_up, set_down = first.pick_up or halt.pick_up, first.set_down or halt.set_down
            halt = first._replace(depart=halt.depart, pick_up=pick_up, set_down=set_down)
            tally["merged"] += 1
        kept.append(halt)
    return kept


def _calls(
    halts: Sequence[TimedStop], shift: int, places: Mapping[str, FeedStation], tally: Counter[str]
) -> tuple[Call, ...]:
    calls, left, last = [], -1, len(halts) - 1
    for place, halt in enumerate(halts):
        reached = (halt.arrive if place else halt.depart) + shift
        leaves = reached if place == last else halt.depart + shift
        nearest = (reached + 30) // 60
        arrive = max(nearest, left + 1)
        left = max((leaves + 30) // 60, arrive)
        # Nothing is set down where a train starts, nor picked up where it ends.
        pick_up, set_down = halt.pick_up or place == last, halt.set_down or not place
        tally["rounded"] += bool(reached % 60 or leaves % 60)
        tally["delayed"] += arrive > nearest
        tally["restricted"] += not (pick_up and set_down)
        times = arrive if place else None, left if place < last else None
        calls.append(Call(places[halt.stop.id].name, *times, pick_up, set_down))
    return tuple(calls)


def _names(made: Sequence[_Run]) -> Iterator[str]:
    """A trip's number or id; where that repeats, with its departure time, and then a count."""
    plain = [run.trip.short_name or run.trip.id for run in made]
    uses, taken, copies = Counter(plain), set(), Counter[str]()
    for base, run in zip(plain, made, strict=True):
        if uses[base] > 1 or run.repeated or not base:
            base = f"{base} {file_time(run.calls[0].depart or 0)}".strip()
        name = base
        while name in taken:
            copies[base] += 1
            name = f"{base} ({copies[base] + 1})"
        taken.add(name)
        yield name


def _notes(index: FeedIndex, chosen: Collection[str], runs: TripCalls) -> Iterator[Fault]:
    others = Counter(route.mode for route in index.routes.values() if route.id not in chosen)
    if others:
        kinds = listing([count(number, f"{mode} route") for mode, number in others.items()], 12)
        yield Fault(f"Left out: {kinds}.", "")
    runs.tally["unlisted"] = sum(
        trip.route not in index.routes
        or (trip.route in chosen and trip.service not in index.services)
        for trip in index.trips.values()
    )
    for key, (noun, what) in _TALLIED.items():
        if runs.tally[key]:
            yield Fault(f"{count(runs.tally[key], noun)} {what}", "")
    yield from runs.unusable[:_MOST_EXPLAINED]
    if more := runs.unusable[_MOST_EXPLAINED:]:
        yield Fault(f"{count(len(more), 'more trip')} left out for such faults.", "")
    yield Fault("Track is inferred from the calls; its lengths are straight lines.", "")
