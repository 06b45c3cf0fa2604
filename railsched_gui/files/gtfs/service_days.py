"""Service days as one timetable: each distinct train once, with its days."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import date, timedelta
from functools import cache
from operator import attrgetter
from typing import NamedTuple

from railsched_gui.files.base.sources import refusal
from railsched_gui.files.gtfs.feed import Feed
from railsched_gui.files.gtfs.local_time import local_clock, read_zone
from railsched_gui.files.gtfs.places import Vector, name_places, read_stops
from railsched_gui.files.gtfs.runs import Run, train_calls, train_names, trip_runs, without_repeats
from railsched_gui.files.gtfs.services import FeedIndex, Trip
from railsched_gui.files.gtfs.stop_times import TripCalls, read_frequencies
from railsched_gui.files.gtfs.through_trains import join_through, read_links
from railsched_gui.model.base import limits
from railsched_gui.model.base.days import WEEK, DayList, Days, spans_of
from railsched_gui.model.base.times import DAY
from railsched_gui.model.scenario import Call, Track, Train
from railsched_gui.model.scenario.calls import shifted

# In a feed's seconds. No clock change takes a trip that ends by then past midnight.
_EVENING = 22 * 3600
_LONGEST_COMPARED = 7 * 24 * 3600


class _Timed(NamedTuple):
    calls: tuple[Call, ...]
    run: Run

    @property
    def order(self) -> tuple[int, str]:
        return self.calls[0].depart or 0, self.run.trips[0].id


def _named(timed: Sequence[_Timed], capacity: int) -> list[tuple[Train, Trip]]:
    names = train_names([each.run for each in timed], [each.order[0] for each in timed])
    return [
        (Train(name, capacity, calls), run.trips[0])
        for name, (calls, run) in zip(names, timed, strict=True)
    ]


class FeedTimetable:
    """Reads some trips once, and gives the trains of any days that they cover."""

    def __init__(
        self, feed: Feed, index: FeedIndex, trips: Sequence[Trip], before: Sequence[Trip]
    ) -> None:
        self._feed, self._index = feed, index
        own = {trip.id for trip in trips}
        self.calls = calls = TripCalls(feed, own, read_stops(feed), {trip.id for trip in before})
        starts = read_frequencies(feed, calls.stops_of | calls.before)
        late = {
            trip: timed
            for trip, timed in calls.before.items()
            if timed and (trip in starts or index.trips[trip].block or timed[-1].arrive > _EVENING)
        }
        stops = (timed.stop for each in (calls.stops_of | late).values() for timed in each)
        places = name_places(stops, feed.notes)
        self.points = {place.name: place.point for place in places.values()}
        calls.tally["short"] += len(trips) - len(calls.stops_of) - len(calls.unusable)
        self._runs = [
            run
            for trip, timed in sorted((calls.stops_of | late).items())
            for run in trip_runs(
                index.trips[trip],
                timed,
                starts.get(trip),
                places,
                calls.tally if trip in own else Counter(),
            )
        ]
        self._links, self._zone = read_links(feed, calls.stops_of | late), read_zone(feed)

    def trains_over(self, period: Sequence[date], capacity: int) -> list[tuple[Train, Trip]]:
        """Each distinct train once, with its first trip, in order of departure."""
        alike: dict[object, list[date]] = {}
        hours = range(
            0, min(max((run.end for run in self._runs), default=0), _LONGEST_COMPARED) + 3600, 3600
        )
        for day in period:
            services = frozenset(n for n, s in self._index.services.items() if s.runs_on(day))
            alike.setdefault((services, *map(local_clock(self._zone, day), hours)), []).append(day)
        distinct: dict[object, tuple[_Timed, set[date]]] = {}
        most = Counter[str]()
        for days in alike.values():
            tally = Counter[str]()
            copies = Counter[object]()
            for timed in self._runs_on(days[0], tally):
                copies[key := (timed.calls, timed.run.numbers)] += 1
                distinct.setdefault((key, copies[key]), (timed, set()))[1].update(days)
            most |= tally
        self.calls.tally += most
        ordered = sorted(distinct.values(), key=lambda pair: pair[0].order)
        trains = _named([timed for timed, _ in ordered], capacity)
        if len(period) == 1:
            return trains
        text = cache(lambda days: _days_text(days, period[0], len(period)))
        return [
            (train._replace(days=text(frozenset(days))), trip)
            for (train, trip), (_, days) in zip(trains, ordered, strict=True)
        ]

    def still_running(self, day: date, capacity: int) -> list[tuple[Train, Trip]]:
        """The rest of each train of the day before; one that is on its last leg has no calls."""
        before = self._runs_on(day - timedelta(1), Counter())
        late = sorted(
            (t for t in before if (t.calls[-1].arrive or 0) > DAY), key=attrgetter("order")
        )
        return [
            (Train(f"{train.name} (day before)", capacity, _after_midnight(train.calls)), trip)
            for train, trip in _named(late, capacity)
        ]

    def _runs_on(self, day: date, tally: Counter[str]) -> Iterator[_Timed]:
        """Timed from the day's midnight."""
        services, clock = self._index.services, local_clock(self._zone, day)
        running = (run for run in self._runs if services[run.trips[0].service].runs_on(day))
        for run in join_through(without_repeats(running, tally), self._links, tally):
            calls = train_calls(run, clock, tally)
            if (calls[-1].arrive or 0) > limits.MAX_MINUTES:
                text = f"Trip {run.trips[-1].id} runs past the limit of {limits.MAX_DAYS:,} days."
                raise refusal(self._feed.name, text, "Leave its route out.")
            yield _Timed(calls, run)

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
        own = (run for run in self._runs if run.trips[0].id in self.calls.stops_of)
        stations = {run.trips[0]: [call.station for call in run.calls] for run in own}
        shapes = read_shapes(self._feed, {trip.shape for trip in stations if trip.shape})
        modes = []
        for mode, of_mode in by_mode.items():
            shaped = [t for t in stations if t.shape in shapes and routes[t.route].mode == mode]
            drawn = ((shapes[trip.shape], stations[trip]) for trip in shaped)
            modes.append((of_mode, shaped_track(drawn, points)))
        return infer_track(modes, points)


def _days_text(running: Collection[date], first: date, days: int) -> str:
    """Dates; but from a whole week on, the usual weekdays with the dates that differ."""
    period = [first + timedelta(number) for number in range(days)]
    weekdays = frozenset(
        same[0].weekday()
        for same in (period[start::WEEK] for start in range(WEEK if days >= WEEK else 0))
        if 2 * sum(day in running for day in same) >= len(same)
    )
    extra = [day.toordinal() for day in period if day in running and day.weekday() not in weekdays]
    off = [day.toordinal() for day in period if day not in running and day.weekday() in weekdays]
    on = DayList(weekdays, tuple(zip(extra, extra, strict=True)) if weekdays else spans_of(extra))
    return str(Days(on, (DayList(dates=spans_of(off)),) if off else ()))


def _after_midnight(calls: tuple[Call, ...]) -> tuple[Call, ...]:
    """The rest of a train of the day before, from the first call that it leaves on this day."""
    first = next((n for n, call in enumerate(calls[:-1]) if (call.depart or 0) >= DAY), None)
    if first is None:
        return ()
    start = calls[first]._replace(arrive=None, set_down=True)
    return shifted((start, *calls[first + 1 :]), -DAY)
