"""Which cars ride which trains, and how good that is."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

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
    """The cars of one job that share an itinerary. Stranded cars keep the rides they made."""

    job: str
    cars: int
    rides: tuple[Ride, ...]
    status: Status
    reason: Reason | None = None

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

    def score(self, objective: Objective) -> tuple[float, ...]:
        """The objective's criteria in order; a larger tuple is a better plan."""
        if objective is Objective.ON_TIME:
            return self.on_time, self.delivered
        if objective is Objective.DELIVERED:
            return (self.delivered,)
        if objective is Objective.TRANSIT:
            return self.delivered, -self.transit_min
        worst = self.max_lateness_min
        return self.delivered, float("inf") if worst is None else -worst


class Bounds(NamedTuple):
    """Values no plan can beat; for an objective's second figure, no plan best in the first."""

    on_time: int | None = None
    delivered: int | None = None
    transit_min: int | None = None
    max_lateness_min: int | None = None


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


def figures_of(scenario: Scenario, parts: Iterable[Part]) -> Figures:
    jobs = scenario.job_named
    cars = delivered = on_time = transit = transfers = 0
    worst = None
    for part in parts:
        cars += part.cars
        if not part.delivered:
            continue
        job, arrive = jobs[part.job], part.rides[-1].arrive
        delivered += part.cars
        transit += part.cars * (arrive - job.ready)
        transfers += part.cars * (len(part.rides) - 1)
        if job.due is None or arrive <= job.due:
            on_time += part.cars
        if job.due is not None and (worst is None or arrive - job.due > worst):
            worst = arrive - job.due
    return Figures(cars, delivered, on_time, transit, worst, transfers)
