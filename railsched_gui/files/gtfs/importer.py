"""From a feed, a date, some routes and a capacity to a scenario without jobs."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import NamedTuple

from railsched_gui.files.base.bulk import in_bulk
from railsched_gui.files.base.sources import refusal
from railsched_gui.files.gtfs.feed import Feed
from railsched_gui.files.gtfs.local_time import local_clock, read_zone
from railsched_gui.files.gtfs.places import Vector, draw_stations, name_places, read_stops
from railsched_gui.files.gtfs.runs import train_calls, train_names, trip_runs, without_repeats
from railsched_gui.files.gtfs.services import FeedIndex, FeedRoute, Trip, read_index
from railsched_gui.files.gtfs.stop_times import TripCalls, read_frequencies
from railsched_gui.files.gtfs.through_trains import join_through, read_links
from railsched_gui.model.base import limits
from railsched_gui.model.base.typed_text import Names, name_key
from railsched_gui.model.base.wording import count, listing
from railsched_gui.model.faults import Fault, InputError
from railsched_gui.model.scenario import Scenario, Track, Train

_MOST_EXPLAINED = 20
_TALLIED = {
    "repeat": ("trip", "left out for repeating another: the same train, calls and times."),
    "through": ("trip", "joined to the trip that the same vehicle runs before."),
    "portion": ("portion", "of a dividing or joining train kept apart; cars change trains there."),
    "next day": ("trip", "not joined to the next, which is timed earlier or for another day."),
    "flexible": ("flexible stop", "skipped, for having no fixed place or time."),
    "clock change": ("call", "put at the local time, as the clocks change."),
    "before midnight": ("train", "left as timed: the clock change would put it on the day before."),
    "frequent": ("train", "made from frequencies, evenly spaced."),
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
    feed = Feed(path)
    index = read_index(feed)
    chosen = _chosen_routes(feed, index, routes)
    trips = index.running(day, chosen)
    if not trips:
        raise _no_service(feed, index, day, chosen)
    timetable = _FeedTimetable(feed, index, trips)
    made = timetable.trains_on(day, capacity)
    if not made:
        text = f"No trip on {day} has two usable calls."
        fault = Fault(text, "Correct the feed, or choose other routes.", feed.name)
        raise InputError([*timetable.calls.unusable, fault])
    trains = tuple(train for train, _ in made)
    longest_first = sorted(trains, key=lambda train: -len(train.calls))
    points = {c.station: timetable.points[c.station] for t in longest_first for c in t.calls}
    tracks, measured = timetable.track(made, points)
    notes = *_notes(index, chosen, timetable.calls), _track_note(len(tracks), measured), *feed.notes
    return Imported(Scenario(draw_stations(points), tracks, trains, (), day), notes)


class _FeedTimetable:
    """Reads some trips once, and gives the trains of any day that they cover."""

    def __init__(self, feed: Feed, index: FeedIndex, trips: Sequence[Trip]) -> None:
        self._feed, self._index = feed, index
        self.calls = calls = TripCalls(feed, {trip.id for trip in trips}, read_stops(feed))
        stops = (timed.stop for each in calls.stops_of.values() for timed in each)
        places = name_places(stops, feed.notes)
        self.points = {place.name: place.point for place in places.values()}
        starts = read_frequencies(feed, calls.stops_of)
        calls.tally["short"] += len(trips) - len(calls.stops_of) - len(calls.unusable)
        self._runs = [
            run
            for trip, timed in sorted(calls.stops_of.items())
            for run in trip_runs(index.trips[trip], timed, starts.get(trip), places, calls.tally)
        ]
        self._links, self._zone = read_links(feed, calls.stops_of), read_zone(feed)

    def trains_on(self, day: date, capacity: int) -> list[tuple[Train, Trip]]:
        """Each with its first trip, in order of departure, timed from the day's midnight."""
        services, tally = self._index.services, self.calls.tally
        running = (run for run in self._runs if services[run.trips[0].service].runs_on(day))
        runs = join_through(without_repeats(running, tally), self._links, tally)
        clock = local_clock(self._zone, day)
        timed = [(train_calls(run, clock, tally), run) for run in runs]
        timed.sort(key=lambda pair: (pair[0][0].depart, pair[1].trips[0].id))
        for calls, run in timed:
            if (calls[-1].arrive or 0) > limits.MAX_MINUTES:
                text = f"Trip {run.trips[-1].id} runs past the limit of {limits.MAX_DAYS:,} days."
                raise refusal(self._feed.name, text, "Leave its route out.")
        names = train_names([run for _, run in timed], [calls[0].depart or 0 for calls, _ in timed])
        return [
            (Train(name, capacity, calls), run.trips[0])
            for name, (calls, run) in zip(names, timed, strict=True)
        ]

    def track(
        self, trains: Sequence[tuple[Train, Trip]], points: Mapping[str, Vector]
    ) -> tuple[tuple[Track, ...], int]:
        """The tracks, and how many of them a shape measured."""
        # NumPy and networkx are slow to load, and the dialog's first step needs neither.
        from railsched_gui.files.gtfs.shapes import read_shapes, shaped_track
        from railsched_gui.files.gtfs.track import infer_track

        routes, by_mode = self._index.routes, dict[str, list[Train]]()
        for train, trip in trains:
            by_mode.setdefault(routes[trip.route].mode, []).append(train)
        stations = {run.trips[0]: [call.station for call in run.calls] for run in self._runs}
        shapes = read_shapes(self._feed, {trip.shape for trip in stations if trip.shape})
        modes = []
        for mode, own in by_mode.items():
            shaped = [t for t in stations if t.shape in shapes and routes[t.route].mode == mode]
            drawn = ((shapes[trip.shape], stations[trip]) for trip in shaped)
            modes.append((own, shaped_track(drawn, points)))
        return infer_track(modes, points)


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


def _track_note(tracks: int, measured: int) -> Fault:
    if not measured:
        return Fault("Track is inferred from the calls; its lengths are straight lines.", "")
    if measured == tracks:
        return Fault("Track and its lengths follow the feed's shapes.", "")
    rest = count(tracks - measured, "other is", "others are")
    text = f"The feed's shapes give {count(measured, 'track')}; {rest} inferred from the calls"
    return Fault(f"{text}, as straight lines.", "")
