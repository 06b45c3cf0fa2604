"""Which routes a feed has, and which of their trips run on which dates."""

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from datetime import date
from itertools import islice
from typing import NamedTuple

from railsched_gui.files.gtfs.feed import Feed, whole
from railsched_gui.model.faults import Fault, InputError

_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
# Each mode's route types: the reference's own, and the extended ones.
_ROUTE_TYPES = {
    "monorail": (12, 405),
    "tram": (0, *range(900, 1000)),
    "metro": (1, *range(400, 700)),
    "rail": (2, *range(100, 200), *range(300, 400)),
    "coach": (*range(200, 300),),
    "bus": (3, *range(700, 800)),
    "ferry": (4, *range(1000, 1100), *range(1200, 1300)),
    "cable tram": (5,),
    "aerial lift": (6, *range(1300, 1400)),
    "funicular": (7, *range(1400, 1500)),
    "trolleybus": (11, *range(800, 900)),
}
_ON_RAILS = {"rail", "metro", "tram", "cable tram", "funicular", "monorail"}
_DATES_NAMED = 3
_DATES_TRIED = 400


class FeedRoute(NamedTuple):
    id: str
    short_name: str
    long_name: str
    mode: str

    @property
    def on_rails(self) -> bool:
        return self.mode in _ON_RAILS

    @property
    def labels(self) -> tuple[str, ...]:
        return self.id, self.short_name, self.long_name

    @property
    def name(self) -> str:
        return " ".join(dict.fromkeys(filter(None, (self.short_name, self.long_name)))) or self.id


class Trip(NamedTuple):
    id: str
    route: str
    service: str
    short_name: str
    block: str
    shape: str


@dataclass
class Service:
    """Runs on `weekdays` from `first` to `last`, but for the dates in `exceptions`."""

    first: date = date.max
    last: date = date.min
    weekdays: frozenset[int] = frozenset()
    exceptions: dict[date, bool] = field(default_factory=dict)

    def runs_on(self, day: date) -> bool:
        usual = self.first <= day <= self.last and day.weekday() in self.weekdays
        return self.exceptions.get(day, usual)

    def dates_near(self, day: date, most: int) -> Iterator[date]:
        yield from (added for added, runs in self.exceptions.items() if runs)
        if self.weekdays:
            first, last = self.first.toordinal(), self.last.toordinal()
            middle = max(first, min(last, day.toordinal()))
            for days in (range(middle, last + 1), range(middle - 1, first - 1, -1)):
                yield from islice(filter(self.runs_on, map(date.fromordinal, days)), most)


class FeedIndex(NamedTuple):
    """A feed's routes, trips and services, each by its id."""

    routes: dict[str, FeedRoute]
    trips: dict[str, Trip]
    services: dict[str, Service]

    def running(self, days: Collection[date], routes: Collection[str]) -> list[Trip]:
        active = {name for name, each in self.services.items() if any(map(each.runs_on, days))}
        return [t for t in self.trips.values() if t.service in active and t.route in routes]

    def dates_near(self, day: date, routes: Collection[str]) -> list[date]:
        """A few dates with service, the nearest to `day`."""
        used = self._trips_by_service(routes)
        dates = {d for name in used for d in self.services[name].dates_near(day, _DATES_NAMED)}
        return sorted(sorted(dates, key=lambda d: (abs(d - day), d))[:_DATES_NAMED])

    def likeliest_date(self, routes: Collection[str], today: date) -> date | None:
        """The nearest of the busiest dates; but today, if it has half as many trips."""
        used = self._trips_by_service(routes)
        dates = {d for name in used for d in self.services[name].dates_near(today, 7)}
        tried = sorted(dates, key=lambda d: (abs(d - today), d))[:: len(dates) // _DATES_TRIED + 1]

        def trips(day: date) -> int:
            return sum(count for name, count in used.items() if self.services[name].runs_on(day))

        busiest = max(tried, key=trips, default=None)
        return today if busiest and 2 * trips(today) >= trips(busiest) else busiest

    def _trips_by_service(self, routes: Collection[str]) -> Counter[str]:
        trips = self.trips.values()
        return Counter(t.service for t in trips if t.route in routes and t.service in self.services)


def read_index(feed: Feed) -> FeedIndex:
    routes = {
        key: FeedRoute(key, short, long, _mode(kind))
        for _, (key, kind, short, long) in feed.rows(
            "routes.txt", ("route_id", "route_type"), ("route_short_name", "route_long_name")
        )
    }
    optional = "trip_short_name", "block_id", "shape_id"
    rows = feed.rows("trips.txt", ("trip_id", "route_id", "service_id"), optional)
    return FeedIndex(routes, {cells[0]: Trip(*cells) for _, cells in rows}, _services(feed))


def _mode(route_type: str) -> str:
    digits = whole(route_type)
    if not digits.isdecimal() or len(digits) > 4:
        return "other"
    return next((mode for mode, types in _ROUTE_TYPES.items() if int(digits) in types), "other")


def _services(feed: Feed) -> dict[str, Service]:
    services: dict[str, Service] = {}
    faults: list[Fault] = []

    def day_in(text: str, file: str, row: int, column: str) -> date:
        try:
            return date.fromisoformat(text)
        except ValueError:
            faults.append(Fault("This is not a date.", "Write YYYYMMDD.", file, row, column, text))
            return date.min

    file = "calendar.txt"
    for row, cells in feed.rows(file, ("service_id", "start_date", "end_date", *_WEEKDAYS)):
        name, (first, last, *runs) = cells[0], map(whole, cells[1:])
        services[name] = Service(
            day_in(first, file, row, "start_date"),
            day_in(last, file, row, "end_date"),
            frozenset(weekday for weekday, flag in enumerate(runs) if flag == "1"),
        )
        faults += [
            Fault("This is neither 0 nor 1.", "Write 1 if it runs.", file, row, weekday, flag)
            for weekday, flag in zip(_WEEKDAYS, runs, strict=True)
            if flag not in ("0", "1", "")
        ]
    file = "calendar_dates.txt"
    for row, (name, *texts) in feed.rows(file, ("service_id", "date", "exception_type")):
        day, kind = map(whole, texts)
        service = services.setdefault(name, Service())
        service.exceptions[day_in(day, file, row, "date")] = kind == "1"
        if kind not in ("1", "2"):
            text = "This is neither 1 nor 2."
            remedy = "Write 1 for service added, 2 for service removed."
            faults.append(Fault(text, remedy, file, row, "exception_type", kind))
    if faults:
        raise InputError(faults)
    return services
