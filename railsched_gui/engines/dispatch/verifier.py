"""Replays a plan against the scenario's own records, sharing no logic with the planners."""

from collections import Counter
from collections.abc import Iterable
from itertools import pairwise

from railsched_gui.model.plan import Part, Status
from railsched_gui.model.scenario import Job, Scenario
from railsched_gui.model.scenario.routes import routes_over
from railsched_gui.model.settings import Transfers


class BrokenPlan(Exception):
    """The plan cannot be run as written."""


def verify(
    scenario: Scenario, transfers: Transfers, parts: Iterable[Part], now: int | None = None
) -> None:
    """Raise BrokenPlan at the first broken constraint.

    With `now`, cars may be stranded, and changes of train made before it stand whatever the
    transfers setting has since become.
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


class _Audit:
    def __init__(self, scenario: Scenario, transfers: Transfers, now: int | None) -> None:
        self._scenario, self._transfers, self._now = scenario, transfers, now
        self._boardings: dict[tuple[str, str, int | None], int] = {}
        self._alightings: dict[tuple[str, str, int | None], int] = {}
        self._load_change: dict[str, list[int]] = {}
        for train in scenario.trains:
            self._load_change[train.name] = [0] * len(train.calls)
            for number, call in enumerate(train.calls):
                if call.pick_up:
                    self._boardings[train.name, call.station, call.depart] = number
                if call.set_down:
                    self._alightings[train.name, call.station, call.arrive] = number

    def travel(self, job: Job, part: Part) -> None:
        place, free_at, arrival = job.origin, job.ready, None
        stations = self._scenario.station_named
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
            place, free_at, arrival = end, arrive + stations[end].transfer_min, arrive
        if arrival is None:
            status = Status.UNDELIVERED
        elif place == job.destination:
            status = Status.ON_TIME if job.due is None or arrival <= job.due else Status.LATE
        elif self._now is not None and part.rides[0].depart < self._now:
            status = Status.STRANDED
        else:
            raise BrokenPlan(f"job {job.name} is left part-way, at {place}")
        if part.status is not status:
            raise BrokenPlan(f"job {job.name} is {status}, not {part.status}")
        if (part.reason is None) != (status is Status.ON_TIME):
            raise BrokenPlan(f"job {job.name} is {status}, with reason {part.reason}")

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
