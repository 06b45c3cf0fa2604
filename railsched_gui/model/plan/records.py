"""Which cars ride which trains, and how good that is."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from operator import add, mul
from typing import NamedTuple, Protocol

from railsched_gui.model.plan.criteria import (
    EVERY_CRITERION,
    WORST_LATENESS,
    Criterion,
    criteria_of,
)
from railsched_gui.model.scenario import Scenario
from railsched_gui.model.scenario.timetable import Ride as Ride
from railsched_gui.model.settings import Method, Objective


class Status(StrEnum):
    ON_TIME = "on time"
    LATE = "late"
    UNDELIVERED = "undelivered"
    STRANDED = "stranded"


class ReasonKind(StrEnum):
    NO_TRACK = "no track"
    NO_TRAIN = "no train there"
    READY_TOO_LATE = "ready after the last train"
    DUE_TOO_EARLY = "due too early"
    CONNECTION_MISSED = "connection missed"
    TRANSFER_NOT_ALLOWED = "transfer not allowed"
    TRAIN_FULL = "train full"
    OVERRIDE = "override"
    WITHDRAWN = "withdrawn"
    ALREADY_LATE = "late before now"
    RESTRICTED = "restricted"
    SIDING_FULL = "siding full"
    CUT_OFF = "cut-off missed"


class Reason(NamedTuple):
    """Why cars are late or not delivered. `leg` is the one to blame, or into a full siding.

    With `wants_train`, the same trains on a later day could carry cars that are left behind.
    """

    kind: ReasonKind
    text: str
    leg: Ride | None = None
    wants_train: bool = False


class Part(NamedTuple):
    """The cars of one job that share an itinerary. Stranded cars keep the rides they made.

    `mark_numbers` ties some of the job's marks, by position, to these cars: see `marks`.
    """

    job: str
    cars: int
    rides: tuple[Ride, ...]
    status: Status
    reason: Reason | None = None
    mark_numbers: tuple[int, ...] = ()

    @property
    def delivered(self) -> bool:
        return self.status is Status.ON_TIME or self.status is Status.LATE


class Weighted(NamedTuple):
    """The figures that are sums, with each car counted by its importance."""

    cars: int = 0
    delivered: int = 0
    on_time: int = 0
    transit_min: int = 0
    late_min: int = 0


class Figures(NamedTuple):
    """These count cars. `weighted` is None where every car has an importance of 1."""

    cars: int = 0
    delivered: int = 0
    on_time: int = 0
    transit_min: int = 0
    max_lateness_min: int | None = None
    car_transfers: int = 0
    late_min: int = 0
    weighted: Weighted | None = None

    @property
    def plain(self) -> "Figures":
        """As if every car had an importance of 1."""
        return self._replace(weighted=None)

    @property
    def by_importance(self) -> Weighted:
        return self.weighted or Weighted(*(getattr(self, name) for name in Weighted._fields))

    def of(self, criterion: Criterion) -> int | None:
        """The figure as the aims and the bounds count it."""
        counted = self if criterion.worst else self.weighted or self
        value: int | None = getattr(counted, criterion.figure)
        return value

    def score(self, objective: Objective) -> tuple[float, ...]:
        """The objective's criteria in order; a larger tuple is a better plan."""
        return tuple(each.score(self.of(each)) for each in criteria_of(objective))

    def plus(self, other: "Figures") -> "Figures":
        """The figures of these cars and some others together."""
        return _figures(
            Weighted(*map(add, self.plain.by_importance, other.plain.by_importance)),
            Weighted(*map(add, self.by_importance, other.by_importance)),
            WORST_LATENESS.combined(self.max_lateness_min, other.max_lateness_min),
            self.car_transfers + other.car_transfers,
        )


def _figures(plain: Weighted, weighted: Weighted, worst: int | None, transfers: int) -> Figures:
    return Figures(
        **plain._asdict(),
        max_lateness_min=worst,
        car_transfers=transfers,
        weighted=None if weighted == plain else weighted,
    )


class Bounds(NamedTuple):
    """Values no plan can beat; for an objective's second figure, no plan best in the first.

    Like the aims, they count each car by its importance.
    """

    on_time: int | None = None
    delivered: int | None = None
    transit_min: int | None = None
    max_lateness_min: int | None = None
    late_min: int | None = None

    @staticmethod
    def reached(objective: Objective, figures: Figures) -> "Bounds":
        """The bounds of a plan that is proven best."""
        return Bounds(**{each.figure: figures.of(each) for each in criteria_of(objective)})

    def of(self, criterion: Criterion) -> int | None:
        value: int | None = getattr(self, criterion.figure)
        return value

    def tighter(self, other: "Bounds") -> "Bounds":
        return Bounds(
            **{c.figure: min(self.of(c), other.of(c), key=c.score) for c in EVERY_CRITERION}
        )

    def after(self, fixed: Figures, objective: Objective) -> "Bounds":
        """The bounds on the cars that these are about, together with some that are `fixed`."""
        known = (c for c in criteria_of(objective) if c.worst or self.of(c) is not None)
        return Bounds(**{c.figure: c.combined(self.of(c), fixed.of(c)) for c in known})


class Proof(NamedTuple):
    """How good a result is: one line in plain words, and paragraphs that cite the theorems."""

    optimal: bool
    summary: str
    details: tuple[str, ...] = ()


@dataclass(frozen=True)
class Plan:
    """Parts are in order of job name. `method` is the one that made the plan, never auto."""

    parts: tuple[Part, ...]
    figures: Figures
    method: Method
    proof: Proof
    bounds: Bounds


class Progress(NamedTuple):
    """News from a running search. `plan` is set when there is a better one to show."""

    figures: Figures
    bounds: Bounds
    seconds: float
    plan: Plan | None = None


class Consigned(Protocol):
    """A job, or the engines' form of one."""

    @property
    def due(self) -> int | None: ...

    @property
    def importance(self) -> int: ...


def tally(
    cars: Iterable[tuple[Consigned, int]],
    deliveries: Iterable[tuple[Consigned, int, int, int, int]],
) -> Figures:
    """`cars` are all there are. A delivery is a job, its cars, ready time, arrival and rides."""
    sums: defaultdict[int, list[int]] = defaultdict(lambda: [0] * len(Weighted._fields))
    for job, count in cars:
        sums[job.importance][0] += count
    transfers, worst = 0, None
    for job, count, since, arrive, rides in deliveries:
        due, row = job.due, sums[job.importance]
        row[1] += count
        row[3] += count * (arrive - since)
        transfers += count * (rides - 1)
        if due is None or arrive <= due:
            row[2] += count
        else:
            row[4] += count * (arrive - due)
        if due is not None and (worst is None or arrive - due > worst):
            worst = arrive - due
    columns = list(zip(*sums.values(), strict=True))
    weighted = Weighted(*(sum(map(mul, sums, column)) for column in columns))
    return _figures(Weighted(*map(sum, columns)), weighted, worst, transfers)


def figures_of(scenario: Scenario, parts: Iterable[Part]) -> Figures:
    jobs = scenario.job_named
    owned = [(jobs[part.job], part) for part in parts]
    return tally(
        ((job, part.cars) for job, part in owned),
        ((j, p.cars, j.ready, p.rides[-1].arrive, len(p.rides)) for j, p in owned if p.delivered),
    )
