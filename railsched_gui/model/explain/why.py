"""Every reason that a car can have, with its sentence."""

from enum import Enum

from railsched_gui.model.plan import ReasonKind as Kind

_LEG = "from {leg.start} to {leg.end}"
_TOGETHER = "and these {job.cars:,} stay together"


class Why(Enum):
    """Each has the kind that a saved plan records, and a sentence that `causes` fills in."""

    NO_TRACK = Kind.NO_TRACK, "No track leads from {job.origin} to {job.destination}."
    NO_PICK_UP = Kind.NO_TRAIN, "No train picks up at {job.origin}."
    LEADS_NOWHERE = Kind.NO_TRAIN, "No train that picks up at {job.origin} sets down afterwards."
    NO_SET_DOWN = Kind.NO_TRAIN, "No train sets down at {job.destination}."
    COMES_EMPTY = Kind.NO_TRAIN, "No train that sets down at {job.destination} picks up before."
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
    OVER_LIMIT = (
        Kind.TRAIN_FULL,
        f"Train {{leg.train}} would be {{excess}} {_LEG} with {{added}}.{{track}}",
    )
    OVERSIZE = (
        Kind.TRAIN_FULL,
        f"Train {{leg.train}} takes only {{room}} {_LEG}, and {{size}}.{{track}}",
    )
    OVERSIZE_FOR_ALL = Kind.TRAIN_FULL, "No train takes more than {room}, and {size}."
    CAR_TOO_HEAVY = (
        Kind.RESTRICTED,
        "A car of {needed} is too heavy for track {weakest}, which bears {room}.",
    )
    REFUSED = Kind.RESTRICTED, "Train {leg.train} takes {refusal}."
    REFUSED_BY_ALL = Kind.RESTRICTED, "No train takes {kind}."
    SIDING_FULL = (
        Kind.SIDING_FULL,
        "No room{for_block} in {leg.end}'s siding from {arrive} until {time}.",
    )
    SIDING_TAKEN = Kind.SIDING_FULL, "No room{for_block} in {leg.end}'s siding from {arrive} on."
    SMALL_SIDING = Kind.SIDING_FULL, f"{{leg.end}}'s siding holds only {{room}}, {_TOGETHER}."
    NO_SIDING = Kind.SIDING_FULL, "No car may wait between two trains at {leg.end}."
    CUT_OFF = Kind.CUT_OFF, "Missed the cut-off for train {trains} at {job.origin} by {span}."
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
    ROOM_GONE = Kind.ALREADY_LATE, "There was room, but it is now too late to go this way."
    ROOM_UNUSED = Kind.OVERRIDE, "There is room; another aim or method may use it."
    CANNOT_CHANGE = (
        Kind.TRANSFER_NOT_ALLOWED,
        "The cars may not change trains there, and no other way is left.",
    )
    NO_WAY_ON = Kind.CONNECTION_MISSED, "No train can still take it on to {job.destination}."

    def __init__(self, kind: Kind, sentence: str) -> None:
        self.kind, self.sentence = kind, sentence
