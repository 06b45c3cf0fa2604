"""Why cars are late or not delivered: the cause that an engine finds, and its sentence."""

from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

from railsched_gui.model.base.wording import count, listing
from railsched_gui.model.plan import Reason, Ride
from railsched_gui.model.plan import ReasonKind as Kind
from railsched_gui.model.scenario import Job, Scenario

_LEG = "from {leg.start} to {leg.end}"
_TOGETHER = "and these {job.cars:,} stay together"


class Why(Enum):
    """Each has the kind that a saved plan records, and a sentence that names fields of `Cause`."""

    NO_TRACK = Kind.NO_TRACK, "No track leads from {job.origin} to {job.destination}."
    NO_PICK_UP = Kind.NO_TRAIN, "No train picks up at {job.origin}."
    NO_SET_DOWN = Kind.NO_TRAIN, "No train sets down at {job.destination}."
    NO_SERVICE = (
        Kind.NO_TRAIN,
        "No train or connection runs from {job.origin} to {job.destination}.",
    )
    READY_TOO_LATE = (
        Kind.READY_TOO_LATE,
        "Ready at {ready}, after the last train from {job.origin} that can get it to "
        "{job.destination}.",
    )
    DUE_TOO_EARLY = Kind.DUE_TOO_EARLY, "Due at {due}, but no train can bring it before {time}."
    TRAINS_WAIT = Kind.DUE_TOO_EARLY, "The trains wait for every connection."
    LAST_CONNECTION = (
        Kind.CONNECTION_MISSED,
        "Every train from {job.origin} misses the last connection for {job.destination}.",
    )
    TIGHT_CONNECTION = (
        Kind.CONNECTION_MISSED,
        "Train {leg.train} reaches {leg.end} at {arrive} and train {trains} leaves at {time}, but "
        "a transfer there takes {minutes:,} min.",
    )
    NOT_A_YARD = (
        Kind.TRANSFER_NOT_ALLOWED,
        "Needs a change of train at {station}, which is not a yard.",
    )
    NO_TRANSFERS = (
        Kind.TRANSFER_NOT_ALLOWED,
        "Needs a change of train at {station}, and transfers are not allowed.",
    )
    FULL = Kind.TRAIN_FULL, f"Train {{leg.train}} is full {_LEG}."
    NO_CARS = Kind.TRAIN_FULL, f"Train {{leg.train}} can take no cars {_LEG}."
    TOO_FULL = (
        Kind.TRAIN_FULL,
        f"Train {{leg.train}} has room for only {{room}} {_LEG}, {_TOGETHER}.",
    )
    TOO_SHORT = Kind.TRAIN_FULL, f"Train {{leg.train}} takes only {{room}} {_LEG}, {_TOGETHER}."
    KEPT_OFF = Kind.OVERRIDE, "Kept off train {trains}."
    PINNED = Kind.OVERRIDE, "Pinned to train {trains}."
    PINNED_IN_VAIN = Kind.OVERRIDE, "Pinned to train {trains}, which cannot get it there."
    PINNED_TO_NOTHING = Kind.OVERRIDE, "Pinned to a train that does not run."
    HELD = Kind.OVERRIDE, "The job is held."
    WITHDRAWN = Kind.WITHDRAWN, "The job was withdrawn."
    TRAINS_GONE = (
        Kind.ALREADY_LATE,
        "No train can still take it from {job.origin} to {job.destination}.",
    )
    ARRIVED_LATE = Kind.ALREADY_LATE, "Due at {due}, and arrived at {time}, before now."
    LEFT_TOO_LATE = (
        Kind.ALREADY_LATE,
        "Due at {due}, but having left on train {trains} it cannot be on time.",
    )
    TOO_LATE_NOW = (
        Kind.ALREADY_LATE,
        "Due at {due}, but no train that has yet to leave can bring it on time.",
    )
    CANNOT_CHANGE = (
        Kind.TRANSFER_NOT_ALLOWED,
        "The cars may not change trains there, and no other way is left.",
    )
    NO_WAY_ON = Kind.CONNECTION_MISSED, "No train can still take it on to {job.destination}."

    def __init__(self, kind: Kind, sentence: str) -> None:
        self.kind, self.sentence = kind, sentence


class Cause(NamedTuple):
    """The facts that its `why` speaks of; the others keep their defaults. `room` counts cars."""

    why: Why
    leg: Ride | None = None
    trains: tuple[str, ...] = ()
    station: str = ""
    time: int = 0
    minutes: int = 0
    room: int = 0

    def reason(self, scenario: Scenario, job: Job) -> Reason:
        kind = self.why.kind
        text = self.why.sentence.format_map(_Words(self, scenario, job))
        return Reason(kind, text, self.leg if kind is Kind.TRAIN_FULL else None)


def stranded(reason: Reason, station: str) -> Reason:
    """The reason of cars that are left part-way."""
    return reason._replace(text=f"Stranded at {station}. {reason.text}")


@dataclass(slots=True)
class _Words:
    """Only what a sentence names is worded, since a large plan has many thousands."""

    cause: Cause
    scenario: Scenario
    job: Job

    def __getitem__(self, name: str) -> object:
        cause, job = self.cause, self.job
        match name:
            case "job":
                return job
            case "ready" | "due" | "time" | "arrive":
                holder = cause if name == "time" else cause.leg if name == "arrive" else job
                return self.scenario.clock.show(getattr(holder, name))
            case "trains":
                return listing(cause.trains)
            case "room":
                return count(cause.room, "car")
        return getattr(cause, name)
