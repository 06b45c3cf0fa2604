"""Where each car is at midnight, and the job that it goes on as."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from railsched_gui.model.base.times import DAY
from railsched_gui.model.edits.next_day.names import Names
from railsched_gui.model.edits.next_day.trains import Overnight
from railsched_gui.model.operations.service_record import Delivery
from railsched_gui.model.plan import Part, Ride
from railsched_gui.model.plan.marks import marks_of
from railsched_gui.model.scenario import Job, Scenario
from railsched_gui.model.settings import Transfers


class Whereabouts(NamedTuple):
    """`ready` is as a job's, in today's times. `rode` are today's names of the trains so far."""

    station: str
    ready: int
    rode: tuple[str, ...] = ()
    aboard: str = ""


class Carried(NamedTuple):
    """Cars that go on as one `job`, with what is left of their `parts`, in tomorrow's terms.

    They `must_ride` a train that stands at a call where they could not freely leave it.
    """

    job: Job
    parts: tuple[Part, ...]
    whereabouts: Whereabouts
    must_ride: str


class Midnight:
    """`delivered` are the cars that have arrived; `carried` has all others, by today's job."""

    def __init__(
        self,
        running: Scenario,
        transfers: Transfers,
        parts: Sequence[Part],
        overnight: dict[str, Overnight],
        names: tuple[Names, Names],
    ) -> None:
        self._running, self._transfers, self._overnight = running, transfers, overnight
        self._trains, self._jobs = names
        self.delivered: list[Delivery] = []
        self.carried: dict[str, list[Carried]] = defaultdict(list)
        groups: dict[tuple[str, Whereabouts], list[tuple[Part, tuple[str, ...]]]] = {}
        for part, marks in zip(parts, marks_of(running, parts), strict=True):
            job = running.job_named[part.job]
            if part.delivered and part.rides[-1].arrive <= DAY:
                self.delivered.append(self._delivery(job, part, marks))
            else:
                groups.setdefault((job.name, self._where(job, part)), []).append((part, marks))
        for name, where in sorted(groups, key=lambda key: (key[0], len(key[1].rode), key[1])):
            job = running.job_named[name]
            self.carried[name].append(self._carried(job, where, groups[name, where]))

    def _delivery(self, job: Job, part: Part, marks: tuple[str, ...]) -> Delivery:
        trains = _joined(job.rode, [self._trains.entered(ride.train) for ride in part.rides])
        return Delivery(
            self._jobs.entered(job.name),
            job.customer,
            part.cars,
            marks,
            job.came_from or job.origin,
            job.destination,
            trains,
            job.due,
            part.rides[-1].arrive,
        )

    def _where(self, job: Job, part: Part) -> Whereabouts:
        made = [ride for ride in part.rides if ride.depart < DAY]
        if not made:
            return Whereabouts(job.origin, job.ready)
        last, rode = made[-1], tuple(ride.train for ride in made)
        if last.arrive <= DAY:
            station = self._running.station_named[last.end]
            ready = last.arrive + station.transfer_min - station.cutoff_min
            return Whereabouts(last.end, ready, rode)
        station = self._running.station_named[self._overnight[last.train].call.station]
        return Whereabouts(station.name, DAY - station.cutoff_min, rode, last.train)

    def _carried(
        self, job: Job, where: Whereabouts, group: Sequence[tuple[Part, tuple[str, ...]]]
    ) -> Carried:
        name = self._jobs.tomorrows(job.name)
        name = self._jobs.unused(name) if self.carried[job.name] else name
        parts: list[Part] = []
        marks: list[str] = []
        for part, own in group:
            numbers = tuple(range(len(marks), len(marks) + len(own)))
            marks += own
            parts.append(Part(name, part.cars, self._rides_left(part), part.status, None, numbers))
        cutoff = self._running.station_named[where.station].cutoff_min
        onward = job._replace(
            name=name,
            origin=where.station,
            cars=sum(part.cars for part in parts),
            marks=tuple(marks),
            ready=max(0, where.ready - DAY),
            waited_min=max(0, DAY - where.ready) if cutoff else 0,
            due=None if job.due is None else max(0, job.due - DAY),
            overdue_min=0 if job.due is None else max(0, DAY - job.due),
        )
        if where.rode:
            rode = list(map(self._trains.entered, where.rode))
            if where.aboard:
                rode[-1] = self._trains.tomorrows(where.aboard)
            onward = onward._replace(
                came_from=job.came_from or job.origin,
                rode=_joined(job.rode, rode),
                in_siding=not where.aboard,
            )
        return Carried(onward, tuple(parts), where, self._must_ride(where))

    def _rides_left(self, part: Part) -> tuple[Ride, ...]:
        rides = []
        for train, start, depart, end, arrive in part.rides:
            if arrive <= DAY:
                continue
            if depart < DAY:
                overnight = self._overnight[train]
                start = overnight.call.station
                depart = DAY if overnight.closed else overnight.call.depart or 0
            rides.append(
                Ride(self._trains.tomorrows(train), start, depart - DAY, end, arrive - DAY)
            )
        return tuple(rides)

    def _must_ride(self, where: Whereabouts) -> str:
        if not where.aboard or self._overnight[where.aboard].closed:
            return ""
        call, station = (
            self._overnight[where.aboard].call,
            self._running.station_named[where.station],
        )
        in_time = (call.arrive or 0) + station.transfer_min <= DAY
        free = call.set_down and in_time and self._transfers.allowed_at(station)
        return "" if free else self._trains.tomorrows(where.aboard)


def _joined(earlier: Sequence[str], later: Sequence[str]) -> tuple[str, ...]:
    """A ride through midnight is in both, and counts once."""
    return (*earlier, *later[bool(earlier) and earlier[-1] == later[0] :])
