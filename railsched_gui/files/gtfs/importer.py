"""From a feed, a date, some routes and a capacity to a scenario without jobs."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from datetime import date, timedelta
from pathlib import Path
from typing import NamedTuple

from railsched_gui.files.base.bulk import in_bulk
from railsched_gui.files.base.sources import refusal
from railsched_gui.files.gtfs.feed import Feed
from railsched_gui.files.gtfs.places import draw_stations
from railsched_gui.files.gtfs.service_days import FeedTimetable
from railsched_gui.files.gtfs.services import FeedIndex, FeedRoute, read_index
from railsched_gui.files.gtfs.stop_times import TripCalls
from railsched_gui.model.base import limits
from railsched_gui.model.base.days import Almanac
from railsched_gui.model.base.typed_text import Names, name_key
from railsched_gui.model.base.wording import count, listing
from railsched_gui.model.faults import Fault, InputError
from railsched_gui.model.scenario import Scenario
from railsched_gui.model.scenario.week import past_the_limit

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
    path: Path, day: date, capacity: int, routes: Collection[str] | None = None, days: int = 1
) -> Imported:
    """The trips of `days` service days from `day`. `routes` are ids or names; else all on rails.

    Several days begin with what is still running of the day before; one day only counts it.
    """
    feed = Feed(path)
    index = read_index(feed)
    chosen = _chosen_routes(feed, index, routes)
    period = [day + timedelta(number) for number in range(days)]
    trips = index.running(period, chosen)
    if not trips:
        raise _no_service(feed, index, period, chosen)
    timetable = FeedTimetable(feed, index, trips, index.running([day - timedelta(1)], chosen))
    made = timetable.trains_over(period, capacity)
    if not made:
        text = f"No trip {_during(period)} has two usable calls."
        fault = Fault(text, "Correct the feed, or choose other routes.", feed.name)
        raise InputError([*timetable.calls.unusable, fault])
    overnight = timetable.still_running(day, capacity)
    included = [pair for pair in overnight if pair[0].calls and days > 1]
    made = included + made
    trains = tuple(train for train, _ in made)
    if past_the_limit(trains, Almanac(day), days) is not None:
        text = (
            f"Over {days:,} days the trains pass the limit of {limits.MAX_REPEATED_ROWS:,} calls."
        )
        raise refusal(feed.name, text, "Choose fewer days or fewer routes.")
    longest_first = sorted(trains, key=lambda train: -len(train.calls))
    points = {c.station: timetable.points[c.station] for t in longest_first for c in t.calls}
    tracks, measured = timetable.track(made, points)
    before = _day_before_notes(len(overnight), len(included), days)
    notes = (
        *_notes(index, chosen, timetable.calls),
        *before,
        _track_note(len(tracks), measured),
        *feed.notes,
    )
    scenario = Scenario(
        draw_stations(points), tracks, trains, (), day, horizon=days if days > 1 else None
    )
    return Imported(scenario, notes)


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


def _no_service(
    feed: Feed, index: FeedIndex, period: Sequence[date], routes: Collection[str]
) -> InputError:
    dates = [near.isoformat() for near in index.dates_near(period[0], routes)]
    remedy = f"The nearest dates with service: {listing(dates)}."
    text = f"The chosen routes have no service {_during(period)}."
    return refusal(feed.name, text, remedy if dates else "They have none on any date.")


def _during(period: Sequence[date]) -> str:
    return f"on {period[0]}" if len(period) == 1 else f"from {period[0]} to {period[-1]}"


def _day_before_notes(running: int, included: int, days: int) -> Iterator[Fault]:
    if included:
        text = "of the day before included, from the first call after midnight."
        yield Fault(f"{count(included, 'train')} {text}", "")
    if left := running - included:
        where = "still running after midnight" if days == 1 else "with no departure after midnight"
        remedy = "Import two days or more to include such trains." if days == 1 else ""
        yield Fault(f"{count(left, 'train')} of the day before, {where}, left out.", remedy)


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
