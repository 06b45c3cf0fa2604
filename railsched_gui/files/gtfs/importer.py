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
from railsched_gui.files.gtfs.runs import Halt, TripCalls, read_frequencies
from railsched_gui.files.gtfs.services import FeedRoute, Offer, Trip, read_offer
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


class _Working(NamedTuple):
    trip: Trip
    calls: tuple[Call, ...]
    repeated: bool


def feed_choices(path: Path) -> Choices:
    offer = read_offer(Feed(path))
    on_rails = {route.id for route in offer.routes.values() if route.on_rails}
    day = offer.likeliest_date(on_rails or offer.routes, date.today())
    return Choices(tuple(offer.routes.values()), day)


@in_bulk()
def import_feed(
    path: Path, day: date, capacity: int, routes: Collection[str] | None = None
) -> Imported:
    """The trips of the service day `day`. `routes` are ids or names; by default, all on rails."""
    from railsched_gui.files.gtfs.track import infer_track

    feed = Feed(path)
    offer = read_offer(feed)
    chosen = _chosen_routes(feed, offer, routes)
    trips = {trip.id: trip for trip in offer.running(day, chosen)}
    if not trips:
        raise _no_service(feed, offer, day, chosen)
    runs = TripCalls(feed, trips, read_stops(feed))
    places = name_places((halt.stop for each in runs.halts.values() for halt in each), feed.notes)
    workings = sorted(
        _workings(feed, trips, runs, places), key=lambda w: (w.calls[0].depart, w.trip.id)
    )
    if not workings:
        text = f"No trip on {day} has two usable calls."
        raise InputError(
            [*runs.unusable, Fault(text, "Correct the feed, or choose other routes.", feed.name)]
        )
    trains = [Train(n, capacity, w.calls) for n, w in zip(_names(workings), workings, strict=True)]
    by_mode: dict[str, list[Train]] = {}
    for train, working in zip(trains, workings, strict=True):
        by_mode.setdefault(offer.routes[working.trip.route].mode, []).append(train)
    point_of = {place.name: place.point for place in places.values()}
    longest_first = sorted(trains, key=lambda train: -len(train.calls))
    points = {c.station: point_of[c.station] for train in longest_first for c in train.calls}
    tracks = infer_track(by_mode.values(), points)
    scenario = Scenario(draw_stations(points), tracks, tuple(trains), (), day)
    return Imported(scenario, (*_notes(offer, chosen, runs), *feed.notes))


def _chosen_routes(feed: Feed, offer: Offer, wanted: Collection[str] | None) -> set[str]:
    routes = offer.routes.values()
    if wanted is None:
        if on_rails := {route.id for route in routes if route.on_rails}:
            return on_rails
        remedy = f"Choose among its routes with --routes: {listing(list(offer.routes), 12)}."
        raise refusal(feed.name, "The feed has no rail routes.", remedy if routes else "")
    chosen, faults = set(), []
    for text in wanted:
        named = {r.id for r in routes if name_key(text) in map(name_key, (*r[:3], r.name))}
        chosen |= {text} if text in offer.routes else named
        if not named:
            guess = Names(word for route in routes for word in route[:3]).did_you_mean(text)
            remedy = guess or f"It has {listing(list(offer.routes), 12)}."
            faults.append(Fault("The feed has no such route.", remedy, feed.name, value=text))
    if faults:
        raise InputError(faults)
    if not chosen:
        raise refusal(feed.name, "No route is chosen.", "Choose at least one.")
    return chosen


def _no_service(feed: Feed, offer: Offer, day: date, routes: Collection[str]) -> InputError:
    dates = [near.isoformat() for near in offer.dates_near(day, routes)]
    remedy = f"The nearest dates with service: {listing(dates)}."
    text = f"The chosen routes have no service on {day}."
    return refusal(feed.name, text, remedy if dates else "They have none on any date.")


def _workings(
    feed: Feed, trips: Mapping[str, Trip], runs: TripCalls, places: Mapping[str, FeedStation]
) -> Iterator[_Working]:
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
            yield _Working(trips[trip], calls, trip in starts)


def _one_per_station(
    halts: Sequence[Halt], places: Mapping[str, FeedStation], tally: Counter[str]
) -> list[Halt]:
    kept: list[Halt] = []
    for halt in halts:
        if kept and places[kept[-1].stop.id] == places[halt.stop.id]:
            stop, arrive, _, pick_up, set_down = kept.pop()
            halt = Halt(
                stop, arrive, halt.depart, pick_up or halt.pick_up, set_down or halt.set_down
            )
            tally["merged"] += 1
        kept.append(halt)
    return kept


def _calls(
    halts: Sequence[Halt], shift: int, places: Mapping[str, FeedStation], tally: Counter[str]
) -> tuple[Call, ...]:
    calls, left, last = [], -1, len(halts) - 1
    for place, (stop, reached, leaves, pick_up, set_down) in enumerate(halts):
        reached = (reached if place else leaves) + shift
        leaves = reached if place == last else leaves + shift
        nearest = (reached + 30) // 60
        arrive = max(nearest, left + 1)
        left = max((leaves + 30) // 60, arrive)
        # Nothing is set down where a train starts, nor picked up where it ends.
        pick_up, set_down = pick_up or place == last, set_down or not place
        tally["rounded"] += bool(reached % 60 or leaves % 60)
        tally["delayed"] += arrive > nearest
        tally["restricted"] += not (pick_up and set_down)
        times = arrive if place else None, left if place < last else None
        calls.append(Call(places[stop.id].name, *times, pick_up, set_down))
    return tuple(calls)


def _names(workings: Sequence[_Working]) -> Iterator[str]:
    """A trip's number or id; where that repeats, with its departure time, and then a count."""
    plain = [working.trip.short_name or working.trip.id for working in workings]
    uses, taken, copies = Counter(plain), set(), Counter[str]()
    for base, working in zip(plain, workings, strict=True):
        if uses[base] > 1 or working.repeated or not base:
            base = f"{base} {file_time(working.calls[0].depart or 0)}".strip()
        name = base
        while name in taken:
            copies[base] += 1
            name = f"{base} ({copies[base] + 1})"
        taken.add(name)
        yield name


def _notes(offer: Offer, chosen: Collection[str], runs: TripCalls) -> Iterator[Fault]:
    others = Counter(route.mode for route in offer.routes.values() if route.id not in chosen)
    if others:
        kinds = listing([count(number, f"{mode} route") for mode, number in others.items()], 12)
        yield Fault(f"Left out: {kinds}.", "")
    runs.tally["unlisted"] = sum(
        trip.route not in offer.routes
        or (trip.route in chosen and trip.service not in offer.services)
        for trip in offer.trips.values()
    )
    for key, (noun, what) in _TALLIED.items():
        if runs.tally[key]:
            yield Fault(f"{count(runs.tally[key], noun)} {what}", "")
    yield from runs.unusable[:_MOST_EXPLAINED]
    if more := runs.unusable[_MOST_EXPLAINED:]:
        yield Fault(f"{count(len(more), 'more trip')} left out for such faults.", "")
    yield Fault("Track is inferred from the calls; its lengths are straight lines.", "")
