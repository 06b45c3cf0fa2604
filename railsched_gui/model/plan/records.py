"""Which cars ride which trains, and how good that is."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from typing import Any, NamedTuple

from railsched_gui.model.plan.criteria import EVERY_CRITERION, Criterion, criteria_of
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


class Reason(NamedTuple):
    """Why cars are late or not delivered. `leg` is the full leg, where one is to blame."""

    kind: ReasonKind
    text: str
    leg: Ride | None = None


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


class Figures(NamedTuple):
    cars: int = 0
    delivered: int = 0
    on_time: int = 0
    transit_min: int = 0
    max_lateness_min: int | None = None
    car_transfers: int = 0

    def of(self, criterion: Criterion) -> int | None:
        value: int | None = getattr(self, criterion.figure)
        return value

    def score(self, objective: Objective) -> tuple[float, ...]:
        """The objective's criteria in order; a larger tuple is a better plan."""
        return tuple(each.score(self.of(each)) for each in criteria_of(objective))

    def plus(self, other: "Figures") -> "Figures":
        """The figures of these cars and some others together."""
        both: dict[str, Any] = {
            each.figure: each.combined(self.of(each), other.of(each)) for each in EVERY_CRITERION
        }
        transfers = self.car_transfers + other.car_transfers
        return Figures(self.cars + other.cars, car_transfers=transfers, **both)


class Bounds(NamedTuple):
    """Values no plan can beat; for an objective's second figure, no plan best in the first."""

    on_time: int | None = None
    delivered: int | None = None
    transit_min: int | None = None
    max_lateness_min: int | None = None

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


def tally(cars: int, deliveries: Iterable[tuple[int, int, int, int | None, int]]) -> Figures:
    """Each delivery is its cars, their arrival, ready and due times, and their number of rides."""
    delivered = on_time = transit = transfers = 0
    worst = None
    for count, arrive, since, due, rides in deliveries:
        delivered += count
        transit += count * (arrive - since)
        transfers += count * (rides - 1)
        if due is None or arrive <= due:
            on_time += count
        if due is not None and (worst is None or arrive - due > worst):
            worst = arrive - due
    return Figures(cars, delivered, on_time, transit, worst, transfers)


def figures_of(scenario: Scenario, parts: Iterable[Part]) -> Figures:
    parts, jobs = list(parts), scenario.job_named
    delivered = ((part, jobs[part.job]) for part in parts if part.delivered)
    return tally(
        sum(part.cars for part in parts),
        ((p.cars, p.rides[-1].arrive, job.ready, job.due, len(p.rides)) for p, job in delivered),
    )
