"""What a plan does with each job, in a few words."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import count
from operator import attrgetter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from railsched_gui.model.base.coded import coded
from railsched_gui.model.plan.records import Part, Status
from railsched_gui.model.scenario import Job

_WORST_FIRST = (Status.STRANDED, Status.UNDELIVERED, Status.LATE, Status.ON_TIME)


class JobStanding(NamedTuple):
    """Standings sort from the worst to the best. Without a status, the job was not planned."""

    rank: int
    text: str
    status: Status | None


_NOT_PLANNED = JobStanding(-1, "Not planned", None)
_WHOLLY = {s: JobStanding(2 * rank, s.capitalize(), s) for rank, s in enumerate(_WORST_FIRST)}


class JobResults:
    """Columns with a row for each job, and a last row for any job that was not planned.

    They are made beside the plan, so that the window can sort by them at once. Each of the
    `orders`, a job that repeats, has a row too, which sums up the occurrences named.
    """

    def __init__(
        self,
        jobs: Sequence[Job],
        parts: Iterable[Part],
        orders: Mapping[str, Sequence[str]] | None = None,
    ) -> None:
        grouped: dict[str, list[Part]] = {job.name: [] for job in jobs}
        for part in parts:
            grouped[part.job].append(part)
        arrivals = list(map(_last_arrival, grouped.values()))
        lateness = list(map(_lateness, arrivals, (job.due for job in jobs)))
        late_by = dict(zip(grouped, lateness, strict=True)) if orders else {}
        for order, names in (orders or {}).items():
            grouped[order] = [part for name in names for part in grouped.get(name, ())]
            arrivals.append(_last_arrival(grouped[order]))
            lateness.append(max(filter(None, map(late_by.get, names)), default=None))
        self._names, each = list(grouped), [*grouped.values(), []]
        self.standing = coded(list(map(_standing, each)))
        self._statuses = coded([frozenset([part.status for part in parts]) for parts in each])
        self.trains = coded(list(map(_trains, each)))
        self.arrival = coded([*arrivals, None])
        self.lateness = coded([*lateness, None])
        self.reason = coded(list(map(_reasons, each)))
        self._asked: tuple[Sequence[Job], NDArray[np.intp]] = (), np.arange(0)

    def row_of(self, job: Job) -> int:
        return self._rows.get(job.name, -1)

    def rows_of(self, jobs: Sequence[Job]) -> NDArray[np.intp]:
        if jobs is not self._asked[0]:
            rows = self._rows
            names = map(attrgetter("name"), jobs)
            self._asked = jobs, np.array([rows.get(name, -1) for name in names], np.intp)
        return self._asked[1]

    def having(self, jobs: Sequence[Job], statuses: Iterable[Status]) -> list[bool]:
        """For each job, whether any of its cars ends in one of these ways."""
        wanted, (distinct, codes) = frozenset(statuses), self._statuses
        found = np.array([not wanted.isdisjoint(own) for own in distinct])
        return list(found[codes[self.rows_of(jobs)]].tolist())

    @cached_property
    def _rows(self) -> dict[str, int]:
        return dict(zip(self._names, count()))


def _standing(parts: Sequence[Part]) -> JobStanding:
    """`Late`, or `2 of 5 late` when the other cars do better."""
    if len(parts) == 1:
        return _WHOLLY[parts[0].status]
    cars: Counter[Status] = Counter()
    for part in parts:
        cars[part.status] += part.cars
    worst = next((status for status in _WORST_FIRST if status in cars), None)
    if worst is None:
        return _NOT_PLANNED
    if len(cars) == 1:
        return _WHOLLY[worst]
    text = f"{cars[worst]:,} of {cars.total():,} {worst}"
    if worst is not Status.LATE and Status.LATE in cars:
        text += f", {cars[Status.LATE]:,} late"
    return JobStanding(_WHOLLY[worst].rank + 1, text, worst)


def _trains(parts: Sequence[Part]) -> str | None:
    """`A › B` for a change of trains; `A, B` for cars that travel apart."""
    if len(parts) == 1:
        return _itinerary(parts[0]) or None
    return ", ".join(dict.fromkeys(_itinerary(part) for part in parts if part.rides)) or None


def _last_arrival(parts: Sequence[Part]) -> int | None:
    """When the last of the cars that are delivered arrives."""
    latest = None
    for part in parts:
        if part.delivered and (latest is None or part.rides[-1].arrive > latest):
            latest = part.rides[-1].arrive
    return latest


def _lateness(arrival: int | None, due: int | None) -> int | None:
    return arrival - due if arrival is not None and due is not None and arrival > due else None


def _reasons(parts: Sequence[Part]) -> str | None:
    if len(parts) == 1:
        return parts[0].reason.text if parts[0].reason else None
    worst_first = sorted(parts, key=lambda part: _WORST_FIRST.index(part.status))
    return " ".join(dict.fromkeys(part.reason.text for part in worst_first if part.reason)) or None


def _itinerary(part: Part) -> str:
    rides = part.rides
    return rides[0].train if len(rides) == 1 else " › ".join([ride.train for ride in rides])
