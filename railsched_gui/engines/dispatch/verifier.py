"""Replays a plan against the scenario's own records, sharing no logic with the planners."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import groupby, pairwise
from operator import itemgetter

from railsched_gui.model.base.typed_text import name_key
from railsched_gui.model.base.units import exact_length, exact_weight
from railsched_gui.model.plan import Part, Status
from railsched_gui.model.scenario import Job, Scenario, Track, Train
from railsched_gui.model.scenario.routes import Routes, routes_over
from railsched_gui.model.settings import Transfers


class BrokenPlan(Exception):
    """The plan cannot be run as written."""


def verify(
    scenario: Scenario, transfers: Transfers, parts: Iterable[Part], now: int | None = None
) -> None:
    """Raise BrokenPlan at the first broken constraint.

    With `now`, cars may be stranded, and changes of train made before it stand whatever the
    transfers setting has since become. Cars that had left by then may overfill a siding at the
    first call where they can get off, but no others may stand there while they do.
    """
    audit = _Audit(scenario, transfers, now)
    listed: Counter[str] = Counter()
    for part in parts:
        job = scenario.job_named.get(part.job)
        if job is None or part.cars < 1:
            raise BrokenPlan(f"{part.cars} cars of job {part.job} do not exist")
        if job.together and part.cars != job.cars:
            raise BrokenPlan(f"the cars of job {job.name} are not together")
        listed[job.name] += part.cars
        audit.travel(job, part)
    for job in scenario.jobs:
        if listed[job.name] != job.cars:
            raise BrokenPlan(f"job {job.name} has {job.cars} cars, not {listed[job.name]}")
    audit.check_loads()
    audit.check_sidings()


class _Audit:
    def __init__(self, scenario: Scenario, transfers: Transfers, now: int | None) -> None:
        self._scenario, self._transfers, self._now = scenario, transfers, now
        self._boardings: dict[tuple[str, str, int | None], int] = {}
        self._alightings: dict[tuple[str, str, int | None], int] = {}
        self._load_change: dict[str, list[int]] = {}
        # By train: the job, cars, and first and last call of each ride.
        self._rides: dict[str, list[tuple[Job, int, int, int]]] = defaultdict(list)
        # By station: the time, and the change in all the cars standing and in those put there.
        self._standing: dict[str, list[tuple[int, int, int]]] = defaultdict(list)
        self._particular = _particular_trains(scenario)
        for train in scenario.trains:
            self._load_change[train.name] = [0] * len(train.calls)
            for number, call in enumerate(train.calls):
                if call.pick_up:
                    self._boardings[train.name, call.station, call.depart] = number
                if call.set_down:
                    self._alightings[train.name, call.station, call.arrive] = number

    def travel(self, job: Job, part: Part) -> None:
        stations = self._scenario.station_named
        place, free_at, arrival = job.origin, job.ready + stations[job.origin].cutoff_min, None
        chosen = 0
        for train, start, depart, end, arrive in part.rides:
            on = self._boardings.get((train, start, depart))
            off = self._alightings.get((train, end, arrive))
            if on is None or off is None or off <= on:
                raise BrokenPlan(f"train {train} cannot take job {job.name} from {start} to {end}")
            if start != place or depart < free_at:
                raise BrokenPlan(f"job {job.name} is not at {start} in time for train {train}")
            if (
                arrival is not None
                and not self._transfers.allowed_at(stations[start])
                and (self._now is None or depart >= self._now)
            ):
                raise BrokenPlan(f"job {job.name} may not change trains at {start}")
            change = self._load_change[train]
            change[on] += part.cars
            change[off] -= part.cars
            if train in self._particular:
                self._rides[train].append((job, part.cars, on, off))
            if arrival is not None and stations[start].max_waiting is not None:
                self._standing[start] += (arrival, part.cars, chosen), (depart, -part.cars, -chosen)
            if stations[end].max_waiting is not None:
                chosen = 0 if self._first_chance(train, on, off) else part.cars
            place, free_at, arrival = end, arrive + stations[end].transfer_min, arrive
        if arrival is None:
            status = Status.UNDELIVERED
        elif place == job.destination:
            status = Status.ON_TIME if job.due is None or arrival <= job.due else Status.LATE
        elif self._now is not None and part.rides[0].depart < self._now:
            status = Status.STRANDED
            self._standing[place].append((arrival, part.cars, 0))
        else:
            raise BrokenPlan(f"job {job.name} is left part-way, at {place}")
        if part.status is not status:
            raise BrokenPlan(f"job {job.name} is {status}, not {part.status}")
        if (part.reason is None) != (status is Status.ON_TIME):
            raise BrokenPlan(f"job {job.name} is {status}, with reason {part.reason}")

    def _first_chance(self, train: str, on: int, off: int) -> bool:
        """Whether a ride began before now, and passes no call since then that sets cars down."""
        calls, now = self._scenario.train_named[train].calls, self._now or 0
        passed = (call for call in calls[on + 1 : off] if (call.depart or 0) >= now)
        return (calls[on].depart or 0) < now and not any(call.set_down for call in passed)

    def check_sidings(self) -> None:
        for name, changes in self._standing.items():
            room = self._scenario.station_named[name].max_waiting
            standing = chosen = 0
            for time, together in groupby(sorted(changes), key=itemgetter(0)):
                for _, cars, put_there in together:
                    standing, chosen = standing + cars, chosen + put_there
                if room is not None and chosen and standing > room:
                    raise BrokenPlan(f"{standing} cars stand at {name} at minute {time}")

    def check_loads(self) -> None:
        routes = routes_over(self._scenario.tracks)
        for train in self._scenario.trains:
            aboard = 0
            changes = self._load_change[train.name]
            for (here, there), change in zip(pairwise(train.calls), changes, strict=False):
                aboard += change
                route = routes.run(here.station, there.station)
                for limit in (train.capacity, here.max_cars, route.max_cars if route else 0):
                    if limit is not None and aboard > limit:
                        raise BrokenPlan(
                            f"train {train.name} leaves {here.station} with {aboard} cars "
                            f"where {limit} fit"
                        )
            if rides := self._rides.get(train.name):
                _check_cars(train, rides, routes)


def _particular_trains(scenario: Scenario) -> set[str]:
    """Those that may care about more than the number of their cars."""
    by_track = any(
        (track.max_length_m, track.max_weight_t, track.max_car_weight_t) != (None, None, None)
        for track in scenario.tracks
    )
    return {
        train.name
        for train in scenario.trains
        if by_track
        or train.takes
        or train.refuses
        or any(c.max_length_m is not None or c.max_weight_t is not None for c in train.calls)
    }


def _check_cars(train: Train, rides: list[tuple[Job, int, int, int]], routes: Routes) -> None:
    takes, refuses = ({name_key(word) for word in x} - {""} for x in (train.takes, train.refuses))
    lengths, weights, heaviest = ([0] * len(train.calls) for _ in range(3))
    for job, cars, on, off in rides:
        if job.labels & refuses or (takes and not job.labels & takes):
            raise BrokenPlan(f"train {train.name} does not take job {job.name}")
        length, weight = exact_length(job.length_m or 0), exact_weight(job.weight_t or 0)
        for number in range(on, off):
            lengths[number] += cars * length
            weights[number] += cars * weight
            heaviest[number] = max(heaviest[number], weight)
    metres = tonnes = None
    for number, (here, there) in enumerate(pairwise(train.calls)):
        metres = metres if here.max_length_m is None else here.max_length_m
        tonnes = tonnes if here.max_weight_t is None else here.max_weight_t
        tracks = _tracks_run(routes, here.station, there.station)
        for what, amount, exact, limits in (
            ("length", lengths, exact_length, [metres, *(t.max_length_m for t in tracks)]),
            ("weight", weights, exact_weight, [tonnes, *(t.max_weight_t for t in tracks)]),
            ("car weight", heaviest, exact_weight, [t.max_car_weight_t for t in tracks]),
        ):
            if any(limit is not None and amount[number] > exact(limit) for limit in limits):
                raise BrokenPlan(f"train {train.name} leaves {here.station} over its {what} limit")


def _tracks_run(routes: Routes, start: str, end: str) -> list[Track]:
    route = routes.run(start, end)
    return [routes.leaving(a)[b] for a, b in pairwise(route.stations if route else ())]
